"""Times: a plain sample, or a plant code's results for the runs of a design."""

import re
from collections.abc import Collection, Sequence

from hra_core.formats.sheets.cells import Row, Sheet
from hra_core.formats.tables.doubts import (
    YES_OR_NO,
    are_counts,
    chooses_rows,
    is_flag,
    scales_figures,
)
from hra_core.formats.tables.layout import LIKELY, POSSIBLE, SURE, WIDEST_HEADER, Layout, Match
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.units import heading_unit, unit_named
from hra_core.formats.tables.wording import key, looks_like_date, wordings
from hra_core.formats.times.rows import STATUSES, TimeRows, Times
from hra_core.numbers import plain_digits
from hra_core.translatable import gettext_noop as _

_TIME_WORD = re.compile(r"\b(?:times?|duration|zeit|dauer|temps|durée|tiempo|waktu|زمان)\b")
_MOMENT = re.compile(r"\b(?:of day|start|end|stamp|date|clock|limit)\b")
_NUMBER_LIKE = re.compile(r"[>≥]?=?\s*[-+]?\.?\d[\d.,:eE+\-×x^ ]*(?:[^\W\d]{1,9})?")
_ENDINGS = {"status", "censored", "event", "flag"}
_ENDED = re.compile(
    r"censor|time ?d? ?out|not (?:reached|done|completed|finished)|no event|aborted|stopped"
    r"|never|incomplete|dnf|^(?:event|state|outcome) $"
)
_WEIGHING = re.compile(r"^(?:weights?|probability|percent|percentage|share|proportion)$")
_NAMING = re.compile(r"\b(?:crew|team|operator|person|shift|day|week|year|age|seed|trial|id)\b")


