import random
from itertools import product
from math import prod

import pytest

from hra_core.errors import InputError
from hra_core.fault_trees import FaultTreeModel, FaultTreeOptions, solve


def top(gates, events, *sets, **options):
    given = {"gates": gates, "events": events, "exclusions": [{"events": x} for x in sets]}
    return solve(FaultTreeModel.read(given), FaultTreeOptions(**options), ["top"]).tops["top"]


def gate(kind, *inputs, **more):
    return {"type": kind, "inputs": inputs, **more}


def test_two_trains_are_never_in_maintenance_at_once():
    gates = {
        "top": gate("and", "A", "B"),
        "A": gate("or", "a-out", "a-fails"),
        "B": gate("or", "b-out", "b-fails"),
    }
    events = {"a-out": 0.1, "b-out": 0.2, "a-fails": 0.01, "b-fails": 0.02}
    found = top(gates, events, ["a-out", "b-out"], cut_sets=10)
    assert found.probability == pytest.approx(0.1 * 0.02 + 0.2 * 0.01 + 0.7 * 0.01 * 0.02)
    assert {frozenset(each.events): each.probability for each in found.cut_sets} == pytest.approx(
        {
            frozenset(("a-out", "b-fails")): 0.002,
            frozenset(("b-out", "a-fails")): 0.002,
            frozenset(("a-fails", "b-fails")): 0.0002,
        }
    )


def test_four_places_of_a_break_leave_nothing_over():
    places = dict.fromkeys("abcd", 0.25)
    assert top({"top": gate("or", *places)}, places, [*places]).probability == 1
    assert top({"top": gate("atleast", *places, min=2)}, places, [*places]).probability == 0


@pytest.mark.parametrize("kept", "abc")
def test_an_event_in_two_sets_keeps_its_probability_as_do_its_rivals(kept):
    events = {"a": 0.2, "b": 0.3, "c": 0.4}
    found = top({"top": gate("or", kept)}, events, ["a", "b"], ["b", "c"])
    assert found.probability == pytest.approx(events[kept])


@pytest.mark.parametrize("seed", range(20))
def test_random_trees_agree_with_a_table_of_the_possible_states(seed):
    chance = random.Random(seed)
    events = {name: chance.uniform(0.01, 0.3) for name in "abcdefgh"}
    sets, gates = [["a", "b", "c"], ["d", "e"]], {}
    for name in ("g1", "g2", "g3", "g4", "top"):
        inputs = chance.sample([*events, *gates, *gates][::-1][:11], 3)
        gates[name] = gate(chance.choice(["and", "or", "or", "nand"]), *dict.fromkeys(inputs))
    total = 0
    for occurred in product(*([None, *each] for each in (*sets, "f", "g", "h"))):
        true = set(occurred)
        for name, each in gates.items():
            inputs = [x in true for x in each["inputs"]]
            if {"and": all(inputs), "or": any(inputs), "nand": not all(inputs)}[each["type"]]:
                true.add(name)
        total += ("top" in true) * prod(
            events[one] if one else 1 - sum(events[x] for x in among)
            for one, among in zip(occurred, (*sets, "f", "g", "h"), strict=True)
        )
    assert top(gates, events, *sets).probability == pytest.approx(total, rel=1e-10, abs=1e-15)


@pytest.mark.parametrize(
    ("members", "cause"), [(["a", "b"], "more than 1"), (["a", "top"], "top"), (["a", "z"], "z")]
)
def test_a_set_that_cannot_hold_is_refused_by_its_place(members, cause):
    with pytest.raises(InputError) as caught:
        top({"top": gate("or", "a", "b")}, {"a": 0.6, "b": 0.5}, members)
    [problem] = caught.value.problems
    assert problem.place.startswith("exclusions[0]") and cause in problem.cause
