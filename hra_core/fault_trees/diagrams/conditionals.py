"""A root's probability given each event true and false, carried down through the modules."""

import numpy as np

from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.diagrams.diagram import Diagram, Evaluation, Part
from hra_core.fault_trees.kernels.condition import BYTES_A_ROW, condition
from hra_core.fault_trees.kernels.jit import Floats

GIVEN_TRUE, GIVEN_FALSE, BIRNBAUM, REDUCTION = range(4)
_STAGE = "Finding importance"


def conditionals(diagram: Diagram, root: int, at: Evaluation, budget: Budget) -> Floats:
    """A row for each event: P1, P0, P1 - P0 and P - P0."""
    found = np.zeros((diagram.event_count, 4))
    found[:, GIVEN_TRUE] = found[:, GIVEN_FALSE] = at.roots[root]
    # With each module go the root's probability given it true and given it false, and the slope.
    pending = [(*diagram.place_of_root[root], 1.0, 0.0, 1.0)]
    while pending:
        part, row, if_true, if_false, slope = pending.pop()
        budget.check(_STAGE, diagram.bytes + row * BYTES_A_ROW)
        if part.exclusive is not None:
            for event in _events_under(diagram, part):
                budget.check(_STAGE)
                found[event] = _by_requantifying(diagram, root, at, event)
            continue
        levels = condition(part.nodes, row, at.true[part.order], at.false[part.order])
        for variable, level in zip(part.order.tolist(), levels.tolist(), strict=True):
            true_if_true, true_if_false, false_if_true, false_if_false, own_slope, present = level
            if not present:
                continue
            given = (
                if_true * true_if_true + if_false * false_if_true,
                if_true * true_if_false + if_false * false_if_false,
                slope * own_slope,
            )
            if variable < diagram.event_count:
                found[variable] = *given, given[2] * at.true[variable]
            else:
                inner = diagram.part_of_variable[variable]
                pending.append((inner, int(inner.rows[0]), *given))
    return found


def _events_under(diagram: Diagram, part: Part) -> list[int]:
    events, pending = [], part.order.tolist()
    while pending:
        if (variable := pending.pop()) < diagram.event_count:
            events.append(variable)
        else:
            pending += diagram.part_of_variable[variable].order.tolist()
    return events


def _by_requantifying(diagram: Diagram, root: int, at: Evaluation, event: int) -> list[float]:
    """Beneath an exclusive gate, whose sum stops at 1, the root is not linear in an event."""
    p, q = (each.copy() for each in at.events)
    given = []
    for state in (1.0, 0.0):
        p[event], q[event] = state, 1 - state
        given.append(float(diagram.evaluate(p, q, capped=True).roots[root]))
    return [*given, given[0] - given[1], float(at.roots[root]) - given[1]]
