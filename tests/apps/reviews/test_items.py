"""Comments on single items, mentions, corrections and withdrawals."""

import pytest

from apps.accounts.models import User
from apps.reviews.mentions import mentions_in
from tests.apps.archives.files import exported, imported
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.reviews.steps import FORMS, decide, everything_in, file, submit
from tests.clients import StudyClient
from tests.report_files import text_in


def test_a_comment_goes_on_a_step_a_rating_an_answer_or_a_tree_event(job, reviewer):
    sheet = Worksheet(job, "therp").id
    step = job.post("therp-steps/", quantification=sheet, title="Check the line")["id"]
    node = job.post("tree-nodes/", name="PUMP", label="It stops", kind="basic", value="0.1")["id"]
    for item, title, place in (
        (f"step:{job.task('2')}", "Step 2 Start the pump", "tasks/#task-"),
        (f"rating:{job.task('0')}:training", "Training and experience: 0 A job", "#training"),
        (f"answer:{sheet}:fails_when", "HFE-1, THERP: The action fails when", "#q-fails_when"),
        (f"therp:{step}", "HFE-1, THERP: Check the line", f"{sheet}/"),
        (f"node:{node}", "PUMP: It stops", f"trees/{node}/"),
    ):
        made = reviewer.post("comments/", item=item, text=f"Why {item}?")
        assert made["part_title"] == title
        assert job.post("comments/", parent=made["id"], text="So.")["item"] == item
        assert f"Why {item}? " in job.page(f"review/items/{item}/")
        assert place in job.client.get(f"{job.pages}review/items/{item}/?edit")["Location"]
    assert "Comments on Training and experience 1" in job.page("conditions/")
    assert "Comments on Training and experience 1" in job.page("review/working-copy/")


def test_an_item_of_another_study_or_of_no_kind_is_refused(job, api):
    another = StudyClient(api, api.post("/api/v1/studies/", {"name": "Another"}).json()["id"])
    own = job.task("1")
    for item in (
        f"step:{another.task('0')}",
        f"rating:{own}:luck",
        f"user:{own}",
        "step:" + "9" * 30,
    ):
        assert "no such item" in job.post("comments/", 400, item=item, text="?")["item"][0]
        assert job.client.get(f"{job.pages}review/items/{item}/").status_code == 404


def test_a_thread_follows_its_item_through_a_deletion_an_undo_and_an_archive(job):
    item = f"step:{job.task('2')}"
    job.post("comments/", item=item, text="Is this needed?")
    job.delete(f"tasks/{job.task('2')}/")
    assert "no longer in the study" in job.page(f"review/items/{item}/")
    job.undo()
    moved = imported(job.client, exported(job))
    assert moved.all("comments/")[0]["item"] == f"step:{moved.task('2')}" != item
    assert "Is this needed?" in moved.page(f"review/items/step:{moved.task('2')}/")


def test_its_writer_corrects_a_comment_and_the_earlier_text_stays(job, reviewer):
    path = f"comments/{reviewer.post('comments/', text='Step 1 is wrong')['id']}/correct/"
    job.post(path, 403, text="All is well")
    reviewer.post(path, 400, text=" ")
    for text in ("Step 2 is wrong", "Step 2 is wrong", "Step 2 is too low"):
        made = reviewer.post(path, 200, text=text)
    assert [each["text"] for each in made["earlier"]] == ["Step 1 is wrong", "Step 2 is wrong"]
    assert all(words in job.page("review/") for words in ("Corrected", "Step 1 is wrong"))
    assert imported(job.client, exported(job)).all("comments/")[0]["earlier"] == made["earlier"]


def test_only_its_author_withdraws_a_revision_which_then_says_so(job, reviewer, member):
    first = submit(job)
    member("analyst").post(f"revisions/{first}/withdraw/", 403)
    decide(reviewer, first, "withdrawn", 400)
    assert job.post(f"revisions/{first}/withdraw/", 200, note="Too soon")["state"] == "withdrawn"
    assert job.get()["status"] == "draft"
    assert "withdrawn" in decide(reviewer, first, status=409)["detail"]
    assert "Status Withdrawn" in text_in(file(job, first, "report.pdf"), "pdf")
    decide(reviewer, second := submit(job))
    job.post(f"revisions/{second}/withdraw/", 409)


@pytest.mark.parametrize(
    ("outcome", "status"), [("approved", "Approved"), ("changes_requested", "Changes requested")]
)
def test_the_files_give_the_decision_and_its_note_and_travel_whole(job, reviewer, outcome, status):
    decide(reviewer, revision := submit(job), outcome, note="Provided that the guard is fitted.")
    for form in FORMS:
        text = text_in(file(job, revision, f"report.{form}"), form)
        assert f"Status {status} Submitted Study owner" in text
        assert "UTC Note Provided that the guard is fitted." in text
        assert "Submitted for review" not in text
    moved = imported(job.client, exported(job))
    assert everything_in(moved, moved.all("revisions/")[0]["id"]) == everything_in(job, revision)


@pytest.mark.parametrize(
    ("text", "called"),
    [
        ("@the analyst two, and @The analyst.", [[2], [1, 3]]),
        ("(@b@example.org) but not x@The analyst or @The analysts", [[2]]),
        ("ถาม@ผู้ตรวจด้วย", [[4]]),
    ],
)
def test_a_mention_is_the_longest_name_or_address_that_follows_an_at(text, called):
    names = {1: "The analyst", 2: "The analyst two", 3: "The  analyst", 4: "ผู้ตรวจ"}
    users = [
        User(pk=pk, name=name, email=f"{'abcd'[pk - 1]}@example.org") for pk, name in names.items()
    ]
    assert [[user.pk for user in found] for _at, found in mentions_in(text, users)] == called
