"""Fault trees as tables: a row for each gate and event, on one sheet or on several."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import takewhile

from hra_core.fault_trees.model import FaultTreeModel
from hra_core.formats.gates.cafta import cafta_roles
from hra_core.formats.gates.rows import GateRows, holds_logic
from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.doubts import scales_figures
from hra_core.formats.tables.layout import SURE, Layout, Match
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.units import heading_unit
from hra_core.formats.tables.wording import key, wordings
from hra_core.translatable import gettext_noop as _

_NUMBERED_INPUT = re.compile(r"(?:input|child|in) ?\d+")
_NEGATING = re.compile(r"^not$|\b(?:negat|invert|complement)")
_MOST_TABLES = 50


class GateLayout(Layout[FaultTreeModel]):
    roles = {
        "name": _("Name"),
        "type": _("Type"),
        "inputs": _("Inputs"),
        "parent": _("Gate that it goes into"),
        "min": _("Inputs needed (k of n)"),
        "probability": _("Probability or value"),
        "frequency": _("Frequency"),
        "median": _("Median"),
        "error_factor": _("Error factor"),
        "rate": _("Failure rate"),
        "time": _("Mission time"),
        "label": _("Description"),
        "tree": _("Fault tree"),
    }
    repeatable = ("inputs",)
    headings = wordings(
        {
            "name": "name,id,identifier,gate name,gate id,event name,event id,basic event id,"
            "basic event name,node,node id",
            "type": "type,gate type,event type,node type,logic,operator,kind,typ",
            "inputs": "inputs,input,children,child,gate inputs,input events,arguments,members",
            "parent": "parent,parents,parent gate,parent id,goes into,feeds into",
            "min": "min,k,vote,votes,threshold,minimum,at least,vote number",
            "probability": "probability,prob,failure probability,mean probability,unavailability,"
            "probability or value,hep,pfd,wahrscheinlichkeit,probabilité,probabilidad",
            "frequency": "frequency,freq,initiating frequency,häufigkeit,fréquence,frecuencia",
            "median": "median",
            "error_factor": "error factor,ef",
            "rate": "rate,failure rate,lambda,λ",
            "time": "time,mission time,exposure time",
            "label": "description,label,gate description,event description,beschreibung",
            "tree": "tree,fault tree",
        }
    )
    vague_headings = wordings(
        {
            "name": "gate,gates,event,events,basic event,basic events,code,tag",
            "probability": "value,mean,p,q,point estimate",
            "label": "title,text",
        }
    )
    lacking = (
        "A column headed “Name” is needed, with “Type” and “Inputs” for gates or “Probability” for "
        "events. Head them so, or say which they are."
    )

    def match(self, heading: str) -> Match | None:
        if _NUMBERED_INPUT.fullmatch(key(heading)):
            return Match("inputs", SURE)
        return super().match(heading) or super().match(heading_unit(heading)[0])

    def suffices(self, roles: Collection[str]) -> bool:
        return "name" in roles and bool(
            {"inputs", "parent", "probability", "frequency", "rate", "median"} & set(roles)
        )

    def score(self, headings: Sequence[str], beneath: Sequence[Row]) -> int:
        found = set(self.matches(headings).values())
        roles = {match.role for match in found}
        is_header = (
            self.suffices(roles) or {"parent", "inputs"} <= roles or {"name", "type"} <= roles
        )
        return sum(match.strength for match in found) if is_header else 0

    def recognise(self, table: Table) -> dict[int, str]:
        if roles := cafta_roles(table):
            return roles
        found = self.matches(table.headings)
        # “Gate” heads names in some tables, and AND or OR in others.
        logic = [
            at
            for at, match in found.items()
            if match.role in ("name", "type")
            and holds_logic(table.specimen(at), match.role == "name")
        ][:1]
        headings = ["" if at in logic else text for at, text in enumerate(table.headings)]
        roles = super().recognise(replace(table, headings=headings))
        if logic:
            roles = {at: role for at, role in roles.items() if role != "type"} | {logic[0]: "type"}
        if "name" not in roles.values() and "inputs" in roles.values():
            roles = {at: "name" if role == "parent" else role for at, role in roles.items()}
        _choose_name(table, roles)
        # Further inputs may follow in cells that have no heading.
        if inputs := [at for at, role in roles.items() if role == "inputs"]:
            after = range(max(inputs) + 1, max((len(row.cells) for row in table.rows), default=0))
            roles |= dict.fromkeys(takewhile(lambda at: not table.heading(at), after), "inputs")
        return roles

    def doubt(self, table: Table, column: int) -> str:
        if cafta_roles(table):
            return ""
        if _NEGATING.search(key(table.heading(column))) and table.specimen(column):
            return "may negate a gate or an input"
        return scales_figures(table, column) or super().doubt(table, column)

    def later_headers(self, rows: Sequence[Row]) -> list[int]:
        found = []
        for at in range(2, len(rows)):
            cells = rows[at].cells
            first = next(cell for cell in cells if cell.strip())
            if (
                not first[-1].isdigit()
                and self.match(first)
                and cells != rows[0].cells
                and self.score(cells, ())
            ):
                found.append(at)
        return found[:_MOST_TABLES]

    def belong_together(self, tables: Sequence[Table]) -> bool:
        """One table of gates, and the rest of events. Two of gates may be two versions."""
        with_gates = [t for t in tables if t.columns("inputs") or t.columns("parent")]
        return len({table.sheet.name for table in with_gates}) == 1

    def read(self, tables: Sequence[Table]) -> FaultTreeModel | None:
        return GateRows(tables).read()


def _choose_name(table: Table, roles: dict[int, str]) -> None:
    """Beside “ID”, “Name” is either the words for it, or what the inputs refer to."""
    names = [at for at, role in roles.items() if role == "name"]
    worded = [at for at in names if key(table.heading(at)).endswith("name")]
    if len(names) != 2 or len(worded) != 1:
        return
    [words], [code] = worded, set(names) - set(worded)
    linking = [at for at, role in roles.items() if role in ("inputs", "parent")]
    referred = f" {key(' '.join(table.cells(*linking)[:100]))} "
    counts = {at: sum(f" {key(cell)} " in referred for cell in table.specimen(at)) for at in names}
    is_count = not linking and all(map(str.isdigit, table.specimen(code)))
    if counts[words] > counts[code] or is_count:
        del roles[code]
    elif "label" in roles.values():
        del roles[words]
    else:
        roles[words] = "label"
