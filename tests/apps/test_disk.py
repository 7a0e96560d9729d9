import logging
import sqlite3

import psycopg
import pytest
from django.db import OperationalError

from apps.accounts import disk_warnings
from apps.common import disk
from apps.projects import edits
from apps.runs import supervisor


@pytest.fixture
def free(monkeypatch, settings, db):
    """Sets the megabytes that are left."""
    settings.DISK_WARNING_MB = 500
    monkeypatch.setattr(disk_warnings, "_told", {})
    monkeypatch.setattr(disk, "_last_refused", -float("inf"))
    monkeypatch.setattr(disk, "keep_a_reserve", lambda: None)
    return lambda left: monkeypatch.setattr(disk, "free_bytes", lambda: left * 2**20)


def from_the_database(cause):
    error = OperationalError()
    error.__cause__ = cause
    return error


def test_people_and_the_administrator_are_warned_before_it_is_full(
    empty, free, settings, mail_server, caplog
):
    settings.ADMIN_EMAIL = "it@example.org"
    for left in (501, 499, 300, 15, 14):
        free(left)
        disk_warnings.watch_the_disk()
        assert ("server's disk" in empty.page()) == (left < 500)
    assert [(each.to, each.subject) for each in mail_server] == [
        (["it@example.org"], "HRA Workbench: The disk of the database has only 499 MB left."),
        (
            ["it@example.org"],
            "HRA Workbench: The disk of the database is full, so nothing can be saved.",
        ),
    ]
    assert [each.levelno for each in caplog.records] == [logging.WARNING] * 2


def test_a_save_that_is_refused_for_room_stores_nothing(empty, free):
    free(15)
    assert "disk is full" in empty.post("tasks/", 503, title="Open the valve")["detail"]
    assert empty.client.get("/healthz").status_code == 503
    assert (empty.outline(), len(empty.all("history/"))) == ([], 1)


def test_postgresql_says_so_itself_and_the_health_check_remembers(empty, free, monkeypatch):
    def refuse(*_given, **_more):
        raise from_the_database(psycopg.errors.DiskFull())

    monkeypatch.setattr(disk, "folder", lambda: None)
    assert empty.client.get("/healthz").status_code == 200
    monkeypatch.setattr(edits, "renew_stamps", refuse)
    assert "disk is full" in empty.post("tasks/", 503, title="Open the valve")["detail"]
    assert empty.client.get("/healthz").content == b"The database's disk is full."


def test_a_runs_result_waits_for_room(free, monkeypatch):
    full = sqlite3.OperationalError()
    full.sqlite_errorcode = sqlite3.SQLITE_FULL
    refusals, stored = [from_the_database(full)] * 2, []

    def write():
        if refusals:
            raise refusals.pop()
        stored.append("result")

    monkeypatch.setattr(supervisor.connection, "close", lambda: None)
    supervisor._once_it_answers(write, supervisor.threading.Event())
    assert stored == ["result"]
