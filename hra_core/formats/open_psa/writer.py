"""Write a model as one file, in the part of the format that SCRAM reads."""

import re
from collections import Counter
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from hra_core.errors import InputError
from hra_core.fault_trees.common_cause import event_name, write_out_common_cause
from hra_core.fault_trees.definitions import (
    CommonCauseGroup,
    EventTree,
    EventTreeBranch,
    EventTreeInstruction,
    FaultTreeGate,
    FaultTreeNote,
    NoteKind,
)
from hra_core.fault_trees.event_trees import branches_of
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of
from hra_core.fault_trees.values import Values, depends_on, uncertain_parameters, with_histograms
from hra_core.formats.open_psa import vocabulary
from hra_core.formats.open_psa.extras import extras_of
from hra_core.formats.open_psa.identifiers import Identifiers, is_identifier
from hra_core.notices import catalogue

_warning = catalogue(
    groups_written_out="These common cause groups are written out as ordinary events: {groups}.",
    exclusive_gates_lost="Open-PSA has no exclusive gates. Other tools will take the inputs of "
    "these as independent, and get another probability: {gates}.",
    exclusions_lost="Open-PSA has no exclusions. Other tools will take these as independent, and "
    "get another probability: {events}.",
    initiators_lost="Open-PSA has no frequencies in fault trees. Other tools will find no value "
    "for these: {initiators}.",
    withheld_lost="Other tools will solve the sequences that have no result here: {sequences}.",
    histograms_as_scram="These spreads are histograms, written as SCRAM reads them, with a weight "
    "for each bin. A tool that follows the specification will get other values: {names}.",
)

_GROUP_TAGS = {model: tag for tag, model in vocabulary.GROUP_MODELS.items()}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NO_NOTE = FaultTreeNote()


class OpenPsaFile(NamedTuple):
    content: bytes
    warnings: tuple[str, ...]
    """What the format cannot say, and what was done about it."""


def write_open_psa(model: FaultTreeModel) -> OpenPsaFile:
    values = Values(model)
    values.set_parameters({})
    explicit = tuple(group for group in model.common_cause if not _has_a_form(group, model, values))
    warnings = []
    if explicit:
        names = some_of(group.name or event_name(group.members) for group in explicit)
        warnings.append(_warning("groups_written_out", groups=names))
    if exclusive := [name for name, gate in model.gates.items() if gate.exclusive]:
        warnings.append(_warning("exclusive_gates_lost", gates=some_of(exclusive)))
    if excluded := {name for each in model.exclusions for name in each.events}:
        warnings.append(_warning("exclusions_lost", events=some_of(excluded)))
    if model.initiators:
        warnings.append(_warning("initiators_lost", initiators=some_of(model.initiators)))
    if withheld := [name for name, each in model.sequences.items() if each.withheld]:
        warnings.append(_warning("withheld_lost", sequences=some_of(withheld)))
    if tabulated := with_histograms(model):
        warnings.append(_warning("histograms_as_scram", names=some_of(tabulated)))
    root = _Writer(write_out_common_cause(model, explicit)).write()
    indent(root)
    text = f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'
    if bad := _NOT_XML.search(text):
        near = text[max(bad.start() - 30, 0) : bad.end()]
        raise InputError.at("notes", f"XML cannot hold the control character in {near!r}.")
    return OpenPsaFile(text.encode(), tuple(warnings))


def _has_a_form(group: CommonCauseGroup, model: FaultTreeModel, values: Values) -> bool:
    total = sum(float(values.of(factor)) for factor in group.factors)
    if group.model == "phi_factor" and abs(total - 1) > 1e-5:
        return False
    return group.model in _GROUP_TAGS and model.events[group.members[0]] is not None


