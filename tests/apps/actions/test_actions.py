import pytest

from tests.apps.error_analyses.conftest import findings, started
from tests.apps.fault_trees.conftest import tanker
from tests.apps.fault_trees.trees import near

__all__ = ["tanker"]

RELEASE = "end:Release from the site"


def test_a_decision_is_recorded_and_a_rejection_needs_its_reason(empty, owner):
    path = f"actions/{empty.post('actions/', text='Fit a guard', due='2001-01-01')['id']}/"
    assert "1 action is overdue" in findings(empty)
    assert "rejected_because" in empty.patch(path, 400, status="rejected")
    assert empty.patch(path, status="accepted")["decided_by"] == str(owner)
    assert "1 accepted action lacks an owner or a date" in findings(empty)
    assert "checked_by" in empty.patch(path, 400, status="verified")
    done = empty.patch(path, status="done")
    assert done["closed_on"] and not done["is_overdue"]
    empty.undo()
    assert empty.get(path)["closed_on"] is None


def test_a_grave_error_with_only_an_administrative_action_is_pointed_out(empty):
    step = empty.post("tasks/", title="Couple the hose")["id"]
    error = empty.post("errors/", task=step, mode="A9", severity="high", recovery="None.")["id"]
    action = empty.post("actions/", text="Remind them", control="administer", error=error)
    assert sum("administrative" in text for text in findings(empty)) == 2
    empty.patch(f"actions/{action['id']}/", control="engineer")
    assert not any("administrative" in text for text in findings(empty))
    empty.delete(f"tasks/{step}/")
    assert len(empty.all("actions/")) == 1


@pytest.mark.parametrize(
    "key",
    [
        "own/A drain that closes by itself/",
        "group/Level switches/",
        "event/HFE-STOP/after:HFE-ALARM.zero",
        "event/HFE-ALARM/ergonomics.better",
        "task/0/training.best",
    ],
)
def test_a_done_action_makes_the_change_that_it_promised(tanker, key):
    study, ranked = tanker.study, tanker.improvements(full_dependence=1)
    promised = next(row["value"] for row in ranked["results"] if row["key"] == key)
    path = f"actions/{study.post('actions/', text='Do it', change=key, of=RELEASE)['id']}/"
    assert study.get(f"{path}effect/")["after"] == near(promised)
    study.post(f"{path}make-change/", 409)
    study.patch(path, status="done")
    assert "Make the change in the study" in study.page("actions/")
    study.post(f"{path}make-change/", 200)
    assert tanker.shown(RELEASE) == near(promised, 1e-7)
    effect = study.get(f"{path}effect/")
    assert (effect["made"], effect["before"]) == (True, near(ranked["base"]))
    assert f"to {promised:.2E}, when it was made in the study" in study.page("report/")
    study.undo()
    assert tanker.shown(RELEASE) == near(ranked["base"])


def test_a_change_that_needs_new_figures_is_left_to_the_analyst(tanker):
    study, before = tanker.study, tanker.shown(RELEASE)
    row = study.post("actions/", text="Drill", change="event/HFE-STOP/more_time", status="done")
    assert "your own figures" in study.post(f"actions/{row['id']}/make-change/", 409)["detail"]
    assert "Enter the new figures" in study.page("actions/") and tanker.shown(RELEASE) == before


def test_a_comment_becomes_an_action_once(empty, other):
    reviewer = empty.share_with(other, "reviewer")
    path = f"comments/{reviewer.post('comments/', text='Light the bay')['id']}/make-action/"
    reviewer.post(path, 403)
    made = empty.post(path)
    assert made["text"] == "Light the bay" and str(other) in made["origin"]
    assert empty.all("comments/")[-1]["text"] == "This is now action 1."
    empty.post(path, 409)


def test_a_team_sees_the_actions_of_its_own_studies(api, empty):
    team = api.post("/api/v1/teams/", {"name": "Site"}).json()["id"]
    empty.post("actions/", text="Private")
    for text in ("Kept", "Deleted"):
        (study := started(api, "incident", team=team)).post("actions/", text=text)
    study.delete("")
    assert [r["text"] for r in api.get(f"/api/v1/teams/{team}/actions/").json()["results"]] == [
        "Kept"
    ]
    page = api.get(f"/teams/{team}/actions/").content
    assert b"Kept" in page and b"Private" not in page and b"Deleted" not in page
