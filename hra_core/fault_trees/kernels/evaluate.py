"""Probabilities from a diagram without negated edges, whose rows 0 and 1 are false and true.

A variable comes with the probability of each of its states, and `negated` asks for the chance of
ending in false. So 1 - p is never formed, and a small probability keeps its digits.
"""

import numpy as np

from hra_core.fault_trees.kernels.jit import Flags, Floats, Ints, interpreted_as, kernel
from hra_core.fault_trees.kernels.nodes import HIGH, LEVEL, LOW

LANES = 32
"""How many samples go through the diagram side by side."""


@kernel
def evaluate(nodes: Ints, order: Ints, true: Floats, false: Floats, negated: bool) -> Floats:
    values = np.empty(len(nodes))
    values[0], values[1] = negated, not negated
    for row in range(2, len(nodes)):
        variable = order[nodes[row, LEVEL]]
        value = (
            true[variable] * values[nodes[row, HIGH]] + false[variable] * values[nodes[row, LOW]]
        )
        values[row] = 1.0 if value > 1 else value
    return values


@kernel
def evaluate_bound(
    nodes: Ints,
    order: Ints,
    least: Floats,
    most: Floats,
    of_false: Flags,
    negated: bool,
    upward: bool,
) -> Floats:
    """A bound that holds wherever each variable's probability lies in its interval.

    The interval of a variable marked in `of_false` is for its being false.
    """
    values = np.empty(len(nodes))
    values[0], values[1] = negated, not negated
    for row in range(2, len(nodes)):
        variable = order[nodes[row, LEVEL]]
        if_so, if_not = values[nodes[row, HIGH]], values[nodes[row, LOW]]
        if of_false[variable]:
            if_so, if_not = if_not, if_so
        p = most[variable] if (if_so > if_not) == upward else least[variable]
        values[row] = p * if_so + (1 - p) * if_not
    return values


@kernel
def assign_slots(nodes: Ints, kept: Ints) -> Ints:
    """Where each row's samples are held. A slot is reused after its row's last parent."""
    last_parent = np.zeros(len(nodes), np.int32)
    for row in range(2, len(nodes)):
        last_parent[nodes[row, LOW]] = last_parent[nodes[row, HIGH]] = row
    for row in kept:
        last_parent[row] = 0
    last_parent[0] = last_parent[1] = 0
    slots, free = np.empty(len(nodes), np.int32), np.empty(len(nodes), np.int32)
    slots[0], slots[1], used, spare = 0, 1, 2, 0
    for row in range(2, len(nodes)):
        if spare:
            spare -= 1
            slots[row] = free[spare]
        else:
            slots[row] = used
            used += 1
        for child in (nodes[row, LOW], nodes[row, HIGH]):
            if last_parent[child] == row:
                free[spare] = slots[child]
                spare += 1
    return slots


def _by_rows(
    nodes: Ints,
    order: Ints,
    slots: Ints,
    slot_count: int,
    true: Floats,
    false: Floats,
    negated: bool,
    rows: Ints,
) -> Floats:
    values = np.empty((slot_count, true.shape[1]))
    values[0], values[1] = negated, not negated
    for row, (level, low, high) in enumerate(nodes[2:].tolist(), 2):
        p, q = true[order[level]], false[order[level]]
        values[slots[row]] = p * values[slots[high]] + q * values[slots[low]]
    return np.minimum(values[slots[rows]], 1.0)


@interpreted_as(_by_rows)
def evaluate_samples(
    nodes: Ints,
    order: Ints,
    slots: Ints,
    slot_count: int,
    true: Floats,
    false: Floats,
    negated: bool,
    rows: Ints,
) -> Floats:
    """`true` and `false` have a column for each sample, as has the result for each of `rows`."""
    sample_count = true.shape[1]
    found = np.empty((len(rows), sample_count))
    width = min(LANES, sample_count)
    values = np.empty((slot_count, width))
    p, q = np.zeros((len(order), width)), np.zeros((len(order), width))
    for lane in range(width):
        values[0, lane], values[1, lane] = negated, not negated
    for first in range(0, sample_count, width):
        lanes = min(width, sample_count - first)
        for level, variable in enumerate(order):
            for lane in range(lanes):
                p[level, lane] = true[variable, first + lane]
                q[level, lane] = false[variable, first + lane]
        for row in range(2, len(nodes)):
            # Unsigned indices need no test for wrapping, which would prevent vectorising.
            at, slot = np.uint64(nodes[row, LEVEL]), np.uint64(slots[row])
            low, high = np.uint64(slots[nodes[row, LOW]]), np.uint64(slots[nodes[row, HIGH]])
            for lane in range(width):
                values[slot, lane] = (
                    p[at, lane] * values[high, lane] + q[at, lane] * values[low, lane]
                )
        for index, row in enumerate(rows):
            for lane in range(lanes):
                value = values[slots[row], lane]
                found[index, first + lane] = 1.0 if value > 1 else value
    return found
