"""The gates, events and common cause groups in the rows of some tables, as one model."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, get_args

from hra_core.errors import InputError
from hra_core.fault_trees.definitions import CommonCauseModel, GateType
from hra_core.fault_trees.expressions import Expression
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.formats.gates.cafta import CaftaRows, cafta_roles
from hra_core.formats.gates.event_values import EventValues
from hra_core.formats.gates.name_lists import read_name, read_names
from hra_core.formats.sheets.cells import Dated, Row
from hra_core.formats.tables.report import Fault
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import (
    is_summary,
    key,
    looks_like_date,
    name_key,
    one_line,
    quoted,
    some,
    unknown,
    wordings,
)
from hra_core.numbers import plain_digits

# How each type is written in an export. Reading takes these and more.
TYPE_NAMES = {
    **{name: name.upper() for name in get_args(GateType)},
    "atleast": "At least",
    "sum": "Sum",
    "event": "Basic event",
    "house": "House event",
    "initiator": "Initiator",
    "exclusion": "Never together",
    "parameter": "Parameter",
    "mission_time": "Mission time",
    **{name: f"Common cause: {name.replace('_', ' ')}" for name in get_args(CommonCauseModel)},
}
_TYPES = (
    {key(words): name for name, words in TYPE_NAMES.items()}
    | {key(name): name for name in get_args(CommonCauseModel)}
    | wordings(
        {
            "and": "und,et",
            "or": "oder,ou",
            "atleast": "atleast,vote,voting,koon,k/n,k of n,k out of n,combination,majority",
            "xor": "exclusive or",
            "event": "basic,event,be,undeveloped,undeveloped event,primary event,leaf,hfe",
            "house": "house,flag,switch",
            "initiator": "initiating event,ie",
            "exclusion": "exclusion,mutually exclusive,mutex",
        }
    )
)
_ANY_GATE = ("gate", "top", "top event", "intermediate", "intermediate event")
_SIGNS = {"+": "or", "*": "and", "&": "and", "|": "or", "≥1": "or", ">=1": "or"}
_GATES, _GROUPS = (*get_args(GateType), "sum"), get_args(CommonCauseModel)
_VOTE = re.compile(
    r"(?:(?:at ?least|vote|voting) ?)?(\d{1,4})(?: ?(?:oo|of|out of)? ?(?<=\D)(\d{1,4}))?"
)


@dataclass(slots=True)
class _Entry:
    name: str
    table: Table
    row: Row
    type: str = ""
    needed: int | None = None
    out_of: int | None = None
    inputs: list[str] = field(default_factory=list)
    value: Any = None
    label: str = ""
    tree: str = ""

    def refuse(self, role: str, cause: str) -> None:
        self.table.refuse(self.row.number, self.table.column(role), cause)


def holds_logic(cells: Sequence[str], mostly: bool) -> bool:
    """Whether any of these cells, or most, name a type of gate."""
    count = sum(_TYPES.get(key(cell).removesuffix(" gate")) in _GATES for cell in cells)
    return count > (len(cells) // 2 if mostly else 0)


class GateRows:
    def __init__(self, tables: Sequence[Table]) -> None:
        self.tables, self.report = tables, tables[0].report
        self.entries: dict[tuple[str, str], _Entry] = {}
        """By namespace and name: parameters and groups have names of their own."""
        self.links: list[tuple[_Entry, Table, Row]] = []
        self._cafta = {id(table): CaftaRows(table) for table in tables if cafta_roles(table)}

    def read(self) -> FaultTreeModel | None:
        for table in self.tables:
            at, values, previous = table.columns_by_role(), EventValues(table), None
            for row in table.rows:
                previous = self._take(table, at, values, row, previous)
        self._link()
        return self._model() if self.report.is_clear else None

    def _take(
        self, table: Table, at: Any, values: EventValues, row: Row, previous: _Entry | None
    ) -> _Entry | None:
        cell = row.at(at["name"])
        name = read_name(cell)
        # The title of the next table is this one's last row.
        following = self.tables[self.tables.index(table) + 1 :] if row is table.rows[-1] else ()
        if following and following[0].title == name == one_line("".join(row.cells)):
            return None
        if not name:
            others = (row.at(at[role]) for role in at if role not in ("inputs", "name"))
            if previous and not any(others):  # A gate's inputs, one beneath the other.
                self.links.append((previous, table, row))
            else:
                table.refuse(row.number, at["name"], "This row has no name.")
            return previous
        if isinstance(cell, Dated):
            table.refuse(
                row.number, at["name"], f"{quoted(cell)} is a date. Type the name as text."
            )
        new = _Entry(name, table, row, label=row.at(at["label"]), tree=row.at(at["tree"]))
        self._type(new, row.at(at["type"]), row.at(at["min"]))
        cafta = self._cafta.get(id(table))
        is_yearly = cafta.is_initiator(row) if cafta else row.at(at["frequency"]).strip("-–")
        if is_yearly and not new.type and not row.at(at["inputs"]):
            new.type = "initiator"
        new.value = None if cafta and cafta.has_no_value(row) else values.of(row, new.type)
        space = (
            new.type
            if new.type in ("parameter", "mission_time", "exclusion")
            else "group" * (new.type in _GROUPS)
        )
        entry = self.entries.setdefault((space, "" if space == "mission_time" else name), new)
        for part, role in (
            (("type", "type"), ("needed", "min"), ("value", "probability"))
            if entry is not new
            else ()
        ):
            ours, theirs = getattr(new, part), getattr(entry, part)
            if ours not in ("", None) and theirs not in ("", None, ours):
                first = entry.table.place(entry.row.number).lower()
                new.refuse(role, f"{quoted(name)} is defined otherwise in {first}.")
            elif theirs in ("", None):
                setattr(entry, part, ours)
        entry.label, entry.tree = entry.label or new.label, entry.tree or new.tree
        self.links.append((entry, table, row))
        return entry

    def _type(self, entry: _Entry, cell: str, needed: str) -> None:
        words = re.sub(r" gate$|^gate ", "", key(cell))
        if isinstance(cell, Dated) or looks_like_date(cell):
            cause = "is a date. A spreadsheet makes one of 2/3, so write 2oo3 or “2 of 3”."
            entry.refuse("type", f"{quoted(cell)} {cause}")
        elif cell in _SIGNS or words in _TYPES:
            entry.type = _SIGNS.get(cell) or _TYPES[words]
        elif (vote := _VOTE.fullmatch(words)) and not re.fullmatch(r"[-\d.,]+", cell):
            entry.type, entry.needed = "atleast", int(vote[1])
            entry.out_of = int(vote[2]) if vote[2] else None
        elif cell and words not in _ANY_GATE:
            entry.refuse("type", unknown(cell, "a type of gate or event", TYPE_NAMES.values()))
        if needed and needed != "-":
            found = re.fullmatch(r"(\d{1,6})(?:[.,]0+)?", plain_digits(needed))
            if not found or entry.needed not in (None, int(found[1])):
                entry.refuse(
                    "min", f"{quoted(needed)} is not the whole number that the gate needs."
                )
            elif int(found[1]) or entry.type == "atleast":
                entry.needed = int(found[1])

    def _link(self) -> None:
        nodes = {name: entry for (space, name), entry in self.entries.items() if not space}
        spellings: dict[str, list[str]] = {}
        for name in nodes:
            spellings.setdefault(name_key(name), []).append(name)

        def resolved(name: str) -> str:
            alike = [] if name in nodes else spellings.get(name_key(name), [])
            if len(alike) == 1 and len(self.report.notes) < 50:
                self.report.note(f"{quoted(name)} was read as {quoted(alike[0])}.")
            return alike[0] if len(alike) == 1 else name

        undefined: dict[str, tuple[Table, int, int]] = {}
        columns = {id(t): (t.columns("inputs"), t.column("parent")) for t in self.tables}
        for entry, table, row in self.links:
            inputs, parent = columns[id(table)]
            for column in inputs:
                for name in map(resolved, read_names(row.at(column), spellings)):
                    entry.inputs.append(name)
                    if name not in nodes:
                        undefined.setdefault(name, (table, row.number, column))
        for entry, table, row in self.links:
            parent = columns[id(table)][1]
            for name in map(resolved, read_names(row.at(parent), spellings)):
                if name not in nodes:
                    table.refuse(row.number, parent, self._unknown(name, nodes))
                elif not (table.columns("inputs") and entry.name in nodes[name].inputs):
                    nodes[name].inputs.append(entry.name)
        if undefined:
            self._settle(undefined, nodes)

    def _settle(
        self, undefined: dict[str, tuple[Table, int, int]], nodes: dict[str, _Entry]
    ) -> None:
        table, number, column = next(iter(undefined.values()))
        # Beside rows of events, an input without one is more likely a slip.
        only_gates = all(entry.inputs for entry in nodes.values())
        answer = only_gates or self.report.ask(
            "undefined",
            table.place(number, column),
            f"These inputs have no row of their own: {some(map(quoted, undefined))}. Correct them, "
            "or say that they are basic events.",
            {"events": "They are basic events, without a probability"},
        )
        for name, (table, number, column) in undefined.items():
            if answer:
                self.entries["", name] = _Entry(name, table, Row(number, []), "event")
            else:
                table.refuse(number, column, self._unknown(name, nodes))

    def _unknown(self, name: str, nodes: dict[str, _Entry]) -> str:
        """Looking for a near name is slow, so only the first few get one."""
        near = islice(nodes, 2000 if len(self.report.faults) < 20 else 0)
        return unknown(name, "the name of any row", near).partition(" The choices")[0]

    def _model(self) -> FaultTreeModel | None:
        data: dict[str, Any] = {
            name: {} for name in ("gates", "events", "house_events", "parameters", "notes")
        }
        data |= {"initiators": {}, "common_cause": [], "exclusions": []}
        places: dict[str, tuple[_Entry, str]] = {}
        used = {name for entry in self.entries.values() for name in entry.inputs}
        for entry in self.entries.values():
            if not (entry.type or entry.inputs or entry.name in used) and is_summary(entry.name):
                self.report.note(f"Row {entry.row.number} is a summary, and was left out.")
                continue
            entry.type = entry.type or ("" if entry.inputs else "event")
            path, role = self._define(entry, data)
            places[path] = entry, role
        if not any(data.values()) and self.report.is_clear:
            self.report.refuse(Fault("", "There are no gates and no events."))
        if bare := [name for name, value in data["events"].items() if value is None]:
            self.report.note(f"These events have no probability: {some(bare)}.")
        if bare := [name for name, value in data["initiators"].items() if value is None]:
            self.report.note(f"These initiators have no frequency: {some(bare)}.")
        if unused := [
            entry.name
            for entry in self.entries.values()
            if entry.type in _GATES and entry.value is not None
        ]:
            self.report.note(
                f"A gate's probability is calculated, so these were left out: {some(unused)}."
            )
        if not self.report.is_clear:
            return None
        try:
            return FaultTreeModel.read(data)
        except InputError as error:
            for place, cause in error.problems:
                entry_and_role = places.get(place) or places.get(place.partition(".factors")[0])
                if entry_and_role:
                    entry_and_role[0].refuse(entry_and_role[1], cause)
                else:
                    self.report.refuse(Fault("", cause))
            return None

    def _define(self, entry: _Entry, data: dict[str, Any]) -> tuple[str, str]:
        """Returns the path by which the model's checks will name it, and the column to blame."""
        name, kind = entry.name, entry.type
        if entry.label or entry.tree:
            noted = kind if kind in ("parameter", "exclusion") else "event"
            noted = "common_cause" if kind in _GROUPS else noted
            note = {"label": str(entry.label) or None, "container": str(entry.tree) or None}
            data["notes"].setdefault(noted, {})[name] = note
        if not kind:
            entry.refuse(
                "type", f"{quoted(name)} has inputs, so it needs a type, such as AND or OR."
            )
        elif kind in _GATES:
            most = math.inf if entry.row.at(entry.table.column("frequency")) else 1
            if not (
                entry.value is None or (isinstance(entry.value, float) and entry.value <= most)
            ):
                cause = "A gate has no such value. Has a comma pushed an input into this column?"
                entry.refuse("probability", cause)
            if entry.out_of not in (None, len(entry.inputs)):
                entry.refuse(
                    "type",
                    f"This says of {entry.out_of}, but there are {len(entry.inputs)} inputs.",
                )
            gate = {"type": kind, "inputs": entry.inputs, "min": entry.needed}
            data["gates"][name] = gate | (
                {"type": "or", "exclusive": True} if kind == "sum" else {}
            )
            return f"gates.{name}", "inputs"
        elif kind in _GROUPS:
            factors: list[Expression] = entry.value or []
            data["common_cause"].append(
                {"name": name, "model": kind, "members": entry.inputs, "factors": factors}
            )
            return f"common_cause[{len(data['common_cause']) - 1}]", "inputs"
        elif kind == "exclusion":
            if entry.value is not None:
                entry.refuse("probability", "Events that are never together keep their own values.")
            data["exclusions"].append({"name": name, "events": entry.inputs})
            return f"exclusions[{len(data['exclusions']) - 1}]", "inputs"
        elif entry.inputs:
            entry.refuse("type", f"{quoted(name)} has inputs, so it should be a gate.")
        elif kind == "initiator":
            data["initiators"][name] = entry.value
            return f"initiators.{name}", "frequency"
        elif entry.value is None and kind != "event":
            entry.refuse("probability", f"A {TYPE_NAMES[kind].lower()} needs a value.")
        elif kind == "mission_time":
            data["mission_time"] = entry.value
            return "mission_time", "probability"
        else:
            group = {"event": "events", "house": "house_events", "parameter": "parameters"}[kind]
            data[group][name] = entry.value
            return f"{group}.{name}", "probability"
        return "", ""
