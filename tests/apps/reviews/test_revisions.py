from datetime import timedelta
from io import BytesIO

import pytest
from django.utils import timezone
from pypdf import PdfReader

from apps.accounts.models import User
from apps.projects.edits import editing
from apps.projects.models import Study
from apps.projects.purge import purge_expired_studies
from apps.reviews import submissions
from apps.reviews.models import Decision, FrozenFile, Revision
from hra_core.reports.model import Report
from tests.apps.archives.files import imported
from tests.apps.reviews.steps import decide, everything_in, file, numbers, submit
from tests.clients import ExpertClient

WHOLE_JOB = 1 - 0.97 * 0.997


def title_page(study, revision):
    return PdfReader(BytesIO(file(study, revision, "report.pdf"))).pages[0].extract_text()


def test_from_submission_through_changes_to_approval(job, reviewer):
    assert job.get()["status"] == "draft" and "Nothing has been submitted" in job.page("review/")
    first = submit(job, note="For a first look")
    assert job.get()["status"] == "in_review"
    assert numbers(job, first)["The whole job"] == pytest.approx(WHOLE_JOB)
    assert "waits for your decision" in reviewer.page("review/")
    assert "note" in decide(reviewer, first, "changes_requested", 400)
    assert "Choose" in decide(reviewer, first, "", 400)["outcome"][0]
    decide(reviewer, first, "changes_requested", note="Name the pump")
    job.patch(f"tasks/{job.task('2')}/", title="Start pump 2")
    assert job.get()["status"] == "changes_requested" and "Name the pump" in job.page("review/")

    second = submit(job)
    assert "Approved" not in title_page(job, second)
    assert decide(reviewer, second)["decision"]["author"] == "The reviewer"
    assert job.get()["status"] == "approved"
    assert "Approved" in title_page(job, second) and "The reviewer" in title_page(job, second)
    states = [(each["number"], each["state"]) for each in job.all("revisions/")]
    assert states == [(2, "approved"), (1, "changes_requested")]
    assert job.all("history/")[0]["summary"] == "Approved revision 2"


def test_only_someone_else_decides_and_only_once_on_the_latest(job, reviewer, member):
    first = submit(job)
    assert "someone else" in decide(job, first, status=403)["detail"]
    decide(member("analyst"), first, status=403)
    job.patch("", name="A changed job")
    second = submit(job)
    assert "later revision" in decide(reviewer, first, status=409)["detail"]
    assert job.get(f"revisions/{first}/")["state"] == "undecided"
    decide(member("owner"), second)
    assert "already" in decide(reviewer, second, "changes_requested", 409, note="No")["detail"]


def test_an_author_who_becomes_a_reviewer_is_still_the_author(job, member):
    analyst = member("analyst")
    revision = submit(analyst)
    job.patch(job.member(User.objects.get(name="The analyst")), role="reviewer")
    decide(analyst, revision, status=403)


def test_what_comes_between_rendering_and_storing_is_a_conflict(job, reviewer, member, monkeypatch):
    analyst, render = member("analyst"), submissions.render

    def meanwhile(act):
        def interrupted(*given):
            monkeypatch.setattr(submissions, "render", render)
            job.post("tasks/", title="One more step")
            act()
            return render(*given)

        monkeypatch.setattr(submissions, "render", interrupted)

    meanwhile(lambda: submit(analyst))
    assert "Someone else has just submitted" in job.post("revisions/", 409)["detail"]
    meanwhile(lambda: submit(analyst))
    decide(reviewer, job.all("revisions/")[0]["id"], status=409)
    assert (Revision.objects.count(), Decision.objects.count()) == (2, 0)


def test_a_submission_sent_twice_is_one_revision(job):
    sent = [
        job.client.post(f"{job.url}revisions/", {}, headers={"Idempotency-Key": "once"}).json()
        for _attempt in range(2)
    ]
    assert sent[0] == sent[1] and Revision.objects.count() == 1


def test_findings_are_shown_first_and_recorded(job):
    job.post("tasks/", title="Close the valve")
    page = job.client.get(f"{job.pages}review/")
    seen = page.context["findings_mark"]
    assert "Close the valve" in job.page("review/")
    revision = submit(job, findings_seen=seen)
    job.patch(f"tasks/{job.task('3')}/", activity="execute", failure="E5")
    findings = job.get(f"revisions/{revision}/results/")["findings"]
    assert any(each["places"] == ["3 Close the valve"] for each in findings)
    assert numbers(job, revision)["The whole job"] is None
    assert "findings have changed" in job.post("revisions/", 409, findings_seen=seen)["detail"]


