"""Archives of each released version, which must open for ever. rewrite.py made them."""

import json
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import call_command

from apps.archives.format_description import FORMATS
from apps.archives.versions import VERSION
from tests.apps.archives.files import Opened, imported
from tests.apps.archives.reading import figures, pages
from tests.apps.scenes import moves, question

KEPT = Path(__file__).parent / "kept"
ARCHIVES = sorted(KEPT.glob("*/*.hra.zip"))

every_archive = pytest.mark.parametrize(
    "path", ARCHIVES, ids=[f"{path.parent.name}/{path.name}" for path in ARCHIVES]
)


def test_every_version_has_archives():
    assert {int(path.parent.name) for path in ARCHIVES} == set(range(1, VERSION + 1))


@every_archive
def test_it_has_the_tables_and_fields_of_its_version(path):
    """So a released description cannot be changed to fit the models without this failing."""
    opened = Opened(path.read_bytes())
    stated = json.loads((FORMATS / f"{opened.manifest['version']}.json").read_text("utf-8"))
    assert opened.tables.keys() == stated.keys()
    for name, rows in opened.tables.items():
        assert all(row.keys() == {"id", *stated[name]} for row in rows), name


@every_archive
def test_it_opens_with_the_figures_that_it_had(api, path):
    study = imported(api, path.read_bytes())
    then = json.loads(path.with_name(path.name.replace(".hra.zip", ".json")).read_text("utf-8"))
    now = figures(study.get)
    assert now.keys() >= then.keys()
    for name, numbers in then.items():
        assert now[name] == [n and pytest.approx(n, rel=1e-6, abs=0) for n in numbers], name
    assert len(pages(study, each=1)) > 10


@pytest.mark.parametrize("path", sorted(KEPT.glob("*/reviewed.hra.zip")))
def test_its_revisions_still_match(db, path):
    call_command("verify_archive", path, stdout=(printed := StringIO()))
    assert printed.getvalue().count(") matches.") == 2


def test_version_1_keeps_its_closed_round_and_its_dropped_panel_until_someone_chooses(api):
    """There, one partial matrix kept the panel out of force in pooling the weights."""
    path = KEPT / "1" / "partial-matrix.hra.zip"
    call_command("verify_archive", path, stdout=(printed := StringIO()))
    assert ") matches." in printed.getvalue()
    study = imported(api, path.read_bytes())
    [revision], [comparison] = study.all("revisions/"), study.all("comparisons/")
    assert study.get(f"revisions/{revision['id']}/changes/")["inputs"] == []

    study.patch(f"experts/{study.all('experts/')[-1]['id']}/", left_out_because="New to the job")
    assert "8.25E-02" in study.page("panel/results/?round=1")  # (0.15 + 0.015) / 2
    assert "The panel's judgments are not in force" in study.page()
    asked = question(study, "patch", f"comparisons/{comparison['id']}/", needs_every_expert=False)
    assert moves(asked)["Measures: weight of A"] == ("0.333", "0.571")
