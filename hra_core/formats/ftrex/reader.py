"""Gates, then the tops under PROCESS and the values under IMPORT."""

import math
import re
from typing import Any

from hra_core.errors import InputError
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of
from hra_core.formats.model_reading import ModelReading
from hra_core.formats.plain_text.lines import MOST_NODES, Faults, Line, lines_of

KEYWORDS = ("ENDTREE", "PROCESS", "IMPORT", "LIMIT", "*XEQ")
NO_VALUE = -1.0
_VOTE = re.compile(r"[0-9]{1,6}")


def read_ftp(file: str, content: bytes, events: FaultTreeModel | None = None) -> ModelReading:
    """`events` is CAFTA's list of them. It gives labels, and the values that the file lacks."""
    reader = _Reader(file)
    reader.read(lines_of(file, content))
    return reader.reading(events or FaultTreeModel())


class _Reader:
    def __init__(self, file: str) -> None:
        self.file, self.faults = file, Faults()
        self.gates: dict[str, tuple[str, list[str]]] = {}
        self.values: dict[str, float | None] = {}
        self.initiators: set[str] = set()
        self.tops: dict[str, Line] = {}
        self.places: dict[str, Line] = {}
        self._inputs: list[str] | None = None

    def read(self, lines: list[Line]) -> None:
        part = ""
        for line in lines:
            words = line.text.partition(";")[0].split()
            if not words or words[0].startswith("**"):
                continue
            # Among the gates, any other keyword is a name.
            if (first := words[0].upper()) in (KEYWORDS if part else KEYWORDS[:1]):
                part, words = first, words[1:]
            if not part:
                self.gate(line, words)
            elif part == "PROCESS":
                self.tops |= dict.fromkeys(words, line)
            elif part == "IMPORT" and words:
                self.value(line, words)
            elif words and not (part == first == "LIMIT" and len(words) == 1):
                self.faults.add(line, f"{words[0][:40]!r} has no meaning after {part}.")
            if len(self.gates) + len(self.values) > MOST_NODES:
                cause = f"There are more gates and events than the limit of {MOST_NODES:,}."
                raise InputError.at(line.place, cause)
        last = lines[-1] if lines else Line(self.file, 1, "")
        if not part:
            self.faults.add(last, "The gates do not end in ENDTREE. The file may be cut short.")
        elif not self.gates:
            self.faults.add(last, "The file has no gates.")

    def gate(self, line: Line, words: list[str]) -> None:
        kind = words[1] if len(words) > 1 else ""
        is_indented = line.text[0].isspace()
        # An event may be named 2, so an indented line goes on with the gate above.
        starts = kind in ("+", "*") or (
            _VOTE.fullmatch(kind) and not (is_indented and self._inputs is not None)
        )
        if starts:
            name, self._inputs = words[0], words[2:]
            if name in self.gates:
                first = self.places[f"gates.{name}"].number
                self.faults.add(
                    line, f"The gate {name:.60} is defined twice: also on line {first}."
                )
            self.gates[name], self.places[f"gates.{name}"] = (kind, self._inputs), line
            words = self._inputs
        elif self._inputs is None or not (is_indented or re.match(r"-?\w", kind or "x")):
            self.faults.add(line, "A gate is a name, then +, * or a whole number, then its inputs.")
            return
        else:
            self._inputs += words
        if odd := [word for word in words if not re.match(r"-?[^-+*]", word)]:
            self.faults.add(line, f"{odd[0][:40]!r} is not the name of an input.")

    def value(self, line: Line, words: list[str]) -> None:
        if len(words) < 2 or [word.upper() for word in words[2:]] not in ([], ["I"]):
            self.faults.add(line, "A row of IMPORT is a value, a name, and I for an initiator.")
            return
        name = words[1]
        value = self.faults.number(line, words[0], f"The value of {name:.60}")
        value = None if value == NO_VALUE else value
        if self.values.setdefault(name, value) != value:
            self.faults.add(line, f"{name:.60} has another value on an earlier line.")
        self.initiators.update([name] * (len(words) > 2))
        self.places[f"events.{name}"] = self.places[f"initiators.{name}"] = line

    def reading(self, listed: FaultTreeModel) -> ModelReading:
        gates = self._gates()
        used = dict.fromkeys(name for gate in gates.values() for name in gate["inputs"])
        known, differing = listed.events | listed.initiators, []
        data: dict[str, Any] = {"gates": gates, "events": {}, "initiators": {}}
        for name in (x for x in dict.fromkeys([*used, *self.values]) if x not in gates):
            own, other = self.values.get(name), known.get(name)
            if own is not None and isinstance(other, float):
                differing += [name] * (not math.isclose(own, other, rel_tol=1e-3))
            is_initiator = name in (self.initiators if name in self.values else listed.initiators)
            data["initiators" if is_initiator else "events"][name] = other if own is None else own
        defined = {*gates, *data["events"], *data["initiators"]}
        for name in self.tops.keys() - defined:
            self.faults.add(self.tops[name], f"The top {name:.60} is not defined.")
        notes = {n: x for n, x in listed.notes.get("event", {}).items() if n in defined}
        data |= {"tops": [*self.tops], "notes": {"event": notes} if notes else {}}
        data["initiators_as_flags"] = bool(data["initiators"])
        if differing:
            data["caveats"] = [
                f"The list of events has other values than {self.file}, whose own are used, for "
                f"{some_of(differing)}."
            ]
        reading = ModelReading(self.faults.model(data, self.places, self.file), "FTREX")
        if bare := [
            name for name in used if name not in gates and data["events"].get(name, 0) is None
        ]:
            reading.remarks.append(
                f"These events have no value, so the tops that use them have none: {some_of(bare)}."
                + " Give CAFTA's list of basic events with the file." * (not known)
            )
        return reading

    def _gates(self) -> dict[str, Any]:
        gates: dict[str, Any] = {}
        for name, (kind, inputs) in self.gates.items():
            gates[name] = {"type": {"+": "or", "*": "and"}.get(kind, "atleast"), "inputs": inputs}
            if kind.isdigit():
                gates[name]["min"] = int(kind)
        for name, (_kind, inputs) in self.gates.items():
            for each in inputs:
                if each.startswith("-") and each not in gates:
                    gates[each] = {"type": "not", "inputs": [each[1:]]}
                    self.places[f"gates.{each}"] = self.places[f"gates.{name}"]
        return gates
