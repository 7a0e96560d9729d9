"""A target's minimal cut sets, by name."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from hra_core.errors import InputError, Problem
from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.diagrams.family import Family
from hra_core.fault_trees.kernels.jit import Flags, Floats
from hra_core.fault_trees.logic.verify import CutSetVerifier
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import CutSetFilter
from hra_core.fault_trees.results import CutSet, CutSets
from hra_core.fault_trees.structure import Structure

_COST_OF_IMPOSSIBLE = 1e5
"""Stands for -log 0: more than any possible set's cost, and still finite."""


class Weighed(NamedTuple):
    """A family, and the probability of each of its events."""

    family: Family
    p: Floats
    members: dict[int, list[int]]
    """Of the events that each stand for several of the model's."""


def find_cut_sets(
    model: FaultTreeModel,
    structure: Structure,
    name: str,
    p: Floats,
    limit: int,
    only: CutSetFilter,
    budget: Budget,
    weigh: Callable[[Family], Weighed],
    root: int | None = None,
) -> CutSets:
    """Of the whole target, or of one of its roots."""
    root = structure.whole_roots[name] if root is None else root
    numbers = structure.event_numbers
    by_order = any(
        math.isnan(p[numbers[each]]) for each in structure.names_under(name) & numbers.keys()
    )
    if by_order and only.min_probability:
        cause = "Cut sets cannot be filtered by probability while an event has none."
        raise InputError.at("cut_set_filter.min_probability", cause)
    required = _required_events(model, structure, only)
    whole = family = structure.family(root, budget)
    if only.min_order or only.max_order is not None:
        family = family.of_orders(only.min_order, only.max_order, budget)
    for events in required:
        family = family.containing_any(events, budget)
    weighed = Weighed(family, p, {}) if by_order else weigh(family)
    with np.errstate(divide="ignore"):
        costs = np.ones(len(p)) if by_order else np.minimum(-np.log(weighed.p), _COST_OF_IMPOSSIBLE)
    listed = _list(structure, root, weighed, costs, limit, only, budget)
    if not structure.diagram.exact[root]:
        return CutSets(cut_sets=listed)
    counts = whole.count_by_order(budget)
    matching = counts if family is whole else family.count_by_order(budget)
    return CutSets(
        cut_set_count=sum(counts.values()),
        cut_sets_by_order=counts,
        matching_cut_set_count=sum(matching.values()),
        cut_sets=listed,
    )


def with_initiators(
    parts: Sequence[tuple[str, float, int]],
    find: Callable[[int, int, CutSetFilter], CutSets],
    limit: int,
    only: CutSetFilter,
) -> CutSets:
    """Each part is an initiator, its weight and its root. Every set holds its initiator."""
    end, names = only.offset + limit, {name for name, _, _ in parts}
    wanted = names.intersection(only.containing)
    changes = {
        "offset": 0,
        "min_probability": 0.0,
        "min_order": max(only.min_order - 1, 0),
        "max_order": only.max_order and only.max_order - 1,
        "containing": tuple(each for each in only.containing if each not in names),
    }
    listed, by_order, matching, counted = list[CutSet](), Counter[int](), 0, True
    for name, weight, root in parts:
        found = find(root, end, only.model_copy(update=changes))
        counted &= found.cut_set_count is not None
        by_order.update({size + 1: n for size, n in (found.cut_sets_by_order or {}).items()})
        if wanted <= {name} and only.max_order != 0:
            matching += found.matching_cut_set_count or 0
            for each in found.cut_sets or ():
                value = None if each.probability is None else weight * each.probability
                if value is None or value >= only.min_probability * (1 - 1e-12):
                    listed.append(CutSet(events=(name, *each.events), probability=value))
    listed.sort(key=lambda each: (-(each.probability or 0), len(each.events), each.events))
    if not counted:
        return CutSets(cut_sets=tuple(listed[only.offset : end]))
    return CutSets(
        cut_set_count=by_order.total(),
        cut_sets_by_order=dict(sorted(by_order.items())),
        matching_cut_set_count=matching,
        cut_sets=tuple(listed[only.offset : end]),
    )


def _required_events(
    model: FaultTreeModel, structure: Structure, only: CutSetFilter
) -> list[Flags]:
    required, problems = [], []
    for name in only.containing:
        if name in structure.switches:
            problems.append(f"{name} was taken as a switch. Set switches to keep.")
        elif name in structure.event_numbers or name in model.events:
            causes = (
                [name] if name in structure.event_numbers else structure.plain.gates[name].inputs
            )
            required.append(np.zeros(len(structure.event_numbers), np.bool_))
            required[-1][[structure.event_numbers[each] for each in causes]] = True
        else:
            problems.append(f"The basic event {name!r} is not defined.")
    if problems:
        raise InputError(Problem("cut_set_filter.containing", cause) for cause in problems)
    return required


def _list(
    structure: Structure,
    root: int,
    weighed: Weighed,
    costs: Floats,
    limit: int,
    only: CutSetFilter,
    budget: Budget,
) -> tuple[CutSet, ...]:
    end = only.offset + limit
    family, p, members = weighed

    def held(events: list[int]) -> list[int]:
        return [member for event in events for member in members.get(event, [event])]

    if structure.diagram.exact[root]:
        found = family.cheapest(costs, end, budget)
    else:
        # A lower bound's minimal sets need not be minimal for the tree, so each is tried on it.
        verifier = CutSetVerifier(structure.graph, structure.literals[root])
        tried = family.cheapest(costs, 3 * end + 100, budget)
        found = (events for events in tried if verifier.is_minimal(held(events)))
    names, listed = list(structure.event_numbers), []
    for events in islice(found, only.offset, end):
        probability = math.prod(sorted(p[events].tolist()))
        # The slack keeps 0.1 × 0.7 from missing a limit of 0.07.
        if probability < only.min_probability * (1 - 1e-12):
            break
        listed.append(
            CutSet(
                events=tuple(sorted(names[event] for event in held(events))),
                probability=None if math.isnan(probability) else probability,
            )
        )
    if all(each.probability is not None for each in listed):
        listed.sort(key=lambda each: (-(each.probability or 0), len(each.events), each.events))
    return tuple(listed)
