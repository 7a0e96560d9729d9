"""Read one or more files as one model."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hra_core.collector import collector_paused
from hra_core.errors import InputError, Problem
from hra_core.fault_trees import definitions as core
from hra_core.fault_trees.event_trees import branches_of
from hra_core.fault_trees.expressions import Expression
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of
from hra_core.fault_trees.values import with_histograms
from hra_core.formats.open_psa import vocabulary
from hra_core.formats.open_psa.definitions import Definition, Definitions
from hra_core.formats.open_psa.elements import Element, parse
from hra_core.formats.open_psa.event_trees import EventTreeReader
from hra_core.formats.open_psa.expressions import read_only_expression
from hra_core.formats.open_psa.extras import add_extras
from hra_core.formats.open_psa.formulas import FormulaReader, read_boolean
from hra_core.formats.open_psa.groups import read_group


@collector_paused()
def read_open_psa(
    files: Mapping[str, bytes], *, mission_time: float | None = None
) -> FaultTreeModel:
    """`files` holds each file's content by the name to use in messages. The time is in hours.

    Raises InputError with every problem, by file and line.
    """
    roots = []
    unreadable: list[Problem] = []
    for name, content in files.items():
        try:
            roots.append(parse(content, name))
        except InputError as error:
            unreadable += error.problems
    if unreadable:
        raise InputError(unreadable)
    definitions = Definitions()
    definitions.read_files(roots)
    reader = _Reader(definitions)
    data = reader.read()
    definitions.check_form(roots)
    reader.add_undefined_events()
    if extras := definitions.reserved.get(vocabulary.EXTRAS):
        try:
            add_extras(data, extras)
        except InputError as error:
            definitions.refuse(roots[0], f"The attribute {vocabulary.EXTRAS} is damaged: {error}")
    if mission_time is not None:
        data["mission_time"] = mission_time
    found: list[tuple[Element | None, str]] = list(definitions.problems)
    try:
        model = FaultTreeModel.read(data)
    except InputError as error:
        found += [definitions.located(problem) for problem in error.problems]
    if not found:
        return with_doubts(model, vocabulary.OWN_HISTOGRAMS in definitions.reserved)
    order = {name: index for index, name in enumerate(files)}
    found.sort(key=lambda each: (order[each[0].file], each[0].line) if each[0] else (-1, 0))
    problems = (Problem(at.place if at else ", ".join(files), cause) for at, cause in found)
    raise InputError(dict.fromkeys(problems))


def read_part(content: bytes) -> tuple[core.Definitions, dict[str, str]]:
    """What a piece of a file defines, and the kind of each thing that it only uses.

    Raises InputError, with no useful place.
    """
    definitions, roots = Definitions(), [parse(content, "")]
    definitions.read_files(roots)
    reader = _Reader(definitions, is_part=True)
    data = reader.read()
    definitions.check_form(roots)
    if definitions.problems:
        raise InputError(Problem("", cause) for _, cause in definitions.problems)
    return core.Definitions.read(data), reader.formulas.undefined


def with_doubts(model: FaultTreeModel, own_histograms: bool = False) -> FaultTreeModel:
    """What a file can say correctly, and yet be misread."""
    update: dict[str, Any] = {}
    if not own_histograms and (names := with_histograms(model)):
        text = (
            "A histogram is read as SCRAM reads it: each bin has an upper bound and a weight. The "
            f"format's specification takes the second figure as the bin's value: {some_of(names)}."
        )
        update["caveats"] = tuple(dict.fromkeys((*model.caveats, text)))
    linked = {each.event_tree for each in model.sequences.values()}
    for name, tree in model.event_trees.items():
        starts = (tree.initial_state, *tree.branches.values())
        branches = [branch for start in starts for _, branch in branches_of(start, "")]
        ends = {x.sequence: model.sequences[x.sequence] for x in branches if x.sequence}
        says_more = any(x.instructions or x.event_tree for x in ends.values()) or name in linked
        if len(ends) > 1 and not says_more and not any(x.instructions for x in branches):
            why = {
                "withheld": f"The forks of {name} have no formulas or probabilities, so every "
                "sequence would come out as certain."
            }
            withheld = {key: end.model_copy(update=why) for key, end in ends.items()}
            update["sequences"] = update.get("sequences", model.sequences) | withheld
    return model.model_copy(update=update) if update else model


class _Reader:
    def __init__(self, definitions: Definitions, is_part: bool = False) -> None:
        self.definitions, self.formulas = definitions, FormulaReader(definitions, is_part)
        self.events: dict[str, Expression | None] = {}
        self.parameters: dict[str, Expression] = {}
        self.caveats = [
            text for key, text in definitions.reserved.items() if key.startswith(vocabulary.CAVEAT)
        ]

    def each(self, tag: str, field: str) -> list[Definition]:
        found = [each for each in self.definitions.all if each.tag == f"define-{tag}"]
        self.definitions.places.update({f"{field}.{each.name}": each.element for each in found})
        return found

    def expression(self, definition: Definition) -> Expression:
        return read_only_expression(
            self.definitions, definition.element, definition.body, definition.container
        )

    def read(self) -> dict[str, Any]:
        definitions = self.definitions
        for each in self.each("parameter", "parameters"):
            self.parameters[each.name] = self.expression(each)
        for each in self.each("basic-event", "events"):
            self.events[each.name] = self.expression(each) if each.body else None
        self.house_events()
        for each in self.each("gate", "gates"):
            self.gate(each)
        groups: list[dict[str, Any]] = []
        for each in self.each("CCF-group", "groups"):
            if group := read_group(self.formulas, each, self.events, self.caveats):
                definitions.places[f"common_cause[{len(groups)}]"] = each.element
                groups.append(group)
        trees = self.each("event-tree", "event_trees")
        reader = EventTreeReader(self.formulas, trees)
        event_trees = {each.name: tree for each in trees if (tree := reader.read(each))}
        starts = {
            each.name: self.initiating_event(each)
            for each in self.each("initiating-event", "initiating_events")
        }
        mission_time = self.parameters.pop(
            definitions.reserved.get(vocabulary.MISSION_TIME, ""), None
        )
        return {
            "gates": self.formulas.gates,
            "events": self.events,
            "house_events": self.formulas.house_events,
            "parameters": self.parameters,
            "mission_time": mission_time,
            "common_cause": groups,
            "initiating_events": starts,
            "event_trees": event_trees,
            "sequences": reader.sequences,
            "notes": definitions.notes,
            "caveats": self.caveats,
        }

    def add_undefined_events(self) -> None:
        """Some tools supply their values from elsewhere."""
        if names := self.formulas.undefined:
            self.events |= dict.fromkeys(names)
            self.caveats.append(
                f"These events are used but not defined, so they have no value: {some_of(names)}."
            )

    def house_events(self) -> None:
        unset = []
        for each in self.each("house-event", "house_events"):
            value = False
            if not each.body:
                unset.append(each.name)
            elif len(each.body) == 1 and each.body[0].tag in ("constant", "bool"):
                value = read_boolean(self.definitions, each.body[0])
            else:
                self.definitions.unsupported(
                    each.body[-1], "in a house event, which takes one <constant>"
                )
            self.formulas.house_events[each.name] = value
        if unset:
            self.caveats.append(
                f"These house events have no value, so they are false: {some_of(unset)}."
            )

    def gate(self, gate: Definition) -> None:
        if len(gate.body) != 1:
            self.definitions.refuse(
                gate.element, f"The gate {gate.name} needs one formula, and has {len(gate.body)}."
            )
            self.formulas.house_events[gate.name] = False
            return
        self.formulas.define(gate.name, gate.body[0], gate.container)
        if vocabulary.EXCLUSIVE in gate.reserved:
            self.formulas.gates[gate.name]["exclusive"] = True

    def initiating_event(self, event: Definition) -> dict[str, Any]:
        definitions, frequency, gate = self.definitions, None, None
        if [child.tag for child in event.body] == ["frequency"]:
            event = replace(event, body=event.body[0].children)
            if not event.body:
                definitions.refuse(event.element, "<frequency> is empty.")
        elif [child.tag for child in event.body] in (["gate"], ["event"]):
            gate, event = self.formulas.reference(event.body[0], ""), replace(event, body=[])
        if holder := event.reserved.get(vocabulary.FREQUENCY):
            if (frequency := self.parameters.pop(holder, None)) is None:
                definitions.refuse(event.element, f"The parameter {holder!r} is not defined.")
        elif [child.tag for child in event.body] == ["basic-event"]:
            name = self.formulas.reference(event.body[0], "")
            if (frequency := self.events.get(name)) is None:
                definitions.refuse(event.element, f"{name} has no value to give as the frequency.")
        elif event.body:
            frequency = self.expression(event)
        tree = event.element.attributes.get("event-tree", "").strip()
        if not tree:
            self.caveats.append(f"The initiating event {event.name} has no event tree.")
        return {
            "event_tree": definitions.original(tree) or None,
            "frequency": frequency,
            "gate": gate,
        }
