"""The few places that rest on what a library does not document. These fail when it changes."""

from inspect import signature

import pytest
from django.db import OperationalError, connection
from django.db.backends.base import base
from django.dispatch import Signal
from drf_spectacular.openapi import AutoSchema
from rest_framework.settings import api_settings

from apps.assessments.models import Rating
from apps.common.masks import Mask, masking
from apps.projects.edits import editing, snapshot
from apps.projects.models import Study
from apps.task_analyses.models import Task
from hra_core.formats.sheets.workbooks import workbook_tabs
from hra_site import database_timeouts
from tests.core.formats.files import xls


def test_djangos_collector_gives_every_deleted_row_whole(empty):
    study = Study.objects.get()
    with editing(study, None, "Someone") as edit:
        task = edit.create(Task(study=study, parent_id=empty.task("0"), title="Open", position=1))
        rating = edit.create(Rating(study=study, task=task, condition="goals", reason="Seen"))
    wanted = [snapshot(task), snapshot(rating)]
    with editing(study, None, "Someone") as edit:
        edit.delete(task)
    assert [change.before for change in edit.changes.values()] == wanted
    assert not Rating.objects.exists()


@pytest.mark.postgresql
def test_psycopg_waits_through_the_method_that_is_wrapped(db, monkeypatch):
    monkeypatch.setenv("HRA_DATABASE_SECONDS", "1")
    own_signal = Signal()  # So that no other test's connection is limited.
    for module in (database_timeouts, base):
        monkeypatch.setattr(module, "connection_created", own_signal)
    database_timeouts.limit_database_waits()
    second = connection.copy()
    with second.cursor() as cursor:
        cursor.execute("SELECT 1")
        assert cursor.fetchone() == (1,)
        with pytest.raises(OperationalError, match="silent for 1 seconds"):
            cursor.execute("SELECT pg_sleep(3)")
    second.close()


def test_xlrd_knows_hidden_sheets_without_loading_them():
    def add_hidden(sheet):
        sheet.parent.add_sheet("Notes").visibility = 1

    tabs = workbook_tabs(xls([["Step"]], then=add_hidden))
    assert [tab.hidden for tab in tabs] == [False, True]


def test_spectacular_still_has_the_methods_that_the_schema_overrides():
    ours = vars(api_settings.DEFAULT_SCHEMA_CLASS)
    for name in (
        *("_is_list_view", "_map_basic_serializer"),
        *("_map_serializer_field", "_insert_field_validators"),
    ):
        theirs = list(signature(getattr(AutoSchema, name)).parameters)
        named = [p for p in signature(ours[name]).parameters if p not in ("args", "kwargs")]
        assert named == theirs[: len(named)], name


def test_django_asks_a_field_for_its_converters_with_each_query(empty):
    names = Study.objects.values_list("name", flat=True)
    with masking(Mask(lambda text, _by: text.upper(), set())):
        assert (names.get(), Study.objects.get().name) == ("A JOB", "A JOB")
    assert names.get() == "A job"
