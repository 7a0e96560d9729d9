"""What is stored but not in force, weighted by a doubtful matrix or capped, says so."""

import pytest

from tests.apps.failure_events.sheets import Worksheet
from tests.apps.fault_trees.trees import NEUTRAL, Trees
from tests.apps.reviews.steps import submit
from tests.apps.scenes import ENOUGH, TIME, TOO_LITTLE

OWN = "1 task has ratings by the analyst that are not in force"
PANEL = "1 task has answers by the panel that are not in force"


def rate_the_step(scene):
    scene.study.post("ratings/", task=scene.step, condition=TIME, level=ENOUGH)


def test_a_rating_that_is_not_in_force_is_a_finding(scene, empty):
    assert not {OWN, PANEL} & scene.findings().keys()
    scene.expert("Operator", TOO_LITTLE)
    assert scene.findings()[OWN] == "available time: the panel's answers come first"
    empty.patch(scene.time, overrules=True)
    assert OWN not in scene.findings()
    assert scene.findings()[PANEL] == "available time: the analyst overrules the panel"
    rate_the_step(scene)
    assert scene.findings()[OWN] == "available time: every step beneath has another rating"
    empty.post("counts/", task=scene.goal, improved=1, reduced=1)
    assert scene.findings()[OWN].endswith("the task's two counts replace its ratings")


def test_the_panel_is_said_to_be_in_force_only_where_a_step_uses_it(scene, empty):
    def said():
        pooled = empty.get(f"panel-results/{scene.goal}/")["ratings"][TIME]
        return pooled["in_force"], empty.page(f"panel/results/{scene.goal}/")

    scene.expert("Operator", TOO_LITTLE)
    assert "In force: the panel's answers." in said()[1]
    rate_the_step(scene)
    in_force, page = said()
    assert not in_force
    assert "Not in force: every step beneath has another rating." in page
    assert "not in force" in empty.page("panel/results/")
    assert "Not in force: Continuously inadequate" in empty.page("conditions/")
    empty.post("tasks/", title="Log it", failure="E5")
    in_force, page = said()
    assert in_force
    assert "In force for some steps: the panel's answers. One of the 2 steps has another" in page
    assert "In force for 1 of its 2 steps" in empty.page("report/")


def test_compare_says_why_no_result_moved(scene, empty):
    scene.expert("Operator", TOO_LITTLE)
    revision = submit(empty)
    empty.patch(scene.time, level=ENOUGH)
    empty.patch(empty.rating("goals"), reason="Seen twice")
    # For execution, this level multiplies by 1 like the one that it replaces, and counts alike.
    empty.patch(empty.rating("interface"), level="tolerable")
    changes = empty.get(f"revisions/{revision}/changes/")
    assert changes["results"] == []
    first, second, third = changes["why_results_are_the_same"]
    assert first == "1 changed input is not in force: the panel's answers come first."
    assert second == "1 change is only of words."
    assert third.startswith("1 change moves none of the results")
    assert f"The results are the same. {first}" in empty.page("review/compare/")


def test_pooling_the_weights_passes_over_a_partial_matrix(scene, empty):
    path = scene.with_a_partial_matrix()
    empty.patch(path, aggregation="priorities")
    assert scene.weights(path) == pytest.approx([4 / 7, 2 / 7, 1 / 7])
    [warning] = empty.get(f"{path}weights/")["result"]["warnings"]
    assert warning.startswith("Fitter: the answers do not link all items")
    found = scene.findings()
    assert found["Some experts' judgments give no weights, and are not pooled"] == "Fitter"
    assert "The analyst's matrix is not in force" in found


def test_an_inconsistent_matrix_warns_wherever_its_weights_reach(scene, empty):
    weights = scene.weigh_conditions([9, 1 / 9] * 18)
    ratio = empty.get(f"comparisons/{weights}/weights/")["result"]["consistency_ratio"]
    empty.patch("cream-settings/", weights_from=weights)
    sheet, trees = Worksheet(empty, "cream", task=scene.step), Trees(empty)
    trees.link("H", sheet)
    trees.gate("TOP", "or", ["H"])
    warning = (
        "CREAM's results are weighted by “Measures”, whose judgments contradict each other: "
        f"the consistency ratio is {ratio:.3f}, above the limit of 0.1."
    )
    panel = empty.get(f"panel-results/{scene.goal}/")
    for result in (*empty.all("cream-results/"), empty.result(), panel, sheet.result()):
        assert warning in result["warnings"]
    events = ("", f"{sheet.event}/", sheet.path)
    for page in (
        *("", "cream/", f"cream/{scene.step}/", "conditions/", "report/"),
        *(f"failure-events/{path}" for path in events),
        "trees/results/?of=gate:TOP",
    ):
        assert warning in empty.page(page), page


def test_a_capped_step_says_so(scene, empty):
    # 0.03 × 5 for the time × 2 for training is 0.3; × 5 for the interface is 1.5.
    empty.patch(scene.time, level=TOO_LITTLE)
    empty.patch(empty.rating("training"), level="inadequate")
    assert empty.result()["warnings"] == []
    empty.patch(empty.rating("interface"), level="inappropriate")
    warning = "Step 1: the nominal value times the multiplier is above 1, and is capped at 1."
    sheet = Worksheet(empty, "cream", task=scene.step)
    assert empty.result()["warnings"] == [warning]
    assert warning in sheet.result()["warnings"]
    assert all(warning in empty.page(page) for page in ("", "cream/", "conditions/", "report/"))
    assert "1.00E+00 a step is capped at 1" in empty.page()
    assert "Capped" in empty.page("failure-events/")
    assert "1 step has a probability that is capped at 1" in scene.findings()

    scene.expert("Operator", TOO_LITTLE)
    scene.expert("Fitter", ENOUGH)
    assert scene.probability() == pytest.approx((1 + 0.15) / 2)
    assert "at some of the levels that were given" in empty.result()["warnings"][0]


def test_the_calculator_says_so_too(api):
    levels = NEUTRAL | {TIME: TOO_LITTLE, "training": "inadequate", "interface": "inappropriate"}
    steps = [{"id": "a", "failure": "E5"}, {"id": "b", "failure": "E3"}]
    result = api.post("/api/v1/calculate/cream/", {"conditions": levels, "steps": steps}).json()
    assert result["warnings"] == [
        "Step a: the nominal value times the multiplier is above 1, and is capped at 1."
    ]
