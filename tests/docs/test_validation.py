"""Every figure that docs/reference/validation.md gives as ours is worked out again here."""

import pytest
from scipy import integrate, optimize, special, stats

from hra_core import timing
from hra_core.errors import InputError
from hra_core.fault_trees import FaultTreeOptions, solve
from hra_core.registry import calculate
from tests.core.fault_trees.public_models import (
    MODELS,
    ask_scram,
    needs_models,
    needs_scram,
    read_public,
)
from tests.docs.pages import as_printed, tables
from tests.reference import case_named
from tests.servers import ROOT

TABLES = tables(ROOT / "docs" / "reference" / "validation.md")
AVAILABLE = {"type": "weibull", "scale": 104.4, "shape": 5.5}


def result(method, case, **changes):
    return calculate(method, case_named(method, case)["input"] | changes)


def first_cell(row):
    return next(iter(row.values()))


def numbers(cell):
    return [float(each) for each in cell.split(";")]


def assert_column(table, computed, column="Ours"):
    printed = {first_cell(row): row[column].split("; ") for row in table}
    assert list(computed) == list(printed)
    assert printed == {
        name: [as_printed(*pair) for pair in zip(values, printed[name], strict=True)]
        for name, values in computed.items()
    }


def steps(found):
    return [step["probability"] for step in found["steps"]]


def test_no_table_of_our_figures_goes_unchecked():
    counts = {name: sum("Ours" in table[0] for table in each) for name, each in TABLES.items()}
    assert {name: count for name, count in counts.items() if count} == {
        "Grinding and welding": 1,
        "A control room": 1,
        "A radar": 2,
        "Cavity flooding": 2,
        "A train collision": 1,
        "AHP examples": 1,
        "Public tree models": 1,
    }


def test_grinding_and_welding():
    grinding, welding = result("cream", "grinding"), result("cream", "welding")
    planning = result("cream", "grinding, inadequate plan")
    assert_column(
        TABLES["Grinding and welding"][0],
        {
            "Control modes of both jobs": [grinding["control_mode"], welding["control_mode"]],
            "Grinding's multipliers, table 6": grinding["multipliers"].values(),
            "Grinding's first five steps, table 8": steps(grinding)[:5],
            "Its sixth step": steps(grinding)[5:],
            "Grinding's headline, an inadequate plan": steps(planning),
            "Welding's multipliers, table 7": welding["multipliers"].values(),
            "Welding's headline, a missed action": steps(welding),
        },
    )


def test_the_control_room():
    found = result("cream", "deputy head of a control room")
    assert_column(
        TABLES["A control room"][0],
        {
            "Control mode": [found["control_mode"]],
            "Screening probability": [found["screening_probability"]],
            "Sum of the influence indices": [found["influence_index"]],
            "Steps 1 to 3, table 3": steps(found)[:3],
            "Steps 4 to 6": steps(found)[3:],
        },
    )
    usual = result("cream", "deputy head of a control room", nominal_values="hollnagel")
    ratios = [a / b for a, b in zip(steps(usual), steps(found), strict=True)]
    assert ratios == pytest.approx([10, 1, 1, 10, 10, 10])


def test_the_radars_counts():
    def basic(cell):
        improved, reduced = map(int, numbers(cell))
        try:
            found = calculate("cream", {"counts": {"improved": improved, "reduced": reduced}})
        except InputError:
            return ["refused"]
        return [found["screening_probability"], found["control_mode"]]

    table = TABLES["A radar"][0]
    assert_column(table, {cell: basic(cell) for cell in map(first_cell, table)})


def test_the_radars_weights():
    found = result("ahp", "radar conditions, column_mean")
    table = TABLES["A radar"][1]
    names = [first_cell(row) for row in table[:9]]
    weights = {name: [found["weights"][name.lower().replace(" ", "_")]] for name in names}
    ratio = {"λ": [found["lambda_max"]], "Consistency ratio": [found["consistency_ratio"]]}
    assert_column(table, weights | ratio)
    assert sorted(names, key=weights.get, reverse=True)[:5] == names[:5]


