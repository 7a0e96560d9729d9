"""What keeps the archive complete as models are added, and released archives readable."""

import json

from django.apps import apps
from django.db.models import JSONField
from django.utils.module_loading import autodiscover_modules

from apps.archives import rules, runs, versions
from apps.archives.format_description import FORMATS, description
from apps.archives.tables import LEFT_OUT, tables
from apps.common.stored_names import stored_name
from apps.projects.archive.rules import JSON_CHECKS, RESULT_CHECKS
from apps.projects.models import Study
from apps.runs.jobs import JOBS
from tests.apps.archives.files import Opened, exported, imported


def models_with_study_data():
    """All that lead to a study by foreign keys, however many steps away."""
    found, count = {Study}, 0
    while count < (count := len(found)):
        for model in apps.get_models(include_auto_created=True):
            if any(field.related_model in found for field in model._meta.concrete_fields):
                found.add(model)
    return {stored_name(model) for model in found}


def test_every_model_with_study_data_is_archived_or_named_as_left_out():
    assert models_with_study_data() == tables().keys() | LEFT_OUT.keys()
    assert not tables().keys() & LEFT_OUT.keys()


def test_references_stay_inside_the_archive_and_people_are_optional():
    for table in tables().values():
        for name, target in table.references.items():
            assert stored_name(target) in tables(), (table.name, name)
        assert all(table.columns[name].null for name in table.people), table.name


def test_every_json_field_has_been_looked_at_for_ids():
    columns = [column for table in tables().values() for column in table.columns.values()]
    autodiscover_modules("archive")
    held = {rules.name_of(column) for column in columns if isinstance(column, JSONField)}
    assert held == JSON_CHECKS.keys()


def test_every_kind_of_run_is_checked_or_named_as_left_out():
    autodiscover_modules("archive")
    assert JOBS.keys() == RESULT_CHECKS.keys() | runs.LEFT_OUT.keys()


def test_the_models_are_as_the_format_says():
    """If not, see “Changing the archive's format” in docs/contributing/extending.md."""
    stated = json.loads((FORMATS / f"{versions.VERSION}.json").read_text(encoding="utf-8"))
    assert description() == stated


def test_every_earlier_version_has_its_description_and_its_upgrade():
    assert {int(path.stem) for path in FORMATS.iterdir()} == set(range(1, versions.VERSION + 1))
    assert versions.UPGRADES.keys() == set(range(1, versions.VERSION))


def test_an_older_archive_goes_through_each_upgrade(empty, stranger, monkeypatch):
    opened = Opened(exported(empty))
    opened["study"][0]["title"] = opened["study"][0].pop("name")

    def rename(tables):
        tables["projects.study"][0]["name"] = tables["projects.study"][0].pop("title")

    def shout(tables):
        tables["projects.study"][0]["name"] += "!"

    now = versions.VERSION
    monkeypatch.setattr(versions, "UPGRADES", {now: rename, now + 1: shout})
    monkeypatch.setattr(versions, "VERSION", now + 2)
    assert imported(stranger, opened.packed()).get()["name"] == "A job!"
