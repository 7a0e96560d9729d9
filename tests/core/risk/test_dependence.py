import random
from itertools import combinations, pairwise
from math import expm1, log1p, prod

import pytest

from hra_core.risk.dependence import propose
from hra_core.risk.names import human_parameter
from hra_core.risk.questions import at_once
from tests.core.fault_trees.truth_table import RULES, gate

CONDITIONAL = {
    None: lambda p: p,
    "low": lambda p: (1 + 19 * p) / 20,
    "moderate": lambda p: (1 + 6 * p) / 7,
    "high": lambda p: (1 + p) / 2,
    "complete": lambda p: 1,
}


def action(name="H", **given):
    blank = {"crew": "", "place": "", "cue": "", "type": "", "start": None, "minutes": None}
    return {"name": name, "events": [name], **blank, **given}


def requantify(gates, hardware, humans, levels=(), floor=1e-5):
    model = {
        "gates": gates,
        "events": hardware | {name: human_parameter(name) for name in humans},
        "parameters": {human_parameter(name): p for name, p in humans.items()},
    }
    return at_once(
        {
            "question": "dependence",
            "model": model,
            "targets": ["top"],
            "frequencies": False,
            "humans": list(humans),
            "actions": [action(name) for name in humans],
            "levels": levels,
            "floor": floor,
            "close_minutes": 15,
        }
    )


def test_the_example_of_one_cut_set():
    given = {"top": gate("and", "pump", "H1", "H2")}, {"pump": 0.01}, {"H1": 0.001, "H2": 0.001}
    alone, high = requantify(*given), requantify(*given, [["H2", "H1", "high"]])
    assert [alone["exact"], alone["independent"]] == pytest.approx([1e-8, 1e-8], rel=1e-12, abs=0)
    assert alone["dependent"] == pytest.approx(1e-7, rel=1e-12, abs=0)
    assert high["dependent"] == pytest.approx(5.005e-6, rel=1e-12, abs=0)
    assert (alone["unreviewed_count"], high["unreviewed_count"]) == (1, 0)
    assert [each["combinations"][0]["at_floor"] for each in (alone, high)] == [True, False]


def test_the_floor_is_never_above_the_smallest_member():
    found = requantify({"top": gate("and", "H1", "H2")}, {}, {"H1": 0.1, "H2": 1e-7})
    assert found["dependent"] == pytest.approx(1e-7, rel=1e-12, abs=0)


def test_a_level_that_is_passed_over_is_named():
    given = {"top": gate("and", "H1", "H2", "H3")}, {}, {"H1": 0.001, "H2": 0.5, "H3": 0.001}
    assert requantify(*given, [["H1", "H3", "high"]])["warnings"][0].endswith("H1 + H3.")
    assert requantify(*given, [["H1", "H3", "high"], ["H2", "H3", "high"]])["warnings"] == []


def test_no_cut_off_hides_a_combination_among_a_billion_cut_sets():
    gates = {f"G{n}": gate("or", f"a{n}", f"b{n}") for n in range(30)}
    hardware = {f"{letter}{n}": 0.2 for letter in "ab" for n in range(30)}
    gates |= {"rare": gate("and", *gates, "H1", "H2"), "top": gate("or", "rare", "H1x")}
    found = requantify(
        gates, hardware | {"H1x": 0.0}, {"H1": 1e-9, "H2": 1e-9}, [["H1", "H2", "high"]]
    )
    assert found["combinations"][0]["cut_sets"] == 2**30
    assert found["dependent"] == pytest.approx(0.4**30 * 1e-9, rel=1e-8, abs=0)


def minimal_sets(gates, names):
    def is_true(name, failed):
        if name not in gates:
            return name in failed
        return RULES[gates[name]["type"]](
            [is_true(each, failed) for each in gates[name]["inputs"]], gates[name]
        )

    found = []
    for size in range(len(names) + 1):
        for each in map(set, combinations(names, size)):
            if is_true("top", each) and not any(smaller <= each for smaller in found):
                found.append(each)
    return found


@pytest.mark.parametrize("seed", range(40))
def test_against_listing_every_cut_set(seed):
    rng = random.Random(seed)
    humans = {f"H{n}": rng.choice([1e-6, 1e-3, 0.02, 0.6]) for n in range(4)}
    hardware = {f"E{n}": rng.choice([1e-3, 0.1, 0.5, 0.8]) for n in range(5)}
    gates = {}
    for name in ("A", "B", "C", "D", "top"):
        inputs = rng.sample([*humans, *hardware, *gates], 3) if name != "top" else ["B", "C", "D"]
        kind = rng.choice(["and", "or", "atleast"])
        gates[name] = gate(kind, *inputs, **({"min": 2} if kind == "atleast" else {}))
    levels = {pair: rng.choice([*CONDITIONAL]) for pair in combinations(humans, 2)}

    hazard, met = 0, set()
    for each in minimal_sets(gates, [*humans, *hardware]):
        actions = [name for name in humans if name in each]
        joint = humans[actions[0]] if actions else 1
        for before, after in pairwise(actions):
            joint *= CONDITIONAL[levels[before, after]](humans[after])
        if len(actions) > 1:
            joint = max(joint, min(1e-5, *map(humans.get, actions)))
            met.add(tuple(actions))
        hazard -= log1p(-joint * prod(hardware.get(name, 1) for name in each))

    found = requantify(
        gates, hardware, humans, [[*pair, level] for pair, level in levels.items() if level]
    )
    assert found["dependent"] == pytest.approx(-expm1(-hazard), rel=1e-7, abs=0)
    assert {tuple(row["actions"]) for row in found["combinations"]} == met


@pytest.mark.parametrize("p", [0.5, 0.99, 1.0])
def test_a_likely_cut_set_is_not_cut_short_by_the_series(p):
    found = requantify({"top": gate("and", "H1", "H2")}, {}, {"H1": p, "H2": 1.0})
    assert found["independent"] == pytest.approx(p, rel=1e-12)


@pytest.mark.parametrize(
    ("after", "position", "level", "assumed"),
    [
        ({}, 2, "complete", ()),
        ({"place": "Yard"}, 2, "high", ()),
        ({"start": 60}, 2, "high", ()),
        ({"start": 60, "cue": "Alarm"}, 2, "moderate", ()),
        ({"start": 60, "place": "Yard", "cue": "Alarm"}, 2, "low", ()),
        ({"crew": "Fitters"}, 2, "moderate", ()),
        ({"crew": "Fitters", "start": 26}, 2, "low", ()),
        ({"crew": "Fitters", "start": 25}, 2, "moderate", ()),
        ({"crew": "Fitters", "start": 60}, 3, "moderate", ()),
        ({"crew": "Fitters", "start": 60}, 4, "high", ()),
        ({"crew": " shift  a", "place": ""}, 2, "complete", ("place",)),
        ({"crew": "", "start": None}, 2, "complete", ("crew", "timing")),
    ],
)
def test_proposals_follow_the_table(after, position, level, assumed):
    before = action(crew="Shift A", place="Bay", cue="Gauge", start=0, minutes=10)
    found = propose(before, before | {"start": 12} | after, position, 15)
    assert (found.level, found.assumed) == (level, assumed)