class TimeLayout(Layout[Times]):
    roles = {
        "id": _("Run"),
        "time": _("Time"),
        "status": _("Status"),
        "censored": _("Censored (yes or no)"),
        "event": _("The event happened (yes or no)"),
        "flag": _("Yes or no, to be explained"),
        "count": _("How many had this time"),
        "unit": _("Unit"),
    }
    headings = wordings(
        {
            "id": "run id,row id",
            "time": "result time,time,times,result,outcome",
            "status": "run status,status",
            "censored": "censored,is censored,right censored,censor,censoring,timed out,timeout",
            "event": "event,event occurred,event observed,event happened,event indicator,observed,"
            "occurred,happened,reached,completed,uncensored",
            "count": "count,counts,frequency,freq,occurrences,how many,tally,number of runs,"
            "number of crews,number of cases,number of observations,number of times,no of runs,"
            "no of crews,no of cases,anzahl,häufigkeit,effectif,frecuencia,frekuensi,تعداد,فراوانی",
            "unit": "unit,units,time unit",
        }
    )
    vague_headings = wordings(
        {"id": "id,run,row,case,case id,identifier,run no,run number", "time": "t,value,elapsed"}
    )
    reads_empty_rows = True

    def __init__(
        self, runs: Sequence[str] = (), parameters: Collection[str] = (), heading: str = ""
    ) -> None:
        """A design has `runs` and `parameters`. `heading` is the times', if it is unusual."""
        self.runs, self.parameters, self.heading = (
            set(runs),
            parameters,
            heading_unit(heading)[0] or key(heading),
        )
        self.delimiters = "\t;,| " if runs else "\t;,|"
        time = f"“{heading or ('Result time' if runs else 'Time')}”"
        wanted = f"columns headed “Run ID” and {time}" if runs else f"column headed {time}"
        self.lacking = f"No {wanted} could be found. If the times have another heading, give it."

    def match(self, heading: str) -> Match | None:
        words, unit = heading_unit(heading)
        if heading.strip() in self.parameters:
            return None
        if self.headings.get(key(heading)) == "count":
            return Match("count", SURE)
        if self.heading and self.heading in (words, key(heading)):
            return Match("time", SURE)
        # Under “Time, min”, 96,4 is one number. Any other comma parts two headings.
        if len(re.findall("[,;|]", heading)) > bool(unit and re.search(r",\s*\w+\W?$", heading)):
            return None
        found = super().match(words)
        if self.heading or found:
            return None if self.heading and found and found.role == "time" else found
        if _MOMENT.search(words) or len(words) > 60:
            return None
        if _TIME_WORD.search(words):
            return Match("time", LIKELY)
        return Match("time", POSSIBLE) if unit and not self.runs else None

    def suffices(self, roles: Collection[str]) -> bool:
        return "time" in roles and ("id" in roles or not self.runs)

    def score(self, headings: Sequence[str], beneath: Sequence[Row]) -> int:
        """A title may speak of times too, but has no numbers straight beneath it."""
        times = [at for at, found in self.matches(headings).items() if found.role == "time"]
        if any(_NUMBER_LIKE.fullmatch(headings[at]) for at in times):
            return 0
        if not times:
            alone = [at for at, text in enumerate(headings) if text]
            is_name = len(alone) == 1 and not re.search(r"[\d,;]", headings[alone[0]])
            fits = (
                is_name
                and not (self.runs or self.heading)
                and key(headings[alone[0]]) not in STATUSES
            )
            return int(fits and len(beneath) > 0 and _only_column(beneath) == alone[0])
        first = [row.at(at) for row in beneath[:1] for at in times]
        close = any(
            _NUMBER_LIKE.fullmatch(plain_digits(cell)) or unit_named(cell) for cell in first
        )
        return 2 * (base := super().score(headings, beneath)) + (6 if base and close else 0)

    def is_data(self, row: Row) -> bool:
        return all(
            _NUMBER_LIKE.fullmatch(cell.strip()) and not looks_like_date(cell)
            for cell in row.cells
            if cell.strip()
        )

    def recognise(self, table: Table) -> dict[int, str]:
        roles = super().recognise(table)
        if "time" not in roles.values() and (only := _only_column(table.rows[:300])) is not None:
            return {} if self.heading else {only: "time"}
        roles = self._with_flags(table, roles)
        # Of a sample's identifiers, the first will do: they are only names.
        extra = sorted(at for at, role in roles.items() if role == "id")[1:]
        return {at: role for at, role in roles.items() if at not in extra}

    def _with_flags(self, table: Table, found: dict[int, str]) -> dict[int, str]:
        """“Event” may head names, and “Status” or anything else may head ones and zeros."""
        roles = {}
        for at, role in found.items():
            cells = table.specimen(at)
            is_yes_or_no = all(key(cell) in YES_OR_NO for cell in cells)
            if role == "status" and cells and is_yes_or_no:
                roles[at] = "flag"
            elif not (role == "event" and not (cells and is_yes_or_no)) and not (
                role == "count" and self.runs
            ):
                roles[at] = role
        flags = [
            at
            for at, heading in enumerate(table.headings[:WIDEST_HEADER])
            if heading and at not in roles and heading not in self.parameters
            if is_flag(table, at) and not chooses_rows(table, at)
        ]
        if len(flags) == 1 and not _ENDINGS & set(roles.values()):
            roles[flags[0]] = "flag"
        return roles

    def doubt(self, table: Table, column: int) -> str:
        heading, cells = table.heading(column), table.specimen(column)
        if heading in self.parameters or not cells:
            return ""
        if found := scales_figures(table, column) or chooses_rows(table, column):
            return found
        times, rows = table.columns("time")[0], table.rows[:300]
        if not _ENDINGS & set(table.roles.values()):
            at_limit = {row.at(times) == row.at(column) for row in rows}
            is_limit = len(set(cells)) == 1 and at_limit == {True, False}
            is_coded = {*cells} == {"1", "2"} and _ENDED.search(f"{key(heading)} ")
            is_worded = any(_ENDED.search(key(cell)) for cell in cells) and len({*cells}) > 1
            if is_flag(table, column) or is_limit or is_coded or is_worded:
                return "may say which runs ended before the event"
        if self.runs or table.columns("count"):
            return ""
        is_table_of_counts = len({row.at(times) for row in rows}) == len(rows)
        if _WEIGHING.search(key(heading)) or (
            is_table_of_counts
            and are_counts(cells)
            and not _NAMING.search(key(heading))
            and not table.columns("id")
        ):
            return "may say how often each time occurred"
        return ""

    def guess(self, sheet: Sheet) -> dict[int, str]:
        filled = [at for at, cell in enumerate(sheet.rows[0].cells) if cell.strip()]
        if self.runs:
            is_run = len(filled) == 2 and sheet.rows[0].at(filled[0]) in self.runs
            return dict(zip(filled, ("id", "time"), strict=True)) if is_run else {}
        only = _only_column(sheet.rows[:300])
        return {} if only is None else {only: "time"}

    def read(self, tables: Sequence[Table]) -> Times:
        return TimeRows(tables[0], is_sample=not self.runs).read()


def _only_column(rows: Sequence[Row]) -> int | None:
    """The one column that is filled, if it begins with a number."""
    filled = {at for row in rows for at, cell in enumerate(row.cells) if cell.strip()}
    if len(filled) != 1:
        return None
    first = plain_digits(rows[0].at(column := filled.pop()))
    return column if _NUMBER_LIKE.fullmatch(first) or key(first) == "failed" else None
