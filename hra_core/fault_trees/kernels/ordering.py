"""An order by weights that flow down from the roots (Minato, 1990), and an order's width."""

import numpy as np

from hra_core.fault_trees.kernels.jit import Floats, Ints, kernel


@kernel
def heaviest_first(starts: Ints, inputs: Ints, root_weights: Floats, variable_count: int) -> Ints:
    """Each gate shares its weight among its inputs. Take out the heaviest variable, and repeat.

    Variables are numbered first, then gates, inputs first. Gate g's inputs are
    ``inputs[starts[g]:starts[g + 1]]``, counting gates from 0.
    """
    gate_count = len(starts) - 1
    left = np.ones(len(root_weights), np.int32)
    weights = np.empty(len(root_weights))
    order = np.empty(variable_count, np.int32)
    for place in range(variable_count):
        for node in range(len(weights)):
            weights[node] = root_weights[node]
        for gate in range(gate_count):
            remaining = 0
            for at in range(starts[gate], starts[gate + 1]):
                remaining += left[inputs[at]] > 0
            left[variable_count + gate] = remaining
        for gate in range(gate_count - 1, -1, -1):
            if left[variable_count + gate]:
                share = weights[variable_count + gate] / left[variable_count + gate]
                for at in range(starts[gate], starts[gate + 1]):
                    weights[inputs[at]] += share
        heaviest = -1
        for variable in range(variable_count):
            if left[variable] and (heaviest < 0 or weights[variable] > weights[heaviest]):
                heaviest = variable
        order[place], left[heaviest] = heaviest, 0
    return order


@kernel
def width(starts: Ints, inputs: Ints, places: Ints) -> float:
    """About how many signals cross the widest cuts of an order, which gives each variable's place.

    Across a cut go the finished nodes that are still needed, or the gates that wait with some of
    their inputs finished, whichever are fewer. The cuts count by 1.4 to the power of that.
    """
    count, gate_count = len(places), len(starts) - 1
    finished = np.zeros(count + gate_count, np.int32)
    needed = np.zeros(count + gate_count, np.int32)
    waiting, carried = np.zeros(count, np.int32), np.zeros(count, np.int32)
    for variable in range(count):
        finished[variable] = places[variable]
    for gate in range(gate_count):
        first, last = count, 0
        for at in range(starts[gate], starts[gate + 1]):
            first, last = min(first, finished[inputs[at]]), max(last, finished[inputs[at]])
        finished[count + gate] = last
        waiting[first] += 1
        waiting[last] -= 1
        for at in range(starts[gate], starts[gate + 1]):
            needed[inputs[at]] = max(needed[inputs[at]], last)
    for node in range(count + gate_count):
        carried[finished[node]] += 1
        carried[max(needed[node], finished[node])] -= 1
    gates, nodes, total = 0, 0, 0.0
    for cut in range(count):
        gates, nodes = gates + waiting[cut], nodes + carried[cut]
        total += 2.0 ** (min(gates, nodes, 1900) / 2)
    return float(np.rint(16 * np.log2(total))) / 8
