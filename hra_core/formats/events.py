"""A list of human failure events, with their records and their timelines."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.decimals import Decimals
from hra_core.formats.tables.doubts import scales_figures
from hra_core.formats.tables.export import Export
from hra_core.formats.tables.layout import SURE, Layout, Match
from hra_core.formats.tables.own_words import UnknownWord, meaning_of
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.units import SECONDS_IN, heading_unit, unit_named, unusable_unit
from hra_core.formats.tables.wording import key, one_line, quoted, wordings
from hra_core.translatable import gettext_noop as _

EventRow = dict[str, Any]
"""By the names of a failure event's fields, for the columns that the file has."""

MOST_EVENTS = 10_000
TIMES = ("cue_minutes", "diagnosis_minutes", "action_minutes", "deadline_minutes")
_LONGEST = {"identifier": 100, "crew": 200, "place": 200, "assumptions": 10_000}
_TYPES = {"before": "Pre-initiator", "causing": "Initiator", "after": "Post-initiator"}
_TYPE_WORDS = wordings(
    {
        "before": "before,pre initiator,preinitiator,pre,a,type a,latent,"
        "before the initiating event",
        "causing": "causing,initiator,initiating,b,type b,causes the initiating event",
        "after": "after,post initiator,postinitiator,post,c,type c,after the initiating event",
    }
)
_NOTHING = ("-", "–", "—", "n/a", "na")
_WITH_UNIT = re.compile(r"(.*[\d.])\s*([^\W\d]+)\.?")


class EventLayout(Layout[list[EventRow]]):
    roles = {
        "identifier": _("Identifier"),
        "description": _("What fails"),
        "type": _("Type"),
        "cue": _("Cue"),
        "crew": _("Crew"),
        "place": _("Place"),
        "cue_minutes": _("Cue comes at"),
        "diagnosis_minutes": _("Diagnosis takes"),
        "action_minutes": _("Action takes"),
        "deadline_minutes": _("Too late at"),
        "scenario": _("Scenario"),
        "success": _("Success"),
        "procedures": _("Procedures"),
        "training": _("Training"),
        "assumptions": _("Assumptions"),
    }
    headings = {key(label): role for role, label in roles.items()} | wordings(
        {
            "identifier": "hfe,hfe id,hfe name,event,event id,event name,basic event,failure event",
            "description": "description,hfe description,event description,operator action",
            "type": "hfe type,event type",
            "cue": "cues,initial cue",
            "crew": "performed by",
            "place": "location",
            "cue_minutes": "tdelay,t delay,delay,delay time,cue time,time of the cue,time of cue",
            "diagnosis_minutes": "tcog,t cog,cognition time,diagnosis time,cognitive time",
            "action_minutes": "texe,t exe,texec,execution time,action time,manipulation time,tm",
            "deadline_minutes": "tsw,t sw,system window,system time window,time window,deadline",
            "success": "success criterion,success criteria",
            "procedures": "procedure",
        }
    )
    vague_headings = wordings({"identifier": "name,id", "crew": "who", "place": "where"})
    lacking = "A column that names the events is needed. Head it “Identifier”."

    def doubt(self, table: Table, column: int) -> str:
        return scales_figures(table, column) or super().doubt(table, column)

    def match(self, heading: str) -> Match | None:
        words, unit = heading_unit(heading)
        bare = {"cue": TIMES[0], "diagnosis": TIMES[1], "action": TIMES[2], "execution": TIMES[2]}
        if unit and (role := bare.get(words) or self.headings.get(words)) in TIMES:
            return Match(str(role), SURE)
        return super().match(heading)

    def suffices(self, roles: Collection[str]) -> bool:
        return "identifier" in roles

    def read(self, tables: Sequence[Table]) -> list[EventRow]:
        [table] = tables
        if len(table.rows) > MOST_EVENTS:
            table.refuse(None, None, f"A file may have {MOST_EVENTS:,} events.")
            return []
        return _Rows(table).read()


