import re

from django.test import Client

from apps.accounts.models import User
from tests.clients import PASSWORD, client_for

ACCOUNT = "/api/v1/account/"


def link_in(letter):
    return re.search(r"https://hra\.example\.org(\S+)", letter.body)[1]


def test_a_user_changes_their_name_and_nothing_else(api, empty):
    empty.post("comments/", text="Before")
    assert api.patch(ACCOUNT, {"name": "The lead analyst"}).json()["name"] == "The lead analyst"
    for refused in ({"name": "x" * 151}, {"email": "a@example.org"}, {"address_confirmed": False}):
        assert api.patch(ACCOUNT, refused).status_code == 400
    empty.post("comments/", text="After")
    assert [each["author"] for each in empty.all("comments/")] == [
        "Study owner",
        "The lead analyst",
    ]


def test_only_the_link_that_was_mailed_confirms_an_invited_address(empty, mail_server):
    form = {"name": "New", "password1": PASSWORD, "password2": PASSWORD}
    shown = [empty.post("invitations/", email=f"{x}@example.org", role="viewer") for x in "abc"]
    assert "mailed" not in str(shown)
    mailed = list(map(link_in, mail_server))
    borrowed = f"{shown[2]['url']}?{mailed[1].partition('?')[2]}"
    for link in (mailed[0], shown[1]["url"], borrowed):
        assert Client().post(link.removeprefix("https://hra.example.org"), form).status_code == 302
    new = User.objects.filter(name="New").order_by("email")
    assert [each.address_confirmed for each in new] == [True, False, False]


def test_an_address_is_confirmed_later_by_a_link_that_needs_its_account(owner, other, mail_server):
    User.objects.update(address_confirmed=False)
    own, stranger = client_for(owner), client_for(other)
    assert "on its way" in own.post(f"{ACCOUNT}confirm/").json()["detail"]
    assert "five minutes" in own.post(f"{ACCOUNT}confirm/").json()["detail"]
    [letter] = mail_server
    proof = {"proof": link_in(letter).partition("proof=")[2]}
    assert stranger.post(f"{ACCOUNT}confirm/", proof).status_code == 400
    assert b"Confirm my address" in own.get(link_in(letter)).content
    assert own.get(ACCOUNT).json()["address_confirmed"] is False
    own.post(f"{ACCOUNT}confirm/", proof)
    assert own.get(ACCOUNT).json()["address_confirmed"] is True
