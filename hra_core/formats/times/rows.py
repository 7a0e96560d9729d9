"""The times in a table's rows, each with its unit and how its run ended."""

import math
import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from hra_core.formats.sheets.cells import Row, Total
from hra_core.formats.sheets.limits import MOST_ROWS
from hra_core.formats.tables.decimals import Decimals, Unsettled
from hra_core.formats.tables.doubts import YES_OR_NO, numbers_in
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.units import SECONDS_IN, heading_unit, unit_named, unusable_unit
from hra_core.formats.tables.wording import is_summary, key, name_key, quoted, some
from hra_core.numbers import plain_digits

Status = Literal["ok", "censored", "failed"]
UNITS = ("seconds", "minutes", "hours", "days")

STATUSES: dict[str, Status] = {
    **dict.fromkeys(("", "ok", "done", "complete", "completed", "success", "observed"), "ok"),
    **dict.fromkeys(("censored", "right censored", "ended early"), "censored"),
    **dict.fromkeys(("failed", "fail", "error", "crash", "crashed", "nan", "n a", "na"), "failed"),
}
_FLAGS = {
    "event": "The event happened at this time. The others ended before it",
    "censored": "The run ended at this time, before the event",
}
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d(?:[.,]\d+)?)(?::([0-5]\d(?:[.,]\d+)?))?")
_WITH_UNIT = re.compile(r"(.*\d\.?)\s*([^\W\d]+)\.?")


class Timed(NamedTuple):
    id: str
    time: float | None
    status: Status
    line: int = 0


@dataclass
class Times:
    unit: str
    rows: list[Timed]
    has_ids: bool = True
    """Otherwise each is named by its line."""


