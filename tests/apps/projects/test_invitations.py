from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.core import serializers
from django.test import Client
from django.utils import timezone

from apps.accounts.models import User
from apps.projects.models import Change, HistoryEntry, Invitation
from tests.clients import PASSWORD, client_for, text_of

ACCOUNT = {"name": "Newcomer", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture(params=["empty", "team"])
def place(request):
    """A study, and then a team."""
    return request.getfixturevalue(request.param)


def invite(place, role="reviewer", **order):
    return urlsplit(place.post("invitations/", role=role, **order)["url"]).path


def join(user, path):
    return client_for(user).post("/api/v1/join/", {"secret": path.split("/")[-2]})


def roles(place):
    return {member["email"]: member["role"] for member in place.all("members/")[1:]}


def test_a_newcomer_makes_an_account_with_the_invited_address(place, client):
    path = invite(place, email="New@example.org")
    assert "Study owner invites you" in text_of(client.get(path))
    assert "didn’t match" in text_of(client.post(path, ACCOUNT | {"password2": "different"}))
    assert client.post(path, ACCOUNT | {"email": "else@example.org"}).url == place.pages
    assert client.get(place.pages).status_code == 200
    assert roles(place) == {"new@example.org": "reviewer"}
    assert Client().get(path).status_code == 404


def test_a_link_lets_one_account_in_and_opening_it_does_not(place, other):
    path, theirs = invite(place), client_for(other)
    assert "Accept the invitation" in text_of(theirs.get(path))
    assert roles(place) == {}
    assert theirs.post(path).url == place.pages
    assert join(User.objects.create_user("third@example.org"), path).status_code == 404
    assert (roles(place), place.all("invitations/")) == ({other.email: "reviewer"}, [])


def test_an_addressed_invitation_is_for_that_account_alone(place, other, client):
    path, third = invite(place, email=other.email), User.objects.create_user("third@example.org")
    assert join(third, path).status_code == 403
    assert "is for other@example.org" in text_of(client_for(third).post(path))
    assert "Sign in to accept" in text_of(client.post(path, ACCOUNT))
    assert roles(place) == {}
    assert place.id in join(other, path).json().values()
    assert roles(place) == {other.email: "reviewer"}


def test_an_open_link_does_not_take_over_an_account(empty, other, client):
    page = text_of(client.post(invite(empty), ACCOUNT | {"email": "OTHER@example.org"}))
    assert "has an account already" in page
    assert (roles(empty), len(empty.all("invitations/"))) == ({}, 1)


def test_accepting_never_lowers_a_role_and_its_maker_does_not_use_it_up(place, owner, other):
    path = invite(place, "analyst")
    assert join(owner, path).status_code == 200
    assert place.get()["role"] == "owner"
    place.share_with(other, "viewer")
    join(other, path)
    assert roles(place) == {other.email: "analyst"}


def test_revoked_replaced_and_expired_links_stop(place, other):
    revoked = invite(place)
    place.post(f"invitations/{place.all('invitations/')[0]['id']}/revoke/", 204)
    replaced, expired = invite(place, email=other.email), invite(place, email=other.email, days=3)
    assert join(other, replaced).status_code == 404
    left = Invitation.objects.get().expires_at - timezone.now()
    assert timedelta(days=3, minutes=-1) < left <= timedelta(days=3)
    Invitation.objects.update(expires_at=timezone.now())
    for path in (revoked, expired, "/join/made-up/"):
        assert join(other, path).status_code == Client().post(path, ACCOUNT).status_code == 404
    assert (roles(place), place.all("invitations/"), User.objects.count()) == ({}, [], 2)


def test_a_removed_owner_cannot_come_back_by_their_own_link(place, other):
    path = invite(place.share_with(other, "owner"), "owner")
    place.delete(place.member(other))
    assert join(other, path).status_code == 404


def test_an_owner_through_the_team_invites_to_a_study_while_it_is_not_deleted(empty, team, other):
    empty.post("move/", 200, team=team.id)
    empty.post("leave/", 204)
    path = invite(empty)
    empty.delete("")
    assert join(other, path).status_code == 404
    empty.post("restore/", 200)
    assert join(other, path).json() == {"study": empty.id, "team": None}
    assert "Joined as Reviewer, invited by “Study owner”" in empty.page("history/")


def test_the_secret_is_stored_nowhere(empty):
    issued = empty.client.post(
        f"{empty.url}invitations/", {"role": "viewer"}, headers={"Idempotency-Key": "k"}
    )
    rows = [*Invitation.objects.all(), *HistoryEntry.objects.all(), *Change.objects.all()]
    assert issued.json()["url"].split("/")[-2] not in serializers.serialize("json", rows)
    assert set(empty.all("invitations/")[0]) == {"id", "email", "role", "invited_by", "expires_at"}


def test_mail_holds_the_public_address_whatever_the_host_header(place, mail_server, settings):
    settings.ALLOWED_HOSTS = ["*"]
    place.patch("", name="Two\nlines")
    order = {"email": "new@example.org", "role": "viewer"}
    issued = place.client.post(f"{place.url}invitations/", order, HTTP_HOST="forged.example").json()
    [letter] = mail_server
    assert (issued["sent"], issued["warnings"], letter.to) == (True, [], ["new@example.org"])
    assert issued["url"].startswith("https://hra.example.org/join/")
    assert issued["url"] in letter.body
    assert not place.post("invitations/", role="viewer")["sent"]
    assert len(mail_server) == 1


def test_without_mail_the_link_is_shown_and_nothing_is_called_sent(empty, mailoutbox):
    order = {"email": "new@example.org", "role": "viewer"}
    issued = empty.client.post(f"{empty.url}invitations/", order, HTTP_HOST="localhost").json()
    assert (issued["sent"], mailoutbox) == (False, [])
    assert "not set up" in issued["warnings"][0]
    assert "only on this computer" in issued["warnings"][1]


def test_a_failed_mail_leaves_a_working_link(empty, other, broken_mail_server):
    issued = empty.post("invitations/", email=other.email, role="viewer")
    assert not issued["sent"]
    assert "the mail server could not be reached" in issued["warnings"][0]
    assert join(other, urlsplit(issued["url"]).path).status_code == 200


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("email", "nobody"),
        ("email", "OWNER@example.org"),
        ("role", "admin"),
        ("days", 0),
        ("days", 91),
        ("days", ""),
    ],
)
def test_a_bad_invitation_names_the_field(empty, name, value):
    assert list(empty.post("invitations/", 400, **{"role": "viewer", name: value})) == [name]
    assert not Invitation.objects.exists()
