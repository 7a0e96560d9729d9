"""Run in the copy that has the method. The file's name keeps it out of the suite."""

import json

import pytest
from django.core.management import call_command

from apps.archives.format_description import FORMATS, description
from apps.archives.versions import VERSION
from hra_site.cli import main
from tests.apps.archives.files import exported, imported
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.fault_trees.trees import Trees, near
from tests.apps.reports.reading import said
from tests.report_files import FORMS

KEY = "dummy-count"


@pytest.fixture
def sheet(empty):
    return Worksheet(empty, KEY).answer(distractions=6)


def test_calc(tmp_path, capsys):
    (file := tmp_path / "input.json").write_text('{"distractions": 2}')
    assert main(["calc", KEY, str(file)]) == 0
    assert json.loads(capsys.readouterr().out)["probability"] == 0.003


def test_route(api):
    assert api.post(f"/api/v1/calculate/{KEY}/", {"distractions": 4}).json()["probability"] == 0.005


def test_worksheet(empty):
    sheet = Worksheet(empty, KEY)
    assert "Counts what distracts." in empty.page(f"failure-events/{sheet.event}/")
    assert sheet.lacks() == "How many distractions?"
    sheet.add("worksheet-answers", 400, question="distractions", value="101")
    page = sheet.answer(distractions=6).page()
    for text in ("Distractions upset most minds yearly", "How many distractions?", "7.00E-03"):
        assert text in page


def test_improvements(sheet):
    [change] = Trees(sheet.study).improvements()["results"]
    assert (change["title"], change["value"]) == ("A quiet room for HFE-1", near(0.001))


@pytest.mark.parametrize("form", FORMS)
def test_report(sheet, form):
    text = " ".join(said(sheet.study, form).split())
    for part in ("most minds", "Thousandths by distraction", "Noises counted", "A quiet room"):
        assert part in text


def test_archive(sheet, api):
    copy = imported(api, exported(sheet.study))
    [row] = copy.all("quantifications/")
    assert row["method"] == KEY
    assert copy.get(f"quantifications/{row['id']}/result/")["mean"] == 0.007


def test_no_migration_and_no_new_format(db):
    call_command("makemigrations", check=True, dry_run=True)
    assert description() == json.loads((FORMATS / f"{VERSION}.json").read_text(encoding="utf-8"))
