"""The rules, with each run carried out by the test itself. test_processes.py has real ones."""

from contextlib import nullcontext
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import User
from apps.common.progress import progressed
from apps.reports import downloads
from apps.request_runs import lifecycle
from apps.request_runs.middleware import STEP_ASIDE
from apps.request_runs.models import Payload, RequestRun
from apps.request_runs.replay import replay
from apps.request_runs.routes import SLOW_ROUTES
from apps.runs.models import Run
from tests.access.world import site_routes
from tests.apps.request_runs.apart import leave_them_waiting
from tests.clients import client_for, text_of

ASYNC = {"Prefer": "respond-async"}
STEPS = {"kind": "tasks", "text": "Number\tTask\n1\tOpen the valve\n2\tStart the pump"}


@pytest.fixture
def order(empty):
    """Leaves a request waiting, and gives its run."""
    leave_them_waiting()

    def ordered(path="imports/", body=STEPS, study=empty, status=202, **headers):
        send = study.client.get if body is None else study.client.post
        answer = send(study.url + path, body, headers=ASYNC | headers, **{STEP_ASIDE: nullcontext})
        assert answer.status_code == status, answer.content
        return answer.json()

    return ordered


def carry_out(run):
    news = []
    replay(run["id"], lifecycle.claim(run["id"]), news.append)
    return news


def cancel(api, run):
    return api.post(f"/api/v1/request-runs/{run['id']}/cancel/").json()["status"]


def test_the_answer_waits_and_is_the_routes_own(order, empty, api):
    run = order()
    waiting = api.get(run["result_url"])
    assert (waiting.status_code, waiting["Location"]) == (202, run["result_url"])
    assert not empty.outline()
    progress = [each["progress"] for each in carry_out(run)]
    assert progress == sorted(progress) and len(set(progress)) > 2
    answer = api.get(run["result_url"])
    assert (answer.status_code, answer.json()["page"]) == (201, f"{empty.pages}tasks/")
    assert empty.outline() == ["1 Open the valve", "2 Start the pump"]
    empty.undo(answer["History-Entry"])
    assert not empty.outline()


def test_every_slow_route_exists_and_has_a_page():
    assert SLOW_ROUTES.keys() <= {name for name, _route in site_routes()}
    assert all(reverse(route.page, args=[1]) for route in SLOW_ROUTES.values())


@pytest.mark.parametrize(
    "prefer", ["respond-async", "return=minimal, RESPOND-ASYNC; x", "wait=0,respond-async"]
)
def test_a_refusal_is_the_same_either_way(empty, api, prefer):
    bad = {"kind": "tasks", "colour": "red"}
    at_once = api.post(f"{empty.url}imports/", bad)
    later = api.get(api.post(f"{empty.url}imports/", bad, headers={"Prefer": prefer})["Location"])
    assert (later.status_code, later.json()) == (400, at_once.json())
    assert "There is no such field" in text_of(api.get("/background-work/"))


def test_a_large_report_takes_one_run_and_not_two(empty, api, monkeypatch):
    monkeypatch.setattr(downloads, "LARGE", 0)
    api.cookies["hra_zone"] = "Asia%2FTokyo"
    file = api.get(api.get(f"{empty.url}report.pdf", headers=ASYNC)["Location"])
    assert file.content.startswith(b"%PDF") and "a-job.pdf" in file["Content-Disposition"]
    assert not Run.objects.exists()
    assert (
        b"Tokyo" in api.get(api.get(f"{empty.url}report.html", headers=ASYNC)["Location"]).content
    )


def test_what_is_cancelled_has_changed_nothing_even_at_the_last_moment(order, empty, api):
    early, late = order(), order()
    assert cancel(api, early) == "cancelled" and lifecycle.claim(early["id"]) is None

    def press_cancel(**_signal):
        lifecycle.cancel(RequestRun.objects.all())

    progressed.connect(press_cancel)
    carry_out(late)
    progressed.disconnect(press_cancel)
    assert api.get(late["result_url"]).json() == {
        "detail": "It was cancelled. Nothing was changed."
    }
    assert not empty.outline() and not Payload.objects.exists()


def test_one_that_has_written_is_not_cancelled_and_is_not_written_twice(order, empty, api):
    run = order()
    request = Payload.objects.get()
    carry_out(run)
    request.save()  # As if its process had died just before it stored the answer.
    RequestRun.objects.update(status="running", heard_at=timezone.now() - timedelta(minutes=1))
    assert cancel(api, run) == "running"
    api.get(run["result_url"])
    carry_out(run)
    assert api.get(run["result_url"]).status_code == 201 and len(empty.outline()) == 2


def test_a_repeat_joins_its_run_and_no_secret_is_stored(order, api):
    first, second = (order(**{"Idempotency-Key": "one"}) for _ in "12")
    assert first["id"] == second["id"] != order()["id"]
    stored = str(list(Payload.objects.values_list("headers")))
    assert "Bearer" not in stored and api.cookies["hra_session"].value not in stored


def test_an_interrupted_submission_does_not_freeze_a_later_study(empty, api, owner):
    run = RequestRun.objects.create(
        user=owner,
        study_id=empty.id,
        kind="api:revisions-list",
        is_kept=True,
        moment="an earlier one",
    )
    headers = {"PATH_INFO": f"{empty.url}revisions/", "HTTP_HOST": "testserver"}
    Payload.objects.create(run=run, headers=headers, body=b"")
    carry_out({"id": run.pk})
    assert "has changed since you submitted" in api.get(run.result_url).json()["detail"]
    assert not empty.all("revisions/")


def test_rights_that_are_lost_meanwhile_count(order, empty, other):
    theirs = empty.share_with(other, "analyst")
    write, file = order(study=theirs), order("archive/", None, theirs)
    carry_out(file)
    assert empty.client.get(file["result_url"]).status_code == 404
    empty.delete(empty.member(other))
    carry_out(write)
    assert not empty.outline()
    assert [theirs.client.get(x["result_url"]).status_code for x in (write, file)] == [404, 404]
    order(study=theirs, status=404)


def test_a_leavers_request_is_not_carried_out(order, empty, other):
    run = order(study=empty.share_with(other, "analyst"))
    User.objects.filter(pk=other.pk).update(is_active=False)
    carry_out(run)
    assert not empty.outline()


def test_a_page_needs_its_csrf_token_here_too(empty, owner):
    (page := client_for(owner)).credentials()
    page.handler.enforce_csrf_checks = True
    assert page.post(f"{empty.url}imports/", STEPS, headers=ASYNC).status_code == 403
    assert not RequestRun.objects.exists()


def test_users_take_turns_and_each_has_a_limit(order, empty, other, settings):
    settings.RUNS_PER_USER = 2
    first, _second, theirs = order(), order(), order(study=empty.share_with(other, "analyst"))
    assert "as one user may: 2" in order(status=429)["detail"]
    lifecycle.claim(first["id"])
    assert lifecycle.next_in_turn() == theirs["id"]


def test_three_lost_attempts_end_it_and_a_week_removes_it(order, api):
    run = order()
    for _attempt in range(3):
        lifecycle.try_again(lifecycle.held(run["id"], lifecycle.claim(run["id"])))
    assert "Its worker stopped each time" in api.get(run["result_url"]).json()["detail"]
    for days, left in ((6, 1), (8, 0)):
        RequestRun.objects.update(finished_at=timezone.now() - timedelta(days=days))
        lifecycle.forget_the_old()
        assert RequestRun.objects.count() == left
