"""The parts of fault trees and event trees, and their data."""

import math
from contextlib import suppress
from typing import Annotated, Literal

from pydantic import Field

from hra_core.fault_trees.expressions import Expression
from hra_core.inputs import Flag, Input, Number, Whole

GateType = Literal["and", "or", "atleast", "not", "nand", "nor", "xor"]
CommonCauseModel = Literal[
    "basic_parameter",
    "beta_factor",
    "mgl",
    "alpha_factor",
    "alpha_factor_staggered",
    "phi_factor",
    "square_root",
]
NoteKind = Literal[
    "model",
    "fault_tree",
    "event",
    "parameter",
    "common_cause",
    "exclusion",
    "initiating_event",
    "event_tree",
    "functional_event",
    "branch",
    "sequence",
]
END_STATE, STORED_FIGURE = "end-state", "stored-figure"
"""Attributes: of a sequence, and of a sequence or gate whose file holds a result for it."""
HARMLESS = "OK"
"""The end state that is left out of totals, headlines and rankings."""


class FaultTreeGate(Input):
    type: GateType = Field(description="`xor` is true when an odd number of its inputs are.")
    inputs: tuple[str, ...] = Field(description="Names of gates, basic events or house events.")
    min: Whole | None = Field(default=None, description="How many inputs an `atleast` gate needs.")
    exclusive: Flag = Field(
        default=False, description="For `or`: the inputs never occur together, so they add up."
    )


class CommonCauseGroup(Input):
    model: CommonCauseModel
    members: tuple[str, ...] = Field(description="Basic events, each with its total probability.")
    factors: tuple[Expression, ...] = Field(
        default=(), description="The model's factors, from the fewest members to the most."
    )
    name: str | None = None


class Exclusion(Input):
    events: tuple[str, ...] = Field(
        description="Basic events of which no two occur together. Each keeps its probability."
    )
    name: str | None = None


class Caution(Input):
    text: str
    events: tuple[str, ...] = Field(description="It is a warning of each result that uses one.")


class EventTreeInstruction(Input):
    """One thing that happens along a path. Give one field."""

    formula: str | None = Field(default=None, description="A gate or event that occurs.")
    negated: str | None = Field(default=None, description="A gate or event that does not occur.")
    probability: Expression | None = Field(default=None, description="A factor of the path.")
    house_events: dict[str, Flag] | None = Field(
        default=None,
        description="New values, for the formulas that follow on this path. A basic event or an "
        "initiator can be set too.",
    )


class EventTreeBranch(Input):
    """Instructions, and then a fork, a sequence or a named branch."""

    instructions: tuple[EventTreeInstruction, ...] = ()
    functional_event: str | None = Field(default=None, description="What the fork asks.")
    paths: "dict[str, EventTreeBranch]" = Field(
        default={}, description="The fork's paths, by state."
    )
    sequence: str | None = Field(default=None, description="The sequence in which the path ends.")
    branch: str | None = Field(default=None, description="The named branch that continues it.")


class EventTree(Input):
    initial_state: EventTreeBranch
    functional_events: tuple[str, ...] = Field(default=(), description="From left to right.")
    branches: dict[str, EventTreeBranch] = Field(default={}, description="Named branches.")


class EventTreeSequence(Input):
    instructions: tuple[EventTreeInstruction, ...] = ()
    event_tree: str | None = Field(default=None, description="A linked tree that continues it.")
    withheld: str | None = Field(default=None, description="Why it must be given no result.")


class InitiatingEvent(Input):
    event_tree: str | None = None
    frequency: Expression | None = None
    gate: str | None = Field(
        default=None,
        description="A gate that is the event. It is solved together with each sequence, and "
        "without a `frequency` its own value counts as one.",
    )


class FaultTreeAttribute(Input):
    name: str
    value: str
    type: str | None = None


class FaultTreeNote(Input):
    """What a file says about a thing, beyond what is computed with."""

    label: str | None = None
    attributes: tuple[FaultTreeAttribute, ...] = ()
    container: str | None = Field(
        default=None, description="The fault tree, and any components, that define it: `FT.pumps`."
    )
    unit: str | None = Field(default=None, description="A parameter's unit. It is not converted.")

    def attribute(self, name: str) -> str | None:
        return next((each.value for each in self.attributes if each.name == name), None)

    def figure(self, name: str) -> float | None:
        """An attribute, if it is a number."""
        with suppress(ValueError):
            if math.isfinite(value := float(self.attribute(name) or "")):
                return value
        return None


class Definitions(Input):
    """All that a model holds, before `checks` has looked at how it hangs together."""

    gates: dict[str, FaultTreeGate] = {}
    events: dict[str, Expression | None] = Field(
        default={},
        description="Each basic event's probability: a number, a parameter's name or a function. "
        "With null, cut sets are still found.",
    )
    house_events: dict[str, Flag] = {}
    initiators: dict[str, Expression | None] = Field(
        default={}, description="Events that have a frequency per year. No two occur together."
    )
    initiators_as_flags: Flag = Field(
        default=False,
        description="As in CAFTA: a top that can occur without an initiator is solved with none "
        "of them, and is no mistake.",
    )
    parameters: dict[str, Expression] = Field(
        default={}, description="Named values. All that use one share its draw in each sample."
    )
    mission_time: Annotated[Number, Field(ge=0)] | None = Field(
        default=None, description="In hours. If it is needed and not given: 8760, with a warning."
    )
    common_cause: tuple[CommonCauseGroup, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    tops: tuple[str, ...] = Field(default=(), description="Solved by default, with any sequences.")
    initiating_events: dict[str, InitiatingEvent] = {}
    event_trees: dict[str, EventTree] = {}
    sequences: dict[str, EventTreeSequence] = {}
    notes: dict[NoteKind, dict[str, FaultTreeNote]] = Field(
        default={}, description="Labels and attributes, by kind and name. Gates are under `event`."
    )
    caveats: tuple[str, ...] = Field(default=(), description="Repeated in each result's warnings.")
    cautions: tuple[Caution, ...] = ()

    def node_names(self) -> set[str]:
        """All that a gate can have as an input."""
        return {*self.gates, *self.events, *self.house_events, *self.initiators}

    def top_gates(self) -> list[str]:
        """The gates that no other gate uses."""
        used = {name for gate in self.gates.values() for name in gate.inputs}
        return [name for name in self.gates if name not in used]

    def names_under(self, *names: str) -> set[str]:
        """These, and every gate and event beneath them."""
        found, pending = set(names), list(names)
        while pending:
            if gate := self.gates.get(pending.pop()):
                pending += (fresh := set(gate.inputs) - found)
                found |= fresh
        return found