class TimeRows:
    def __init__(self, table: Table, is_sample: bool) -> None:
        self.table, self.at, self.is_sample = table, table.columns_by_role(), is_sample
        self.column = table.columns("time")[0]
        self.decimals = Decimals(table, table.cells(self.column))
        self.heading = table.heading(self.column)
        self.stated = heading_unit(self.heading)[1]
        self.unit = table.report.answer("unit") or self.stated or ""
        self._noes: dict[str, bool] = {}

    def read(self) -> Times:
        table, report = self.table, self.table.report
        self._check_heading()
        rows: list[Timed] = []
        summaries, empty, lines = self._summaries(), [], dict[str, int]()
        for row in table.rows:
            if row.number in summaries:
                continue
            if self._is_left_empty(row):
                empty.append(row.number)
                continue
            name = f"line {row.number}" if self.at["id"] is None else row.at(self.at["id"])
            if not 0 < len(name) <= 200:
                table.refuse(row.number, self.at["id"], "It needs the identifier of its run.")
            elif (
                self.is_sample
                and self.at["id"] is not None
                and lines.setdefault(name, row.number) != row.number
            ):
                cause = f"Given more than once: {name}. Row {lines[name]} has it too."
                table.refuse(row.number, self.at["id"], cause)
            try:
                outcome, count = self._outcome(row), self._count(row, MOST_ROWS - len(rows))
                names = [f"{name} ({n + 1})" for n in range(count)] if count != 1 else [str(name)]
                rows += (Timed(each, *outcome, row.number) for each in names)
            except Unsettled:
                pass
            except ValueError as error:
                table.refuse(row.number, self.column, str(error))
        if self.at["count"] is None:
            self._refuse_unlabelled_summary(rows)
        elif report.is_clear:
            report.note(f"Each time was taken as often as its count: {len(rows):,} in all.")
        if summaries:
            report.note(f"These rows are summaries, and were left out: {some(sorted(summaries))}.")
        if empty and report.answer("blanks") == "leave-out":
            report.note(f"These rows have no time, and were left out: {some(empty)}.")
        if failed := [row.line for row in rows if row.status == "failed"]:
            lines_failed = some(dict.fromkeys(failed))
            report.note(f"These rows were read as failed runs, with no time: {lines_failed}.")
        if len(failed) == len(rows) and self.is_sample and report.is_clear:
            table.refuse(None, self.column, "No row has a time.")
        return Times(self.unit, rows, self.at["id"] is not None)

    def _check_heading(self) -> None:
        table = self.table
        if odd := unusable_unit(self.heading) or ("years" in (self.stated, self.unit) and "years"):
            cause = f"Times in {quoted(odd)} cannot be read. Give them in {', '.join(UNITS)}."
            table.refuse(table.header_row or None, self.column, cause)
        elif self.stated not in (None, self.unit):
            cause = f"The heading says {self.stated}, not {self.unit}."
            table.refuse(table.header_row, self.column, cause)
        cells = table.cells(self.column)
        counted = len(cells) > 2 and all(c.startswith(f"{n},") for n, c in enumerate(cells, 1))
        if counted and table.report.answer("decimal") != "comma" and table.sheet.delimiter == "\t":
            cause = "These lines may be numbered times, or decimals. Head two columns “id,time”."
            table.refuse(None, None, f"{cause} If they are decimals, write them with points.")

    def _is_left_empty(self, row: Row) -> bool:
        """It may be a crew that never acted, and without those a sample looks too quick."""
        if not self.is_sample or row.at(self.column) or self._status(row) == "failed":
            return False
        self.table.report.ask(
            "blanks",
            self.table.place(row.number, self.column),
            "It has no time. Give one, “>60” if the run ended at 60 before the event, or “failed”.",
            {"leave-out": "Rows without a time are not runs: leave them out"},
        )
        return True

    def _summaries(self) -> set[int]:
        """The rows of means and totals. “SD” or “Max” may be a person, except at the foot."""
        found, at_foot = set(), True
        for row in reversed(self.table.rows):
            labelled = any(
                (len(cell) > 3 or (at_foot and at < self.column)) and is_summary(cell)
                for at, cell in enumerate(row.cells)
                if self.is_sample
                and cell.strip()[:1].isalpha()
                and at not in (self.at["unit"], self.at["status"])
            )
            if labelled or isinstance(row.at(self.column), Total):
                found.add(row.number)
            elif row.at(self.column):
                at_foot = False
        return found

    def _refuse_unlabelled_summary(self, rows: list[Timed]) -> None:
        """Text and old workbooks keep no formulas to show one by, only its place and its value."""
        *above, last = [row.time for row in rows if row.time is not None] or [0]
        if len(above) < 3 or rows[-1].time is None or self.at["id"] is not None:
            return
        filled = {row.number: sum(map(bool, row.cells)) for row in self.table.rows[-20:]}
        before, line = rows[-2].line, rows[-1].line
        stands_apart = line - before > 1 or filled.get(line, 0) < filled.get(before, 0)
        total = math.fsum(above)
        if stands_apart and any(
            math.isclose(last, x, rel_tol=1e-3) for x in (total, total / len(above))
        ):
            cause = "This stands apart, and is the mean or the sum of those above. Leave it out."
            self.table.refuse(
                line, self.column, f"{cause} If it is a time, write it like the rest."
            )

    def _outcome(self, row: Row) -> tuple[float | None, Status]:
        cell, status = row.at(self.column), self._status(row)
        if status == "failed" or (cell[:1].isalpha() and STATUSES.get(key(cell)) == "failed"):
            return None, "failed"
        if not cell:
            raise ValueError("It has no time. Give one, or write “failed”.")
        if cell[0] in ">≥" or cell[-1] == "+":
            cell, status = cell.lstrip(">≥= ").removesuffix("+"), "censored"
        time, unit = self._time(row, cell)
        if not 0 <= time <= 1e30:
            raise ValueError(f"{cell:.40} cannot be a time. If the run failed, write “failed”.")
        return self._converted(row, time, unit), status

    def _count(self, row: Row, room: int) -> int:
        if (column := self.at["count"]) is None:
            return 1
        [count] = numbers_in([row.at(column)]) or [-1.0]
        if count < 0 or not count.is_integer() or re.search(r"[.,]\d{3}$", row.at(column)):
            cause = f"{quoted(row.at(column))} is no count. Write a whole number, with digits only."
        elif count > room:
            cause = f"The counts come to more than the limit of {MOST_ROWS:,} times."
        else:
            return int(count)
        self.table.refuse(row.number, column, cause)
        raise Unsettled

    def _status(self, row: Row) -> Status:
        word = row.at(self.at["status"])
        if word and key(word) not in STATUSES:
            cause = f"The status {quoted(word)} is not ok, censored or failed."
            self.table.refuse(row.number, self.at["status"], cause)
        status = STATUSES.get(key(word), "ok") if word else "ok"
        if status == "failed" or STATUSES.get(key(row.at(self.column))) == "failed":
            return status
        said = {
            self._is_yes(row, role) == (meaning == "censored")
            for role in ("censored", "event", "flag")
            if self.at[role] is not None and (meaning := self._meaning(role)) in _FLAGS
        }
        if len(said) > 1:
            self.table.refuse(row.number, None, "Its columns disagree on whether it is censored.")
        return "censored" if True in said else status

    def _meaning(self, role: str) -> str:
        """Of a yes in this column."""
        if role != "flag":
            return role
        text = "This may say which runs ended before the event. What does 1, or yes, mean?"
        choices = _FLAGS | {"leave-out": "Neither: leave the column out"}
        return self.table.report.ask("flags", self.table.place(None, self.at[role]), text, choices)

    def _is_yes(self, row: Row, role: str) -> bool:
        cell = row.at(self.at[role])
        found = YES_OR_NO.get(key(cell), "yes" if key(cell) == role else "")
        # Where only the yeses are marked, an empty cell is a no.
        if not found and (cell or (role != "censored" and self._has_noes(role))):
            cause = f"{quoted(cell)} is not yes or no." if cell else "Write yes or no, or 1 or 0."
            self.table.refuse(row.number, self.at[role], cause)
        return found == "yes"

    def _has_noes(self, role: str) -> bool:
        if role not in self._noes:
            cells = set(self.table.cells(self.at[role]))
            self._noes[role] = any(YES_OR_NO.get(key(cell)) == "no" for cell in cells)
        return self._noes[role]

    def _time(self, row: Row, cell: str) -> tuple[float, str | None]:
        if ":" in cell and (found := _CLOCK.fullmatch(plain_digits(cell))):
            return self._seconds(row, cell, found), "seconds"
        unit = None
        if (named := row.at(self.at["unit"])) and (unit := unit_named(named)) not in UNITS:
            cause = f"{quoted(named)} is not one of {', '.join(UNITS)}."
            self.table.refuse(row.number, self.at["unit"], cause)
            raise Unsettled
        found = _WITH_UNIT.fullmatch(cell) if len(cell) < 100 else None
        if found and (own := unit_named(found[2])) in UNITS and unit in (None, own):
            cell, unit = found[1], own
        if "/" in cell and not cell.isascii():
            raise ValueError(f"{quoted(cell)} may be a decimal written with a slash. Use a point.")
        if cell.endswith("%"):
            raise ValueError(f"{quoted(cell)} is a percentage, not a time.")
        return self.decimals.read(cell, row.number, self.column), unit

    def _seconds(self, row: Row, cell: str, found: re.Match[str]) -> float:
        parts = [float(part.replace(",", ".")) for part in found.groups() if part]
        form = re.search(r"\b(h+ mm|m+ ss)\b", name_key(self.heading).replace(":", " "))
        answer = (
            {"h": "h:mm", "m": "m:ss"}[form[1][0]]
            if form
            else self.table.report.ask(
                "clock",
                self.table.place(row.number, self.column),
                f"{quoted(cell)} may be a time of day, which cannot be used, or a duration in "
                "hours or in minutes. Give plain numbers, or say how it is to be read.",
                {
                    "h:mm": "A duration: hours, minutes and any seconds",
                    "m:ss": "A duration: minutes and seconds",
                },
            )
        )
        if not answer:
            raise Unsettled
        if len(parts) == 2:
            return (60 * parts[0] + parts[1]) * (60 if answer == "h:mm" else 1)
        if answer == "m:ss" and parts[0] and not parts[2]:
            # This is what a spreadsheet makes of 25:30, typed as minutes and seconds.
            raise ValueError(
                f"{quoted(cell)} has hours, or has been given them. Use a plain number."
            )
        return 3600 * parts[0] + 60 * parts[1] + parts[2]

    def _converted(self, row: Row, time: float, unit: str | None) -> float:
        report = self.table.report
        if unit is None and not self.stated:
            cause = "These times have no unit. Which is it?"
            choices = {name: name.capitalize() for name in UNITS}
            if "unit" not in report.questions:
                report.ask("unit", self.table.place(row.number, self.column), cause, choices)
        self.unit = self.unit or unit or ""
        if unit in (None, self.unit):
            return time
        report.note(f"Times in {unit} were converted to {self.unit}.")
        return time * SECONDS_IN[unit or ""] / SECONDS_IN[self.unit]
