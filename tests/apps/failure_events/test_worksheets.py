"""Stored worksheets against the reference cases, and against sums done by hand."""

import math

import pytest

from tests.apps.failure_events.sheets import Worksheet
from tests.reference import load_cases

SPAR_H_FACTORS = (
    *("time", "stress", "complexity", "experience"),
    *("procedures", "ergonomics", "fitness", "work_processes"),
)


def cases(method):
    found = [case for case in load_cases(method) if "expect" in case]
    return pytest.mark.parametrize("case", found, ids=lambda case: case["name"])


def assert_gives(sheet, case):
    expected = pytest.approx(case["expect"]["probability"], rel=case["tolerance"])
    assert sheet.result()["probability"] == expected
    assert "Not known yet" not in sheet.page()


@cases("hcr")
def test_hcr(empty, case):
    assert_gives(Worksheet(empty, "hcr").answer(unit="seconds", **case["input"]), case)


@cases("heart")
def test_heart(empty, case):
    shares = {f"condition.{c['number']}": c["proportion"] for c in case["input"]["conditions"]}
    sheet = Worksheet(empty, "heart").answer(task_type=case["input"]["task_type"], **shares)
    assert_gives(sheet, case)


@cases("spar-h")
def test_spar_h(empty, case):
    given = dict(case["input"])
    sheet = Worksheet(empty, "spar-h").answer(dependence=given.pop("dependence", "zero"))
    sheet.answer(parts="both" if len(given) == 2 else next(iter(given)))
    for part, levels in given.items():
        assert f"{part.capitalize()}: fitness for duty" in sheet.lacks()
        sheet.answer(**{f"{part}.{n}": levels.get(n, "nominal") for n in SPAR_H_FACTORS})
    assert_gives(sheet, case)


@cases("therp")
def test_therp(empty, case):
    sheet = Worksheet(empty, "therp").answer(fails_when=case["input"]["fails_when"])
    for step in case["input"]["steps"]:
        values = {name: v for name, v in step.items() if name not in ("id", "recovery")}
        if check := step.get("recovery"):
            values |= {f"recovery_{name}": value for name, value in check.items()}
            values |= {"recovery": "typed", "recovery_reason": "Made up"}
        sheet.add("therp-steps", error="typed", reason="Made up", **values)
    assert_gives(sheet, case)


def test_therp_from_its_tables_gives_trees_the_mean(empty):
    sheet = Worksheet(empty, "therp")
    step = sheet.add("therp-steps", stress="moderately_high.step_by_step.novice")
    assert sheet.lacks() == "Step 1: error"
    sheet.change("therp-steps", step, error="omission_long_checklist")
    result = sheet.result()
    assert result["probability"] == pytest.approx(0.003 * 4)
    assert result["mean"] == pytest.approx(0.012 * math.exp((math.log(3) / 1.645) ** 2 / 2))
    assert "1.50E-02" in empty.page("failure-events/")
    sheet.change("therp-steps", step, probability=0.02)
    assert sheet.lacks() == "Step 1: reason"
    sheet.change("therp-steps", step, reason="Plant records")
    assert sheet.result()["probability"] == pytest.approx(0.08)
    assert "Plant records" in empty.page(f"failure-events/{sheet.path}working/")
    assert "probability" in sheet.change("therp-steps", step, 400, probability=2)


def test_the_order_of_therp_steps_decides_what_depends_on_what(empty):
    sheet = Worksheet(empty, "therp").answer(fails_when="all")
    sheet.add("therp-steps", error="omission_long_list")
    second = sheet.add("therp-steps", error="omission_short_list", dependence="high")
    assert sheet.result()["probability"] == pytest.approx(0.01 * 1.003 / 2)
    empty.post(f"therp-steps/{second['id']}/move-up/", 200)
    assert sheet.result()["probability"] == pytest.approx(0.003 * 0.01)


def test_an_own_value_waits_for_its_reason(empty):
    sheet = Worksheet(empty, "heart").answer(task_type="F", **{"condition.2": "50%"})
    assert "own_value" in sheet.say("condition.2", own_value=0.5, status=400)
    sheet.say("condition.2", own_value=5)
    assert "the reason for your own value" in sheet.lacks()
    sheet.say("condition.2", reason="Trials")
    assert sheet.result()["probability"] == pytest.approx(0.003 * 3)
    assert "Own values replace" in sheet.page()


def test_hcr_assumes_no_level(empty):
    sheet = Worksheet(empty, "hcr").answer(
        unit="minutes", behaviour="rule", median_time=5, available_time=20, stress="optimal"
    )
    assert sheet.lacks() == "Experience | Interface"
    sheet.answer(routine="no", procedure="no", understood="yes", practised="no")
    assert "Suggested: Knowledge-based" in sheet.page()


def rate(sheet, factors, anchor, values):
    for factor, value in zip(factors, values, strict=True):
        sheet.add("slim-ratings", factor=factor["id"], anchor=anchor, value=value)


