import json
import re
from io import BytesIO
from zipfile import ZipFile

import pytest

from apps.experts.models import Expert
from apps.onboarding.examples import EXAMPLES
from apps.projects.models import Change, Study
from apps.reports.builder import build_report
from apps.task_analyses.models import Task
from tests.apps.archives.files import Opened, exported, imported, send, zipped
from tests.apps.archives.reading import SyntheticSample, figures, finish_runs, pages
from tests.apps.failure_events.sheets import Worksheet

# These say who has access and what happened when, which an import does change.
ABOUT_THE_SERVER = ("/history/", "/team/", "/report/", "/review/")


def seen(study):
    shown = pages(study, each=3, skip=ABOUT_THE_SERVER)
    return [(url, re.sub(r"Study owner|Another user|Run \d+,", "", text)) for url, text in shown]


@pytest.mark.parametrize("key", EXAMPLES)
def test_every_example_comes_back_with_the_same_figures_and_pages(example, stranger, key):
    study = example(key)
    copy = imported(stranger, exported(study))
    assert figures(copy.get) == figures(study.get)
    assert any(map(any, figures(study.get).values())) == (key != "incident")
    for (url, text), (_url, original) in zip(seen(copy), seen(study), strict=True):
        assert text.split(". ") == original.split(". "), url
    results = [build_report(Study.objects.get(pk=each.id)).results for each in (study, copy)]
    assert results[0] == results[1]


@pytest.mark.parametrize("key", ["made-up-panel", "cavity-flooding", "tanker"])
def test_export_then_import_changes_no_value(example, stranger, key):
    first = Opened(exported(example(key)))
    second = Opened(exported(imported(stranger, first.packed())))
    for name, rows in first.tables.items():
        if name in ("projects.historyentry", "projects.change"):
            continue
        for old, new in zip(rows, second.tables[name], strict=True):
            moved = {field for field in old if old[field] != new[field]}
            ids = {field for field in moved if type(old[field]) is type(new[field]) is int}
            assert "id" in ids and moved - ids <= {"subject", "started_by"}, name


def test_runs_stay_current_until_their_input_changes(example, stranger):
    study = example("cavity-flooding")
    sheet = SyntheticSample(study)
    sheet.answer(resamples=100, spread="bootstrap").run("bootstrap")
    sheet.answer(bootstrap_seed=2).run("bootstrap")
    mean = sheet.answer(bootstrap_seed=1).result()["mean"]

    copy = imported(stranger, exported(study))
    assert mean and SyntheticSample(copy).result()["mean"] == mean
    hashes = [[run["input_hash"] for run in each.all("runs/")] for each in (study, copy)]
    assert hashes[0] == hashes[1]
    assert "out of date" in SyntheticSample(copy).answer(bootstrap_seed=3).lacks()


def test_runs_of_trees_stay_current(example, stranger):
    """Ordering a run whose input and subject are unchanged gives the finished one."""
    study, kinds = example("tanker"), ("probabilities", "uncertainty", "improvements")
    for kind in kinds:
        study.post("trees/run/", 202, kind=f"tree-{kind}")
    finish_runs()
    copy = imported(stranger, exported(study))
    for kind in kinds:
        assert copy.post("trees/run/", 202, kind=f"tree-{kind}")["status"] == "done", kind
    assert copy.get("improvements/") == study.get("improvements/")


def test_a_run_with_a_huge_number_stays_current(empty, stranger):
    sheet = Worksheet(empty, "time-reliability")
    sheet.add("code-parameters", name="atoms", low=1e20, high=3e22)
    sheet.run("latin-hypercube")
    copy = imported(stranger, exported(empty))
    assert copy.all("runs/")[0]["input_hash"] == empty.all("runs/")[0]["input_hash"]


def test_a_waiting_run_stays_behind(empty, stranger):
    sheet = Worksheet(empty, "time-reliability")
    sheet.add("code-parameters", name="flow", low=1, high=2)
    empty.post(f"{sheet.path}run/", 202, kind="latin-hypercube")
    assert imported(stranger, exported(empty)).all("runs/") == []


def test_a_task_moved_beneath_a_later_one_keeps_its_place(empty, stranger):
    early = empty.post("tasks/", title="باز کردن شیر")["id"]
    late = empty.post("tasks/", title="เปิดวาล์ว\u2028“é”")["id"]
    empty.patch(f"tasks/{early}/", parent=late)
    assert imported(stranger, exported(empty)).outline() == [
        "1 เปิดวาล์ว\u2028“é”",
        "1.1 باز کردن شیر",
    ]


