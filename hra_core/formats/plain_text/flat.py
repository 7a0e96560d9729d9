"""A model as the text formats can hold it: plain gates, numbers and short names."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np

from hra_core.errors import InputError
from hra_core.fault_trees.common_cause import write_out_common_cause
from hra_core.fault_trees.definitions import Exclusion, FaultTreeGate
from hra_core.fault_trees.exclusions import Exclusions
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of
from hra_core.fault_trees.values import Values
from hra_core.notices import catalogue

LONGEST_ROW = 255

_warning = catalogue(
    not_tried="This file follows the published format, but has not been tried in {tool}.",
    groups_as_events="Common cause groups are written out as ordinary events.",
    event_trees_left_out="Event trees are left out. Open-PSA holds those.",
    names_changed="Names that the format does not allow were changed: {names}.",
    exclusions_as_gates="The format has no exclusions, so these events are written as gates that "
    "give the same results: {names}.",
)


class WrittenModel(NamedTuple):
    content: bytes
    warnings: tuple[str, ...]
    """What the format cannot say, and what was done about it."""
    renamed: dict[str, str]
    """The written name of each gate and event that could not keep its own."""


class HandedBack(NamedTuple):
    """A basic event's value, to load into the model that it came from."""

    name: str
    mean: float
    error_factor: float | None = None
    """Of a lognormal."""
    beta: float | None = None
    """The second parameter of a beta distribution."""


class Gate(NamedTuple):
    needed: int
    inputs: list[tuple[str, bool]]
    """Each with whether it is negated."""


@dataclass
class Flat:
    model: FaultTreeModel
    """With its common cause groups written out."""
    gates: dict[str, Gate] = field(default_factory=dict)
    values: dict[str, float | None] = field(default_factory=dict)
    """Of basic events and initiators."""
    exclusions: list[Exclusion] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def tops(self) -> list[str]:
        model = self.model
        return list(
            dict.fromkeys([*(x for x in model.tops if x in model.gates), *model.top_gates()])
        )

    def label(self, name: str) -> str:
        note = self.model.notes.get("event", {}).get(name)
        return plain_words(note.label or "") if note else ""

    def fresh(self, stem: str) -> str:
        taken = (self.gates, self.values, self.model.gates, self.model.house_events)
        names = (f"{stem}-{number}" for number in count(1))
        return next(name for name in names if not any(name in each for each in taken))

    def write_exclusions_as_gates(self) -> None:
        """With the variables that the solver itself uses."""
        model, changed = self.model.model_copy(update={"exclusions": self.exclusions}), []
        names, exclusions = list(model.events), Exclusions(model)
        p = np.array([self.values[name] for name in names], float)
        own = exclusions.of_variables(p, 1 - p, capped=False)[0].tolist()
        for event, earlier in exclusions.earlier.items():
            if earlier:
                changed.append(name := names[event])
                self.values[variable := self.fresh(name)] = (
                    None if np.isnan(own[event]) else own[event]
                )
                del self.values[name]
                inputs = [(variable, False), *((names[each], True) for each in earlier)]
                self.gates[name] = Gate(len(inputs), inputs)
        if changed:
            self.warnings.append(_warning("exclusions_as_gates", names=some_of(changed)))

    def short_names(
        self, longest: int, allowed: str, reserved: Iterable[str] = ()
    ) -> dict[str, str]:
        """For every gate and event. `allowed` lists characters beside letters and digits."""
        names, barred = [*self.gates, *self.values, *self.model.house_events], set(reserved)
        fits = re.compile(f"[A-Z0-9_][A-Z0-9{re.escape(allowed)}]{{0,{longest - 1}}}").fullmatch
        found = {name: name for name in names if fits(name) and name not in barred}
        taken, numbers = {*found, *barred}, count(1)
        for name in [each for each in names if each not in found]:
            stem = re.sub(r"[^A-Z0-9_]+", "-", name.upper()).strip("-") or "X"
            short = stem[:longest]
            while short in taken:
                ending = f"-{next(numbers)}"
                short = stem[: longest - len(ending)] + ending
            found[name] = short
            taken.add(short)
        if changed := [
            f"{name} to {short}" for name, short in found.items() if name.upper() != short
        ]:
            self.warnings.append(_warning("names_changed", names=some_of(changed)))
        return found


def not_tried(tool: str) -> str:
    return _warning("not_tried", tool=tool)


def flatten(given: FaultTreeModel, tool: str) -> Flat:
    if not given.gates:
        raise InputError.at("gates", "There is no fault tree to write.")
    model = write_out_common_cause(given)
    flat = Flat(model, exclusions=[*model.exclusions], warnings=[not_tried(tool)])
    flat.warnings += [_warning("groups_as_events")] * bool(given.common_cause)
    flat.warnings += [_warning("event_trees_left_out")] * bool(given.event_trees)
    values = Values(model)
    values.set_parameters({})
    for name, value in (model.events | model.initiators).items():
        flat.values[name] = None if value is None else float(values.of(value))
    for name, gate in model.gates.items():
        if gate.exclusive and len(gate.inputs) > 1:
            if not all(each in model.events for each in gate.inputs):
                cause = f"{tool} cannot add up the inputs of {name}, since some are gates."
                raise InputError.at(f"gates.{name}", cause)
            flat.exclusions.append(Exclusion(events=gate.inputs))
        flat.gates[name] = _odd(flat, name, gate) if gate.type == "xor" else _plain(gate)
    return flat


def _plain(gate: FaultTreeGate) -> Gate:
    inputs = [(name, gate.type in ("not", "nand", "nor")) for name in gate.inputs]
    return Gate(gate.min or (len(inputs) if gate.type in ("and", "nor") else 1), inputs)


def _odd(flat: Flat, name: str, gate: FaultTreeGate) -> Gate:
    def add(needed: int, *inputs: tuple[str, bool]) -> tuple[str, bool]:
        flat.gates[new := flat.fresh(name)] = Gate(needed, list(inputs))
        return new, False

    so_far = gate.inputs[0]
    for each in gate.inputs[1:]:
        halves = (add(2, (so_far, first), (each, not first)) for first in (False, True))
        so_far = add(1, *halves)[0]
    return Gate(1, [(so_far, False)])


def plain_words(text: str) -> str:
    return " ".join(re.sub(r"[^ -~]", "?", " ".join(text.split())).replace(",", ";").split())[:120]


def figure(value: float) -> str:
    """With as many digits as it takes to read back the same, but for the noise of arithmetic."""
    texts = (f"{value:.{digits}E}" for digits in range(3, 17))
    return next(text for text in texts if math.isclose(float(text), value, rel_tol=1e-15))


def rows(start: str, going_on: str, words: Iterable[str]) -> Iterator[str]:
    row = start
    for word in words:
        if len(row) + 1 + len(word) >= LONGEST_ROW:
            yield row
            row = going_on
        row += f" {word}"
    yield row


def as_file(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")


def require_plain_names(values: Iterable[HandedBack], tool: str) -> None:
    """A changed name would not meet its event in the plant's model."""
    for each in values:
        if not re.fullmatch(r"(?![-/*^])[!-~]{1,60}", each.name) or {*",;="} & {*each.name}:
            cause = f"{tool} cannot hold this name. Rename it as it is in the plant's model."
            raise InputError.at(each.name, cause)
