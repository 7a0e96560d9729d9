"""One path with dependence as a decision diagram: what it was, OR the terms that dependence adds.

Four things keep it small. Modules of equipment stay single variables. A floor gets an event only
where it is reached, and floors that differ in nothing else share one. Several orders compete.
And the terms go in from the likeliest down, so that what does not fit is the least of it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.fault_trees.diagrams.diagram import Diagram, Part
from hra_core.fault_trees.diagrams.race import race_in_stages
from hra_core.fault_trees.human_dependence.circuit import Circuit
from hra_core.fault_trees.human_dependence.combinations import Combinations
from hra_core.fault_trees.human_dependence.levels import Joints, Link
from hra_core.fault_trees.kernels import families
from hra_core.fault_trees.kernels.jit import Flags, Ints, Longs
from hra_core.fault_trees.logic.graph import TRUE
from hra_core.fault_trees.logic.steps import Steps
from hra_core.fault_trees.structure import Structure

_FIRST_STAGE = 8
_MOST_STEPS = 10_000_000
_MOST_ROWS_OF_A_BOUND = 1_000_000
"""A bound is evaluated for thousands of samples, and a larger diagram narrows it little."""


class Term(NamedTuple):
    combination: int
    """Its place in the path's `Joints`."""
    is_floor: bool


@dataclass
class Encoded:
    """The events of `diagram` are the model's, then the `links`, then one for each of `floors`."""

    diagram: Diagram
    root: int
    links: list[Link]
    floors: list[list[int]]
    """The combinations that share each event."""
    term_count: int
    """How many of the terms it holds, from the first on."""
    shortfall: OverBudget | None


class _Exclusive(OverBudget):
    """No amount of time would help."""


class Layout:
    """What all paths of a structure share."""

    def __init__(
        self, structure: Structure, humans: Sequence[int], roots: set[int], budget: Budget
    ) -> None:
        self.structure, self.humans = structure, list(humans)
        self.sets = structure.minimal_sets(budget)
        rows = {root: self.sets.roots[root] for root in sorted(roots)}
        self.combinations = Combinations(self.sets.rows, rows, humans, budget)

    @cached_property
    def ranks(self) -> Longs:
        """Each variable's place in the structure's own order, with every module spread out."""
        diagram, order = self.structure.diagram, dict[int, int]()
        pending = [each for part in diagram.parts for each in part.order[::-1].tolist()]
        while pending:
            if (variable := pending.pop()) not in order:
                order[variable] = len(order)
                if part := diagram.part_of_variable.get(variable):
                    pending += part.order[::-1].tolist()
        return np.array([order.get(each, -1) for each in range(diagram.variable_count)], np.int64)

    @cached_property
    def with_negations(self) -> set[int]:
        """The modules that a failure can turn either way."""
        coherent, parts = self.structure.graph.is_coherent, self.structure.diagram.part_of_variable
        return {
            variable
            for variable, part in parts.items()
            if not coherent([2 * part.gate]) and not coherent([2 * part.gate + 1])
        }


def encode(
    layout: Layout,
    root: int,
    joints: Joints,
    terms: list[Term],
    budget: Budget,
    most_work: float,
    strict: bool,
) -> Encoded:
    """If `strict`, raises OverBudget in place of leaving terms out for want of work or memory."""
    unchanged = Encoded(layout.structure.diagram, root, [], [], 0, None)
    if not terms:
        return unchanged
    try:
        writer = _Writer(layout, root, joints, terms, budget, min(most_work, _MOST_STEPS))
    except _Exclusive as reason:
        return replace(unchanged, shortfall=reason)
    memory = budget.bytes - layout.structure.diagram.bytes
    built, stage, shortfall = race_in_stages(
        writer.entrants(), budget, memory, most_work, 0 if strict else _MOST_ROWS_OF_A_BOUND
    )
    count = writer.counts[stage - 1] if built else 0
    if count < len(terms):
        shortfall = shortfall or OverBudget("the work allowed was used")
        if strict:
            raise shortfall
    if built is None:
        return replace(unchanged, shortfall=shortfall)
    part = Part(np.array(built.order, np.int32), built.nodes, built.rows, built.rows, outputs=[0])
    floors = list(writer.floors.values())
    return Encoded(writer.assembled(part), 0, writer.links, floors, count, shortfall)


