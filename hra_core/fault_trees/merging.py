"""Several models as one. What is the same all the way down is kept once; the rest is renamed."""

from collections.abc import Hashable, Mapping
from itertools import count
from typing import Any

from hra_core.errors import InputError
from hra_core.fault_trees.definitions import (
    Definitions,
    EventTreeBranch,
    EventTreeInstruction,
    NoteKind,
)
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.fault_trees.event_trees import instructions_of
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction
from hra_core.fault_trees.values import parameter_order

_NODES = ("gates", "events", "house_events")
_OF_TREES: dict[str, NoteKind] = {
    "event_trees": "event_tree",
    "sequences": "sequence",
    "initiating_events": "initiating_event",
}


class Merger:
    """For models without initiators or exclusions. Only gates that an event tree uses are kept."""

    def __init__(self) -> None:
        self.differing: set[str] = set()
        """The gates and events that have more than one version."""
        self.has_left_out = False
        self._data: dict[str, Any] = {x: {} for x in (*_NODES, *_OF_TREES, "parameters", "notes")}
        self._data |= {"common_cause": [], "caveats": [], "mission_time": None}
        self._known: dict[Hashable, str] = {}
        self._taken: set[tuple[NoteKind, str]] = set()

    def merged(self) -> dict[str, Any]:
        """For `FaultTreeModel.read`."""
        return self._data | {"caveats": list(dict.fromkeys(self._data["caveats"]))}

    def add(self, model: Definitions) -> None:
        data, self._model = self._data, model
        self._tag = next(iter(model.event_trees), "other")
        self._names: dict[str, str] = {}
        self._parameters: dict[str, str] = {}
        if model.mission_time is not None:
            if data["mission_time"] not in (None, model.mission_time):
                raise InputError.at(self._tag, "Its mission time is not that of the other files.")
            data["mission_time"] = model.mission_time
        data["caveats"] += model.caveats
        for name in parameter_order(model)[0]:
            value = self._value(model.parameters[name])
            self._parameters[name] = self._put("parameters", "parameter", name, value, value)
        self._events()
        order, loops = in_dependency_order(
            {n: x.inputs for n, x in model.gates.items()}, _asked(model)
        )
        if loops:
            raise InputError.at(f"gates.{loops[0][0]}", "There is a loop.")
        self.has_left_out |= len(order) < len(model.gates)
        for name in order:
            gate = model.gates[name]
            inputs = tuple(map(self._names.__getitem__, gate.inputs))
            key = gate.type, gate.min, gate.exclusive, inputs
            if (known := self._known.get(("gates", name, key))) is None:
                known = self._put(
                    "gates", "event", name, key, gate.model_copy(update={"inputs": inputs})
                )
            self._names[name] = known
        self._event_trees()
        for kind in ("model", "fault_tree"):
            data["notes"][kind] = model.notes.get(kind, {}) | data["notes"].get(kind, {})

    def _fresh(self, kind: NoteKind, name: str, form: str) -> str:
        """The name's note goes with it."""
        others = (form.format(name=name, tag=self._tag, number=n) for n in count(2))
        new = name if (kind, name) not in self._taken else f"{name}@{self._tag}"
        if (kind, new) in self._taken or (new != name and "{tag}" not in form):
            new = next(each for each in others if (kind, each) not in self._taken)
        self._taken.add((kind, new))
        self._note(kind, name, new)
        return new

    def _note(self, kind: NoteKind, name: str, new: str) -> None:
        if note := self._model.notes.get(kind, {}).get(name):
            self._data["notes"].setdefault(kind, {})[new] = note

    def _put(self, field: str, kind: NoteKind, name: str, key: Hashable, value: Any) -> str:
        if (field, name, key) not in self._known:
            new = self._known[field, name, key] = self._fresh(kind, name, "{name}@{tag}-{number}")
            self._data[field][new] = value
            self.differing.update([name] * (new != name and kind == "event"))
        return self._known[field, name, key]

    def _value(self, value: Expression | None) -> Any:
        if isinstance(value, FaultTreeFunction):
            return FaultTreeFunction.of(value.function, *map(self._value, value.arguments))
        return self._parameters.get(value, value) if isinstance(value, str) else value

    def _events(self) -> None:
        model, notes = self._model, self._model.notes.get("event", {})
        groups = [
            group.model_copy(update={"factors": tuple(map(self._value, group.factors))})
            for group in model.common_cause
        ]
        # A group's members stay together: if one differs, all do.
        within = {
            name: (group, *(self._value(model.events[each]) for each in group.members))
            for group in groups
            for name in group.members
        }
        for name, value in model.events.items():
            value, label = self._value(value), name in notes and notes[name].label
            key = value, label, within.get(name)
            self._names[name] = self._put("events", "event", name, key, value)
        for name, on in model.house_events.items():
            self._names[name] = self._put("house_events", "event", name, on, on)
        for group in groups:
            members = tuple(self._names[name] for name in group.members)
            if members not in self._known:
                new = group.name and self._fresh(
                    "common_cause", group.name, "{name}@{tag}-{number}"
                )
                self._known[members] = new or ""
                self._data["common_cause"].append(
                    group.model_copy(update={"members": members, "name": new})
                )

    def _event_trees(self) -> None:
        """A model's trees, sequences and initiating events stay together."""
        same = {field: {name: name for name in getattr(self._model, field)} for field in _OF_TREES}
        if (key := repr(self._renamed(same))) in self._known:
            return
        self._known[key] = self._tag
        new = {
            field: {name: self._fresh(kind, name, "{name} ({number})") for name in same[field]}
            for field, kind in _OF_TREES.items()
        }
        for field, found in self._renamed(new).items():
            self._data[field] |= found
        for name, tree in self._model.event_trees.items():
            own = new["event_trees"][name]
            for part in tree.functional_events:
                self._note("functional_event", f"{name}.{part}", f"{own}.{part}")
            for part in tree.branches:
                self._note("branch", f"{name}.{part}", f"{own}.{part}")

    def _renamed(self, new: Mapping[str, Mapping[str, str]]) -> dict[str, dict[str, Any]]:
        model, trees, ends = self._model, new["event_trees"], new["sequences"]

        def branch(old: EventTreeBranch) -> dict[str, Any]:
            return {
                "instructions": [*map(self._step, old.instructions)],
                "functional_event": old.functional_event,
                "paths": {state: branch(path) for state, path in old.paths.items()},
                "sequence": ends.get(old.sequence or "", old.sequence),
                "branch": old.branch,
            }

        return {
            "event_trees": {
                trees[name]: {
                    "initial_state": branch(tree.initial_state),
                    "functional_events": tree.functional_events,
                    "branches": {key: branch(each) for key, each in tree.branches.items()},
                }
                for name, tree in model.event_trees.items()
            },
            "sequences": {
                ends[name]: {
                    "instructions": [*map(self._step, each.instructions)],
                    "event_tree": trees.get(each.event_tree or "", each.event_tree),
                    "withheld": each.withheld,
                }
                for name, each in model.sequences.items()
            },
            "initiating_events": {
                new["initiating_events"][name]: {
                    "event_tree": trees.get(each.event_tree or "", each.event_tree),
                    "frequency": self._value(each.frequency),
                    "gate": self._names.get(each.gate or ""),
                }
                for name, each in model.initiating_events.items()
            },
        }

    def _step(self, step: EventTreeInstruction) -> dict[str, Any]:
        if step.house_events is not None:
            return {"house_events": {self._names[n]: on for n, on in step.house_events.items()}}
        if step.probability is not None:
            return {"probability": self._value(step.probability)}
        return {
            "formula" if step.formula else "negated": self._names[
                step.formula or step.negated or ""
            ]
        }


def _asked(model: Definitions) -> list[str]:
    names = [step.formula or step.negated for step in instructions_of(model)]
    return [x for x in (*names, *(each.gate for each in model.initiating_events.values())) if x]
