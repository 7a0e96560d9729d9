"""A stored run answers only for the revision of the method that made it."""

from copy import copy
from hashlib import sha256

import pytest

from apps.onboarding.examples import add_example
from apps.projects.models import Study
from apps.runs.jobs import JOBS, Job
from apps.runs.models import Run
from apps.runs.orders import Order, Stored, start
from tests.apps.runs.test_runs import carried
from tests.clients import StudyClient

ORDER = Order({"value": 2}, 7)


@pytest.fixture
def revise(monkeypatch):
    monkeypatch.setitem(JOBS, "test", Job("Test", "tests.apps.runs.jobs:echo"))

    def revised(kind, revision):
        job = copy(JOBS[kind])
        vars(job)["revision"] = revision
        monkeypatch.setitem(JOBS, kind, job)

    return revised


def test_a_revised_method_outdates_its_runs_and_is_run_again(empty, revise):
    study = Study.objects.get()
    first = carried(start(study, "a", "test", ORDER, None))
    # As every run has been stored so far.
    assert first.input_hash == sha256(b'[{"value": 2}, 7]').hexdigest()
    revise("test", 2)
    stored = Stored(study, "a", "test", ORDER)
    assert (stored.current, stored.outdated) == (None, first)
    assert stored.changed == ["the method, which has been revised"]
    second = carried(start(study, "a", "test", ORDER, None))
    assert Stored(study, "a", "test", ORDER).current == second != first
    assert second.result == {"value": 2}


@pytest.mark.parametrize(("server", "worker"), [(2, 1), (1, 2)])
def test_a_worker_of_another_revision_gives_no_result(empty, revise, server, worker):
    revise("test", server)
    run = start(Study.objects.get(), "a", "test", ORDER, None)
    revise("test", worker)
    assert (carried(run).status, run.result) == ("failed", None)
    assert "another revision of the method" in run.message


@pytest.mark.parametrize(("made_by", "status"), [(1, 409), (2, 200)])
def test_an_archive_or_a_copy_keeps_the_revision_of_its_runs(api, owner, revise, made_by, status):
    revise("latin-hypercube", made_by)
    study = StudyClient(api, add_example(owner, "cavity-flooding").pk)
    carried(Run.objects.filter(kind="latin-hypercube").first())
    archive = api.get(f"{study.url}archive/").content
    revise("latin-hypercube", 2)
    imported = api.post("/api/v1/studies/import/", archive, content_type="application/zip").json()
    for made in (imported, study.post("copy/", name="A copy")):
        twin = StudyClient(api, made["id"])
        [row] = (q["id"] for q in twin.all("quantifications/") if q["name"] == "made-up formula")
        design = api.get(f"{twin.url}quantifications/{row}/download/?stage=design")
        assert design.status_code == status, design.content