def test_nothing_that_happens_to_the_study_changes_a_revision(job, reviewer):
    job.patch(f"tasks/{job.task('1')}/", failure="E2")
    earlier = job.entry
    revision = submit(job)
    decide(reviewer, revision)
    issued = everything_in(job, revision)
    for entry in (job.entry, reviewer.entry):
        job.undo(entry, 409)
    job.undo(earlier)
    job.delete(f"tasks/{job.task('2')}/")
    job.patch("", name="Another name")
    User.objects.update(name="Someone else")
    for method in ("patch", "put", "delete"):
        job.call(method, f"revisions/{revision}/", 405)
    item = {"model": "reviews.revision", "id": revision, "version": 1}
    job.post(f"history/{earlier}/restore/", 409, **item)
    assert everything_in(job, revision) == issued
    page = job.page(f"review/revisions/{revision}/")
    assert "Start the pump" in page and "The study has changed since revision 1" in page
    for model in (Revision, Decision, FrozenFile):
        with pytest.raises(TypeError, match="cannot be changed"):
            model.objects.first().save()


def test_later_software_leaves_the_files_as_issued(job, reviewer, monkeypatch):
    revision = submit(job)
    issued = everything_in(job, revision)
    monkeypatch.setattr(Report, "model_validate_json", lambda text: Report.model_validate({}))
    assert everything_in(job, revision) == issued
    assert "cannot show the report here" in job.page(f"review/revisions/{revision}/")
    assert "Submit the study again" in decide(reviewer, revision, status=409)["detail"]


def test_an_approval_lapses_with_an_input_and_with_nothing_else(job, reviewer, member):
    job.patch(f"tasks/{job.task('0')}/", asked=True)
    expert = ExpertClient(job, job.post("experts/", name="Operator")["id"])
    decide(reviewer, submit(job))
    reviewer.post("comments/", text="Well done")
    member("viewer")
    assert job.get()["status"] == "approved"
    expert.answer({"task": job.task("0"), "condition": "time_of_day", "level": "night"})
    assert job.get()["status"] == "draft"


def test_a_study_that_changed_during_review_is_not_the_approved_one(job, reviewer):
    revision = submit(job)
    job.patch("", description="Added later")
    assert decide(reviewer, revision)["state"] == "approved"
    assert job.get()["status"] == "draft"


def test_a_write_that_began_before_the_approval_ends_it_too(job, reviewer, owner):
    revision = submit(job)
    fetched_earlier = Study.objects.get()
    decide(reviewer, revision)
    with editing(fetched_earlier, owner) as edit:
        edit.update(fetched_earlier, name="Renamed")
    assert job.get()["status"] == "draft"


def test_the_frozen_inputs_import_as_the_study_of_that_time(job):
    revision = submit(job)
    job.delete(f"tasks/{job.task('1')}/")
    then = imported(job.client, file(job, revision, "archive/"))
    assert then.result()["probability"] == pytest.approx(WHOLE_JOB)
    assert then.all("revisions/") == []


def test_a_copy_has_no_review(job, reviewer):
    decide(reviewer, submit(job))
    job.post("comments/", text="Only here")
    copy = type(job)(job.client, job.post("copy/", name="Next")["id"])
    assert (copy.get()["status"], copy.all("revisions/"), copy.all("comments/")) == (
        "draft",
        [],
        [],
    )


def test_an_expired_study_is_erased_with_its_revisions(job, reviewer):
    decide(reviewer, revision := submit(job))
    job.post("revision-links/", revision=revision, label="A reader")
    job.post("comments/", text="Reply", parent=job.post("comments/", text="First")["id"])
    Study.objects.update(deleted_at=timezone.now() - timedelta(days=31))
    assert purge_expired_studies() == 1 and not FrozenFile.objects.exists()


def test_submitting_the_same_again_makes_no_second_revision(job, reviewer, member):
    first = submit(job, note="Please look.")
    assert submit(job, status=200, note="Please look.") == submit(job, status=200) == first
    assert "write a comment" in job.post("revisions/", 409, note="One more thing.")["detail"]
    assert "Someone else" in member("analyst").post("revisions/", 409)["detail"]
    job.patch(f"tasks/{job.task('1')}/", title="Open the other valve")
    decide(reviewer, submit(job), "changes_requested", note="Is that so?")
    submit(job, note="It is.")
    assert [each["number"] for each in job.all("revisions/")] == [3, 2, 1]
