import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from apps.projects.edits import editing
from apps.projects.models import HistoryEntry, Study
from apps.task_analyses.models import Task
from tests.clients import client_for
from tests.waiting import until


def at_once(user, requests):
    """Send PATCH requests from separate threads and connections, released together."""
    start = threading.Barrier(len(requests))

    def send(client, request):
        start.wait()
        try:
            return client.patch(*request).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(requests)) as pool:
        return sorted(pool.map(send, [client_for(user) for _ in requests], requests))


@pytest.mark.django_db(transaction=True)
def test_simultaneous_saves_of_one_version_give_one_success(owner, grinding):
    for path, field in (("", "name"), (f"tasks/{grinding.task('1')}/", "title")):
        for version in (1, 2, 3):
            saves = [
                (grinding.url + path, {"version": version, field: f"{version}{n}"}) for n in "ab"
            ]
            assert at_once(owner, saves) == [200, 409]


@pytest.mark.django_db(transaction=True)
def test_simultaneous_moves_cannot_make_a_loop(owner, grinding):
    one, two = grinding.task("1"), grinding.task("2")
    moves = [
        (f"{grinding.url}tasks/{a}/", {"version": 1, "parent": b})
        for a, b in ((one, two), (two, one))
    ]
    assert at_once(owner, moves) == [200, 400]
    assert len(grinding.all("tasks/")) == 23


def in_thread(study, lane, act):
    def write():
        try:
            with editing(Study.objects.get(pk=study.id), None, "A test", lane) as edit:
                act(edit)
        finally:
            connection.close()

    thread = threading.Thread(target=write)
    thread.start()
    return thread


def waiting_writers():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_locks JOIN pg_database ON database = pg_database.oid "
            "WHERE datname = current_database() AND locktype = 'advisory' AND NOT granted"
        )
        return cursor.fetchone()[0]


@pytest.mark.postgresql  # SQLite has one writer at a time.
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("first", "second", "waits"),
    [(1, 2, False), (1, 1, True), (1, None, True), (None, 1, True), (None, None, True)],
)
def test_only_different_lanes_go_side_by_side(empty, first, second, waits):
    inside, release, order = threading.Event(), threading.Event(), []

    def note(edit, name):
        order.append(name)
        edit.log(name)
        edit.stamp_names.add(name)

    def hold(edit):
        inside.set()
        release.wait(60)
        note(edit, "first")

    holder = in_thread(empty, first, hold)
    inside.wait(60)
    follower = in_thread(empty, second, lambda edit: note(edit, "second"))
    until(lambda: waiting_writers() or not follower.is_alive())
    release.set()
    for thread in (holder, follower):
        thread.join()
    assert order == (["first", "second"] if waits else ["second", "first"])
    assert Study.objects.get().stamps.keys() >= {"first", "second", "task_analyses.task"}


def test_a_stale_save_gets_the_current_values(grinding):
    grinding.patch("", name="First")
    assert grinding.patch("", 409, version=1, name="Second")["current"]["name"] == "First"
    grinding.call("delete", "?version=1", 409)
    assert "version" in grinding.call("patch", "", 400, {"name": "No version"})
    assert "version" in grinding.call("delete", "", 400)


def test_history_has_who_what_before_and_after(grinding):
    grinding.patch(grinding.rating("training"), level="high_experience")
    entry = grinding.all("history/")[0]
    [change] = entry["changes"]
    assert entry["author"] == "Study owner"
    assert (change["before"], change["after"]) == (
        {"level": "inadequate"},
        {"level": "high_experience"},
    )
    assert "level Inadequate → Adequate, high experience" in grinding.page("history/")


def test_a_save_that_changes_nothing_leaves_no_trace(empty):
    assert empty.call("patch", "", 200, empty.get())["version"] == 1
    assert len(empty.all("history/")) == 1


def test_a_failed_write_leaves_neither_change_nor_history(empty, owner):
    study = Study.objects.get()
    with pytest.raises(ZeroDivisionError), editing(study, owner) as edit:
        edit.update(study, name="Lost")
        raise ZeroDivisionError
    assert (Study.objects.get().name, HistoryEntry.objects.count()) == ("A job", 1)


