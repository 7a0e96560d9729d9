"""From a graph to its diagram: exact for each module that fits the budget, else bounded."""

import math
from collections.abc import Iterator

import numpy as np

from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.diagrams.bounds import Bounds
from hra_core.fault_trees.diagrams.built import Built, Union
from hra_core.fault_trees.diagrams.diagram import Diagram, Part
from hra_core.fault_trees.diagrams.race import race
from hra_core.fault_trees.diagrams.squeeze import squeeze
from hra_core.fault_trees.exclusions import Exclusions
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.kernels.nodes import BOTTOM
from hra_core.fault_trees.logic.graph import AND, EXCLUSIVE, Graph
from hra_core.fault_trees.logic.modules import Module, split_into_modules
from hra_core.fault_trees.logic.orders import Orders
from hra_core.fault_trees.logic.simplify import simplify
from hra_core.fault_trees.logic.steps import Steps, write_steps
from hra_core.fault_trees.logic.translate import check_exclusive_gates

_EXACT_SHARE = 0.5
_BOUNDING_SHARE = 0.55
"""Of the time then left. The rest is for cut sets."""
_TYPICAL_PROBABILITY = 0.01
"""For an event that has none. It only steers what the bounds leave out."""


def build_diagram(
    graph: Graph,
    roots: list[int],
    p: Floats,
    budget: Budget,
    most_work: float = math.inf,
    exclusions: Exclusions | None = None,
) -> Diagram:
    """With `most_work`, raises OverBudget in place of bounding."""
    budget.report("Simplifying")
    if graph.exclusive_names:
        # Rewriting could merge an exclusive gate's inputs with what lies around them.
        check_exclusive_gates(graph, roots)
    else:
        roots = simplify(graph, roots, lambda: budget.report("Simplifying"))
    builder = _Builder(graph, split_into_modules(graph, roots), budget)
    parts: dict[int, Part] = {}
    diagram = Diagram(graph.event_count, graph.event_count + len(builder.modules), len(roots), [])
    diagram.coherent, diagram.exclusions = graph.is_coherent(roots), exclusions
    exact_budget, memory, work_left = budget.share(_EXACT_SHARE), budget.bytes, most_work
    # Smallest first, so that one hard module cannot starve the others.
    for index, module in sorted(enumerate(builder.modules), key=lambda each: len(each[1].gates)):
        try:
            built = builder.chain(module) or race(
                builder.entrants(module, builder.wanted(module)), exact_budget, memory, work_left
            )
        except OverBudget as reason:
            if most_work < math.inf:
                raise
            diagram.shortfall = str(reason)
        else:
            parts[index] = builder.part(module, built)
            memory -= built.nodes.nbytes
            work_left -= built.work
    bounding_budget = budget.share(_BOUNDING_SHARE)
    for index, module in enumerate(builder.modules):
        if index not in parts:
            known = np.nan_to_num(p, nan=_TYPICAL_PROBABILITY)
            by_variable = np.mean(Bounds(diagram, known, 1 - known).of_variables(), axis=0)
            weights = np.zeros(len(graph.kinds))
            weights[list(builder.numbers)] = by_variable[list(builder.numbers.values())]
            share = bounding_budget.share(1 / (len(builder.modules) - len(parts)))
            built = builder.bound(module, weights, share, memory)
            parts[index] = builder.part(module, built)
            memory -= built.nodes.nbytes
        diagram.parts.append(parts[index])
    return diagram


class _Builder:
    def __init__(self, graph: Graph, modules: list[Module], budget: Budget) -> None:
        self.graph, self.modules, self.budget = graph, modules, budget
        self.numbers = {event + 1: event for event in range(graph.event_count)}
        """The variable that each leaf or module is."""
        for index, module in enumerate(modules):
            if module.root is not None:
                self.numbers[module.root] = graph.event_count + index
        self.used = {
            each >> 1 for module in modules for gate in module.gates for each in graph.inputs[gate]
        }
        self.used.update(graph.exclusive_names)

    def wanted(self, module: Module) -> list[int]:
        own = [2 * module.root] if module.root in self.used and module.root is not None else []
        return [*own, *module.outputs.values()]

    def entrants(self, module: Module, wanted: list[int]) -> Iterator[Steps]:
        tried: list[list[int]] = []
        for order in (orders := Orders(self.graph, module)):
            if order not in tried:
                tried.append(order)
                self.budget.report("Building the diagram")
                steps = write_steps(self.graph, module, order, wanted, self.budget)
                steps.is_outsider = len(tried) > 1 and orders.width(order) > orders.width(tried[0])
                yield steps

    def bound(self, module: Module, weights: Floats, budget: Budget, memory: int) -> Built:
        literals, gates = self.wanted(module), set(module.gates)
        count, unions = len(literals), []
        for place, literal in enumerate(literals[:count]):
            if literal >> 1 in gates and self.graph.kinds[literal >> 1] == AND:
                first = len(literals)
                literals += [each ^ 1 for each in self.graph.inputs[literal >> 1]]
                terms = np.arange(first, len(literals), dtype=np.int32)
                unions.append(Union(place, not literal & 1, terms))
        return squeeze(self.entrants(module, literals), count, unions, weights, budget, memory)

    def chain(self, module: Module) -> Built | None:
        """The diagram of a lone AND or exclusive OR, which needs no search."""
        if module.root is None or len(module.gates) > 1 or module.outputs:
            return None
        kind, inputs = self.graph.kinds[module.root], self.graph.inputs[module.root]
        if kind not in (AND, EXCLUSIVE):
            return None
        decided = int(kind == EXCLUSIVE)
        nodes, onward = [(BOTTOM, 0, 0), (BOTTOM, 0, 0)], 1 - decided
        for level in reversed(range(len(inputs))):
            onward_if_true = (inputs[level] & 1) == decided
            nodes.append((level, decided, onward) if onward_if_true else (level, onward, decided))
            onward = len(nodes) - 1
        rows = np.array([onward], np.int32)
        return Built([each >> 1 for each in inputs], np.array(nodes, np.int32), rows, rows)

    def part(self, module: Module, built: Built) -> Part:
        root = module.root or 0
        return Part(
            order=np.array([self.numbers[node] for node in built.order], np.int32),
            nodes=built.nodes,
            rows=built.rows,
            upper_rows=built.upper_rows,
            variable=self.numbers[root] if root and root in self.used else None,
            outputs=list(module.outputs),
            exclusive=self.graph.exclusive_names.get(root),
            unions=built.unions,
            sketch=self.part(module, built.sketch) if built.sketch else None,
            gate=root,
        )
