from django.db.models import CharField, TextField

from apps.common.stored_names import models_by_name
from apps.onboarding.examples import add_missing_examples
from apps.projects.edits import editing, snapshot
from apps.projects.history.restore import can_be_restored
from apps.projects.history.words import versioned_models
from apps.projects.models import Change, Study
from tests.clients import StudyClient

TASK = "task_analyses.task"


def restore(study, entry, model, row_id, status=204, **body):
    row = models_by_name()[model].objects.filter(pk=row_id).first()
    body = {"model": model, "id": row_id, "version": row.version if row else 1, **body}
    return study.post(f"history/{entry}/restore/", status, **body)


def test_restoring_goes_back_over_several_changes_and_can_be_undone(empty):
    step = empty.post("tasks/", title="First", activity="execute", failure="E5")["id"]
    path = f"tasks/{step}/"
    empty.patch(path, own_nominal=0.01, own_nominal_reason="Plant data")
    wanted = empty.entry
    empty.patch(path, failure="E1")
    empty.patch(path, title="Second", own_nominal=0.01)
    assert empty.page(f"history/?model={TASK}&id={step}").count("Restore to this") == 3

    def values():
        return [empty.get(path)[name] for name in ("title", "failure", "own_nominal")]

    restore(empty, wanted, TASK, step)
    assert values() == ["First", "E5", 0.01]
    assert empty.all("history/")[0]["summary"].startswith("Restored task “Second” to its state of")
    empty.undo()
    assert values() == ["Second", "E1", 0.01]


def test_the_results_follow_a_restored_rating(grinding):
    rating, published = grinding.rating("training"), grinding.result()["probability"]
    start = grinding.all("history/")[0]["id"]
    grinding.patch(rating, level="high_experience")
    assert grinding.result()["probability"] < published
    restore(grinding, start, "assessments.rating", grinding.get(rating)["id"])
    assert grinding.result()["probability"] == published


def test_restoring_the_study_leaves_its_status_and_team(empty, team):
    start = empty.all("history/")[0]["id"]
    empty.patch("", name="Renamed")
    empty.post("move/", 200, team=team.id)
    Study.objects.update(status="in_review")
    restore(empty, start, "projects.study", empty.id)
    study = empty.get()
    assert (study["name"], study["status"], study["team"]) == ("A job", "in_review", team.id)


def test_what_no_longer_fits_is_refused_and_nothing_changes(empty):
    outer = empty.post("tasks/", title="Outer")["id"]
    inner = empty.post("tasks/", title="Inner", parent=outer)["id"]
    added = empty.entry
    empty.patch(f"tasks/{inner}/", parent=empty.task("0"), title="Renamed")
    empty.patch(f"tasks/{outer}/", parent=inner)
    assert "beneath itself" in restore(empty, added, TASK, inner, 409)["detail"]
    assert "since you loaded" in restore(empty, added, TASK, inner, 409, version=1)["detail"]
    assert "id" in restore(empty, added, TASK, outer, 400)
    empty.delete(f"tasks/{outer}/")
    assert "has been deleted" in restore(empty, added, TASK, inner, 409)["detail"]
    assert "undo that first" in restore(empty, added, TASK, outer, 409)["detail"]
    assert "Bring it back" in empty.page(f"history/?model={TASK}&id={outer}")
    assert empty.outline() == ["1 Renamed"]


def test_the_items_own_checks_hold(empty):
    event = empty.post("failure-events/", identifier="HFE-1")["id"]
    added = empty.entry
    empty.patch(f"failure-events/{event}/", identifier="HFE-2")
    empty.post("failure-events/", identifier="hfe-1")
    assert restore(empty, added, "failure_events.failureevent", event, 409)["detail"] == (
        "This cannot be restored: identifier: Another event of this study has this identifier."
    )


def test_it_is_no_way_into_a_closed_round(grinding, panel):
    question = {"task": grinding.task("0"), "condition": "time_of_day"}
    panel[0].answer(question | {"level": "day"})
    first = grinding.all("history/")[0]["id"]
    panel[0].answer(question | {"level": "night"})
    grinding.post("rounds/")
    [answer] = grinding.all("answers/")
    assert (
        "is closed" in restore(grinding, first, "assessments.answer", answer["id"], 409)["detail"]
    )
    assert grinding.all("answers/") == [answer]


def test_it_is_no_way_to_a_role(empty, other):
    theirs = empty.share_with(other, "owner")
    made_owner, member = empty.entry, empty.member(other)
    demoted = empty.patch(member, role="analyst")
    restore(theirs, made_owner, "projects.membership", demoted["id"], 409)
    assert theirs.get()["role"] == "analyst"


def test_a_value_that_the_api_cannot_write_stops_the_whole_restore(empty):
    event = empty.post("failure-events/", identifier="HFE-1")["id"]
    first = empty.post("quantifications/", event=event, method="typed", name="Old")["id"]
    added = empty.entry
    empty.patch(f"quantifications/{first}/", name="New")
    second = empty.post("quantifications/", event=event, method="typed")["id"]
    empty.post(f"quantifications/{second}/adopt/", 200)
    refusal = restore(empty, added, "failure_events.quantification", first, 409)
    assert "“adopted” cannot be set back" in refusal["detail"]
    assert empty.get(f"quantifications/{first}/")["name"] == "New"


def test_an_item_of_another_study_is_not_reached(grinding, empty):
    step = grinding.task("1")
    grinding.patch(f"tasks/{step}/", title="Renamed")
    restore(empty, grinding.all("history/")[-1]["id"], TASK, step, 404)
    restore(empty, empty.all("history/")[0]["id"], TASK, step, 409)
    assert grinding.get(f"tasks/{step}/")["title"] == "Renamed"


def test_every_kind_of_row_in_the_examples_is_restored(api, owner):
    add_missing_examples(owner)
    StudyClient(api, Study.objects.first().pk).post("comparisons/", name="Own", labels=["A", "B"])
    restored = []
    for label, model in versioned_models().items():
        row = model.objects.last()
        texts = [
            f for f in model._meta.fields if isinstance(f, CharField | TextField) and f.editable
        ]
        # These say what a cost or a pin is about, or what an action changed, which nobody edits.
        about = {
            "lever",
            "aim",
            "result",
            "of",
            "antecedent",
            "specific_consequent",
            *["end_state"] * (label == "risk.pinnedresult"),
        }
        free = [field.name for field in texts if not field.choices and field.name not in about]
        if row and free and can_be_restored(model):
            study, before = getattr(row, "study", row), snapshot(row, free)
            added = Change.objects.filter(model=label, object_id=row.pk).last().entry_id
            with editing(study, owner) as edit:
                edit.update(row, **{free[-1]: "Changed"})
            restore(StudyClient(api, study.pk), added, label, row.pk)
            row.refresh_from_db()
            assert snapshot(row, free) == before, label
            restored.append(label)
    assert len(restored) > 15