def test_a_repeated_request_is_carried_out_once(empty):
    for url, body in (
        (f"{empty.url}tasks/", {"title": "Once"}),
        ("/api/v1/studies/", {"name": "Once"}),
    ):
        first, second = (
            empty.client.post(url, body, headers={"Idempotency-Key": "k"}) for _ in "12"
        )
        assert (second.status_code, second.json()) == (201, first.json())
    assert (empty.outline(), Study.objects.count()) == (["1 Once"], 2)


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ('{"own_nominal": NaN}', "own_nominal"),
        ('{"own_nominal": Infinity}', "own_nominal"),
        ('{"own_nominal": "nan"}', "own_nominal"),
        ('{"own_nominal": 1e999}', "own_nominal"),
        ('{"own_nominal": 1.5}', "own_nominal"),
        ('{"own_nominal": true}', "own_nominal"),
        ('{"title": NaN}', "title"),
        ('{"title": "a\\u0000"}', "title"),
        ('{"parent": NaN}', "parent"),
        ('{"parent": 1e30}', "parent"),
        ('{"parent": [1]}', "parent"),
        ('{"failure": "E9"}', "failure"),
        ('{"activity": {}}', "activity"),
        ('{"titel": "a"}', "titel"),
        ("[]", "non_field_errors"),
        ("{", "detail"),
    ],
)
def test_bad_input_names_the_field(empty, body, named):
    response = empty.client.post(f"{empty.url}tasks/", body, content_type="application/json")
    assert (response.status_code, list(response.json())) == (400, [named])
    assert Task.objects.count() == 1


def test_undo_brings_back_a_subtree_with_its_ratings_and_redo_removes_it(grinding):
    grinding.post(
        "ratings/", task=grinding.task("4.2"), condition="time_of_day", level="night", reason="Late"
    )
    outline, total = grinding.outline(), grinding.result()["probability"]
    grinding.delete(f"tasks/{grinding.task('4')}/")
    for _ in range(2):
        assert (len(grinding.outline()), len(grinding.all("ratings/"))) == (18, 9)
        grinding.undo()
        assert (grinding.outline(), grinding.result()["probability"]) == (outline, total)
        assert grinding.all("ratings/")[-1]["reason"] == "Late"
        grinding.undo()


def test_undo_never_loses_later_work(empty):
    task = empty.post("tasks/", title="A")["id"]
    added = empty.entry
    empty.post("ratings/", task=task, condition="time_of_day", level="day")
    assert "added to it since" in empty.undo(added, 409)["detail"]
    empty.undo()
    empty.post("tasks/", title="B", parent=task)
    assert "in use by “B”" in empty.undo(added, 409)["detail"]
    empty.patch(f"tasks/{task}/", title="Renamed")
    assert "changed since" in empty.undo(added, 409)["detail"]
    assert empty.outline() == ["1 Renamed", "1.1 B"]


def test_undo_refuses_what_no_longer_fits(grinding):
    grinding.delete(f"tasks/{grinding.task('6.1')}/")
    step_deleted = grinding.entry
    grinding.delete(f"tasks/{grinding.task('6')}/")
    assert "its task has been deleted" in grinding.undo(step_deleted, 409)["detail"]

    grinding.delete(grinding.rating("goals"))
    rating_deleted = grinding.entry
    grinding.post(
        "ratings/", task=grinding.task("0"), condition="goals", level="more_than_capacity"
    )
    assert "taken its place" in grinding.undo(rating_deleted, 409)["detail"]

    task, step = grinding.task("1"), grinding.task("1.1")
    grinding.patch(f"tasks/{step}/", parent=grinding.task("0"))
    moved_out = grinding.entry
    grinding.patch(f"tasks/{task}/", parent=step)
    assert "beneath itself" in grinding.undo(moved_out, 409)["detail"]


def test_the_status_is_not_written_by_the_api_or_by_undo(empty, owner):
    assert empty.patch("", name="Renamed")["status"] == "draft"
    refused = empty.call("patch", "", 400, {"version": 2, "status": "approved"})
    assert refused == {"status": ["This cannot be changed."]}
    assert empty.get()["status"] == "draft"
    with editing(Study.objects.get(), owner) as edit:
        edit.update(edit.study, status="in_review")
    empty.undo(edit.entry.pk, 409)
    assert empty.get()["status"] == "in_review"
