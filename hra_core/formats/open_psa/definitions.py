"""The first pass over the files: what is defined, under which name, and where."""

from collections.abc import Sequence
from dataclasses import dataclass

from hra_core.errors import Problem
from hra_core.fault_trees.definitions import FaultTreeAttribute, FaultTreeNote, NoteKind
from hra_core.formats.open_psa import vocabulary
from hra_core.formats.open_psa.elements import Element

_DEEPEST_COMPONENT = 100
_KINDS: dict[str, NoteKind] = {
    "define-gate": "event",
    "define-basic-event": "event",
    "define-house-event": "event",
    "define-parameter": "parameter",
    "define-CCF-group": "common_cause",
    "define-initiating-event": "initiating_event",
    "define-event-tree": "event_tree",
}
_ATTRIBUTES = {
    "define-gate": {"name", "role"},
    "define-basic-event": {"name", "role"},
    "define-house-event": {"name", "role"},
    "define-component": {"name", "role"},
    "define-parameter": {"name", "role", "unit"},
    "define-CCF-group": {"name", "role", "model"},
    "define-initiating-event": {"name", "event-tree"},
    "event": {"name", "type"},
    "atleast": {"min"},
    "cardinality": {"min", "max"},
    "parameter": {"name", "unit"},
    "system-mission-time": {"unit"},
    "factor": {"level"},
    "fork": {"functional-event"},
    "path": {"state"},
    "set-house-event": {"name", "direction"},
    "attribute": {"name", "value", "type"},
    "float": {"value"},
    "int": {"value"},
    "bool": {"value"},
    "constant": {"value"},
}
_NAME_ONLY = {"name"}


@dataclass(slots=True)
class Definition:
    name: str
    """In the model: a private one's starts with its container."""
    tag: str
    element: Element
    container: str
    body: list[Element]
    """Its children, apart from the label and attributes."""
    reserved: dict[str, str]


