"""What the five papers show stands on a page of their example, and in its report."""

import pytest

from apps.common.templatetags.components import reliability
from tests.apps.fault_trees.trees import Trees
from tests.apps.reports.reading import built, said
from tests.clients import StudyClient, client_for


@pytest.mark.parametrize(
    ("failure", "printed"),
    [
        (0.3, "0.700"),
        (0.0024, "0.99760"),
        (0, "1"),
        (1, "0"),
        (0.99995, "0.0000500"),
        (2e-12, "1 − 2.00E-12"),
    ],
)
def test_reliability_never_rounds_to_certainty(failure, printed):
    assert reliability(failure) == printed


def test_the_demand_profile_error_types_and_reliability(example):
    study = example("control-room")
    steps = [task for task in study.all("tasks/") if task["failure"]]
    executions = sum(step["failure"].startswith("E") for step in steps)
    page, report = study.page("cream/"), said(study)
    assert f"Execution {executions} ({executions / len(steps):.0%})" in page
    for text in ("The share of each error type", "0.99292"):  # 1 − 0.01 × 10^(0.25 × −0.6)
        assert text in page
        assert text in report
    assert "Cognitive demand profile of the whole job" in report


def test_roles_pass_down_and_share_out_the_steps(empty):
    goal = empty.task("0")
    neutral = {
        "organisation": "efficient",
        "working_conditions": "compatible",
        "interface": "tolerable",
        "procedures": "acceptable",
        "goals": "matching_capacity",
        "available_time": "temporarily_inadequate",
        "time_of_day": "day",
        "training": "limited_experience",
        "collaboration": "efficient",
    }
    for condition, level in neutral.items():
        empty.post("ratings/", task=goal, condition=condition, level=level)
    task = empty.post("tasks/", parent=goal, title="Line up", who="Field operator")["id"]
    empty.post("tasks/", parent=task, title="Open", failure="E5")
    empty.post("tasks/", parent=task, title="Check", failure="O2", who="Supervisor")
    empty.post("tasks/", parent=goal, title="Close", failure="E5", who="field  operator")
    empty.post("tasks/", parent=goal, title="Log", who="Supervisor")
    for text in (empty.page("cream/side-by-side/?by=roles"), said(empty)):
        assert "Field operator 2 Tactical" in text
        assert "5.91E-02 0.9409" in text  # 1 − 0.97²
        assert "≥ 7.00E-02 ≤ 0.9300" in text


def test_studies_stand_side_by_side_only_for_those_who_may_see_both(example, other):
    grinding, welding = example("grinding"), example("welding")
    address = f"cream/side-by-side/?by=studies&with={welding.id}"
    page = grinding.page(address)
    assert "2.80E-01" in page  # The paper's likeliest step of each job.
    assert "1.80E-01" in page
    grinding.share_with(other, "viewer")
    guest = StudyClient(client_for(other), grinding.id)
    assert "Welding" not in guest.page("cream/side-by-side/?by=studies")
    assert guest.client.get(guest.pages + address).status_code == 404


def test_the_radar_matrix_is_worked_through_to_its_lambda(example):
    study = example("radar")
    [comparison] = study.all("comparisons/")
    for text in (study.page(f"weights/{comparison['id']}/"), said(study)):
        assert "The normalised matrix" in text
        assert "Sum 51" in text  # 1 + 7 + 3 + 3 + 9 + 5 + 9 + 7 + 7
        assert "Mean 10.42" in text


def test_the_tornado_chart_is_in_the_report(example):
    [events] = (part for part in built(example("cavity-flooding")).sections if part.key == "events")
    drawn = [b for item in events.items for b in item.blocks if b.kind == "figure"]
    tornado = next(figure for figure in drawn if figure.caption.startswith("Tornado chart"))
    assert "TCLMAX" in tornado.svg


def test_common_cause_by_both_models(empty):
    """A and B back each other up, and C must fail too: the implicit model forgets C."""
    trees = Trees(empty)
    trees.events(A=0.1, B=0.1, C=0.5)
    trees.gate("TOP", "and", ["A", "B", "C"])
    empty.post(
        "common-cause-groups/", name="Pumps", model="beta_factor", members=["A", "B"], factors="0.2"
    )
    both = 0.02 + 0.98 * 0.08**2
    error = f"{100 * (both - 0.01) / both:.3g}%"
    row = f"5.00E-03 {both / 2:.2E} {error} {0.02 + 0.98 * 0.08**2 / 2:.2E}"
    assert row in empty.page("trees/results/")
    assert row in said(empty)


def test_the_panels_agreement_stands_beside_its_disagreement(grinding, panel):
    goal = grinding.task("0")
    given = {"time_of_day": ["day"] * 3 + ["night"], "working_conditions": ["incompatible"] * 4}
    for condition, levels in given.items():
        for expert, level in zip(panel, levels, strict=True):
            expert.answer({"task": goal, "condition": condition, "level": level})
    # Three neutral and five reducing answers: alpha is 1 − 7 × 2 / 30, and kappa (24 − 17) / 15.
    for text in (grinding.page("panel/results/"), said(grinding)):
        assert "All conditions 2 38% 0.533 0.467" in text
