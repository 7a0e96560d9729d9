"""Families of cut sets across modules: counted, filtered and weighed without being listed.

A row stands for the sets of its LOW row, and each union of a set of its ITEM row with a set of its
HIGH row. Row 0 is no set, and row 1 the empty set alone. A row with a negative ITEM is the one set
that holds the event ~ITEM. Rows come after those they use, and only row 0 has no sets.
"""

import numpy as np

from hra_core.fault_trees.kernels.jit import Flags, Floats, Ints, Longs, inlined, kernel
from hra_core.fault_trees.kernels.nodes import HIGH, LEVEL, LOW

ITEM = LEVEL
_LANES = 16


@inlined
def _join(family: Ints, size: int, item: int, low: int, high: int) -> tuple[int, int]:
    """The row for low ∪ item × high, and the new size."""
    if item == 0 or high == 0:
        return low, size
    family[size, ITEM], family[size, LOW], family[size, HIGH] = item, low, high
    return size, size + 1


@kernel
def graft(nodes: Ints, count: int, items: Ints, edges: Ints, family: Ints, size: int) -> int:
    """Append a zero-suppressed diagram whose levels stand for `items`; `edges` become rows."""
    rows = np.zeros(2 * count, np.int32)
    rows[1] = 1
    for row in range(1, count):
        item, low, high = items[nodes[row, LEVEL]], rows[nodes[row, LOW]], rows[nodes[row, HIGH]]
        rows[2 * row], size = _join(family, size, item, low, high)
    for index, edge in enumerate(edges):
        edges[index] = rows[edge]
    return size


@kernel
def isolate(family: Ints, root: int) -> Ints:
    """Only what `root` uses. It becomes the last row, unless it is row 0 or 1."""
    rows = np.zeros(max(root, 1) + 1, np.int32)
    rows[root], size = 1, 2
    for row in range(root, 1, -1):
        if rows[row]:
            size += 1
            rows[max(family[row, ITEM], 0)] = rows[family[row, LOW]] = rows[family[row, HIGH]] = 1
    kept = np.zeros((size, 3), np.int32)
    rows[0], rows[1], size = 0, 1, 2
    for row in range(2, root + 1):
        if rows[row]:
            item = family[row, ITEM]
            kept[size, ITEM] = item if item < 0 else rows[item]
            kept[size, LOW], kept[size, HIGH] = rows[family[row, LOW]], rows[family[row, HIGH]]
            rows[row] = size
            size += 1
    return kept


@kernel
def measure(family: Ints) -> tuple[Longs, Longs, Floats]:
    """Each row's least and greatest order, and the base-2 logarithm of its number of sets."""
    least, most = np.ones(len(family), np.int64), np.ones(len(family), np.int64)
    bits = np.zeros(len(family))
    most[0] = least[1] = most[1] = 0
    for row in range(2, len(family)):
        item, low, high = family[row, ITEM], family[row, LOW], family[row, HIGH]
        if item >= 0:
            least[row], most[row] = least[item] + least[high], most[item] + most[high]
            bits[row] = bits[item] + bits[high]
            if low:
                least[row], most[row] = min(least[row], least[low]), max(most[row], most[low])
                bits[row] = np.logaddexp2(bits[row], bits[low])
    return least, most, bits


@kernel
def count_by_order(
    family: Ints,
    least: Longs,
    most: Longs,
    origins: Longs,
    table: Ints,
    prime: int,
    first: int,
    end: int,
) -> None:
    """For rows `first` to `end`, put the count of order k, modulo `prime`, at origin + k."""
    for row in range(first, end):
        item, low, high = family[row, ITEM], family[row, LOW], family[row, HIGH]
        for order in range(least[row], most[row] + 1):
            total = 1 if item < 0 or row == 1 else 0
            if item > 0:
                if least[low] <= order <= most[low]:
                    total = table[origins[low] + order]
                for part in range(
                    max(least[item], order - most[high]), min(most[item], order - least[high]) + 1
                ):
                    ways = (
                        np.int64(table[origins[item] + part]) * table[origins[high] + order - part]
                    )
                    total = (total + ways) % prime
            table[origins[row] + order] = total


