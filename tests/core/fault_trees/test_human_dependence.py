from itertools import combinations

import numpy as np
import pytest

from hra_core.errors import InputError
from hra_core.fault_trees import Budget, FaultTreeModel, OverBudget
from hra_core.fault_trees.human_dependence import combinations as splitting
from hra_core.fault_trees.human_dependence import encoding, model
from hra_core.fault_trees.human_dependence.levels import Levels
from tests.core.fault_trees.dependent_table import DependentTable, random_case
from tests.core.fault_trees.truth_table import gate, run


def close(expected, floor=0.0):
    return pytest.approx(float(expected), rel=1e-9, abs=floor)


def codes(result):
    return [each["code"] for each in result["coded_warnings"]]


def with_levels(tree, dependence, targets):
    order, levels = dependence["order"], {frozenset(x[:2]): x[2] for x in dependence["levels"]}
    judged = Levels(
        lambda a, b: levels.get(frozenset((order[a], order[b])), "zero"),
        dependence["rule"],
        dependence["floor"],
    )
    solved = model.DependentModel(FaultTreeModel.read(tree), targets, order)
    return solved.with_levels(dict.fromkeys(targets, judged), Budget())


def assert_importance(result, table):
    total = table.probability()
    for name in table.events:
        p1, p0 = table.probability(true=name), table.probability(false=name)
        if name not in result["importance"]:
            assert p1 == close(p0)
        elif total:
            found = result["importance"][name]
            assert found["fussell_vesely"] == close((total - p0) / total, 1e-12), name
            assert found["raw"] == close(p1 / total), name
            assert found["birnbaum"] == close(p1 - p0, 1e-14), name


@pytest.mark.parametrize("seed", range(150))
def test_a_top_event_agrees_with_the_definition(seed):
    tree, dependence, table = random_case(seed, coherent=seed % 3, extreme=seed % 10 == 0)
    result = run(**tree, dependence=dependence, importance=True, cut_sets=1000)
    assert result["exact"]
    assert result["probability"] == close(table.probability())
    assert result["probability_without_dependence"] == close(table.table.probability("top"))
    assert_importance(result, table)
    listed = {frozenset(each["events"]): each["probability"] for each in result["cut_sets"]}
    assert listed == {each: close(table.cut_set_value(each)) for each in table.cut_sets}
    if "common_cause" in tree:
        apart = DependentTable({**tree, "common_cause": []}, dependence).probability()
        assert result["probability_without_common_cause"] == close(apart)


def event_tree(formulas):
    steps = [{"negated" if f.startswith("-") else "formula": f.lstrip("-")} for f in formulas]
    start = {"instructions": [*steps, {"probability": 0.5}], "sequence": "S"}
    return {
        "event_trees": {"T": {"initial_state": start}},
        "sequences": {"S": {}},
        "initiating_events": {"I": {"event_tree": "T", "frequency": 4}},
    }


@pytest.mark.parametrize("seed", range(200, 280))
def test_a_sequence_keeps_its_success_branches_as_they_are(seed):
    def success(rng, tree):
        return "-" + rng.choice([*tree["gates"], *tree["events"]])

    tree, dependence, table = random_case(seed, success, coherent=seed % 4)
    more = event_tree(table.formulas)
    result = run(**tree, **more, top="S", dependence=dependence, importance=True)
    assert result["probability"] == close(0.5 * table.probability())
    assert result["frequency"] == close(2 * table.probability())
    found = result["importance"]
    halved = {name: each | {"birnbaum": 2 * each["birnbaum"]} for name, each in found.items()}
    assert_importance({"importance": halved}, table)


@pytest.mark.parametrize("seed", range(300, 320))
def test_every_gate_has_its_own_dependence(seed):
    tree, dependence, _ = random_case(seed, coherent=seed % 2, events=5)
    gates = run(**tree, dependence=dependence, gate_probabilities=True)["gates"]
    assert gates == {
        name: close(DependentTable(tree, dependence, name).probability()) for name in gates
    }
    assert "top" in gates


