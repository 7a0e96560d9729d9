import os
import socket
import threading
from datetime import timedelta

import psutil
import pytest
from django.db import connection
from django.utils import timezone

from apps.projects.models import Study
from apps.runs.jobs import JOBS, Job
from apps.runs.models import Run, Worker
from apps.runs.orders import Order, Stored, start
from apps.runs.supervisor import carry_out
from tests.waiting import until


@pytest.fixture
def queue(empty, monkeypatch):
    monkeypatch.setitem(JOBS, "test", Job("Test", "tests.apps.runs.jobs:obey", {"value": "it"}))
    study = Study.objects.get(pk=empty.id)
    return lambda seed=None, **given: start(study, "a", "test", Order(given, seed), None)


def carried(run):
    carry_out(run.pk, threading.Event())
    run.refresh_from_db()
    return run


def in_thread(run, stopping=None):
    def work():
        carry_out(run.pk, stopping or threading.Event())
        connection.close()

    thread = threading.Thread(target=work)
    thread.start()
    return thread


def test_a_run_delivered_twice_is_stored_once(queue):
    run = carried(queue(seed=0))
    first = run.result
    assert (run.status, first["seed"], run.seed) == ("done", 0, 0)
    assert first["pid"] != os.getpid()
    assert (carried(run).result, run.attempts) == (first, 1)
    assert queue(seed=0) == run
    assert queue(seed=None) != run


def test_bad_input_is_told_from_a_bug(queue, caplog):
    refused = carried(queue(do="refuse"))
    assert (refused.failure, refused.message) == ("bad_input", "size: Too small.")
    assert not caplog.text
    broken = carried(queue(do="divide"))
    assert (broken.status, broken.failure) == ("failed", "bug")
    assert "ZeroDivisionError" in caplog.text
    assert "ZeroDivisionError" not in broken.message
    assert carried(queue(value="nan")).failure == "bug"


@pytest.mark.parametrize(
    ("name", "limit", "failure"),
    [("HRA_RUN_SECONDS", "1.5", "time_limit"), ("HRA_RUN_MEGABYTES", "100", "memory_limit")],
)
def test_limits(queue, monkeypatch, tmp_path, name, limit, failure):
    monkeypatch.setenv(name, limit)
    run = carried(queue(sleep=60, megabytes=150, pid_file=str(tmp_path / "pid")))
    assert (run.status, run.failure) == ("failed", failure)
    assert limit in run.message
    assert not psutil.pid_exists(int((tmp_path / "pid").read_text()))


def test_a_job_that_keeps_dying_is_given_up(queue):
    run = queue(do="die")
    assert [carried(run).status for _ in range(3)] == ["queued", "queued", "failed"]
    assert run.failure == "worker_lost"


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("by", "after"), [("cancel", ("cancelled", 1)), ("stop", ("queued", 0))])
def test_interrupting_ends_the_process(empty, queue, tmp_path, by, after):
    run, stopping = queue(sleep=60, pid_file=str(tmp_path / "pid")), threading.Event()
    thread = in_thread(run, stopping)
    until(lambda: empty.get(f"runs/{run.pk}/")["progress"] == 0.25)
    empty.post(f"runs/{run.pk}/cancel/", 200) if by == "cancel" else stopping.set()
    thread.join(20)
    run.refresh_from_db()
    assert (run.status, run.attempts) == after
    assert not psutil.pid_exists(int((tmp_path / "pid").read_text()))


@pytest.mark.django_db(transaction=True)
def test_a_worker_that_was_taken_for_dead_stores_nothing(queue):
    run = queue(sleep=1)
    thread = in_thread(run)
    until(lambda: Run.objects.filter(status="running").update(claim="another worker's"))
    thread.join(20)
    run.refresh_from_db()
    assert (run.status, run.result) == ("running", None)


def test_with_no_worker_left_a_reader_finds_the_run_waiting(empty, queue):
    run, long_ago = queue(), timezone.now() - timedelta(minutes=5)
    Run.objects.update(status="running", attempts=1, heard_at=long_ago)
    Worker.objects.create(name="dead", heard_at=long_ago)
    assert "No worker is listening" in empty.page(f"runs/{run.pk}/progress/")
    assert empty.get(f"runs/{run.pk}/")["waits_for_worker"]
    Worker.objects.update(heard_at=timezone.now())
    assert "No worker" not in empty.page(f"runs/{run.pk}/progress/")


def test_out_of_date_says_what_changed(queue):
    run = carried(queue(seed=1, value=1))
    assert Stored(run.study, "a", "test", Order({"value": 1}, 1)).current == run
    changed = Stored(run.study, "a", "test", Order({"value": 2}, 0))
    assert (changed.current, changed.outdated, changed.changed) == (None, run, ["it", "the seed"])


def test_a_new_order_cancels_the_one_under_way(queue):
    first, second = queue(value=1), queue(value=2)
    assert (carried(first).status, first.attempts, second.status) == ("cancelled", 0, "queued")


def test_it_is_sent_on_commit_and_waits_if_redis_is_down(
    queue, settings, caplog, django_capture_on_commit_callbacks
):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        settings.REDIS_URL = f"redis://127.0.0.1:{closed.getsockname()[1]}"
        with django_capture_on_commit_callbacks(execute=True):
            run = queue()
            assert not caplog.text
        until(lambda: "Redis does not answer" in caplog.text)
    run.refresh_from_db()
    assert (run.status, run.sent_at) == ("queued", None)


def test_a_run_stays_current_through_another_processors_last_digit(queue):
    done = carried(queue(unread=[0.3, {"of": 0.7}]))
    assert queue(unread=[0.1 + 0.2, {"of": 0.7}]) == done
    assert queue(unread=[0.3, {"of": 0.70000000001}]) != done
