import pytest

from apps.reviews.templatetags.reviews import as_change
from tests.apps.reviews.steps import submit


def changes(study, old, new=None):
    found = study.get(f"revisions/{old}/changes/" + (f"?to={new}" if new else ""))
    inputs = {(each["what"], each["name"]): each for each in found["inputs"]}
    return inputs, {each["label"]: (each["before"], each["after"]) for each in found["results"]}


def test_inputs_in_words_and_what_they_did(job):
    first = submit(job)
    job.patch(job.rating("time_of_day"), level="night", reason="It moved to the night shift")
    second = submit(job)
    job.patch("", description="After both")
    inputs, results = changes(job, first, second)
    [rating] = inputs.values()
    assert (rating["kind"], rating["what"]) == ("Rating", "changed")
    assert rating["name"].startswith("Time of day") and rating["name"].endswith("A job")
    level, reason = rating["differences"]
    assert "Day" in level["before"] and "Night" in level["after"]
    assert (reason["before"], reason["after"]) == ("", "It moved to the night shift")
    # Hollnagel's weight for night-time is 1.2.
    assert results["1 Open the valve"] == pytest.approx((0.03, 0.036))
    assert results["The whole job"] == pytest.approx((1 - 0.97 * 0.997, 1 - 0.964 * 0.9964))
    page = job.page(f"review/compare/?from={first}&to={second}")
    assert "1 Open the valve 3.00E-02 3.60E-02 +20%" in page and "After both" not in page
    assert list(changes(job, second)[0]) == [("changed", "A job")]
    assert changes(job, first, first) == ({}, {})


def test_a_new_step_does_not_pass_for_a_change_to_its_neighbours(job):
    revision = submit(job)
    job.post("tasks/", title="Read the gauge", activity="observe", failure="O2", after=None)
    job.delete(f"tasks/{job.task('3')}/")
    inputs, results = changes(job, revision)
    assert inputs.keys() == {("added", "Read the gauge"), ("removed", "Start the pump")}
    assert results.keys() == {"The whole job", "1 Read the gauge", "2 Start the pump"}
    assert results["1 Read the gauge"] == (None, pytest.approx(0.07))
    assert results["2 Start the pump"] == (pytest.approx(0.003), None)


def test_a_move_and_a_renaming(job):
    revision = submit(job)
    job.patch(f"tasks/{job.task('2')}/", after=None)
    inputs, results = changes(job, revision)
    assert inputs["changed", "Start the pump"]["differences"][0]["after"] == "moved"
    assert results == {}
    job.undo()
    job.patch(f"tasks/{job.task('2')}/", title="Start pump 2", failure="E5")
    assert "2 Start pump 2 Set against 2 Start the pump 3.00E-03 3.00E-02 ×10" in job.page(
        "review/compare/"
    )


def test_a_changed_answer_names_its_expert_and_a_removed_one_its_task(job):
    question = {"task": job.task("2"), "condition": "goals"}
    expert = job.post("experts/", name="Operator")["id"]
    answer = job.post("answers/", expert=expert, **question, level="matching_capacity")["id"]
    first = submit(job)
    job.patch(f"answers/{answer}/", level="more_than_capacity")
    second = submit(job)
    job.delete(f"tasks/{job.task('2')}/")
    [changed] = changes(job, first, second)[0].values()
    assert changed["belongs_to"] == "Operator · Round 1"
    assert "Task: Start the pump" in job.page(f"review/compare/?from={second}")


def test_a_new_fork_is_a_change_to_its_event_tree(job):
    tree = job.post("event-trees/", name="LEAK")["id"]
    revision = submit(job)
    job.post("event-tree-headings/", tree=tree, label="Pump starts")
    inputs, _results = changes(job, revision)
    assert ("added", "Pump starts") in inputs
    [difference] = inputs["changed", "LEAK"]["differences"]
    assert (difference["field"], difference["after"]) == ("branching", "changed")


def test_nothing_to_compare_and_foreign_revisions(job, grinding):
    assert "nothing to compare" in job.page("review/compare/")
    own, foreign = submit(job), submit(grinding)
    assert "The inputs are the same" in job.page("review/compare/")
    assert "to" in job.get(f"revisions/{own}/changes/?to={foreign}", 400)
    for query in (f"from={foreign}", f"from={own}&to={foreign}", "from=x"):
        assert job.client.get(f"{job.pages}review/compare/?{query}").status_code == 404


@pytest.mark.parametrize(
    ("ratio", "words"),
    [(1.2, "+20%"), (0.75, "−25%"), (10, "×10"), (0.2, "÷5"), (1.001, "+0.1%"), (0, "to zero")],
)
def test_a_change_in_words(ratio, words):
    assert as_change(ratio) == words