@pytest.mark.parametrize("seed", range(320, 340))
def test_a_result_may_be_a_part_of_another_that_is_solved_with_it(seed):
    tree, dependence, table = random_case(seed, coherent=True, groups=False)
    tree["events"] |= {"pump": 0.1, "valve": 0.2}
    tree["gates"] |= {
        "spare": gate("or", "pump", "valve"),
        "no spare": gate("not", "spare"),
        "both": gate("and", "top", "spare"),
    }
    solved = with_levels(tree, dependence, ["both", "spare", "no spare"])
    assert solved.result("both").probability == close(0.28 * table.probability())
    assert solved.importance("both")["pump"].raw == close(1 / 0.28)


@pytest.fixture
def little_room(monkeypatch):
    """Only the likeliest term goes into a diagram."""
    monkeypatch.setattr(encoding, "_FIRST_STAGE", 1)
    monkeypatch.setattr(encoding, "_MOST_STEPS", 0)


def test_bounds_hold_where_the_diagram_does_not_fit(little_room):
    bounded = 0
    for seed in range(400, 460):
        tree, dependence, table = random_case(seed, coherent=seed % 3)
        result = run(**tree, dependence=dependence, importance=True, samples=10)
        true, slack = table.probability(), 1 + 1e-12
        assert result["probability_without_dependence"] <= result["lower"] * slack
        assert result["lower"] <= true * slack and true <= result["upper"] * slack
        assert result["probability"] == result["upper"] == close(result["uncertainty"]["mean"])
        assert result["exact"] == ("dependence_bounded" not in codes(result))
        assert result["importance"]
        bounded += not result["exact"]
    assert bounded > 10


def test_bounds_hold_where_the_combinations_are_too_many_to_find(monkeypatch):
    monkeypatch.setattr(splitting, "MOST_COMBINATIONS", 0)
    for seed in range(500, 540):
        tree, dependence, table = random_case(seed, coherent=seed % 4)
        result = run(**tree, dependence=dependence, importance=True)
        assert result["lower"] <= table.probability() * (1 + 1e-12) <= result["upper"] * (1 + 1e-9)
        assert {"dependence_bounded", "needs_exact"} <= set(codes(result)) or result["exact"]


def vote(count, needed, p=0.01):
    events = {f"h{index}": p for index in range(count)}
    return {"gates": {"top": gate("atleast", *events, min=needed)}, "events": events}


def test_running_out_of_steps_gives_the_same_bounds_each_time(monkeypatch):
    monkeypatch.setattr(model, "_LEAST_STEPS", 50_000)
    monkeypatch.setattr(model, "_STEPS_A_SECOND", 0)
    tree = vote(14, 3)
    levels = [[*pair, "low"] for pair in combinations(tree["events"], 2)]
    dependence = {"order": list(tree["events"]), "levels": levels}
    first, second = (run(**tree, dependence=dependence, time_limit=t) for t in (60, 600))
    assert first == second and not first["exact"]
    # 364 cut sets of 0.01 × 0.0595², which overlap.
    assert first["probability_without_dependence"] < first["lower"] < first["upper"] < 0.0129


def test_a_limit_on_work_refuses_in_place_of_bounding():
    tree = vote(14, 3)
    solved = model.DependentModel(
        FaultTreeModel.read(tree), ["top"], list(tree["events"]), most_work=50_000
    )
    with pytest.raises(OverBudget):
        solved.with_levels({"top": Levels(lambda *_: "low", "strongest", 0)}, Budget())


