from math import prod

import pytest

from hra_core.fault_trees import (
    Budget,
    Cancelled,
    CompiledModel,
    FaultTreeModel,
    FaultTreeOptions,
    OverBudget,
    solve,
)
from hra_core.fault_trees.diagrams import build, race, squeeze
from tests.core.fault_trees.truth_table import TruthTable, gate, random_tree, run, tangled_tree


@pytest.fixture
def never_exact(monkeypatch):
    """Small trees always fit, so to check bounds on them the exact attempt is made to fail."""

    def give_up(*_):
        raise OverBudget("the test's limit was reached")

    monkeypatch.setattr(build, "race", give_up)
    monkeypatch.setattr(squeeze, "_CLOSE_ENOUGH", 1e300)


@pytest.mark.usefixtures("never_exact")
def test_rough_bounds_hold_the_truth_table_value_also_when_requantified():
    apart = 0
    for seed in range(200):
        tree = random_tree(seed, groups=False, extreme=seed % 5 == 0)
        table = TruthTable(tree)
        compiled = CompiledModel(FaultTreeModel.read(tree), ["top"], switches="keep")
        for given in ({}, {"e0": 0.97, "e1": 0.5}):
            result = compiled.requantified(given).result("top")
            truth = float(table.probability("top", given=given))
            assert result.lower * (1 - 1e-12) <= truth <= result.upper * (1 + 1e-12), seed
            assert result.exact or "Not exact" in result.warnings[-1]
            assert not result.exact or result.probability == pytest.approx(truth, rel=1e-9, abs=0)
        apart += result.upper > 1.001 * result.lower
        found = compiled.cut_sets("top", 50)
        assert {frozenset(each.events) for each in found.cut_sets} <= table.cut_sets("top"), seed
        assert found.cut_set_count in (None, len(table.cut_sets("top")))
    assert apart > 30


@pytest.mark.usefixtures("counted_time")
@pytest.mark.parametrize("negations", [0, 0.1])
@pytest.mark.slow
def test_too_little_memory_gives_bounds_around_the_exact_value(negations):
    tree = tangled_tree(1, events=52, gates=75, negations=negations)
    exact = run(**tree, cut_sets=1000, time_limit=300)
    bounded = run(**tree, memory_limit=16, time_limit=3, importance=True, samples=10)
    assert exact["exact"]
    assert not bounded["exact"]
    assert bounded["lower"] <= exact["probability"] <= bounded["upper"] == bounded["probability"]
    assert bounded["upper"] < 2 * bounded["lower"]
    assert (bounded["cut_set_count"], bounded["importance"], bounded["uncertainty"]) == (None,) * 3
    assert bounded["cut_sets"]
    assert all(each in exact["cut_sets"] for each in bounded["cut_sets"])
    assert sum("not found" in each for each in bounded["warnings"]) == 2


def test_no_time_at_all_still_gives_labelled_bounds():
    tree = tangled_tree(2, events=300, gates=600)
    result = run(**tree, time_limit=1e-6)
    products = [
        tree["events"][a] * tree["events"][b] * tree["events"][c]
        for a, b, c in (each["inputs"] for name, each in tree["gates"].items() if name != "top")
    ]
    assert not result["exact"]
    assert "time limit" in result["warnings"][0]
    assert result["lower"] <= sum(products)
    assert result["upper"] >= 0.9 * sum(products)


@pytest.mark.usefixtures("counted_time")
@pytest.mark.parametrize("scale", [1, 1e-6])
@pytest.mark.parametrize("inside_a_module", [False, True])
def test_a_tangled_or_of_rare_terms_is_bounded_closely(scale, inside_a_module):
    tree = tangled_tree(2, events=120, gates=150)
    tree["events"] = {name: p * scale for name, p in tree["events"].items()}
    terms = {frozenset(each["inputs"]) for name, each in tree["gates"].items() if name != "top"}
    total = sum(prod(tree["events"][name] for name in term) for term in terms)
    if inside_a_module:
        tree["gates"] |= {"inner": tree["gates"]["top"], "top": gate("and", "inner", "half")}
        tree["events"]["half"], total = 0.5, total / 2
    result = run(**tree, cut_sets=None, memory_limit=16, time_limit=1.5)
    assert not result["exact"]
    assert 0.2 * total < result["lower"] <= total
    assert 0.9 * total < result["upper"] < 1.001 * total


def test_progress_is_reported_and_a_run_can_be_cancelled():
    model, stages = FaultTreeModel.read(tangled_tree(2, events=300, gates=600)), []
    with pytest.raises(Cancelled):
        solve(
            model,
            FaultTreeOptions(time_limit=1000),
            progress=lambda stage, used: stages.append((stage, used)),
            cancelled=lambda: len(stages) > 20,
        )
    assert stages[-1][0] == "Building the diagram"
    assert 0 <= stages[0][1] < stages[-1][1] < 1


def test_a_question_that_needs_the_exact_diagram_is_refused_without_it():
    model = FaultTreeModel.read(tangled_tree(2, events=300, gates=600))
    compiled = CompiledModel(model, budget=Budget(0.01))
    with pytest.raises(OverBudget, match="time limit"):
        compiled.importance("top")
    with pytest.raises(OverBudget, match="time limit"):
        compiled.evaluate({"e0": [0.1, 0.2]})


def test_sweeping_unused_nodes_keeps_the_result_exact(monkeypatch):
    sweeps, sweep = [], race._Attempt.sweep
    monkeypatch.setattr(race._Attempt, "sweep", lambda self: sweeps.append(1) or sweep(self))
    tree = tangled_tree(3, events=40, gates=70)
    roomy = run(**tree, cut_sets=None)
    assert not sweeps
    tight = run(**tree, cut_sets=None, memory_limit=16)
    assert sweeps
    assert tight["exact"]
    assert tight["probability"] == pytest.approx(roomy["probability"], rel=1e-12)


@pytest.mark.usefixtures("never_exact")
@pytest.mark.parametrize("seed", range(30))
def test_rough_bounds_beneath_an_exclusive_gate_and_for_several_targets(seed):
    tree = random_tree(seed, groups=False)
    table = TruthTable(tree)
    tree["events"] |= {"tenth": 0.1, "other": 0.8}
    tree["gates"] |= {
        "part": gate("and", "top", "tenth"),
        "shift": gate("or", "part", "other", exclusive=True),
    }
    expected = {"top": table.probability("top"), "shift": table.probability("top") / 10 + 0.8}
    for name, result in solve(FaultTreeModel.read(tree), targets=list(expected)).tops.items():
        assert result.lower * (1 - 1e-12) <= expected[name] <= result.upper * (1 + 1e-12)
