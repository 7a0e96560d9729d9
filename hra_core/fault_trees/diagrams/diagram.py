"""The diagrams of all modules together, and the probabilities of their roots."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hra_core.errors import InputError
from hra_core.fault_trees.diagrams.built import Union
from hra_core.fault_trees.exclusions import Exclusions
from hra_core.fault_trees.kernels import evaluate as kernels
from hra_core.fault_trees.kernels.jit import Flags, Floats, Ints


@dataclass
class Part:
    """One module's diagram. Variables are numbered events first, then modules."""

    order: Ints
    """The variable on each level."""
    nodes: Ints
    rows: Ints
    upper_rows: Ints
    """Where these differ from `rows`, the function lies between the two."""
    variable: int | None = None
    """What other parts know it as, if any uses it. Its function is then the first of `rows`."""
    outputs: list[int] = field(default_factory=list)
    """The roots that the last of `rows` are."""
    exclusive: str | None = None
    """The name of the exclusive gate that it is. Its nodes are those of an OR, a row an input."""
    unions: list[Union] = field(default_factory=list)
    sketch: "Part | None" = None
    """If it is only bounded: a smaller part in which to look for the leading cut sets."""
    gate: int = 0
    """Its module's root in the graph."""

    @cached_property
    def slots(self) -> Ints:
        return kernels.assign_slots(self.nodes, self.rows)

    @cached_property
    def slot_count(self) -> int:
        return int(self.slots.max()) + 1

    @cached_property
    def inexact(self) -> list[int]:
        return (
            []
            if self.rows is self.upper_rows
            else np.flatnonzero(self.rows != self.upper_rows).tolist()
        )

    @property
    def output_rows(self) -> dict[int, int]:
        return dict(zip(self.outputs, self.rows[self.variable is not None :].tolist(), strict=True))

    def add_inputs(self, true: Floats, false: Floats) -> Floats:
        levels, _, highs = self.nodes[2:].T
        inputs = zip(self.order[levels], highs, strict=True)
        return np.sum([true[each] if high == 1 else false[each] for each, high in inputs], axis=0)  # type: ignore[no-any-return]

    def check_sum(self, total: Floats) -> None:
        if np.any(total > 1 + 1e-12):
            some = " in some of the cases tried" if total.size > 1 else ""
            cause = (
                f"The inputs of the exclusive gate {self.exclusive} add up to as much as "
                f"{np.nanmax(total):.6g}{some}. Events that exclude each other cannot exceed 1."
            )
            raise InputError.at(f"gates.{self.exclusive}", cause)


@dataclass
class Evaluation:
    """NaN marks what is not known exactly."""

    roots: Floats
    true: Floats
    false: Floats
    """The probability of each state of each variable."""
    events: tuple[Floats, Floats]
    """The same of the events, which differ from their variables where they exclude each other."""


@dataclass
class Diagram:
    event_count: int
    variable_count: int
    root_count: int
    parts: list[Part]
    """Each after those it uses."""
    shortfall: str | None = None
    """Why some part is only bounded."""
    coherent: bool = False
    """Whether it is known that no failure can make a root false."""
    exclusions: Exclusions | None = None

    def of_variables(self, p: Floats, q: Floats, capped: bool) -> tuple[Floats, Floats]:
        return self.exclusions.of_variables(p, q, capped) if self.exclusions else (p, q)

    @cached_property
    def bytes(self) -> int:
        return sum(part.nodes.nbytes for part in self.parts)

    @cached_property
    def part_of_variable(self) -> dict[int, Part]:
        return {part.variable: part for part in self.parts if part.variable is not None}

    @cached_property
    def place_of_root(self) -> dict[int, tuple[Part, int]]:
        return {root: (part, row) for part in self.parts for root, row in part.output_rows.items()}

    @cached_property
    def exact(self) -> Flags:
        """For each root, whether all that it rests on is exact."""
        if self.shortfall is None:
            return np.ones(self.root_count, np.bool_)
        halves = np.full(self.event_count, 0.5)
        return ~np.isnan(self.evaluate(halves, halves, capped=True).roots)

    def evaluate(self, p: Floats, q: Floats, capped: bool = False) -> Evaluation:
        """From each event's probability and its complement, or from a row of samples of each.

        An exclusive gate whose inputs exceed 1 is refused, unless `capped`.
        """
        true, false = np.empty((2, self.variable_count, *p.shape[1:]))
        true[: len(p)], false[: len(p)] = self.of_variables(p, q, capped)
        roots = np.empty((self.root_count, *p.shape[1:]))

        def values(part: Part, negated: bool) -> Floats:
            if p.ndim == 1:
                found = kernels.evaluate(part.nodes, part.order, true, false, negated)[part.rows]
            else:
                found = kernels.evaluate_samples(
                    part.nodes,
                    part.order,
                    part.slots,
                    part.slot_count,
                    true,
                    false,
                    negated,
                    part.rows,
                )
            if part.inexact:
                found[part.inexact] = math.nan
            return found

        for part in self.parts:
            if part.exclusive is not None:
                total = part.add_inputs(true, false)
                if not capped:
                    part.check_sum(total)
                true[part.variable] = np.minimum(total, 1)
                false[part.variable] = 1 - true[part.variable]
                continue
            found = values(part, False)
            if part.variable is not None:
                true[part.variable], false[part.variable] = found[0], values(part, True)[0]
            if part.outputs:
                roots[part.outputs] = found[part.variable is not None :]
        return Evaluation(roots, true, false, (p, q))