def test_thousands_of_floors_are_solved_exactly():
    """Of 3 in 30, each first failure has a floor event for every pair that can follow it."""
    tree, p, floor = vote(30, 3, 1e-3), 1e-3, 1e-5
    result = run(**tree, dependence={"order": list(tree["events"])})
    event = (floor / p - p * p) / (1 - p * p)
    spared = [p * (1 - event) ** (later * (later - 1) // 2) / (1 - p) for later in range(30)]
    few = 1 + sum(spared) + sum(a * b for a, b in combinations(spared, 2))
    assert result["exact"] and result["probability"] == close(1 - (1 - p) ** 30 * few)


@pytest.mark.parametrize("seed", range(600, 630))
def test_other_values_have_their_own_floors(seed):
    tree, dependence, _ = random_case(seed, coherent=seed % 2, groups=False, events=5)
    order, solved = dependence["order"], with_levels(tree, dependence | {"floor": 0.02}, ["top"])
    values = 10 ** np.random.default_rng(seed).uniform(-3, 0, (len(order), 4))
    found = solved.evaluate(dict(zip(order, values, strict=True)))["top"]
    for value, column in zip(found, values.T.tolist(), strict=True):
        changed = tree | {"events": tree["events"] | dict(zip(order, column, strict=True))}
        assert value == close(DependentTable(changed, dependence | {"floor": 0.02}).probability())


def test_a_cut_set_that_only_dependence_makes_likely_comes_first():
    events = {"h1": 1e-3, "h2": 1e-3, **{f"e{index}": 1e-5 for index in range(20)}}
    gates = {"both": gate("and", "h1", "h2"), "top": gate("or", "both", *list(events)[2:])}
    dependence = {"order": ["h1", "h2"], "levels": [["h1", "h2", "high"]]}
    [first] = run(gates, events, dependence=dependence, cut_sets=1)["cut_sets"]
    assert first == {"events": ["h1", "h2"], "probability": close(1e-3 * 1.001 / 2)}


def test_human_failures_in_a_common_cause_group_depend_through_each_cause():
    group = {"model": "beta_factor", "members": ["h1", "h2"], "factors": [0.1]}
    dependence = {"order": ["h1", "h2", "h3"], "levels": [["h2", "h3", "high"]], "floor": 0}
    gates, events = {"top": gate("and", "h1", "h2", "h3")}, {"h1": 0.1, "h2": 0.1, "h3": 0.2}
    result = run(gates, events, common_cause=[group], dependence=dependence)
    together, apart = 0.01, 0.09**2
    assert result["probability"] == close(
        0.2 * (together + apart - together * apart)
        + 0.8 * (0.5 * together + 0.5 * apart - 0.25 * together * apart)
    )


def test_a_human_failure_beneath_an_exclusive_gate_gives_bounds():
    gates = {"either": gate("or", "h1", "x", exclusive=True), "top": gate("and", "either", "h2")}
    dependence = {"order": ["h1", "h2"], "levels": [["h1", "h2", "high"]]}
    result = run(gates, {"h1": 0.1, "x": 0.2, "h2": 0.01}, dependence=dependence)
    assert (result["lower"], result["upper"]) == (close(0.003), close(0.002 + 0.1 * 0.505))
    assert "exclusive gate either" in result["warnings"][-1]


def test_equipment_beneath_an_exclusive_gate_stays_exact():
    gates = {"either": gate("or", "x", "y", exclusive=True), "top": gate("and", "either", "a", "b")}
    dependence = {"order": ["a", "b"], "levels": [["a", "b", "high"]]}
    result = run(gates, {"x": 0.3, "y": 0.4, "a": 0.1, "b": 0.2}, dependence=dependence)
    assert result["exact"] and result["probability"] == close(0.7 * 0.1 * 0.6)


@pytest.mark.parametrize(
    ("dependence", "place", "cause"),
    [
        ({"order": ["a", "top"]}, "dependence.order[1]", "not a basic event"),
        ({"order": ["a", "a"]}, "dependence.order[1]", "twice"),
        ({"order": ["a"], "levels": [["a", "a", "low"]]}, "dependence.levels[0]", "itself"),
        ({"order": ["a", "b"], "levels": [["a", "b", "some"]]}, "dependence.levels[0][2]", "low"),
        (
            {"order": ["a", "b"], "levels": [["a", "b", "low"], ["b", "a", "high"]]},
            "dependence.levels[1]",
            "already",
        ),
        ({"order": ["a", "b"], "floor": 2}, "dependence.floor", "1"),
    ],
)
def test_bad_dependence_is_refused(dependence, place, cause):
    with pytest.raises(InputError) as refusal:
        run({"top": gate("and", "a", "b")}, {"a": 0.1, "b": 0.1}, dependence=dependence)
    [problem] = refusal.value.problems
    assert problem.place == place and cause in problem.cause


def test_without_common_cause_no_link_stands_in_for_one():
    group = {"model": "beta_factor", "members": ["h2", "h3"], "factors": [0.1]}
    dependence = {"order": ["h1", "h2", "h3"], "levels": [["h1", "h3", "high"]], "floor": 0}
    gates, events = {"top": gate("and", "h1", "h2", "h3")}, {"h1": 0.2, "h2": 0.1, "h3": 0.1}
    result = run(gates, events, common_cause=[group], dependence=dependence)
    assert result["probability_without_common_cause"] == close(0.2 * 0.1 * 0.55)
