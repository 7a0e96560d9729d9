"""A write that names when its sender last looked, and what is said of a row that has gone."""

import pytest

from tests.apps.fault_trees.trees import Trees


@pytest.fixture
def study(empty):
    empty.post("tasks/paste/", text="1\tA\n1.1\tB\n2\tC")
    return empty


def write(study, method, path, seen, status, **body):
    response = getattr(study.client, method)(study.url + path, body, headers={"Seen-Up-To": seen})
    assert response.status_code == status, response.content
    return response.json() if response.content else None


def test_a_deletion_is_held_back_until_the_later_work_is_seen(study):
    seen, path = study.get()["updated_at"], f"tasks/{study.task('1')}/?version=1"
    study.patch(f"tasks/{study.task('2')}/", title="Elsewhere")
    study.post("ratings/", task=study.task("1.1"), condition="time_of_day", level="night")
    rated = int(study.entry)
    refusal = write(study, "delete", path, seen, 409)
    assert [(each["entry"], each["author"]) for each in refusal["unseen"]] == [
        (rated, "Study owner")
    ]
    assert len(study.all("ratings/")) == 1
    study.patch(f"tasks/{study.task('1.1')}/", title="Later still")
    refusal = write(study, "delete", path, refusal["up_to"], 409)
    write(study, "delete", path, refusal["up_to"], 204)
    assert study.outline() == ["1 Elsewhere"]


def test_an_action_is_held_back_only_by_the_fields_that_it_sets(study):
    seen = study.get()["updated_at"]
    study.patch(f"tasks/{study.task('1')}/", title="Renamed")
    write(study, "post", "tasks/ask/", seen, 204, which="top")
    write(study, "post", "tasks/ask/", seen, 409, which="none")
    assert [task["asked"] for task in study.all("tasks/")] == [False, True, False, True]


def test_a_named_version_and_an_added_input_need_no_question(study):
    top, seen = Trees(study).gate("top", "or", ""), study.get()["updated_at"]
    path = f"tasks/{study.task('2')}/"
    version = study.patch(path, title="Theirs")["version"]
    write(study, "patch", path, seen, 200, title="Mine", version=version)
    for _ in range(2):
        write(study, "post", "tree-nodes/", seen, 201, kind="basic", under=top["id"])


@pytest.mark.parametrize("seen", ["yesterday", "2026-01-01T10:00", "2026-13-01T10:00Z"])
def test_a_bad_time_is_named(study, seen):
    assert list(write(study, "post", "tasks/", seen, 400, title="D")) == ["Seen-Up-To"]
    assert len(study.outline()) == 3


def test_a_deleted_row_names_the_undos_that_bring_it_back(study, api):
    path, entries = f"tasks/{study.task('1.1')}/", []
    for number in ("1.1", "1"):
        study.delete(f"tasks/{study.task(number)}/")
        entries.insert(0, int(study.entry))
    refusal = study.call("patch", path, 404, {"version": 1, "title": "Mine"})
    assert [each["entry"] for each in refusal["deletions"]] == entries
    elsewhere = api.post("/api/v1/studies/", {"name": "Another"}).json()["id"]
    assert "deletions" not in api.patch(f"/api/v1/studies/{elsewhere}/{path}", {}).json()
    for entry in entries:
        study.undo(entry)
    assert study.outline() == ["1 A", "1.1 B", "2 C"]
