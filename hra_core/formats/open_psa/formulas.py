"""Boolean formulas, as named gates. One nested in the gate G becomes a gate named G#1, G#2, …"""

from collections import Counter
from typing import Any

from hra_core.formats.open_psa.definitions import Definitions
from hra_core.formats.open_psa.elements import Element

REFERENCES = frozenset(("event", "gate", "basic-event", "house-event"))
_PLAIN = frozenset(("and", "or", "not", "nand", "nor", "xor"))


def read_boolean(definitions: Definitions, element: Element) -> bool:
    value = element.attributes.get("value", "").strip().lower()
    if value not in ("true", "false", "1", "0") or element.children:
        definitions.refuse(
            element, f"<{element.tag}> needs just a value of true or false, not {value!r}."
        )
    return value in ("true", "1")


def read_whole(definitions: Definitions, element: Element, attribute: str) -> int:
    value = element.attributes.get(attribute, "").strip().removeprefix("+")
    if value.isascii() and value.isdigit() and len(value) < 10:
        return int(value)
    definitions.refuse(
        element, f"The {attribute} of <{element.tag}> must be a whole number, not {value!r:.40}."
    )
    return 1


class FormulaReader:
    def __init__(self, definitions: Definitions, is_part: bool = False) -> None:
        """A part of a file may refer to anything. A whole one may only lack basic events."""
        self.definitions, self._is_part = definitions, is_part
        self.undefined: dict[str, str] = {}
        """By name, the kind that each is used as."""
        self.gates: dict[str, dict[str, Any]] = {}
        self.house_events: dict[str, bool] = {}
        self._counts: Counter[str] = Counter()
        self._pending: list[tuple[str, Element]] = []

    def define(self, name: str, formula: Element, container: str) -> None:
        self._pending.append((name, formula))
        self._finish(name, container)

    def name_of(self, formula: Element, owner: str) -> str:
        """The name of a gate or event that is this formula."""
        name = self._input(formula, owner, "")
        self._finish(owner, "")
        return name

    def reference(self, element: Element, container: str, kind: str | None = None) -> str:
        written = self.definitions.required(element)
        kind = kind or element.attributes.get("type", element.tag)
        found = self.definitions.find("event", written, container)
        for child in element.children if element.tag in REFERENCES else ():
            self.definitions.unsupported(child, f"in <{element.tag}>")
        if found is None and written and (self._is_part or kind in ("event", "basic-event")):
            if self.undefined.setdefault(written, kind) == "event":
                self.undefined[written] = kind
            self.definitions.places.setdefault(f"events.{written}", element)
            return written
        if found is None:
            self.definitions.refuse(
                element, f"The {kind.replace('-', ' ')} {written!r} is not defined."
            )
            # A stand-in, so that the other checks can run without repeating this one.
            self.house_events[stand_in := f"{written}#undefined"] = False
            return stand_in
        if kind != "event" and found.tag != f"define-{kind}":
            self.definitions.refuse(
                element,
                f"{written} is used as a {kind}, but is a {found.tag.removeprefix('define-')} "
                f"({found.element.place}).",
            )
        return found.name

    def constant(self, value: bool) -> str:
        self.house_events[name := f"#{str(value).lower()}"] = value
        return name

    def _input(self, formula: Element, owner: str, container: str) -> str:
        if formula.tag in REFERENCES:
            return self.reference(formula, container)
        if formula.tag == "constant":
            return self.constant(read_boolean(self.definitions, formula))
        self._pending.append((name := self._new_name(owner, formula), formula))
        return name

    def _new_name(self, owner: str, formula: Element) -> str:
        while True:
            self._counts[owner] += 1
            name = f"{owner}#{self._counts[owner]}"
            if name not in self.definitions.taken:
                self.definitions.places[f"gates.{name}"] = formula
                return name

    def _finish(self, owner: str, container: str) -> None:
        while self._pending:
            name, formula = self._pending.pop()
            if formula.tag in REFERENCES or formula.tag == "constant":
                self.gates[name] = {
                    "type": "or",
                    "inputs": (self._input(formula, owner, container),),
                }
                continue
            inputs = tuple([self._input(child, owner, container) for child in formula.children])
            self.gates[name] = self._gate(formula, inputs, owner)

    def _gate(self, formula: Element, inputs: tuple[str, ...], owner: str) -> dict[str, Any]:
        def nested(gate: dict[str, Any]) -> str:
            self.gates[name := self._new_name(owner, formula)] = gate
            return name

        def at_least(vote: int) -> dict[str, Any]:
            if vote:
                return {"type": "atleast", "min": vote, "inputs": inputs}
            return {"type": "or", "inputs": (self.constant(True), *inputs)}

        tag, definitions = formula.tag, self.definitions
        if tag in _PLAIN:
            return {"type": tag, "inputs": inputs}
        if tag == "atleast":
            return at_least(read_whole(definitions, formula, "min"))
        if tag == "cardinality":
            least, most = (read_whole(definitions, formula, each) for each in ("min", "max"))
            if least > most:
                definitions.refuse(
                    formula, f"The min of <cardinality>, {least}, is above its max, {most}."
                )
            if most >= len(inputs):
                return at_least(least)
            not_more = nested({"type": "not", "inputs": (nested(at_least(most + 1)),)})
            return {"type": "and", "inputs": (nested(at_least(least)), not_more)}
        if tag not in ("iff", "imply"):
            definitions.unsupported(formula, "in a formula")
        elif len(inputs) != 2:
            definitions.refuse(
                formula, f"<{tag}> is supported with two inputs, and has {len(inputs)}."
            )
        else:
            first_not = nested({"type": "not", "inputs": inputs[:1]})
            return {"type": "xor" if tag == "iff" else "or", "inputs": (first_not, inputs[1])}
        return {"type": "or", "inputs": (self.constant(False), *inputs)}
