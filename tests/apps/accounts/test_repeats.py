"""Requests that arrive twice, together or in turn. tests/site/fuzzing/ repeats every route."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.apps import apps
from django.db import connection
from django.test import Client
from django.utils import timezone

from apps.accounts import mail
from apps.accounts.models import ApiToken, User
from apps.accounts.passwords import password_link
from apps.onboarding.first_start import prepare
from apps.projects.models import Study
from tests.clients import PASSWORD, client_for

KEY = {"Idempotency-Key": "one"}
NEW = {"password1": "another-made-up-one", "password2": "another-made-up-one"}
ACCOUNT = {"email": "new@example.org", **NEW}


def together(clients, send):
    start = threading.Barrier(len(clients))

    def sent(client):
        start.wait()
        try:
            return send(client)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(clients)) as pool:
        return list(pool.map(sent, clients))


@pytest.mark.django_db(transaction=True)
def test_twins_that_arrive_together_act_once(owner, empty):
    named = {"name": "Twin"}
    for url, body in (
        ("/api/v1/tokens/", named),
        ("/api/v1/teams/", named),
        ("/api/v1/studies/", named),
        ("/api/v1/examples/grinding/", {}),
        (f"{empty.url}copy/", named),
        (f"{empty.url}invitations/", {"role": "viewer"}),
    ):
        clients = [client_for(owner) for _ in range(3)]
        answers = together(clients, lambda c, url=url, body=body: c.post(url, body, headers=KEY))
        assert [each.status_code for each in answers] == [201] * 3, url
        assert len({each.json()["id"] for each in answers}) == 1, url
    assert Study.objects.count() == 4


def test_a_key_is_one_users_and_a_refusal_does_not_use_it_up(api, other):
    assert api.post("/api/v1/tokens/", {}, headers=KEY).status_code == 400
    mine, theirs = (
        client.post("/api/v1/tokens/", {"name": "A"}, headers=KEY).json()
        for client in (api, client_for(other))
    )
    assert mine["secret"] != theirs["secret"]


def test_a_kept_secret_needs_the_servers_key_and_is_erased_in_time(api, settings):
    def send(key="one"):
        return api.post("/api/v1/tokens/", {"name": "A"}, headers={"Idempotency-Key": key})

    send()
    settings.SECRET_KEY = "another"
    assert (send().status_code, ApiToken.objects.filter(name="A").count()) == (409, 1)
    receipts = apps.get_model("accounts.Receipt").objects
    receipts.update(expires_at=timezone.now() - timedelta(seconds=1))
    send("two")
    assert receipts.count() == 1


def test_a_repeat_gives_no_link_to_someone_who_has_lost_the_right(empty, other):
    theirs, url = empty.share_with(other, "owner"), f"{empty.url}invitations/"
    assert theirs.client.post(url, {"role": "owner"}, headers=KEY).status_code == 201
    empty.patch(empty.member(other), role="viewer")
    assert theirs.client.post(url, {"role": "owner"}, headers=KEY).status_code == 403


def test_one_mail_is_sent_and_a_repeat_meanwhile_gets_the_link(empty, mail_server, monkeypatch):
    def invite():
        order = {"email": "new@example.org", "role": "viewer"}
        return empty.client.post(f"{empty.url}invitations/", order, headers=KEY).json()

    def slowly(letter):
        monkeypatch.undo()
        meanwhile.append(invite())
        mail.send(letter)

    meanwhile = []
    monkeypatch.setattr(mail, "send", slowly)
    first, later = invite(), invite()
    assert (len(mail_server), first["sent"], later) == (1, True, first)
    assert (meanwhile[0]["url"], meanwhile[0]["sent"]) == (first["url"], False)
    assert "not known yet" in meanwhile[0]["warnings"][0]


@pytest.fixture(params=["sign-up", "setup", "join", "accept", "set-password", "change-password"])
def form(request, transactional_db, settings):
    """A browser with the form open: it, the form's address and what it sends."""
    browser, kind, values = Client(enforce_csrf_checks=True), request.param, ACCOUNT
    settings.OPEN_SIGN_UP = kind == "sign-up"
    if kind in ("accept", "set-password", "change-password"):
        user = User.objects.create_user(ACCOUNT["email"], password=PASSWORD)
        values = {} if kind == "accept" else {f"new_{name}": text for name, text in NEW.items()}
        if kind != "set-password":
            browser.force_login(user)
    if kind in ("join", "accept"):
        path = request.getfixturevalue("empty").post("invitations/", role="viewer")["url"]
    elif kind == "change-password":
        path, values = "/account/password/", values | {"old_password": PASSWORD}
    elif kind == "set-password":
        path = password_link(user)
    else:
        path = "/sign-up/" if kind == "sign-up" else prepare(demo=False)
    return browser, *filled_in(browser, urlsplit(path).path, values)


def filled_in(browser, path, values):
    page = browser.get(path, follow=True)
    token = re.search(r'"csrfmiddlewaretoken" value="(\w+)"', page.text)[1]
    return page.request["PATH_INFO"], values | {"csrfmiddlewaretoken": token}


def twin_of(browser):
    twin = Client(enforce_csrf_checks=True)
    twin.cookies = deepcopy(browser.cookies)
    return twin


@pytest.mark.parametrize("second", ["with the first one's cookies", "without them", "at once"])
def test_a_form_that_is_sent_twice_leads_where_it_would_have(form, second):
    browser, path, values = form
    browsers = [browser, browser if second.startswith("with ") else twin_of(browser)]
    if second == "at once":
        answers = together(browsers, lambda each: each.post(path, values))
    else:
        answers = [each.post(path, values) for each in browsers]
    assert [each.status_code for each in answers] == [302, 302]
    assert answers[0].url == answers[1].url
    assert ACCOUNT["email"] in browsers[1].get("/account/").text


def test_a_form_does_not_sign_in_again_after_signing_out_or_with_other_values(settings, db):
    settings.OPEN_SIGN_UP, browser = True, Client(enforce_csrf_checks=True)
    path, values = filled_in(browser, "/sign-up/", ACCOUNT)
    twin = twin_of(browser)
    browser.post(path, values)
    guess = values | dict.fromkeys(NEW, "a-guess-at-the-password")
    assert "has an account already" in twin.post(path, guess).text
    browser.post("/sign-out/", filled_in(browser, "/account/", {})[1])
    assert browser.post(path, values).status_code == 403


def test_signing_in_twice_is_no_expired_form(owner):
    browser, account = Client(enforce_csrf_checks=True), {"username": owner.email}
    path, values = filled_in(browser, "/sign-in/", account | {"password": PASSWORD})
    assert [browser.post(f"{path}?next=/teams/", values).url for _ in "12"] == ["/teams/"] * 2
    assert browser.post(path, values | {"username": "other@example.org"}).status_code == 403
