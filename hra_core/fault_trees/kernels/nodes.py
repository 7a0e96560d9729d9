"""The table that keeps each diagram node unique.

A row of `nodes` is a node: its level, its low and high edges, the next node in its bucket, and its
first parent. Children come before their parents. In a binary decision diagram an edge is twice a
row's number, plus one if it is negated; row 0 is false, and a low edge is never negated.
"""

import numpy as np

from hra_core.fault_trees.kernels.jit import Ints, inlined, kernel

LEVEL, LOW, HIGH, NEXT, PARENT = range(5)
COLUMNS = 5
BOTTOM = 2**31 - 1
"""The level of the constants."""
DONE, PAUSED, FULL = range(3)
"""Why a kernel that can be resumed came back."""
COUNT, STEP, DEPTH, WORK, FIRST, SECOND = range(6)
"""Its state: rows in use, place in its task, depth of its stack, work done, and its operands."""


@inlined
def scatter(first: int, second: int, third: int, size: int) -> np.uint64:
    """A place in a table whose size is a power of two."""
    # Interpreted, these are Python's long integers, whose low bits are the same.
    mixed = (int(first) * 0x1E3779B97F4A7C15 + int(second)) * 0x3F58476D1CE4E5B9
    mixed += int(third) * 0x14D049BB133111EB
    return np.uint64((mixed >> 32) & (size - 1))


@inlined
def find_row(nodes: Ints, buckets: Ints, count: int, level: int, low: int, high: int) -> int:
    """The node's row. If that is `count`, the node is new and has been written there."""
    # Most nodes are the first parent of a child made just before. Noting that in the child, which
    # is still in the processor's cache, spares a trip to a far bucket.
    child = np.uint64(max(low, high) >> 1)
    row = np.int64(nodes[child, PARENT])
    following = 0
    if not row:
        nodes[child, PARENT] = row = np.int64(count)
    elif not _holds(nodes, np.uint64(row), level, low, high):
        bucket = scatter(low, high, level, len(buckets))
        following = buckets[bucket]
        row = np.int64(following)
        while row and not _holds(nodes, np.uint64(row), level, low, high):
            row = np.int64(nodes[np.uint64(row), NEXT])
        if not row:
            buckets[bucket] = row = np.int64(count)
    if row == count:
        at = np.uint64(row)
        nodes[at, LEVEL], nodes[at, LOW], nodes[at, HIGH] = level, low, high
        nodes[at, NEXT], nodes[at, PARENT] = following, 0
    return int(row)


@inlined
def _holds(nodes: Ints, row: np.uint64, level: int, low: int, high: int) -> bool:
    return bool(
        (nodes[row, LOW] == low) & (nodes[row, HIGH] == high) & (nodes[row, LEVEL] == level)
    )


@kernel
def rehash(nodes: Ints, buckets: Ints, first: int, count: int) -> None:
    """Enter the rows from `first` on in empty buckets."""
    nodes[:count, PARENT] = 0
    for row in range(first, count):
        level, low, high = nodes[row, LEVEL], nodes[row, LOW], nodes[row, HIGH]
        child = max(low, high) >> 1
        if nodes[child, PARENT]:
            bucket = scatter(low, high, level, len(buckets))
            nodes[row, NEXT] = buckets[bucket]
            buckets[bucket] = row
        else:
            nodes[child, PARENT] = row


@kernel
def drop_unused(nodes: Ints, count: int, edges: Ints) -> int:
    """Close up the rows that `edges` lead to, and correct `edges`. The buckets are then stale."""
    moved = np.zeros(count, np.int32)
    for edge in edges:
        moved[edge >> 1] = 1
    for row in range(count - 1, 0, -1):
        if moved[row]:
            moved[nodes[row, LOW] >> 1] = moved[nodes[row, HIGH] >> 1] = 1
    moved[0] = 0
    kept = 1
    for row in range(1, count):
        if moved[row]:
            high = nodes[row, HIGH]
            nodes[kept, LEVEL] = nodes[row, LEVEL]
            nodes[kept, LOW] = 2 * moved[nodes[row, LOW] >> 1]
            nodes[kept, HIGH] = 2 * moved[high >> 1] + (high & 1)
            moved[row] = kept
            kept += 1
    for index, edge in enumerate(edges):
        edges[index] = 2 * moved[edge >> 1] + (edge & 1)
    return kept


@kernel
def extract(nodes: Ints, count: int, edges: Ints) -> Ints:
    """Copy what `edges` lead to, without negated edges, and turn `edges` into rows of the copy.

    Rows 0 and 1 of the copy are false and true. With no negation left, a probability is a sum of
    products, and no subtraction costs it digits.
    """
    rows = np.zeros(2 * count, np.int32)
    for edge in edges:
        rows[edge] = 1
    size = 2
    for edge in range(2 * count - 1, 1, -1):
        if rows[edge]:
            size += 1
            rows[nodes[edge >> 1, LOW] ^ (edge & 1)] = rows[nodes[edge >> 1, HIGH] ^ (edge & 1)] = 1
    plain = np.zeros((size, 3), np.int32)
    plain[0, LEVEL] = plain[1, LEVEL] = BOTTOM
    rows[0], rows[1], size = 0, 1, 2
    for edge in range(2, 2 * count):
        if rows[edge]:
            plain[size, LEVEL] = nodes[edge >> 1, LEVEL]
            plain[size, LOW] = rows[nodes[edge >> 1, LOW] ^ (edge & 1)]
            plain[size, HIGH] = rows[nodes[edge >> 1, HIGH] ^ (edge & 1)]
            rows[edge] = size
            size += 1
    for index, edge in enumerate(edges):
        edges[index] = rows[edge]
    return plain
