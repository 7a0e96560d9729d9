"""The minimal cut sets of a diagram's roots, module by module, as one family."""

from typing import NamedTuple

import numpy as np

from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.diagrams.diagram import Diagram, Part
from hra_core.fault_trees.diagrams.table import Table, rows_within
from hra_core.fault_trees.kernels.families import ITEM, graft
from hra_core.fault_trees.kernels.jit import Flags, Ints
from hra_core.fault_trees.kernels.minimal import FRAME, find_minimal, mark_reached
from hra_core.fault_trees.kernels.nodes import DONE, FULL, HIGH, LEVEL, LOW, WORK, drop_unused

_STAGE = "Finding cut sets"
_TURN = 1 << 20


class MinimalSets(NamedTuple):
    rows: Ints
    roots: dict[int, int]
    """Each root's row."""
    items: Ints
    """Each variable's row."""
    flipped: Flags
    """The variables whose sets make them false."""


def minimal_sets(diagram: Diagram, roots: set[int], budget: Budget) -> MinimalSets:
    """A bounded part gives the sets of its lower bound."""
    events = diagram.event_count
    family = np.zeros((2 * events + 16, 3), np.int32)
    size = events + 2
    family[2:size, ITEM], family[2:size, HIGH] = ~np.arange(events), 1
    # A module stands for the sets that change it from what it is when nothing has failed.
    items = np.arange(2, diagram.variable_count + 2, dtype=np.int32)
    flipped = np.zeros(diagram.variable_count, np.bool_)
    coherent = diagram.coherent and diagram.shortfall is None
    found: dict[int, int] = {}
    for whole in diagram.parts:
        part = whole.sketch or whole
        outputs = {root: row for root, row in part.output_rows.items() if root in roots}
        tasks = [(list(outputs.values()), False)] if outputs else []
        if part.variable is not None:
            flipped[part.variable] = _is_true_at_rest(part, flipped)
            tasks.append(([int(part.rows[0])], bool(flipped[part.variable])))
        for index, (rows, negated) in enumerate(tasks):
            memory = budget.bytes - diagram.bytes - family.nbytes
            table, edges = _solve(
                part, rows, negated, flipped[part.order], coherent, budget, memory
            )
            if size + table.count > len(family):
                family = np.concatenate([family, np.zeros((size + table.count, 3), np.int32)])
            size = graft(table.nodes, table.count, items[part.order], edges, family, size)
            if outputs and not index:
                found.update(zip(outputs, edges.tolist(), strict=True))
            else:
                items[part.variable] = edges[0]
    return MinimalSets(family[:size].copy(), found, items, flipped)


def _is_true_at_rest(part: Part, flipped: Flags) -> bool:
    row = int(part.rows[0])
    while row > 1:
        row = int(part.nodes[row, HIGH if flipped[part.order[part.nodes[row, LEVEL]]] else LOW])
    return bool(row)


def _solve(
    part: Part,
    rows: list[int],
    negated: bool,
    flipped: Flags,
    coherent: bool,
    budget: Budget,
    memory: int,
) -> tuple[Table, Ints]:
    reached = mark_reached(part.nodes, np.array(rows, np.int32))
    sets = np.zeros(len(part.nodes), np.int32)
    sets[0 if negated else 1] = 1
    stack = np.empty((len(part.order) + 1, FRAME), np.int32)
    table = Table(min(4 * len(part.nodes), 1 << 20) + 2 * len(stack) + 16)
    status = None
    while status != DONE:
        budget.check(_STAGE)
        if status == FULL:
            grown = min(4 * len(table.nodes), rows_within(memory))
            if grown < 1.5 * len(table.nodes):
                raise OverBudget(f"the memory limit of {budget.megabytes} MB was reached")
            table.grow(grown)
        table.fit_cache(memory)
        status = find_minimal(
            part.nodes,
            reached,
            flipped,
            coherent,
            sets,
            table.nodes,
            table.buckets,
            table.cache,
            stack,
            table.state,
            int(table.state[WORK]) + _TURN,
        )
    edges = sets[rows]
    table.count = drop_unused(table.nodes, table.count, edges)
    return table, edges