class _Writer:
    def __init__(self, model: FaultTreeModel) -> None:
        self.model = model
        names = [*model.gates, *model.events, *model.house_events, *model.parameters]
        names += model.initiators
        names += [*model.initiating_events, *model.event_trees, *model.sequences]
        names += [group.name or "" for group in model.common_cause]
        for tree in model.event_trees.values():
            names += [*tree.functional_events, *tree.branches]
            for start in (tree.initial_state, *tree.branches.values()):
                names += [state for _, branch in branches_of(start, "") for state in branch.paths]
        self.public = set(names)
        self.identifiers = Identifiers(names + [name.rpartition(".")[2] for name in names])
        self.members = {member for group in model.common_cause for member in group.members}
        self.root = Element("opsa-mef")
        self.containers: dict[str, Element] = {}
        self.data = Element("model-data")
        self.mission_time = (
            None if model.mission_time is None else self.identifiers.fresh("mission-time")
        )

    def write(self) -> Element:
        model = self.model
        for name, start in model.initiating_events.items():
            element = SubElement(
                self.root, "define-initiating-event", name=self.identifiers.of(name)
            )
            reserved = {}
            if start.event_tree is not None:
                element.set("event-tree", self.identifiers.of(start.event_tree))
            if start.frequency is not None:
                reserved[vocabulary.FREQUENCY] = holder = self.identifiers.fresh(
                    f"{name}-frequency"
                )
                SubElement(self.data, "define-parameter", name=holder).append(
                    self.expression(start.frequency)
                )
            if start.gate is not None:
                SubElement(element, "event", name=self.reference("event", start.gate))
            _annotate(element, self.note("initiating_event", name), reserved)
        unwritten = dict.fromkeys(model.sequences)
        for index, (name, tree) in enumerate(model.event_trees.items(), 1):
            self.event_tree(name, tree, unwritten, index == len(model.event_trees))
        for name, gate in model.gates.items():
            reserved = (
                {vocabulary.EXCLUSIVE: "true"} if gate.exclusive and len(gate.inputs) > 1 else {}
            )
            self.define("gate", "event", name, reserved).append(self.formula(gate))
        for name, value in (model.events | dict.fromkeys(model.initiators)).items():
            if name not in self.members:
                self.define("basic-event", "event", name).extend(
                    [] if value is None else [self.expression(value)]
                )
        for name, on in model.house_events.items():
            self.define("house-event", "event", name).append(_constant(on))
        for name, value in model.parameters.items():
            self.define("parameter", "parameter", name).append(self.expression(value))
        for group in model.common_cause:
            self.group(group)
        reserved = {
            f"{vocabulary.CAVEAT}{index}": text for index, text in enumerate(model.caveats, 1)
        }
        if extras := extras_of(model):
            reserved[vocabulary.EXTRAS] = extras
        if with_histograms(model):
            reserved[vocabulary.OWN_HISTOGRAMS] = "true"
        if self.mission_time and model.mission_time is not None:
            reserved[vocabulary.MISSION_TIME] = self.mission_time
            SubElement(self.data, "define-parameter", name=self.mission_time).append(
                self.expression(model.mission_time)
            )
        title, note = next(iter(model.notes.get("model", {}).items()), ("", _NO_NOTE))
        if title:
            self.root.set("name", self.identifiers.of(title))
        reserved |= {
            vocabulary.ORIGINAL_NAME + new: old for old, new in self.identifiers.replaced.items()
        }
        _annotate(self.root, note, reserved)
        self.root.extend([self.data] if len(self.data) else [])
        return self.root

    def note(self, kind: NoteKind, name: str) -> FaultTreeNote:
        return self.model.notes.get(kind, {}).get(name, _NO_NOTE)

    def is_private(self, kind: NoteKind, name: str) -> bool:
        container, _, short = name.rpartition(".")
        return (
            container == self.note(kind, name).container
            and all(map(is_identifier, name.split(".")))
            # Otherwise it would hide the public one from its neighbours.
            and short not in self.public
            and not (kind == "event" and name in self.members)
        )

    def reference(self, kind: NoteKind, name: str) -> str:
        return name if self.is_private(kind, name) else self.identifiers.of(name)

    def container(self, path: str) -> Element:
        if path not in self.containers:
            outer, _, short = path.rpartition(".")
            parent, tag = (
                (self.container(outer), "define-component")
                if outer
                else (self.root, "define-fault-tree")
            )
            name = short if is_identifier(short) else self.identifiers.fresh(short)
            self.containers[path] = SubElement(parent, tag, name=name)
            _annotate(self.containers[path], self.note("fault_tree", path))
        return self.containers[path]

    def define(
        self, tag: str, kind: NoteKind, name: str, reserved: dict[str, str] | None = None
    ) -> Element:
        note = self.note(kind, name)
        # A gate made from a nested formula goes with the gate that held it.
        path = note.container or self.note(kind, name.partition("#")[0]).container
        parent = self.container(path or "Gates") if path or tag == "gate" else self.data
        element = SubElement(
            parent, f"define-{tag}", name=self.reference(kind, name).rpartition(".")[2]
        )
        if self.is_private(kind, name):
            element.set("role", "private")
        if note.unit and tag == "parameter":
            element.set("unit", note.unit)
        _annotate(element, note, reserved)
        return element

    def event(self, name: str) -> Element:
        model = self.model
        tag = (
            "gate"
            if name in model.gates
            else "house-event"
            if name in model.house_events
            else "basic-event"
        )
        return Element(tag, name=self.reference("event", name))

    def formula(self, gate: FaultTreeGate) -> Element:
        """SCRAM wants two or more distinct inputs, just two for xor, and a min from 2 to n - 1."""
        kind, names = str(gate.type), gate.inputs
        if gate.min is not None and gate.min in (1, len(names)):
            kind = "or" if gate.min == 1 else "and"
        if kind not in ("atleast", "xor"):
            names = tuple(dict.fromkeys(names))
        inputs, seen = [], Counter[str]()
        for name in names:
            inputs.append(
                _wrap("not", _wrap("not", self.event(name))) if seen[name] else self.event(name)
            )
            seen[name] += 1
        while kind == "xor" and len(inputs) > 2:
            pairs = [inputs[index : index + 2] for index in range(0, len(inputs), 2)]
            inputs = [_wrap("xor", *pair) if len(pair) == 2 else pair[0] for pair in pairs]
        if len(inputs) == 1:
            return _wrap("not", *inputs) if kind in ("not", "nand", "nor") else inputs[0]
        element = _wrap(kind, *inputs)
        if kind == "atleast":
            element.set("min", str(gate.min))
        return element

    def expression(self, expression: Expression) -> Element:
        if isinstance(expression, str):
            return Element("parameter", name=self.reference("parameter", expression))
        if not isinstance(expression, FaultTreeFunction):
            return Element("float", value=repr(expression))
        function = expression.function
        if function == "mission_time" and self.mission_time:
            return Element("parameter", name=self.mission_time)
        if function == "square_root_common":
            return self.expression(self.point_value(expression))
        arguments = [self.expression(argument) for argument in expression.arguments]
        if function == "histogram":
            arguments[1:] = [
                _wrap("bin", *arguments[at : at + 2]) for at in range(1, len(arguments), 2)
            ]
        elif function == "switch":
            arguments[:-1] = [
                _wrap("case", *arguments[at : at + 2]) for at in range(0, len(arguments) - 1, 2)
            ]
        elif len(arguments) == 1 and function in ("add", "sub", "mul", "div", "min", "max", "mean"):
            return arguments[0]
        return _wrap(vocabulary.FUNCTION_TAGS[function], *arguments)

    def point_value(self, expression: FaultTreeFunction) -> float:
        if depends_on(expression, uncertain_parameters(self.model)):
            raise InputError.at(
                "common_cause",
                "Open-PSA cannot express a square root group whose members have distributions. "
                "Give them point values, or use another model.",
            )
        values = Values(self.model)
        values.set_parameters({})
        return float(values.of(expression))

    def group(self, group: CommonCauseGroup) -> None:
        of = self.identifiers.of
        name = (
            of(group.name)
            if group.name
            else self.identifiers.fresh("-".join(("CCF", *group.members)))
        )
        note = self.note("common_cause", group.name or "")
        parent = self.container(note.container) if note.container else self.root
        element = SubElement(parent, "define-CCF-group", name=name, model=_GROUP_TAGS[group.model])
        notes = {
            vocabulary.MEMBER_NOTE + of(member): own.model_dump_json(exclude_defaults=True)
            for member in group.members
            if (own := self.note("event", member)).label or own.attributes
        }
        _annotate(element, note, notes)
        element.append(_wrap("members", *map(self.event, group.members)))
        element.append(
            _wrap("distribution", self.expression(self.model.events[group.members[0]] or 0.0))
        )
        factors = SubElement(element, "factors")
        for level, factor in enumerate(group.factors, len(group.members) - len(group.factors) + 1):
            SubElement(factors, "factor", level=str(level)).append(self.expression(factor))

    def event_tree(
        self, name: str, tree: EventTree, unwritten: dict[str, None], is_last: bool
    ) -> None:
        """A sequence is defined in the first tree that reaches it, or else in the last."""
        of = self.identifiers.of
        element = SubElement(self.root, "define-event-tree", name=of(name))
        _annotate(element, self.note("event_tree", name))
        for asked in tree.functional_events:
            child = SubElement(element, "define-functional-event", name=of(asked))
            _annotate(child, self.note("functional_event", f"{name}.{asked}"))
        starts = (tree.initial_state, *tree.branches.values())
        reached = {branch.sequence for start in starts for _, branch in branches_of(start, "")}
        for key in [each for each in unwritten if is_last or each in reached]:
            del unwritten[key]
            sequence = self.model.sequences[key]
            child = SubElement(element, "define-sequence", name=of(key))
            _annotate(child, self.note("sequence", key))
            self.instructions(child, sequence.instructions)
            if sequence.event_tree is not None:
                SubElement(child, "event-tree", name=of(sequence.event_tree))
        for key, branch in tree.branches.items():
            child = SubElement(element, "define-branch", name=of(key))
            _annotate(child, self.note("branch", f"{name}.{key}"))
            self.branch(child, branch)
        self.branch(SubElement(element, "initial-state"), tree.initial_state)

    def branch(self, parent: Element, branch: EventTreeBranch) -> None:
        of = self.identifiers.of
        self.instructions(parent, branch.instructions)
        if branch.sequence is not None:
            SubElement(parent, "sequence", name=of(branch.sequence))
        elif branch.branch is not None:
            SubElement(parent, "branch", name=of(branch.branch))
        elif branch.functional_event is not None:
            fork = SubElement(parent, "fork", {"functional-event": of(branch.functional_event)})
            for state, path in branch.paths.items():
                self.branch(SubElement(fork, "path", state=of(state)), path)

    def instructions(self, parent: Element, instructions: tuple[EventTreeInstruction, ...]) -> None:
        for step in instructions:
            if step.formula is not None:
                parent.append(_wrap("collect-formula", self.event(step.formula)))
            if step.negated is not None:
                parent.append(_wrap("collect-formula", _wrap("not", self.event(step.negated))))
            if step.probability is not None:
                parent.append(_wrap("collect-expression", self.expression(step.probability)))
            for name, on in (step.house_events or {}).items():
                SubElement(parent, "set-house-event", name=self.reference("event", name)).append(
                    _constant(on)
                )


def _wrap(tag: str, *children: Element) -> Element:
    element = Element(tag)
    element.extend(children)
    return element


def _constant(value: bool) -> Element:
    return Element("constant", value=str(value).lower())


def _annotate(
    element: Element, note: FaultTreeNote, reserved: dict[str, str] | None = None
) -> None:
    attributes = [
        Element("attribute", each.model_dump(exclude_none=True)) for each in note.attributes
    ]
    attributes += [
        Element("attribute", name=name, value=value) for name, value in (reserved or {}).items()
    ]
    if attributes:
        element.insert(0, _wrap("attributes", *attributes))
    if note.label:
        element.insert(0, label := Element("label"))
        label.text = note.label