class _Rows:
    def __init__(self, table: Table) -> None:
        self.table, self.at = table, table.columns_by_role()
        self.given = [role for role in EventLayout.roles if self.at[role] is not None]
        self.decimals = Decimals(table, table.cells(*(self.at[role] for role in TIMES)))

    def read(self) -> list[EventRow]:
        rows, seen = [], dict[str, int]()
        for row in self.table.rows:
            rows.append(event := {role: self._value(row, role) for role in self.given})
            first = seen.setdefault(event["identifier"].casefold(), row.number)
            if not event["identifier"]:
                self._refuse(row, "identifier", "This event has no identifier.")
            elif first != row.number:
                self._refuse(row, "identifier", f"Row {first} has this identifier too.")
            if fault := timeline_fault(event):
                self._refuse(row, *fault)
        return rows

    def _refuse(self, row: Row, role: str, cause: str) -> None:
        self.table.refuse(row.number, self.at[role], cause)

    def _value(self, row: Row, role: str) -> Any:
        cell = row.at(self.at[role])
        if role in TIMES:
            return None if not cell or cell.lower() in _NOTHING else self._minutes(row, role, cell)
        if role == "type":
            if cell and key(cell) not in _TYPE_WORDS:
                error = UnknownWord(cell, role, "a type of event", _TYPES)
                return meaning_of(self.table, row.number, self.at[role], error)
            return _TYPE_WORDS.get(key(cell), "")
        lines = filter(None, map(one_line, cell.splitlines()))
        text = (" " if role in ("identifier", "crew", "place") else "\n").join(lines)
        if len(text) > (longest := _LONGEST.get(role, 2000)):
            self._refuse(row, role, f"This has more than {longest:,} characters.")
        return text

    def _minutes(self, row: Row, role: str, cell: str) -> float | None:
        heading, own = self.table.heading(self.at[role]), _WITH_UNIT.fullmatch(cell[:100])
        if unusable := unusable_unit(heading):
            self.table.refuse(None, self.at[role], f"Give minutes, and not {quoted(unusable)}.")
            return None
        unit = unit_named(own[2]) if own else None
        value = self.decimals.take(own[1] if own and unit else cell, row.number, self.at[role])
        unit = (
            unit
            or heading_unit(heading)[1]
            or self.table.report.ask(
                "unit",
                self.table.place(row.number, self.at[role]),
                "In which unit are the times that have none?",
                {name: name.capitalize() for name in ("seconds", "minutes", "hours")},
            )
        )
        if value is None or not unit:
            return None
        minutes = value if unit == "minutes" else float(f"{value * SECONDS_IN[unit] / 60:.12g}")
        if abs(minutes) > 1e9:
            self._refuse(row, role, "This is beyond 1E+09 minutes.")
        return minutes


def timeline_fault(event: EventRow) -> tuple[str, str] | None:
    """The field and the cause. A cue may come before the initiating event, as may a deadline."""
    cue, diagnosis, action, deadline = (event.get(name) for name in TIMES)
    for name in TIMES[1:3]:
        if (event.get(name) or 0) < 0:
            return name, _("A time cannot be negative.")
    if cue is not None and deadline is not None and deadline < cue:
        return "deadline_minutes", _("This comes before the cue.")
    if diagnosis == action == 0:
        return "action_minutes", _("The time required must be above 0.")
    return None


def events_table(events: list[EventRow]) -> Export:
    roles = EventLayout.roles
    headings = [f"{label} (min)" if role in TIMES else label for role, label in roles.items()]
    rows = [
        [_TYPES.get(event.get(role, "")) if role == "type" else event.get(role) for role in roles]
        for event in events
    ]
    return Export([[*headings], *rows], (0,), {2: [*_TYPES.values()]})


def events_json(events: list[EventRow]) -> dict[str, Any]:
    return {"events": [{n: v for n, v in each.items() if v not in ("", None)} for each in events]}