def test_history_comes_as_names_and_cannot_be_undone(grinding, stranger):
    grinding.patch(f"tasks/{grinding.task('1')}/", title="Renamed")
    copy = imported(stranger, exported(grinding))
    arrival, renaming, start = copy.all("history/")
    assert arrival["summary"].startswith("Imported from an archive made on")
    assert (arrival["author"], renaming["author"]) == ("Another user", "Study owner")
    assert renaming["at"] == grinding.all("history/")[0]["at"]
    assert renaming["changes"][0]["object_id"] == copy.task("1")
    assert "Renamed" in copy.page("history/") and start["summary"] == "Started the study"
    for entry in (arrival, renaming, start):
        copy.undo(entry["id"], 409)


def test_an_item_can_be_restored_from_imported_history(grinding, stranger):
    title = grinding.get(f"tasks/{grinding.task('1')}/")["title"]
    grinding.patch(f"tasks/{grinding.task('1')}/", title="Renamed")
    copy = imported(stranger, exported(grinding))
    item = {"model": "task_analyses.task", "id": copy.task("1"), "version": 1}
    copy.post(f"history/{copy.all('history/')[-1]['id']}/restore/", 204, **item)
    assert (copy.outline()[0], grinding.outline()[0]) == (f"1 {title}", "1 Renamed")


def test_ids_of_deleted_rows_point_at_nothing(grinding, stranger):
    grinding.delete(f"tasks/{grinding.task('1')}/")
    deleting = grinding.entry
    content = exported(grinding)
    grinding.undo(deleting)
    copy = imported(stranger, content)
    copy.post("tasks/paste/", text="\n".join(f"Step {n}" for n in range(100)))
    [entry] = [entry for entry in copy.all("history/") if entry["summary"].startswith("Deleted")]
    gone = Change.objects.filter(entry=entry["id"], model="task_analyses.task")
    assert gone and not Task.objects.filter(pk__in=gone.values("object_id"))
    parents = {change.before["parent_id"] for change in gone}
    assert parents <= {copy.task("0"), *(change.object_id for change in gone)}


def test_no_secret_and_no_access_travels(grinding, panel, other, owner):
    grinding.share_with(other, "analyst")
    panel[0].answer({"task": grinding.task("0"), "condition": "goals", "unknown": True})
    content = exported(grinding)
    file = ZipFile(BytesIO(content))
    everything = b"".join(map(file.read, file.namelist())).decode()
    digests = [expert.links.get().digest for expert in _experts(grinding)]
    for secret in (*digests, panel[0].secret, owner.password, other.email, "user_id"):
        assert secret not in everything
    copy = imported(grinding.client, content)
    assert [member["email"] for member in copy.all("members/")] == [owner.email]
    assert not any(expert.links.exists() for expert in _experts(copy))
    assert "Operator (expert)" in copy.page("history/?person=experts")
    assert "Operator (expert)" not in copy.page("history/")


def _experts(study):
    return Expert.objects.filter(study=study.id)


def test_the_same_import_sent_twice_makes_one_study(grinding, stranger):
    content, key = exported(grinding), {"Idempotency-Key": "once"}
    assert send(stranger, content, **key).json() == send(stranger, content, **key).json()
    assert Study.objects.count() == 2


@pytest.mark.parametrize("kind", ["application/x-www-form-urlencoded", "application/json"])
def test_any_content_type_and_accept_header_will_do(empty, stranger, kind):
    response = empty.client.get(f"{empty.url}archive/", headers={"Accept": "application/zip"})
    assert response["Content-Disposition"] == 'attachment; filename="a-job.hra.zip"'
    response = stranger.post("/api/v1/studies/import/", response.content, content_type=kind)
    assert (response.status_code, response.json()["role"]) == (201, "owner")


def test_an_archive_repacked_by_hand_is_read(grinding, stranger):
    """With folders listed, a byte order mark, Windows line ends, and rows in another order."""
    opened = Opened(exported(grinding))
    lines = "\r\n".join(json.dumps(row) for row in reversed(opened["task"]))
    members = {"tables/": "", **opened.members()}
    members["tables/task_analyses.task.jsonl"] = f"\ufeff{lines}\r\n\r\n"
    assert imported(stranger, zipped(members)).outline() == grinding.outline()
