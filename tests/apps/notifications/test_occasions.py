import threading
from datetime import timedelta

from django.utils import timezone

from apps.notifications.occasions import tell_of_due_actions
from apps.reports import downloads
from apps.runs.models import Run
from apps.runs.supervisor import carry_out
from tests.apps.notifications.conftest import news, told
from tests.apps.reviews.steps import decide, submit


def test_reviewers_hear_of_a_submission_and_analysts_of_its_decision(people):
    first = submit(people.analyst)
    said = ["The analyst submitted revision 1 for review"]
    assert told(people) == {"owner": said, "reviewer": said}
    people.analyst.post(f"revisions/{first}/withdraw/", 200)
    said = ["The analyst withdrew revision 1"]
    assert told(people) == {"owner": said, "reviewer": said}
    decide(people.reviewer, submit(people.owner), "changes_requested", note="More reasons")
    asked = ["The reviewer asked for changes to revision 2"]
    submitted = ["Study owner submitted revision 2 for review"]
    assert told(people) == {"owner": asked, "analyst": asked, "reviewer": submitted}


def test_a_thread_reaches_its_analysts_its_writers_and_whoever_is_mentioned(people):
    first = people.reviewer.post("comments/", text="Is this so, @The analyst?")["id"]
    mention = ["The reviewer mentioned you in a comment on “A job”"]
    assert told(people) == {"owner": ["The reviewer commented on “A job”"], "analyst": mention}
    people.owner.post("comments/", parent=first, text="It is.")
    said = ["Study owner replied about “A job”"]
    assert told(people) == {"analyst": said, "reviewer": said}
    people.reviewer.post(f"comments/{first}/correct/", 200, text="So, @The analyst? @The viewer?")
    people.owner.post(f"comments/{first}/resolve/", 200)
    assert told(people) == {"viewer": mention}


def test_each_person_chooses_what_they_get(people):
    path, analyst = "/api/v1/notifications/preferences/", people.analyst.client
    assert analyst.patch(path, {"commented": "loud"}).status_code == 400
    assert analyst.patch(path, {"commented": "none"}).json()["mentioned"] == "mail"
    people.reviewer.post("comments/", text="One")
    people.reviewer.post("comments/", text="Two, @analyst@example.org")
    assert (len(news(people.analyst)), len(news(people.owner))) == (1, 2)


def test_whoever_has_lost_the_study_sees_nothing_of_it(people):
    people.reviewer.post("comments/", text="A secret")
    assert "Notifications 1 unread" in people.analyst.page()
    [member] = [each for each in people.owner.all("members/") if each["role"] == "analyst"]
    people.owner.delete(f"members/{member['id']}/")
    assert news(people.analyst) == []
    for path in ("/", "/notifications/"):
        page = people.analyst.client.get(path).content
        assert b"A secret" not in page and b"unread<" not in page


def test_an_action_is_told_to_its_owner_once_and_again_as_it_falls_due(people):
    def action(owner, days, **more):
        due = str(timezone.localdate() + timedelta(days))
        return people.analyst.post("actions/", text="Fit a guard", owner=owner, due=due, **more)

    soon, late = action("the  Viewer", 7), action("A contractor", -1)
    action("A contractor", 3)
    action("reviewer@example.org", 0, status="done")
    action("The analyst", 8)
    people.analyst.patch(f"actions/{soon['id']}/", owner="The viewer")
    assert told(people) == {"viewer": [f"The analyst gave you action 1, due on {soon['due']}"]}
    tell_of_due_actions()
    assert told(people) == {
        "viewer": [f"Action 1 is due on {soon['due']}"],
        "owner": [f"Action 2 was due on {late['due']}"],
    }
    tell_of_due_actions()
    assert told(people) == {}


def test_the_analysts_hear_when_the_last_expert_finishes(
    grinding, panel, django_capture_on_commit_callbacks
):
    grinding.patch(f"experts/{panel[0].id}/", left_out_because="On leave")
    for expert in panel[1:]:
        assert news(grinding) == []
        with django_capture_on_commit_callbacks(execute=True):
            expert.client.post("/api/v1/questionnaire/finish/", {"round": expert.round})
    assert news(grinding) == ["Every expert has finished round 1"]


def test_only_a_long_run_is_told_and_only_to_whoever_started_it(people, monkeypatch):
    monkeypatch.setattr(downloads, "LARGE", 0)
    for form, minutes in (("pdf", 0), ("xlsx", 2)):
        run = people.viewer.get(f"report.{form}", 202)["id"]
        Run.objects.filter(pk=run).update(queued_at=timezone.now() - timedelta(minutes=minutes))
        carry_out(run, threading.Event())
    assert told(people) == {"viewer": ["Your run “Report file” is done"]}
