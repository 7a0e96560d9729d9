"""A module as a list of two-input ANDs, which is all that the kernels need to know."""

from array import array
from dataclasses import dataclass

import numpy as np

from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.kernels.jit import Ints
from hra_core.fault_trees.logic.graph import AND, FALSE, TRUE, VOTE, Graph
from hra_core.fault_trees.logic.modules import Module

_BYTES_A_STEP = 1000
"""At worst: when bounding, each of the orders holds its steps as Python objects."""
_MANY_STEPS = 100_000


@dataclass
class Steps:
    """Registers hold false, then the variables in order, then each step's result."""

    order: list[int]
    operands: Ints
    """Two literals of registers for each step."""
    results: Ints
    """The literals of registers that are wanted at the end."""
    is_outsider: bool = False
    """Whether its order looks no better than the first that was tried."""

    @property
    def first_result(self) -> int:
        return len(self.order) + 1

    def last_uses(self) -> Ints:
        """For each register, the last step that needs it."""
        last = np.full(self.first_result + len(self.operands), -1, np.int32)
        for side in self.operands.T:
            np.maximum.at(last, side >> 1, np.arange(len(side), dtype=np.int32))
        last[self.results >> 1] = len(self.operands)
        return last


def write_steps(
    graph: Graph, module: Module, order: list[int], wanted: list[int], budget: Budget
) -> Steps:
    """Whatever the order, each gate takes the same steps, so that orders can be compared."""
    registers = {FALSE: FALSE} | {node: 2 * (level + 1) for level, node in enumerate(order)}
    tops = {node: level for level, node in enumerate(order)}
    operands = array("i")
    # A step adds two operands, so their count gives its literal.
    offset = 2 * len(order)

    def both(first: int, second: int) -> int:
        operands.append(first)
        operands.append(second)
        return offset + len(operands)

    for gate in module.gates:
        # From the bottom of the order up, so that each step adds to the top of a diagram.
        inputs = sorted([(tops[each >> 1], each) for each in graph.inputs[gate]], reverse=True)
        tops[gate] = inputs[-1][0]
        result, *others = literals = [registers[each >> 1] ^ (each & 1) for _, each in inputs]
        if graph.kinds[gate] == AND:
            for literal in others:
                result = both(result, literal)
        elif graph.kinds[gate] == VOTE:
            vote, count = graph.votes[gate], len(literals)
            needed = len(operands) // 2 + 2 * vote * (count - vote + 1)
            if needed > _MANY_STEPS:
                budget.check("Building the diagram", needed * _BYTES_A_STEP)
            at_least = [TRUE] + [FALSE] * vote
            for seen, literal in enumerate(literals, 1):
                for k in range(min(seen, vote), max(0, vote - (count - seen) - 1), -1):
                    at_least[k] = both(both(literal, at_least[k - 1]) ^ 1, at_least[k] ^ 1) ^ 1
            result = at_least[vote]
        else:
            for literal in others:
                result = both(both(result, literal) ^ 1, both(result ^ 1, literal ^ 1) ^ 1)
        registers[gate] = result
    results = [registers[literal >> 1] ^ (literal & 1) for literal in wanted]
    return Steps(order, np.array(operands, np.int32).reshape(-1, 2), np.array(results, np.int32))