class _Writer:
    def __init__(
        self,
        layout: Layout,
        root: int,
        joints: Joints,
        terms: list[Term],
        budget: Budget,
        most_steps: float,
    ) -> None:
        structure = layout.structure
        self.layout, self.joints, self.base = layout, joints, structure.diagram
        self.rests = list(layout.combinations.shared(root).values())
        self.failures, successes = structure.branches[root]
        self.coherent = structure.graph.is_coherent([structure.literals[self.failures]])
        self._find_open({root, successes, *[self.failures] * (not self.coherent)})
        stages = list(_stages(terms))
        self._number_variables(stages)
        self.circuit = circuit = Circuit(len(self.numbers) + self.added)
        self.used: set[int] = set()
        self._occurring: dict[int, int] = {}
        self._written: dict[tuple[int, int, frozenset[int]], Ints] = {}
        result, succeeded = self._root(root), self._root(successes)
        self._rest_literals = np.zeros(len(layout.combinations.rows), np.int32)
        self._close_rows()
        self.results: list[int] = []
        self.counts: list[int] = []
        """For each stage, its literal and how many terms it holds."""
        for number, stage in enumerate(stages):
            budget.report("Adding dependence")
            self._write_rests([self.rests[term.combination] for term in stage])
            literals = []
            for term in sorted(stage, key=lambda each: joints.combinations[each.combination]):
                if len(circuit) > most_steps and self.results:
                    return
                literals.append(self._term(term, number))
            result = circuit.either(result, circuit.both(succeeded, circuit.any_of(literals)))
            self.results.append(result)
            self.counts.append(len(stage) + sum(self.counts[-1:]))

    def _find_open(self, roots: set[int]) -> None:
        """The modules that cannot stay single variables, and the human failures beneath each."""
        involved = {self.layout.humans[at] for each in self.joints.combinations for at in each}
        self.beneath: dict[int, frozenset[int]] = {each: frozenset([each]) for each in involved}
        self.open: set[int] = set()
        needed = set(involved)
        for variable, part in self.base.part_of_variable.items():
            inputs = part.order.tolist()
            if not needed.isdisjoint(inputs) or not roots.isdisjoint(part.outputs):
                needed.add(variable)
                held = (self.beneath.get(each, ()) for each in inputs)
                self.beneath[variable] = frozenset[int]().union(*held)
            negated = not self.coherent and variable in self.layout.with_negations
            if variable in needed or (negated and part.exclusive is None):
                self.open.add(variable)

    def _number_variables(self, stages: list[list[Term]]) -> None:
        links: dict[Link, None] = {}
        floors: dict[tuple[int, int, int, int], list[int]] = {}
        for number, stage in enumerate(stages):
            for index, is_floor in stage:
                if is_floor:
                    floors.setdefault(self._floor_key(index, number), []).append(index)
                else:
                    links |= {
                        _event(each): None for each in self.joints.links[index] if each.chance
                    }
        self.links, self.floors = list(links), floors
        events, self.added = self.base.event_count, len(links) + len(floors)
        self._own = {key: number for number, key in enumerate([*links, *floors], events)}
        self.numbers = np.arange(self.base.variable_count, dtype=np.int32)
        """For each variable of the structure, its number here."""
        self.numbers[events:] += self.added

    def _floor_key(self, index: int, stage: int) -> tuple[int, int, int, int]:
        """Equal for floors whose terms differ only in their own events."""
        first = self.joints.combinations[index][0]
        return first, self.rests[index], -1 if self.coherent else index, stage

    def _variable(self, variable: int) -> int:
        self.used.add(variable)
        return Circuit.variable(int(self.numbers[variable]))

    def _occurs(self, event: int) -> int:
        """An event with rivals needs more than its variable."""
        earlier = self.base.exclusions.earlier if self.base.exclusions else {}
        for each in in_dependency_order(earlier, [event], self._occurring)[0]:
            if each not in self._occurring:
                rivals = self.circuit.any_of(self._occurring[x] for x in earlier[each])
                self._occurring[each] = self.circuit.both(self._variable(each), rivals ^ 1)
        return self._occurring[event] if event in earlier else self._variable(event)

    def _root(self, root: int, failed: frozenset[int] = frozenset()) -> int:
        part, row = self.base.place_of_root[root]
        return int(self._part(part, row, failed)[row])

    def _part(self, part: Part, row: int, failed: frozenset[int]) -> Ints:
        """With the human failures in `failed` true."""
        if part.exclusive is not None:
            raise _Exclusive(f"a human failure lies beneath the exclusive gate {part.exclusive}")
        if (key := (id(part), row, failed)) not in self._written:
            levels, last = [], -1 if failed else len(part.order)
            for level, variable in enumerate(part.order.tolist()):
                own = failed.intersection(self.beneath.get(variable, ()))
                last = max(last, level) if own else last
                if variable in self.open:
                    inner = self.base.part_of_variable[variable]
                    levels.append(self._part(inner, int(inner.rows[0]), own)[inner.rows[0]])
                else:
                    levels.append(TRUE if own else self._variable(variable))
            known = self._part(part, row, frozenset()) if failed else None
            asked = np.array(levels, np.int32)
            self._written[key] = self.circuit.diagram(part, row, asked, known, last)
        return self._written[key]

    def _close_rows(self) -> None:
        """Gives the rows of events and of closed modules their variables."""
        sets = self.layout.sets
        modules = self.base.part_of_variable.keys() - self.open
        closed = np.array([*range(self.base.event_count), *sorted(modules)])
        closed = closed[sets.items[closed] > 1]
        self._known: Flags = np.zeros(len(self._rest_literals), np.bool_)
        self._known[:2] = self._known[sets.items[closed]] = True
        self._rest_literals[1] = TRUE
        literals = 2 * (self.numbers[closed] + 1)
        self._rest_literals[sets.items[closed]] = literals ^ sets.flipped[closed]
        for event in self.base.exclusions.earlier if self.base.exclusions else ():
            if event in self.used:
                self._rest_literals[sets.items[event]] = self._occurs(event)

    def _write_rests(self, rests: list[int]) -> None:
        rows = self.layout.combinations.rows
        wanted = families.mark_used(rows, np.array(rests, np.int32), self._known) & ~self._known
        self.circuit.family(rows, wanted, self._rest_literals)
        self._known |= wanted

    def _term(self, term: Term, stage: int) -> int:
        circuit, humans, index = self.circuit, self.layout.humans, term.combination
        members = self.joints.combinations[index]
        found = self._occurs(humans[members[0]])
        if term.is_floor:
            found = circuit.both(found, Circuit.variable(self._own[self._floor_key(index, stage)]))
        for link in () if term.is_floor else self.joints.links[index]:
            failed = self._occurs(humans[link.after])
            if link.chance:
                failed = circuit.either(failed, Circuit.variable(self._own[_event(link)]))
            found = circuit.both(found, failed)
        rest = int(self._rest_literals[self.rests[index]])
        if not self.coherent:
            # A cut set says nothing of negations, which must hold all the same.
            failing = frozenset(humans[each] for each in members)
            rest = circuit.both(rest, self._root(self.failures, failing))
        return circuit.both(found, rest)

    def entrants(self) -> Iterator[Steps]:
        """The human failures where the structure has them; then beneath all equipment."""
        humans, ranks = self.layout.humans, self.layout.ranks
        deepest = families.greatest_in(self.layout.combinations.rows, ranks)
        spread = ranks[humans]
        for human_ranks in (spread, len(ranks) + np.arange(len(humans)), len(ranks) + spread):
            every = ranks.copy()
            every[humans] = human_ranks
            keys = {int(self.numbers[each]): (every[each], 0, 0) for each in self.used}
            # Each added event follows the last of those that decide whether it matters.
            for link in self.links:
                rank = max(human_ranks[link.before], human_ranks[link.after])
                keys[self._own[link]] = rank, link.after + 1, link.before
            for key in self.floors:
                keys[self._own[key]] = max(human_ranks[key[0]], deepest[key[1]]), len(ranks), key[0]
            yield self.circuit.steps(sorted(keys, key=keys.__getitem__), self.results)

    def assembled(self, part: Part) -> Diagram:
        """With the closed modules that it uses."""
        modules, pending = self.base.part_of_variable, list(self.used)
        wanted = set()
        while pending:
            if (variable := pending.pop()) in modules:
                wanted.add(variable)
                pending += modules[variable].order.tolist()
        parts = [
            replace(
                each,
                order=self.numbers[each.order],
                variable=int(self.numbers[variable]),
                outputs=[],
                rows=each.rows[:1],
                upper_rows=each.upper_rows[:1],
                unions=[union for union in each.unions if not union.place],
            )
            for variable, each in modules.items()
            if variable in wanted
        ]
        events, variables = (n + self.added for n in (self.base.event_count, len(self.numbers)))
        return Diagram(events, variables, 1, [*parts, part], exclusions=self.base.exclusions)


def _event(link: Link) -> Link:
    """Links that are certain need no events of their own. One is kept, to take them all out by."""
    return link._replace(before=link.after) if link.chance == 1 else link


def _stages(terms: list[Term]) -> Iterator[list[Term]]:
    start, end = 0, _FIRST_STAGE
    while start < len(terms):
        yield terms[start:end]
        start, end = end, 2 * end
