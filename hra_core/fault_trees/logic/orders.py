"""Orders for a module's variables. None is best for every tree, so they are raced."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import accumulate, chain

import numpy as np

from hra_core.fault_trees.kernels.jit import Ints
from hra_core.fault_trees.kernels.ordering import heaviest_first, width
from hra_core.fault_trees.logic.graph import Graph
from hra_core.fault_trees.logic.modules import Module

# Two of the orders cost variables × gates, which a very large module cannot afford.
_MOST_QUADRATIC_WORK = 100_000_000
_WIDEST_RECONSIDERED = 32
_FORCE_ROUNDS = 30


class Orders:
    def __init__(self, graph: Graph, module: Module) -> None:
        self.inputs = {gate: [each >> 1 for each in graph.inputs[gate]] for gate in module.gates}
        used = dict.fromkeys(chain.from_iterable(self.inputs.values()))
        wanted = dict.fromkeys([*module.gates, *(each >> 1 for each in module.outputs.values())])
        self.roots = [node for node in wanted if node and node not in used]
        self.variables = [node for node in [*used, *self.roots] if node not in self.inputs]
        self.sizes = dict.fromkeys(self.variables, 1.0)
        """How many leaves each node would have if nothing were shared."""
        for gate, inputs in self.inputs.items():
            self.sizes[gate] = sum([self.sizes[each] for each in inputs])
        self._affordable = (
            len(self.variables) * sum(map(len, self.inputs.values())) < _MOST_QUADRATIC_WORK
        )

    def __iter__(self) -> Iterator[list[int]]:
        """The one that usually wins. The others are worked out if asked for, narrowest first."""
        size = self.sizes.__getitem__
        if self._affordable:
            yield (first := self._familiar_first())
        else:
            yield (first := self._depth_first(lambda inputs: sorted(inputs, key=size)))
        if not self.inputs:
            return
        others = [self._by_flowing_weight()] if self._affordable else []
        others += [
            self._depth_first(reversed),
            self._depth_first(lambda inputs: sorted(inputs, key=size, reverse=True)),
        ]
        others += [*map(self._pulled_together, (first, *others, self._depth_first(iter)))]
        yield from sorted(others, key=self.width)

    @cached_property
    def _numbers(self) -> dict[int, int]:
        return {node: index for index, node in enumerate([*self.variables, *self.inputs])}

    @cached_property
    def _edges(self) -> tuple[Ints, Ints]:
        """Where each gate's inputs start, and the inputs."""
        starts = np.array([0, *accumulate(map(len, self.inputs.values()))], np.int32)
        inputs = map(self._numbers.__getitem__, chain(*self.inputs.values()))
        return starts, np.array([*inputs], np.int32)

    def _places(self, order: list[int]) -> Ints:
        places = np.empty(len(order), np.int32)
        places[[*map(self._numbers.__getitem__, order)]] = np.arange(len(order))
        return places

    def width(self, order: list[int]) -> float:
        """Taken both ways, since a diagram is built from below and read from above."""
        return sum(width(*self._edges, self._places(each)) for each in (order, order[::-1]))

    def _depth_first(
        self,
        arrange: Callable[[list[int]], Iterable[int]],
        place: Callable[[int], None] | None = None,
    ) -> list[int]:
        order, seen, pending = [], set(), [iter(arrange(self.roots))]
        while pending:
            for node in pending[-1]:
                if node not in seen:
                    seen.add(node)
                    if node in self.inputs:
                        pending.append(iter(arrange(self.inputs[node])))
                        break
                    order.append(node)
                    if place:
                        place(node)
            else:
                pending.pop()
        return order

    def _familiar_first(self) -> list[int]:
        """Depth first, taking next the input with the least share of unplaced variables."""
        beneath = {variable: 1 << index for index, variable in enumerate(self.variables)}
        for gate, inputs in self.inputs.items():
            bits = 0
            for each in inputs:
                bits |= beneath[each]
            beneath[gate] = bits
        unplaced = (1 << len(self.variables)) - 1

        def place(variable: int) -> None:
            nonlocal unplaced
            unplaced ^= beneath[variable]

        def novelty(node: int) -> tuple[float, float]:
            bits = beneath[node]
            return (bits & unplaced).bit_count() / bits.bit_count(), self.sizes[node]

        def arrange(inputs: list[int]) -> Iterator[int]:
            left = [node for node in inputs if beneath[node] & unplaced]
            while len(left) > 1:
                left.sort(key=novelty)
                taken = 1 + len(left) // _WIDEST_RECONSIDERED * 8
                yield from left[:taken]
                left = [node for node in left[taken:] if beneath[node] & unplaced]
            yield from left

        return self._depth_first(arrange, place)

    def _by_flowing_weight(self) -> list[int]:
        weights = np.zeros(len(self._numbers))
        weights[[self._numbers[root] for root in self.roots]] = 1.0
        order = heaviest_first(*self._edges, weights, len(self.variables))
        return [self.variables[index] for index in order.tolist()]

    def _pulled_together(self, start: list[int]) -> list[int]:
        """FORCE (Aloul, Markov and Sakallah, 2003): each node moves to the middle of its gates."""
        starts, inputs = self._edges
        count, gates = len(start), np.arange(len(self.inputs))
        members = np.concatenate([inputs, gates + count])
        owners = np.concatenate([np.repeat(gates, np.diff(starts)), gates])
        sizes, memberships = np.bincount(owners), np.maximum(np.bincount(members), 1)
        places = {variable: float(index) for index, variable in enumerate(start)}
        for gate, own in self.inputs.items():
            places[gate] = sum(map(places.__getitem__, own)) / len(own)
        position = np.array([*map(places.__getitem__, self._numbers)])
        ranks = np.arange(len(position))
        for _ in range(_FORCE_ROUNDS):
            middles = np.bincount(owners, position[members]) / sizes
            pulled = np.bincount(members, middles[owners]) / memberships
            position[np.argsort(pulled, kind="stable")] = ranks
        return [self.variables[index] for index in np.argsort(position[:count]).tolist()]
