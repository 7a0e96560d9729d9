"""Trees that give a frequency: a sum over their initiators, each taken to have occurred alone."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import and_, or_
from typing import NamedTuple, TypeVar

from hra_core.errors import InputError, Problem
from hra_core.fault_trees.definitions import Definitions, FaultTreeGate
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction
from hra_core.fault_trees.paths import Path, Target

ModelT = TypeVar("ModelT", bound=Definitions)
MOST_INITIATORS = 1000

_NONE = 1
"""The bit of the case in which no initiator has occurred. Each initiator has one of the others."""
_of = FaultTreeFunction.of


class _Cases(NamedTuple):
    """Those in which a gate or event can be true, and those in which it can be false."""

    true: int
    false: int


def frequency_parameter(initiator: str) -> str:
    return f"[frequency] {initiator}"


def with_frequency_parameters(model: ModelT) -> ModelT:
    """So that all that use an initiator share its draw."""
    given = {frequency_parameter(n): x for n, x in model.initiators.items() if x is not None}
    return model.model_copy(update={"parameters": model.parameters | given}) if given else model


class Initiators:
    """Which of them each gate needs. This goes by the logic alone, and not by probabilities."""

    def __init__(self, model: Definitions) -> None:
        self.model = model
        self._bits = {name: 2 << index for index, name in enumerate(model.initiators)}
        self._every = every = (2 << len(self._bits)) - 1
        self._cases = {name: _Cases(bit, every ^ bit) for name, bit in self._bits.items()}
        self._beneath = dict(self._bits)
        if not self._bits:
            return
        for name in in_dependency_order({n: g.inputs for n, g in model.gates.items()})[0]:
            gate = model.gates[name]
            self._beneath[name] = reduce(or_, (self._beneath.get(x, 0) for x in gate.inputs), 0)
            self._cases[name] = self._of_gate(gate)

    def _of(self, name: str) -> _Cases:
        return self._cases.get(name) or _Cases(self._every, self._every)

    def _of_gate(self, gate: FaultTreeGate) -> _Cases:
        inputs, every = [*map(self._of, gate.inputs)], self._every
        if gate.type in ("or", "nor"):
            # A house event that is off adds no way of occurring.
            switch = self.model.house_events.get
            inputs = [x for x, n in zip(inputs, gate.inputs, strict=True) if switch(n, True)]
        if gate.type == "xor" or not inputs:
            return _Cases(reduce(or_, (each.true for each in inputs), 0) or every, every)
        needed = gate.min or (1 if gate.type in ("or", "nor") else len(inputs))
        true = _at_least(needed, [each.true for each in inputs], every)
        false = _at_least(len(inputs) - needed + 1, [each.false for each in inputs], every)
        return _Cases(false, true) if gate.type in ("not", "nand", "nor") else _Cases(true, false)

    def _named(self, bits: int) -> list[str]:
        return [name for name, bit in self._bits.items() if bits & bit]

    def gives_frequency(self, name: str) -> bool:
        return bool(self._beneath.get(name)) and not self._of(name).true & _NONE

    def is_mixed(self, name: str) -> bool:
        """Whether it has initiators beneath it, and can occur without one."""
        return bool(self._beneath.get(name)) and not self.gives_frequency(name)

    def problems(self) -> Iterator[Problem]:
        for name, gate in () if self.model.initiators_as_flags else self.model.gates.items():
            if gate.type != "and" and (gate.min or 1) < 2:
                continue
            needs = {self._of(x).true: x for x in gate.inputs if self.gives_frequency(x)}
            if len(needs := {bits: x for bits, x in needs.items() if bits}) > 1:
                first, second, *_ = needs.values()
                yield Problem(
                    f"gates.{name}",
                    f"The gate {name} needs two initiators at once, through {first} and {second}. "
                    "Frequencies cannot be multiplied. Make one of them a probability: that it "
                    "is already so when the other occurs.",
                )

    def expanded(self, name: str, target: Target) -> Target:
        """With a path for each initiator that can cause it. Withheld, if no result is sound."""
        beneath = reduce(or_, (self._beneath.get(x, 0) for x in target.formula_names()), 0)
        if not beneath or target.withheld:
            return target
        possible = [self._possible(path) for path in target.paths]
        cases = reduce(or_, possible)
        start = self.model.initiating_events.get(target.initiating_event or "")
        has_own = start is not None and start.frequency is not None
        if has_own and (self.model.initiators_as_flags or target.initiating_event in self._bits):
            return target
        names = self._named(beneath & cases)
        listed = ", ".join(self._named(beneath)[:8])
        if has_own:
            cause = f"It starts with a frequency, and has initiators beneath it too: {listed}."
        elif cases & _NONE and self.model.initiators_as_flags:
            return replace(target, idle_initiators=tuple(self._named(beneath)))
        elif cases & _NONE:
            cause = (
                f"{name} can occur with an initiator ({listed}) and without one, so it adds a "
                "frequency to a probability. Put an initiator in every way to it."
            )
        elif not names:
            cause = f"{name} needs two initiators at once, and no two occur together: {listed}."
        elif bare := [each for each in names if self.model.initiators[each] is None]:
            cause = f"These initiators have no frequency: {', '.join(bare[:8])}."
        else:
            return self._summed(target, names, possible)
        return replace(target, withheld=cause)

    def refuse_mixed(self, name: str) -> None:
        if self.is_mixed(name) and not self.model.initiators_as_flags:
            cause = self.expanded(name, top_target(name)).withheld
            raise InputError.at(f"gates.{name}", cause or "")

    def _possible(self, path: Path) -> int:
        cases = (self._of(name)[negated] for name, negated, _ in path.formulas)
        return reduce(and_, cases, self._every)

    def _summed(self, target: Target, names: list[str], possible: list[int]) -> Target:
        own = {name: _of("max", frequency_parameter(name), 0.0) for name in names}
        total, paths = _of("add", *own.values()), []
        for name in names:
            share: Expression = _of("ite", total, _of("div", own[name], total), 1 / len(names))
            factor = f"initiators.{name} of {' '.join(names)}", share
            for path, cases in zip(target.paths, possible, strict=True):
                if cases & self._bits[name]:
                    formulas = tuple((x, no, on | {(name, True)}) for x, no, on in path.formulas)
                    paths.append(Path(formulas, (*path.factors, factor), initiator=name))
        start = target.initiating_event or (names[0] if len(names) == 1 else None)
        return replace(target, paths=paths, frequency=total, initiating_event=start)


def top_target(name: str) -> Target:
    return Target([Path(((name, False, frozenset()),))])


def _at_least(needed: int, cases: list[int], every: int) -> int:
    if needed in (1, len(cases)):
        return reduce(or_ if needed == 1 else and_, cases)
    counts = [every] + [0] * max(needed, 0)
    for bits in cases:
        for k in range(len(counts) - 1, 0, -1):
            counts[k] |= counts[k - 1] & bits
    return counts[-1]
