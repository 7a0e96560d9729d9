"""FTL: each tree's gates, which are its own, under names that hold in the whole model."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from hra_core.errors import InputError
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.formats.mard.project import Project, Section
from hra_core.formats.plain_text.lines import MOST_NODES, Line

_TYPES = {"AND": "and", "OR": "or", "NAND": "nand", "NOR": "nor", "TBL": "or"}
_VOTE = re.compile(r"([0-9]{1,6})/([0-9]{1,6})")


@dataclass
class _Gate:
    line: Line
    type: str
    inputs: list[str]


@dataclass
class _Tree:
    heading: Line
    gates: dict[str, _Gate] = field(default_factory=dict)
    transfers: dict[str, Line] = field(default_factory=dict)


class Logic:
    def __init__(self, project: Project) -> None:
        self.project, self.faults = project, project.faults
        self.gates: dict[str, dict[str, Any]] = {}
        self.leaves: dict[str, Line] = {}
        """The events, with where each is first used."""
        self.written: dict[str, str] = {}
        """Each gate's name in its file."""
        self._trees: dict[str, _Tree] = {}
        for section in project.sections("FTL"):
            self._read(section)
        self.tops = {name for name, tree in self._trees.items() if name in tree.gates}
        self._join()

    def _read(self, section: Section) -> None:
        name, tree, last = section.names[0], _Tree(section.heading), None
        if not name or name in self._trees:
            cause = f"The tree {name:.60} is defined twice." if name else "The heading has no tree."
            self.faults.add(section.heading, cause)
        self._trees[name] = tree
        for line in section.rows:
            gate, kind, *inputs = [*line.text.upper().split(), ""]
            inputs = inputs[:-1]
            if kind == "TRAN" and not inputs:
                tree.transfers[gate] = line
            elif kind == "CONT" and last:
                last.inputs += inputs
            elif kind not in _TYPES and not _VOTE.fullmatch(kind):
                cause = f"The gate {gate:.60} has the unknown type {kind[:20]!r}. "
                self.faults.add(line, f"{cause}Use AND, OR, NAND, NOR, k/n or TRAN.")
            else:
                last = _Gate(line, kind, inputs)
                earlier = tree.gates.setdefault(gate, last)
                if (earlier.type, earlier.inputs) != (kind, inputs):
                    self.faults.add(line, f"The gate {gate:.60} is defined twice in {name:.60}.")
        if len(section.rows) > MOST_NODES:
            cause = f"There are more gates than the limit of {MOST_NODES:,}."
            raise InputError.at(section.heading.place, cause)
        if tree.gates and name not in tree.gates:
            if name != "TREE":
                self.faults.add(section.heading, f"No gate has the name of its tree, {name:.60}.")
            self.project.caveats.append(
                f"{section.heading.file} seems to be written by CAFTA, whose MAR-D files may have "
                "lost logic. Its .ftp file is safer."
            )

    def _join(self) -> None:
        """Gates of one name are one gate if all that is beneath them is the same too."""
        shapes: dict[object, int] = {}
        shapes_by_name: dict[str, set[int]] = defaultdict(set)
        for tree in self._trees.values():
            own: dict[str, int] = {}
            uses = {n: [x.removeprefix("/") for x in g.inputs] for n, g in tree.gates.items()}
            for name in in_dependency_order(uses)[0]:
                gate = tree.gates[name]
                key = gate.type, *gate.inputs, *map(own.get, uses[name])
                own[name] = shapes.setdefault(key, len(shapes))
                shapes_by_name[name].add(own[name])
                for each in uses[name]:
                    if each not in tree.gates and each not in self.tops:
                        self.leaves.setdefault(each, gate.line)
            for name, line in tree.transfers.items():
                if name not in self._trees and name not in tree.gates:
                    self.faults.add(line, f"This transfers to {name:.60}, which is not a tree.")
        private = {name for name, found in shapes_by_name.items() if len(found) > 1}
        private |= self.tops | self.leaves.keys()
        for title, tree in self._trees.items():
            names = {n: f"{title}.{n}" if n in private and n != title else n for n in tree.gates}
            for name, gate in tree.gates.items():
                self._define(names[name], gate, names)
                self.written[names[name]] = name

    def _define(self, name: str, gate: _Gate, names: dict[str, str]) -> None:
        inputs = []
        for each in gate.inputs:
            plain = names.get(each.removeprefix("/"), each.removeprefix("/"))
            inputs.append(f"/{plain}" if each.startswith("/") else plain)
            if each.startswith("/"):
                self.gates[inputs[-1]] = {"type": "not", "inputs": [plain]}
                self.project.places[f"gates./{plain}"] = gate.line
        self.gates[name] = {"type": _TYPES.get(gate.type, "atleast"), "inputs": inputs}
        self.project.places[f"gates.{name}"] = gate.line
        if vote := _VOTE.fullmatch(gate.type):
            self.gates[name]["min"] = int(vote[1])
            if int(vote[2]) != len(inputs):
                cause = f"The gate {name:.60} is {gate.type}, but has {len(inputs)} inputs."
                self.faults.add(gate.line, cause)

    def leave_out(self, ignored: Collection[str]) -> None:
        """Take these events out of their gates, and any gate that is left with no input."""
        gone = set(ignored)
        for name in in_dependency_order({n: g["inputs"] for n, g in self.gates.items()})[0]:
            gate, line = self.gates[name], self.project.places[f"gates.{name}"]
            if gone.isdisjoint(gate["inputs"]):
                continue
            gate["inputs"] = [each for each in gate["inputs"] if each not in gone]
            if not gate["inputs"] and name not in self.tops:
                gone.add(name)
                del self.gates[name]
            elif not gate["inputs"] or "min" in gate:
                self.faults.add(
                    line, f"What {name:.60} means without its ignored inputs is unknown."
                )
            else:
                self.project.caution(f"Ignored events were taken out of the gate {name}.", name)
