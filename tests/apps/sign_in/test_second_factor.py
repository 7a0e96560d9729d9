from base64 import b32encode
from urllib.parse import urlsplit

import pytest
from django.core.management import call_command
from django.test import Client

from apps.accounts.passwords import password_link
from apps.sign_in.models import RecoveryCode
from tests.apps.sign_in.codes import add_app, code_for
from tests.clients import PASSWORD, client_for, text_of

METHODS, STEP = "/account/sign-in/", "/sign-in/second-step/"


def after_the_password(user):
    client = Client()
    client.post("/sign-in/", {"username": user.email, "password": PASSWORD})
    return client


def is_in(client):
    statuses = [client.get(path).status_code for path in ("/", "/api/v1/studies/")]
    assert statuses in ([200, 200], [302, 401])
    return statuses == [200, 200]


@pytest.fixture
def added(owner):
    return add_app(after_the_password(owner))


def test_the_password_is_not_enough_and_a_code_is_good_once(owner, added):
    code, client = code_for(added[0], 1), after_the_password(owner)
    assert not is_in(client)
    assert client.get("/teams/", follow=True).redirect_chain[-1][0] == f"{STEP}?next=%2Fteams%2F"
    assert "This code is wrong" in text_of(client.post(STEP, {"code": code_for(added[0], 5)}))
    assert not is_in(client)
    assert client.post(f"{STEP}?next=/teams/", {"code": f"{code[:3]} {code[3:]}"}).url == "/teams/"
    assert is_in(client)
    (watcher := after_the_password(owner)).post(STEP, {"code": code})
    assert not is_in(watcher)


def test_these_tests_codes_are_those_of_the_rfc():
    assert code_for(b32encode(b"12345678901234567890").decode(), at=1111111109) == "081804"


def test_a_recovery_code_is_good_once_and_is_not_stored(owner, added):
    codes = added[1]
    assert len(set(codes)) == 10
    assert codes[3].replace("-", "") not in str(list(RecoveryCode.objects.values()))
    client, watcher = after_the_password(owner), after_the_password(owner)
    page = text_of(client.post(STEP, {"code": codes[3].upper()}, follow=True))
    assert "You have used a recovery code" in page and "9 are left" in page and is_in(client)
    watcher.post(STEP, {"code": codes[3]})
    assert not is_in(watcher)
    client.post(METHODS, {"new_codes": ""})
    watcher.post(STEP, {"code": codes[4]})
    assert not is_in(watcher)


def test_codes_that_are_asked_for_twice_are_the_ones_shown(owner):
    add_app(client := after_the_password(owner))
    client.post(METHODS, {"codes_kept": ""})
    assert "10 are left" in text_of(client.get(METHODS))
    first, second = (text_of(client.post(METHODS, {"new_codes": ""}, follow=True)) for _ in "12")
    assert "Keep your recovery codes" in first and first == second


def test_a_password_link_and_an_open_browser_do_not_get_past_it(owner):
    earlier, token = after_the_password(owner), client_for(owner)
    add_app(after_the_password(owner))
    assert not is_in(earlier)
    assert token.get("/api/v1/studies/").status_code == 200
    owner.refresh_from_db()
    form = (client := Client()).get(urlsplit(password_link(owner)).path).url
    assert client.post(form, dict.fromkeys(("new_password1", "new_password2"), "other words")).url
    assert not is_in(client)
    client.post(METHODS, {"remove_app": ""})
    owner.refresh_from_db()
    assert owner.has_second_factor


def test_guesses_are_limited_for_the_account(owner, added):
    for _ in range(10):
        assert after_the_password(owner).post(STEP, {"code": "1"}).status_code == 200
    late = after_the_password(owner)
    assert late.post(STEP, {"code": code_for(added[0], 1)}).status_code == 429
    assert not is_in(late)


@pytest.mark.parametrize("code", ["", "123", "\0", "9" * 5000, "²"])
def test_a_wrong_first_code_adds_nothing_and_keeps_the_old_app(owner, added, code):
    client = after_the_password(owner)
    assert client.post(STEP, {"code": code}).status_code == 200
    client.post(STEP, {"code": added[1][0]})
    assert "not the app's code" in text_of(client.post(f"{METHODS}app/", {"code": code}))
    (again := after_the_password(owner)).post(STEP, {"code": code_for(added[0], 1)})
    assert is_in(again) and owner.totpdevice_set.count() == 1


@pytest.mark.parametrize("answer", ["x", "[]", '{"id": "a", "rawId": "a", "response": {}}'])
def test_a_malformed_passkey_is_refused(owner, added, answer):
    client = after_the_password(owner)
    assert "not accepted" in text_of(client.post(STEP, {"passkey": answer}))
    client.post(STEP, {"code": added[1][0]})
    assert "not accepted" in text_of(client.post(METHODS, {"passkey": answer}))


def test_an_old_sign_in_cannot_change_the_factors(owner):
    session = (client := after_the_password(owner)).session
    session["signed_in_at"] -= 16 * 60
    session.save()
    for path in (METHODS, f"{METHODS}app/"):
        assert "Sign in once more" in text_of(client.post(path, {"code": "1"}))
    assert is_in(client)


def test_a_server_that_requires_one(owner, settings):
    settings.REQUIRED_SIGN_IN = "second-factor"
    client = after_the_password(owner)
    assert not is_in(client)
    assert "Add a second factor" in text_of(client.get("/", follow=True))
    add_app(client)
    client.post(METHODS, {"codes_kept": ""})
    assert "Add another before you remove this" in text_of(client.post(METHODS, {"remove_app": ""}))
    assert is_in(client) and owner.recovery_codes.count() == 10


def test_the_last_factor_takes_its_codes_along(owner):
    add_app(client := after_the_password(owner))
    client.post(METHODS, {"remove_app": ""})
    assert is_in(after_the_password(owner)) and not RecoveryCode.objects.exists()


def test_the_administrator_resets_it_and_signs_the_lost_phone_out(owner, other):
    add_app(phone := after_the_password(owner))
    bystander = after_the_password(other)
    call_command("reset_second_factor", owner.email)
    assert not is_in(phone) and is_in(after_the_password(owner)) and is_in(bystander)


@pytest.mark.parametrize("wanted", ["https://elsewhere.example/", "//elsewhere.example", "studies"])
def test_it_leads_only_to_this_site(owner, added, wanted):
    answer = after_the_password(owner).post(
        STEP, {"code": code_for(added[0], 1)}, query_params={"next": wanted}
    )
    assert answer.url == "/"
