"""Which account a provider's claims open. tests/browser/test_sign_in.py has a real provider."""

from urllib.parse import urlsplit

import pytest
from django.test import Client

from apps.accounts.models import User
from apps.sign_in.identities import account_for
from apps.sign_in.models import Identity
from apps.sign_in.provider import Claims, Refused
from hra_core.errors import InputError
from hra_site import environment
from tests.clients import PASSWORD, client_for, text_of


@pytest.fixture(autouse=True)
def provider(settings, db):
    named = ("https://sso.example.org", "hra", "secret", "Plant ID", ("plant.example",))
    settings.PROVIDER = environment.Provider(*named)


def claims(email, sub="1", **more):
    return Claims.read({"sub": sub, "email": email, "email_verified": True} | more)


def test_a_verified_address_joins_once_and_the_subject_counts_from_then(owner):
    assert account_for(claims("Owner@Example.org"), "/") == owner
    assert account_for(claims("married@example.org", email_verified=False), "/") == owner
    with pytest.raises(Refused, match="connected to another"):
        account_for(claims(owner.email, sub="a successor"), "/")


@pytest.mark.parametrize("vouched", [False, None, "false", "", 0])
def test_an_unverified_address_joins_nothing(owner, vouched):
    with pytest.raises(Refused, match="not verified on both sides"):
        account_for(claims(owner.email, email_verified=vouched), "/")
    assert not Identity.objects.exists()


def test_nor_does_an_account_whose_own_address_is_unconfirmed(owner):
    User.objects.update(address_confirmed=False)
    with pytest.raises(Refused, match="not verified on both sides"):
        account_for(claims(owner.email), "/")


def test_entras_own_claim_counts_as_verified(owner):
    assert (
        account_for(Claims.read({"sub": "1", "email": owner.email, "xms_edov": True}), "/") == owner
    )


@pytest.mark.parametrize("email", [None, "", "no address", "a@\u212aelvin.example"])
def test_an_address_that_cannot_be_used(email, settings):
    settings.OPEN_SIGN_UP = True
    with pytest.raises(Refused, match="e-mail address"):
        account_for(claims(email), "/")


def test_whoever_owns_both_connects_them_whatever_the_address(owner, other):
    assert account_for(claims("x@elsewhere.example", email_verified=False), "/", owner) == owner
    with pytest.raises(Refused, match="connected to another one here"):
        account_for(claims(other.email), "/", other)


def test_who_gets_a_new_account(empty):
    link = urlsplit(empty.post("invitations/", role="viewer")["url"]).path
    empty.post("invitations/", role="viewer", email="asked@example.org")
    for stranger in (
        claims("new@example.org"),
        claims("new@plant.example", email_verified=False),
        claims("asked@example.org", email_verified=False),
    ):
        with pytest.raises(Refused, match="has no account here"):
            account_for(stranger, "/join/not-an-invitation/")
    colleague = account_for(claims("new@plant.example", "a", name="Shift lead"), "/")
    assert (colleague.name, colleague.has_usable_password()) == ("Shift lead", False)
    assert account_for(claims("asked@example.org", "b"), "/").address_confirmed
    assert not account_for(
        claims("c@example.org", "c", email_verified=False), link
    ).address_confirmed


def test_where_it_is_required_a_password_opens_nothing_and_a_token_still_does(owner, settings):
    before = client_for(owner)
    settings.REQUIRED_SIGN_IN = "provider"
    client = Client()
    page = text_of(
        client.post("/sign-in/", {"username": owner.email, "password": PASSWORD}, follow=True)
    )
    assert "Sign in with Plant ID" in page and "assword" not in page
    assert [each.get("/").status_code for each in (client, before)] == [302, 302]
    assert before.get("/api/v1/studies/").status_code == 200


@pytest.mark.parametrize(
    ("changed", "place"),
    [
        ({"HRA_OIDC_ISSUER": "http://sso.example.org"}, "HRA_OIDC_ISSUER"),
        ({"HRA_OIDC_ISSUER": "http://localhost.example.org"}, "HRA_OIDC_ISSUER"),
        ({"HRA_OIDC_ISSUER": ""}, "HRA_OIDC_ISSUER"),
        ({"HRA_OIDC_CLIENT_SECRET": ""}, "HRA_OIDC_CLIENT_SECRET"),
        ({"HRA_REQUIRE_SIGN_IN": "both"}, "HRA_REQUIRE_SIGN_IN"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, changed, place):
    sound = {"ISSUER": "https://sso.example.org/x", "CLIENT_ID": "a", "CLIENT_SECRET": "b"}
    for name, value in ({f"HRA_OIDC_{n}": v for n, v in sound.items()} | changed).items():
        monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=place):
        environment.required_sign_in(environment.provider("https://hra.example.org"))