class Definitions:
    def __init__(self) -> None:
        self.problems: list[tuple[Element, str]] = []
        self.all: list[Definition] = []
        self.notes: dict[NoteKind, dict[str, FaultTreeNote]] = {}
        self.places: dict[str, Element] = {}
        """Where each field of the model came from."""
        self.reserved: dict[str, str] = {}
        self.taken: dict[str, Definition] = {}
        """Gates and events, by their names in the model."""
        self.members: list[tuple[Element, str, bool]] = []
        self._index: dict[tuple[str, str], Definition] = {}
        self._unsupported: set[Element] = set()
        self._files: set[str] = set()
        self._container_notes: dict[str, FaultTreeNote] = {}

    def refuse(self, element: Element, cause: str) -> None:
        self.problems.append((element, cause))

    def unsupported(self, element: Element, where: str = "here") -> None:
        self._unsupported.add(element)
        hint = " Give all the files together instead." if element.tag == "include" else ""
        self.refuse(element, f"<{element.tag}> is not supported {where}.{hint}")

    def required(self, element: Element, attribute: str = "name") -> str:
        value = element.attributes.get(attribute, "").strip()
        if not value:
            self.refuse(element, f"<{element.tag}> needs a {attribute}.")
        return value

    def original(self, identifier: str) -> str:
        return self.reserved.get(vocabulary.ORIGINAL_NAME + identifier, identifier)

    def find(self, kind: str, reference: str, container: str = "") -> Definition | None:
        """The nearest definition, looking outward from the container."""
        while container:
            if found := self._index.get((kind, f"{container}.{reference}")):
                return found
            container = container.rpartition(".")[0]
        return self._index.get((kind, reference))

    def read_files(self, roots: Sequence[Element]) -> None:
        self._files = {_file_name(root.file) for root in roots}
        for root in roots:
            if root.tag in ("define-event-tree", "define-fault-tree", "model-data"):
                self._read_container([root], "", False)
                continue
            if root.tag not in ("opsa-mef", "open-psa"):
                self.refuse(root, _not_a_model(root))
                self._unsupported.add(root)
                continue
            body, reserved = self.annotations(root, "model", root.attributes.get("name", ""))
            self.reserved |= reserved
            self._read_container(body, "", False)
        # A group defines its members, unless the file has done that too.
        for element, container, private in self.members:
            if not self.find("event", self.required(element), container):
                self._define("event", "define-basic-event", element, container, private)

    def annotations(
        self, element: Element, kind: NoteKind | None, name: str, container: str = ""
    ) -> tuple[list[Element], dict[str, str]]:
        """Keep an element's label and attributes. Returns the other children and our own."""
        body, reserved, labels, attributes = [], {}, [], []
        for child in element.children:
            if child.tag == "label":
                labels.append(" ".join(child.text.split()))
                for inner in child.children:
                    self.unsupported(inner, "in a label")
            elif child.tag != "attributes":
                body.append(child)
                continue
            for each in child.children if child.tag == "attributes" else ():
                if each.tag != "attribute":
                    self.unsupported(each, "among attributes")
                    continue
                key, value = self.required(each), each.attributes.get("value", "")
                if key.startswith(vocabulary.RESERVED):
                    reserved[key] = value
                else:
                    attributes.append(
                        FaultTreeAttribute(name=key, value=value, type=each.attributes.get("type"))
                    )
        label, unit = " ".join(labels) or None, element.attributes.get("unit")
        if kind and (label or attributes or unit or (kind == "model" and name)):
            note = FaultTreeNote(
                label=label, attributes=tuple(attributes), container=container or None, unit=unit
            )
            self.notes.setdefault(kind, {})[name] = note
        elif kind and container:
            if container not in self._container_notes:
                self._container_notes[container] = FaultTreeNote(container=container)
            self.notes.setdefault(kind, {})[name] = self._container_notes[container]
        return body, reserved

    def check_form(self, roots: list[Element]) -> None:
        """Text and XML attributes that nothing would read are refused, since they may be meant."""
        pending = list(roots)
        while pending:
            if (element := pending.pop()) in self._unsupported:
                continue
            pending += element.children
            if element.text and element.tag != "label":
                self.refuse(
                    element, f"<{element.tag}> holds the text {element.text.strip()[:40]!r}."
                )
            allowed = _ATTRIBUTES.get(element.tag, _NAME_ONLY)
            if not allowed.issuperset(element.attributes):
                for key in sorted(element.attributes.keys() - allowed):
                    if ":" not in key and key != "xmlns":
                        self.refuse(
                            element, f"The attribute {key} of <{element.tag}> is not supported."
                        )

    def _read_container(self, body: list[Element], container: str, private: bool) -> None:
        for element in body:
            tag, role = element.tag, element.attributes.get("role")
            if role not in (None, "public", "private"):
                self.refuse(element, f"A role is public or private, not {role!r}.")
            hidden = private if role is None else role == "private"
            if tag in _KINDS or tag == "define-rule":
                defined = self._define(_KINDS.get(tag), tag, element, container, hidden)
                for child in defined.body if tag == "define-CCF-group" else ():
                    if child.tag == "members":
                        self.members += [(each, container, hidden) for each in child.children]
            elif (
                tag == "model-data"
                and not any(each.tag == tag for each in element.children)
                and not container
            ):
                self._read_container(element.children, "", False)
            elif tag == ("define-component" if container else "define-fault-tree"):
                path = f"{container}.{self.required(element)}".lstrip(".")
                if path.count(".") > _DEEPEST_COMPONENT:
                    self.refuse(
                        element,
                        f"Components are nested deeper than the limit of {_DEEPEST_COMPONENT}.",
                    )
                else:
                    self._read_container(
                        self.annotations(element, "fault_tree", path)[0], path, hidden
                    )
            elif tag == "include" and _included(element) in self._files - {
                _file_name(element.file)
            }:
                self._unsupported.add(element)
            else:
                self.unsupported(element)

    def _define(
        self, kind: NoteKind | None, tag: str, element: Element, container: str, private: bool
    ) -> Definition:
        identifier = self.required(element)
        path = f"{container}.{identifier}" if container else identifier
        name = self.original(path if private else identifier)
        body, reserved = self.annotations(element, kind, name, container)
        definition = Definition(name, tag, element, container, body, reserved)
        keys = [(kind or "rule", each) for each in ([path] if private else [path, identifier])]
        earlier = self._index.get(keys[0]) or self._index.get(keys[-1])
        if (
            kind == "event"
            and not earlier
            and self.taken.setdefault(name, definition) is not definition
        ):
            earlier = self.taken[name]
        if earlier:
            is_repeat = (
                (earlier.name, earlier.container) == (name, container)
                and earlier.element.file != element.file
                and earlier.element.says_the_same_as(element)
            )
            if not is_repeat:
                self.refuse(element, f"{name} is defined twice: also at {earlier.element.place}.")
        else:
            self._index.update(dict.fromkeys(keys, definition))
            self.all.append(definition)
        return definition

    def located(self, problem: Problem) -> tuple[Element | None, str]:
        """The element that a problem of the model came from."""
        place = problem.place
        while place and place not in self.places:
            place = place[: max(place.rfind("."), place.rfind("["), 0)]
        return self.places.get(place), problem.cause


def _file_name(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2]


def _included(element: Element) -> str:
    return _file_name(element.attributes.get("href") or element.attributes.get("file", ""))


def _not_a_model(root: Element) -> str:
    if root.tag != "scram":
        return f"An Open-PSA file starts with <opsa-mef>, not <{root.tag}>."
    listed = [x.text.strip() for part in root.children for x in part.children if x.tag == "file"]
    return (
        f"This is a project file of SCRAM. Give the files that it lists: {', '.join(listed):.500}."
    )