def anchor(sheet, name, probability):
    return sheet.add("slim-anchors", name=name, probability=probability, source="Made up")["id"]


def test_slim(empty):
    case = load_cases("slim")[0]
    sheet = Worksheet(empty, "slim")
    factors = [sheet.add("slim-factors", **factor) for factor in case["input"]["factors"]]
    first, event, third, _ = case["input"]["tasks"]
    rate(sheet, factors, None, event["ratings"])
    for task in (first, third):
        assert "two anchors" in sheet.lacks()
        rate(sheet, factors, anchor(sheet, task["id"], task["known_probability"]), task["ratings"])
    assert_gives(sheet, case | {"expect": case["expect"]["tasks"][1]})
    assert sheet.result()["working"][-1]["value"] == sheet.result()["mean"]
    assert "name" in sheet.add("slim-factors", 400, name="procedures")
    assert "factor" in Worksheet(empty, "slim").add("slim-ratings", 400, factor=factors[0]["id"])
    sheet.add("slim-ratings", 409, factor=factors[0]["id"], value=1)


def test_slim_follows_a_comparison(empty):
    comparison = empty.post("comparisons/", name="Factors", labels=["Light", "Training"])
    sheet = Worksheet(empty, "slim")
    empty.patch(sheet.path, comparison=comparison["id"])
    factors = [sheet.change("slim-factors", row, ideal=9) for row in sheet.rows("slim-factors")]
    rate(sheet, factors, None, [9, 1])
    rate(sheet, factors, anchor(sheet, "Best", 1e-5), [9, 9])
    rate(sheet, factors, anchor(sheet, "Worst", 0.1), [1, 1])
    assert "has no weights yet" in sheet.lacks()
    light, training = (item["id"] for item in comparison["items"])
    empty.patch(f"comparisons/{comparison['id']}/", method="eigenvector")
    empty.post("judgments/", first=light, second=training, value=3)
    # The index is Light's weight, 3/4, on a line that falls four decades from 0.1.
    assert sheet.result()["mean"] == pytest.approx(1e-4)
    assert "HFE-1, SLIM" in empty.delete(f"comparisons/{comparison['id']}/", 409)["detail"]
    empty.patch(f"items/{light}/", label="Lighting")
    assert "not in the comparison: Light" in sheet.lacks()


def test_cream_follows_its_task_and_is_never_partial(cavity):
    sheet = Worksheet(cavity, "cream", task=cavity.task("3"))
    spread = sheet.result()["uncertainty"]
    assert spread["mean"] == cavity.result("3")["probability"]
    assert spread["p05"] < spread["median"] < spread["mean"] < spread["p95"]
    cavity.post("tasks/", title="Not assessed", parent=cavity.task("3"))
    assert sheet.lacks() == "A failure type for 1 step"
    cavity.undo()
    cavity.delete(cavity.rating("training"))
    assert "training" in sheet.lacks()


def test_cream_waits_for_the_weights_that_were_asked_for(cavity):
    sheet = Worksheet(cavity, "cream", task=cavity.task("3"))
    comparison = cavity.post("comparisons/", name="Nine", of_conditions=True)
    cavity.patch("cream-settings/", weights_from=comparison["id"])
    assert "Weights in “Nine”" in sheet.lacks()


def test_cream_shows_every_own_value(cavity):
    sheet = Worksheet(cavity, "cream", task=cavity.task("3"))
    assert "Own values replace" not in sheet.page()
    for number, value in (("3.1", 0.011), ("3.2", 0.022)):
        own = {"own_nominal": value, "own_nominal_reason": "Records"}
        cavity.patch(f"tasks/{cavity.task(number)}/", failure="E5", **own)
    lines = [line for line in sheet.result()["working"] if line["source"]]
    assert [line["value"] for line in lines if line["source"]["mark"] == "analyst"] == [
        0.011,
        0.022,
    ]
    assert "Own values replace" in sheet.page()


def test_an_own_curve_is_marked_as_an_own_value(empty):
    levels = {"experience": "average", "stress": "optimal", "interface": "good"}
    sheet = Worksheet(empty, "hcr").answer(
        unit="minutes", behaviour="rule", median_time=5, available_time=20, eta=1, beta=1, **levels
    )
    sheet.say("gamma", value=1, reason="Trials")
    assert sheet.result()["probability"] == pytest.approx(math.exp(-3))
    assert "Own values replace" in sheet.page()


@pytest.mark.parametrize(
    ("figure", "lack"),
    [
        ("own_stress", "stress"),
        ("recovery_probability", "check"),
        ("recovery_error_factor", "check"),
    ],
)
def test_an_own_figure_waits_for_the_choice_that_it_belongs_to(empty, figure, lack):
    sheet = Worksheet(empty, "therp")
    sheet.add("therp-steps", error="omission_long_list", **{figure: 1})
    assert sheet.lacks() == f"Step 1: {lack}"
