from urllib.parse import urlsplit

import pytest
from django.core.management import call_command
from django.test import Client

from hra_core.errors import InputError
from tests.clients import PASSWORD, ExpertClient, StudyClient, client_for


def test_nothing_of_a_leavers_lets_anyone_in_and_their_work_stays(
    empty, team, owner, other, capsys
):
    expert = ExpertClient(empty, empty.post("experts/", name="Operator")["id"])
    revision = empty.post("revisions/")["id"]
    links = [
        empty.post("revision-links/", revision=revision, label="Mine")["url"],
        empty.post("invitations/", role="owner")["url"],
    ]
    call_command("switch_off_user", owner.email)
    said = capsys.readouterr().out
    assert "Tokens revoked: 1" in said and said.count("has no other owner") == 2

    call_command("switch_off_user", owner.email, heir=other.email)
    heir = StudyClient(client_for(other), empty.id)
    assert heir.get()["role"] == heir.client.get(team.url).json()["role"] == "owner"
    assert heir.get(f"revisions/{revision}/")["author"] == "Study owner"

    call_command("switch_on_user", owner.email)
    assert "/set-password/" in capsys.readouterr().out
    empty.get(status=401)
    assert empty.client.get("/").status_code == 302
    assert (
        Client().post("/sign-in/", {"username": owner.email, "password": PASSWORD}).status_code
        == 200
    )
    assert [Client().get(urlsplit(link).path).status_code for link in links] == [404, 404]
    expert.open(status=401)


def test_a_wrong_heir_changes_nothing(api, owner):
    for heir in ("nobody@example.org", owner.email):
        with pytest.raises(InputError):
            call_command("switch_off_user", owner.email, heir=heir)
    assert api.get("/api/v1/studies/").status_code == 200
