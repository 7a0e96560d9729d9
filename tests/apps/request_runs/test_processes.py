import threading

import psutil
import pytest
from django.db import connection

from apps.reports import downloads
from apps.request_runs.models import RequestRun
from apps.reviews import submissions
from tests.apps.request_runs.apart import handing_on, leave_them_waiting, work
from tests.waiting import until

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.slow]
ASYNC = {"Prefer": "respond-async"}


@pytest.fixture(autouse=True)
def apart(transactional_db, monkeypatch):
    with handing_on(monkeypatch):
        yield


def children():
    return [
        each for each in psutil.Process().children() if "apps.request_runs.child" in each.cmdline()
    ]


def test_released_routes_keep_their_answers_with_no_worker_and_work_elsewhere(
    grinding, api, monkeypatch
):
    for module in (downloads, submissions):
        monkeypatch.setattr(module, "render", lambda *_: pytest.fail("In the web process."))
    assert api.get(f"{grinding.url}report.pdf").content.startswith(b"%PDF")
    assert grinding.post("revisions/")["number"] == 1
    archive = api.get(f"{grinding.url}archive/").content
    made = api.post("/api/v1/studies/import/", archive, content_type="application/zip")
    assert (made.status_code, made.json()["name"]) == (201, grinding.get()["name"])
    assert not RequestRun.objects.exists()


def test_a_submission_holds_what_was_there_when_it_was_accepted(empty, api):
    leave_them_waiting()
    empty.post("tasks/", title="Before")
    accepted = api.post(f"{empty.url}revisions/", {}, headers=ASYNC)
    assert accepted.status_code == 202
    empty.post("tasks/", title="After")
    until(lambda: api.get(accepted["Location"]).status_code != 202)
    revision = api.get(accepted["Location"]).json()["id"]
    [change] = empty.get(f"revisions/{revision}/changes/")["inputs"]
    assert (change["what"], change["name"].split()[-1]) == ("added", "After")


def test_a_process_that_is_killed_is_replaced(empty, api):
    leave_them_waiting()
    result = api.get(f"{empty.url}report.pdf", headers=ASYNC)["Location"]
    carrier = threading.Thread(target=lambda: (work(), connection.close()))
    carrier.start()
    until(children)[0].kill()
    carrier.join()
    assert api.get(result).content.startswith(b"%PDF") and RequestRun.objects.get().attempts == 2


@pytest.mark.parametrize(
    ("setting", "value", "words"),
    [("HRA_RUN_SECONDS", "0.01", "It took too long"), ("HRA_RUN_MEGABYTES", "1", "limit is 2 MB")],
)
def test_its_limits(empty, monkeypatch, setting, value, words):
    monkeypatch.setenv(setting, value)
    assert words in empty.get("report.pdf", 409)["detail"]
    assert not children()