@kernel
def keep_orders(
    family: Ints, least: Longs, most: Longs, origins: Longs, table: Ints, lowest: int, kept: Ints
) -> int:
    """Write the last row's sets of order from `lowest` to `most` in `kept`, and return their row.

    Returns -1 if `kept` is too small.
    """
    size = 2
    for row in range(1, len(family)):
        item, low, high = family[row, ITEM], family[row, LOW], family[row, HIGH]
        for order in range(least[row], most[row] + 1):
            if size + order + 2 + most[-1] > len(kept):
                return -1
            made = 1 if row == 1 else 0
            if item < 0:
                made, size = _join(kept, size, item, 0, 1)
            elif item > 0:
                if least[low] <= order <= most[low]:
                    made = table[origins[low] + order]
                for part in range(
                    max(least[item], order - most[high]), min(most[item], order - least[high]) + 1
                ):
                    rest = table[origins[high] + order - part]
                    made, size = _join(kept, size, table[origins[item] + part], made, rest)
            table[origins[row] + order] = made
    root = 0
    for order in range(max(lowest, least[-1]), most[-1] + 1):
        root, size = _join(kept, size, table[origins[-1] + order], root, 1)
    return root


@kernel
def keep_containing(family: Ints, chosen: Flags, kept: Ints) -> int:
    """The row in `kept` of the last row's sets that hold a chosen event.

    `kept` starts as a copy of `family`, with room for three times as many rows again.
    """
    size = len(family)
    having, lacking = np.zeros(size, np.int32), np.zeros(size, np.int32)
    lacking[1] = 1
    for row in range(2, len(family)):
        item, low, high = family[row, ITEM], family[row, LOW], family[row, HIGH]
        if item < 0:
            having[row], lacking[row] = (row, 0) if chosen[~item] else (0, row)
        else:
            some, size = _join(kept, size, having[item], having[low], high)
            having[row], size = _join(kept, size, lacking[item], some, having[high])
            lacking[row], size = _join(kept, size, lacking[item], lacking[low], lacking[high])
    return int(having[-1])


@kernel
def least_costs(family: Ints, event_costs: Floats) -> Floats:
    """The cost of each row's cheapest set."""
    costs = np.empty(len(family))
    costs[0], costs[1] = np.inf, 0.0
    for row in range(2, len(family)):
        item, low, high = family[row, ITEM], family[row, LOW], family[row, HIGH]
        costs[row] = event_costs[~item] if item < 0 else min(costs[low], costs[item] + costs[high])
    return costs


@kernel
def mark_holding(family: Ints, chosen: Flags) -> Flags:
    """The rows of which some set holds a chosen event."""
    holding = np.zeros(len(family), np.bool_)
    for row in range(2, len(family)):
        item, low, high = family[row, ITEM], family[row, LOW], family[row, HIGH]
        holding[row] = chosen[~item] if item < 0 else holding[item] | holding[low] | holding[high]
    return holding


@kernel
def mark_used(family: Ints, roots: Ints, closed: Flags) -> Flags:
    """The rows that the roots use, without looking into any that is `closed`."""
    used = np.zeros(len(family), np.bool_)
    for root in roots:
        used[root] = True
    for row in range(len(family) - 1, 1, -1):
        if used[row] and family[row, ITEM] >= 0 and not closed[row]:
            used[family[row, ITEM]] = used[family[row, LOW]] = used[family[row, HIGH]] = True
    return used


@kernel
def add_up(family: Ints, used: Flags, values: Floats, roots: Ints) -> Floats:
    """For each root and each column of `values`, the sum over its sets of their products."""
    rows = np.flatnonzero(used[2:]) + 2
    slots = np.zeros(len(family), np.int32)
    slots[1] = 1
    for slot, row in enumerate(rows, 2):
        slots[row] = slot
    count = values.shape[1]
    width = min(_LANES, count)
    found, sums = np.empty((len(roots), count)), np.zeros((len(rows) + 2, width))
    sums[1] = 1.0
    for first in range(0, count, width):
        lanes = min(width, count - first)
        for slot, row in enumerate(rows, 2):
            item, low, high = family[row, ITEM], slots[family[row, LOW]], slots[family[row, HIGH]]
            for lane in range(lanes):
                if item < 0:
                    sums[slot, lane] = values[~item, first + lane]
                else:
                    sums[slot, lane] = sums[low, lane] + sums[slots[item], lane] * sums[high, lane]
        for index, root in enumerate(roots):
            for lane in range(lanes):
                found[index, first + lane] = sums[slots[root], lane]
    return found


@kernel
def greatest_in(family: Ints, event_values: Longs) -> Longs:
    """For each row, the greatest value of an event that one of its sets holds, or else -1."""
    found = np.full(len(family), -1, np.int64)
    for row in range(2, len(family)):
        item, low, high = family[row, ITEM], family[row, LOW], family[row, HIGH]
        found[row] = event_values[~item] if item < 0 else max(found[item], found[low], found[high])
    return found
