from datetime import timedelta

import pytest
from django.utils import timezone

from apps.common.refusals import TooMany
from apps.onboarding.examples import add_example
from apps.projects.models import Study
from apps.runs.fair_share import next_in_turn
from apps.runs.jobs import JOBS, Job
from apps.runs.models import Run
from apps.runs.orders import Order, start


@pytest.fixture
def order(empty, monkeypatch):
    monkeypatch.setitem(JOBS, "test", Job("Test", "tests.apps.runs.jobs:obey"))
    study = Study.objects.get(pk=empty.id)
    return lambda user, subject, value=0: start(study, subject, "test", Order({"a": value}), user)


def test_a_user_has_only_so_many_runs_at_a_time(order, owner, other):
    runs = [order(owner, str(n)) for n in range(10)]
    with pytest.raises(TooMany, match="as one user may: 10"):
        order(owner, "one more")
    assert order(owner, "0") == runs[0]
    assert order(owner, "0", value=1) != runs[0]  # It takes the place of the one that it cancels.
    assert order(other, "one more").active
    Run.objects.filter(pk=runs[1].pk).update(status="done")
    assert order(owner, "another").active


def test_the_api_says_why_and_examples_are_not_refused(api, owner, settings):
    settings.RUNS_PER_USER = 1
    study = add_example(owner, "cavity-flooding")
    train = add_example(owner, "train")
    top = api.get(f"/api/v1/studies/{train.pk}/trees/").json()["results"][0]
    assert Run.objects.filter(study=study).count() > 1
    route = f"/api/v1/studies/{train.pk}/trees/run/?of={top['key']}"
    refused = api.post(route, {"kind": "tree-cut-sets"})
    assert (refused.status_code, refused.get("Retry-After")) == (429, "10"), refused.content
    assert "cancel one" in refused.json()["detail"]


@pytest.mark.parametrize("ends_at_once", [False, True])
def test_users_take_turns(order, owner, other, ends_at_once):
    for n in range(4):
        order(owner, f"a{n}")
    for n in range(2):
        order(other, f"b{n}")
    taken, now = [], timezone.now()
    while run_id := next_in_turn():
        taken.append(Run.objects.get(pk=run_id).subject)
        Run.objects.filter(pk=run_id).update(
            status="done" if ends_at_once else "running", heard_at=now + timedelta(len(taken))
        )
    assert taken == ["a0", "b0", "a1", "b1", "a2", "a3"]