def test_cavity_floodings_screening_and_fit():
    shifts = [147, 873, 1432, 952, 105, 1268, 124, 100, 0, 253, 257, 12, 3109]
    parameters = [{"name": f"x{n}", "base": 0, "low": 0, "high": 1} for n in range(len(shifts))]
    rows = [{"id": f"x{n}-high", "time": 1033 + shift} for n, shift in enumerate(shifts)]
    given = {"parameters": parameters, "rows": [{"id": "base", "time": 1033}, *rows]}
    screened = timing.screen(timing.ScreeningInput.read(given | {"threshold": 180}))
    # Three times with the paper's mean and standard deviation.
    sample = {"times": [96.4 - 20.2, 96.4, 96.4 + 20.2], "method": "moments"}
    fit = timing.fit_times(timing.TimeFitInput.read(sample)).distribution
    assert_column(
        TABLES["Cavity flooding"][0],
        {
            "Parameters that shift the time by over 180 s": [
                sum(bar.kept for bar in screened.parameters)
            ],
            "Weibull scale and shape, from 96.4 and 20.2 minutes": [fit.scale, fit.shape],
        },
    )


def whole_integral(mean, sd, filling):
    phases = [{"type": "weibull", "mean": mean, "sd": sd}, {"type": "constant", "value": filling}]
    return calculate("time-reliability", {"required": phases, "available": AVAILABLE})[
        "probability"
    ]


def stopped_integral(mean, sd, filling):
    def excess(shape):
        ratio = special.gamma(1 + 2 / shape) / special.gamma(1 + 1 / shape) ** 2
        return ratio - 1 - (sd / (mean + filling)) ** 2

    shape = optimize.brentq(excess, 0.3, 200)
    required = stats.weibull_min(shape, scale=(mean + filling) / special.gamma(1 + 1 / shape))
    available = stats.weibull_min(AVAILABLE["shape"], scale=AVAILABLE["scale"])
    return integrate.quad(lambda time: required.sf(time) * available.pdf(time), 0, 100)[0]


@pytest.mark.parametrize(
    ("column", "integral", "furthest"),
    [("Ours", whole_integral, "0.35"), ("Stopped at 100 minutes", stopped_integral, "0.041")],
)
def test_cavity_floodings_probabilities(column, integral, furthest):
    table = TABLES["Cavity flooding"][1]
    found = {cell: [integral(*numbers(cell))] for cell in map(first_cell, table)}
    assert_column(table, found, column)
    misses = [abs(found[first_cell(row)][0] / float(row["Published"]) - 1) for row in table]
    assert as_printed(max(misses), furthest) == furthest


def test_the_train_collision():
    def branch(variant):
        return [result("fault-tree", f"dispatcher unaware, {variant}")["probability"]]

    whole = result("fault-tree", "rear-end collision")
    assert_column(
        TABLES["A train collision"][0],
        {
            "Minimal cut sets of the whole tree": [whole["cut_set_count"]],
            "Events in the shortest": [min(map(int, whole["cut_sets_by_order"]))],
            "The branch, with independent events": branch("independent events"),
            "With its square-root group and exclusive gates": branch("as in the paper"),
            "With the group alone": branch("square-root dependence only"),
        },
    )


def test_the_ahp_examples():
    drinks, gap = result("ahp", "drinks"), result("ahp", "one pair unanswered")
    assert_column(
        TABLES["AHP examples"][0],
        {
            "Weights of seven drinks": sorted(drinks["weights"].values(), reverse=True),
            "Their consistency ratio": [drinks["consistency_ratio"]],
            "The unanswered pair of four items": [gap["matrix"][2][3]],
            "Their weights": sorted(gap["weights"].values(), reverse=True),
        },
    )


@needs_models
@needs_scram
def test_the_aralia_trees_that_differ(tmp_path):
    def top(name):
        options = FaultTreeOptions(time_limit=600)
        [found] = solve(read_public(f"aralia/{name}"), options).tops.values()
        return found

    edf, probability = top("edf9206"), top("das9204").probability
    assert_column(
        TABLES["Public tree models"][0],
        {
            "das9204, probability": [probability],
            "jbd9601, cut sets": [top("jbd9601").cut_set_count],
            "edf9206, cut sets": [edf.cut_set_count],
            "edf9206, cut sets of up to 20 events": [
                sum(count for order, count in edf.cut_sets_by_order.items() if order <= 20)
            ],
        },
    )
    [scrams] = ask_scram((MODELS / "aralia" / "das9204.xml").read_bytes(), tmp_path).values()
    assert scrams == pytest.approx(probability, rel=1e-5, abs=0)
