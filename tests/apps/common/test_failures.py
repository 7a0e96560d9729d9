"""What a failed request answers, and what it leaves in the log."""

import io
import logging
import re
import sqlite3

import psycopg
import pytest
from django.core.exceptions import PermissionDenied
from django.db import OperationalError, connection
from django.test import Client
from django.urls import URLResolver, get_resolver

from apps.accounts.models import issue_token
from apps.common.logs import without_secrets
from apps.common.tokens import new_secret
from apps.projects.models import Study


@pytest.fixture
def log(settings):
    """What the configured handler writes."""
    settings.LOG_REQUESTS = True
    (handler,) = (each for each in logging.getLogger().handlers if each.name == "console")
    before = handler.setStream(written := io.StringIO())
    yield written
    handler.setStream(before)


@pytest.fixture
def fail(api, monkeypatch):
    """Makes the list of studies fail, as a page and in the API."""
    api.raise_request_exception = False

    def failing(cause):
        def visible_to(*_):
            if callable(cause):
                cause()
            raise cause

        monkeypatch.setattr(type(Study.objects), "visible_to", visible_to)
        return api.get("/"), api.get("/api/v1/studies/")

    return failing


def test_a_bug_names_its_request_and_only_the_log_has_the_cause(fail, log):
    for answer in fail(ZeroDivisionError("made up")):
        name = answer["X-Request-ID"]
        assert (answer.status_code, f"under request {name}." in answer.text) == (500, True)
        assert "made up" not in answer.text
        assert f"ERROR [{name}] django.request" in log.getvalue()
        assert re.search(rf"INFO \[{name}\] hra.requests: GET \S+ 500 \d+ ms", log.getvalue())
    assert "detail" in answer.json()
    assert log.getvalue().count("ZeroDivisionError: made up") == 2


def locked():
    error = sqlite3.OperationalError("database is locked")
    error.sqlite_errorcode = sqlite3.SQLITE_BUSY
    return error


@pytest.mark.parametrize(
    "cause", [locked(), psycopg.OperationalError("refused"), psycopg.errors.AdminShutdown()]
)
def test_a_database_that_is_away_is_no_bug(fail, cause):
    error = OperationalError("away")
    error.__cause__ = cause
    page, answer = fail(error)
    assert (page.status_code, answer.status_code, answer["Retry-After"]) == (503, 503, "5")
    assert "What you saved before is safe" in answer.json()["detail"]
    assert 'href="/">Try again' in page.text


def test_bad_sql_is_a_bug(fail):
    answers = fail(lambda: connection.cursor().execute("SELECT * FROM no_such_table"))
    assert answers[0].status_code == 500


def test_refusals_say_what_to_do(fail, client):
    page, answer = fail(PermissionDenied())
    assert (page.status_code, answer.status_code) == (403, 403)
    assert "An owner can change your role" in page.text
    stranger = client.get("/sign-in/", HTTP_HOST="elsewhere.example")
    assert (stranger.status_code, "HRA_ALLOWED_HOSTS" in stranger.text) == (400, True)
    assert "may have been deleted" in client.get("/nowhere/").text
    strict = Client(enforce_csrf_checks=True)
    assert "cookies" in strict.post("/sign-in/").text
    assert "HRA_URL" in strict.post("/sign-in/", HTTP_ORIGIN="https://other.example").text


def test_only_a_trusted_proxy_names_a_request(client, settings):
    def named(given):
        return client.get("/nowhere/", HTTP_X_REQUEST_ID=given)["X-Request-ID"]

    assert named("from-the-proxy") != "from-the-proxy"
    settings.PROXIES = 1
    assert named("from-the-proxy") == "from-the-proxy"
    assert re.fullmatch("[0-9a-f]{16}", named("no [plain] name"))


def routes(patterns, prefix="/"):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield prefix + str(each.pattern)


def test_no_link_reaches_the_log_even_when_its_page_fails(client, db, log, monkeypatch):
    secret = new_secret()
    links = [r for r in routes(get_resolver().url_patterns) if re.search("secret>|token>", r)]
    assert len(links) >= 5
    client.raise_request_exception = False
    monkeypatch.setattr("hra_site.rate_limits._password_guesses", lambda request: 1 / 0)
    for route in links:
        assert client.get(re.sub("<.+?>", secret, route) + "?search=typed").status_code == 500
    assert log.getvalue().count("[hidden]") == 2 * len(links)
    assert secret not in log.getvalue()
    assert "typed" not in log.getvalue()


def test_other_secrets_are_hidden(owner, settings):
    settings.EMAIL_HOST_PASSWORD = "a long/made-up one"
    token, secret = issue_token(owner, "a").secret, new_secret()
    text = (
        f"{token} Expert {secret} {settings.SECRET_KEY} a long/made-up one "
        f"redis://:p@ss@cache:6379/0 https://hra.example.org/answer/#{secret} hra_core/cream.py"
    )
    assert without_secrets(text) == (
        "hra_[hidden] Expert [hidden] [hidden] [hidden] redis://:[hidden]@cache:6379/0 "
        "https://hra.example.org/answer/#[hidden] hra_core/cream.py"
    )


def test_a_path_cannot_forge_a_line(client, log):
    client.get("/a%0A2026 ERROR forged")
    assert log.getvalue().count("\n") == 1


@pytest.mark.parametrize("path", ["/api/v1/studies/", "/teams/"])
def test_an_address_has_at_most_8000_characters(api, path):
    longest = f"{path}?search=".ljust(8000, "+")
    assert api.get(longest).status_code != 414
    refused = api.get(f"{longest}+")
    assert refused.status_code == 414
    assert b"at most 8000 characters" in refused.content
