"""The tasks in a table's rows, before they are nested."""

import re

from hra_core.cream.failures import FAILURE_TYPES
from hra_core.formats.procedures.lines import NOTICE
from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.cream_wording import read_activity, read_failure
from hra_core.formats.tables.decimals import Decimals
from hra_core.formats.tables.own_words import meaning_of
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.units import as_headed, unusable_unit
from hra_core.formats.tables.wording import one_line, quoted
from hra_core.formats.tasks.heading_rows import place_headings
from hra_core.formats.tasks.nesting import TaskRow
from hra_core.formats.tasks.step_numbers import GOAL, Number, is_step, read_step

LONGEST_TEXT, LONGEST_NOTES = 2000, 10_000
UNTITLED = "(untitled)"

_PLAN = re.compile(
    r"plan(?: ?(\d[\d.]*?))?(?:\.?\s*[:–]\s*|\.?$|(?<=\d)\.?\s+-?\s*)(.*)", re.I | re.S
)
_NOTHING = ("-", "–", "—", "n/a", "na")
_BULLET = re.compile(r"^(?:[•◦▪‣·]\s*|[-–*]\s+)")


def first_filled(cells: list[str], start: int) -> int:
    return next((at for at in range(start, len(cells)) if cells[at].strip()), start)


class TaskRows:
    def __init__(self, table: Table, by_parent: bool) -> None:
        self.table = table
        self.at = table.columns_by_role()
        self.titles = [*table.columns("task"), *table.columns("subtask")]
        self.decimals = Decimals(table, table.cells(self.at["own_nominal"]))
        if odd := unusable_unit(table.heading(self.at["own_nominal"])):
            cause = f"{quoted(odd)} in this heading would be lost. Give plain probabilities."
            table.refuse(table.header_row, self.at["own_nominal"], cause)
        self.by_parent = by_parent
        merges = table.sheet.merges
        self._merged_across = {x.top for x in merges if x.top == x.bottom and x.right > x.left}
        self.rows: list[TaskRow] = []
        self.open: list[tuple[str, str]] = []
        """The number and the title in each column of tasks, down to the last row's own."""
        self.notices: list[str] = []
        self.plans: list[tuple[Row, Number | None, int, str]] = []

    def read(self) -> list[TaskRow]:
        for row in self.table.rows:
            row = self._aligned(row)
            if not (self._take_plan(row) or self._take_notice(row) or self._take_heading(row)):
                self._take(row)
        if self.notices and self.rows:
            self.rows[-1].notes = "\n".join([self.rows[-1].notes, *self.notices]).strip()
        place_headings(self.rows)
        self._place_plans()
        return self.rows

    def _aligned(self, row: Row) -> Row:
        """Without a header, the cells after an indented task may have been indented with it."""
        if self.table.header_row or len(self.titles) == 1:
            return row
        first, last = first_filled(row.cells, self.titles[0]), self.titles[-1]
        rest = row.cells[first + 1 :]
        if first >= last or not "".join(rest[: last - first]).strip():
            return row
        return Row(row.number, [*row.cells[: first + 1], *[""] * (last - first), *rest])

    def _take_plan(self, row: Row) -> bool:
        """A row such as “Plan 2: do 2.1, then 2.2” belongs to its task."""
        step, title = row.at(self.at["step"]), next(filter(None, map(row.at, self.titles)), "")
        text = step or title
        found = _PLAN.fullmatch(text) if text[:4].lower() == "plan" else None
        plan = found and one_line(f"{found[2]} {title if step else ''}")
        if not found or not plan or row.at(self.at["activity"]) or row.at(self.at["failure"]):
            return False
        number = self._step(row, found[1], self.at["step"]) if found[1] else None
        self.plans.append((row, number, len(self.rows) - 1, self._text(row, plan, self.titles[0])))
        return True

    def _take_notice(self, row: Row) -> bool:
        """Among numbered steps, a row such as “WARNING: …” belongs to the step after it."""
        filled = [cell for column in sorted(self.table.roles) if (cell := row.at(column))]
        is_notice = self.at["step"] is not None and len(filled) == 1 and NOTICE.match(filled[0])
        self.notices += [one_line(filled[0])] if is_notice else []
        return bool(is_notice)

    def _take_heading(self, row: Row) -> bool:
        """Words that stand alone where the step's number would, or are merged across the row."""
        filled = [column for column in self.table.roles if row.at(column)]
        if len(filled) != 1 or self.by_parent or len(self.titles) > 1:
            return False
        [column], is_merged = filled, row.number in self._merged_across
        if column == self.at["step"]:
            if is_step(row.at(column)) or len(row.at(column)) < 3:
                return False
        elif not (is_merged and column == self.titles[0]):
            return False
        text = self._text(row, row.at(column), column)
        self.rows.append(TaskRow(text, line=row.number, is_heading=True))
        return True

    def _place_plans(self) -> None:
        by_number = {row.number: row for row in self.rows} if self.plans else {}
        if not self.by_parent and any(number == GOAL for _row, number, _above, _plan in self.plans):
            by_number.setdefault(GOAL, TaskRow("", number=GOAL))
        for row, number, above, plan in self.plans:
            task = by_number.get(number) if number else self.rows[above] if above >= 0 else None
            if task is None or task.plan:
                cause = (
                    "Its task has a plan already." if task else "No task has this plan's number."
                )
                self.table.refuse(row.number, self.titles[0], cause)
            else:
                task.plan = plan
        if GOAL in by_number and not by_number[GOAL].line:
            self.rows.insert(0, by_number[GOAL])

    def _take(self, row: Row) -> None:
        table, at = self.table, self.at
        levels = [level for level, column in enumerate(self.titles) if row.at(column)]
        if not levels:
            table.refuse(row.number, self.titles[0], "The task has no description.")
            levels = [0]
        if table.sheet.copied and (row.number, self.titles[levels[-1]]) in table.sheet.copied:
            self._continue(row)
            return
        for level in levels:
            column = self.titles[level]
            numbering = at["substep"] if level and at["substep"] is not None else at["step"]
            is_own = level == levels[-1] or at["substep"] is not None
            step, title = row.at(numbering) if is_own else "", row.at(column)
            if level != levels[-1] and self.open[level : level + 1] in (
                [(step, title)],
                [("", title)],
            ):
                continue
            self.open[level:] = [*[("", "")] * (level - len(self.open)), (step, title)]
            raw = row.cells[column].expandtabs(4) if title else ""
            text = self._text(row, _BULLET.sub("", title) if at["step"] is None else title, column)
            task = TaskRow(
                "" if text == UNTITLED else text,
                number=None if self.by_parent else self._number(row, levels, level),
                indent=(self._level(row, level), len(raw) - len(raw.lstrip())),
                line=row.number,
            )
            self.rows.append(task)
        self._describe(self.rows[-1], row)
        notes = [*self.notices, *map(one_line, row.at(at["notes"]).splitlines())]
        self.rows[-1].notes, self.notices = "\n".join(filter(None, notes)), []
        if len(self.rows[-1].notes) > LONGEST_NOTES:
            table.refuse(
                row.number, at["notes"], f"Its notes have more than {LONGEST_NOTES} characters."
            )

    def _number(self, row: Row, levels: list[int], level: int) -> Number | None:
        step, substep = self.at["step"], self.at["substep"]
        if substep is None or not level:
            number = self._step(row, row.at(step), step)
            above = 0 if substep is not None else len(levels) - 1 - levels.index(level)
            return (number[: len(number) - above] or None) if number else None
        number = self._step(row, row.at(substep), substep)
        if number and len(number) == 1:  # Counted afresh within each task.
            tasks = (task.number for task in reversed(self.rows) if not task.indent[0])
            return (*(next(tasks, None) or ()), *number)
        return number

    def _step(self, row: Row, cell: str, column: int | None) -> Number | None:
        try:
            return read_step(cell) if cell else None
        except ValueError as error:
            self.table.refuse(row.number, column, str(error))
            return None

    def _level(self, row: Row, otherwise: int) -> int:
        column = self.at["level"]
        if column is None:
            return otherwise
        cell = row.at(column).removesuffix(".0")
        if cell.isdecimal() and len(cell) < 5:
            return int(cell)
        self.table.refuse(row.number, column, f"{quoted(cell)} is not a level like 1, 2 or 3.")
        return otherwise

    def _continue(self, row: Row) -> None:
        """Beside a merged task, a further row may repeat what is known of it, but not differ."""
        task, more = self.rows[-1] if self.rows else TaskRow(""), TaskRow("")
        self._describe(more, row)
        for role in ("activity", "failure", "plan", "own_nominal"):
            if getattr(more, role) not in ("", None, getattr(task, role)):
                cause = f"This is a second entry for the step in row {task.line}, which takes one."
                self.table.refuse(row.number, self.at[role], cause)
        if row.at(self.at["step"]) and (row.number, self.at["step"]) not in self.table.sheet.copied:
            self.table.refuse(row.number, self.titles[0], "This step shares a merged description.")

    def _describe(self, task: TaskRow, row: Row) -> None:
        at = self.at
        for role, read in (("activity", read_activity), ("failure", read_failure)):
            if (cell := row.at(at[role])) and cell.lower() not in _NOTHING:
                try:
                    setattr(task, role, read(cell))
                except ValueError as error:
                    setattr(task, role, meaning_of(self.table, row.number, at[role], error))
        task.plan = self._text(row, row.at(at["plan"]), at["plan"])
        for role in ("who", "place", "equipment"):
            setattr(task, role, self._text(row, row.at(at[role]), at[role]))
        if cell := row.at(column := at["own_nominal"]):
            value = self.decimals.take(cell, row.number, column)
            task.own_nominal = value and as_headed(value, cell, self.table.heading(column))
            reason = at["own_nominal_reason"]
            task.own_nominal_reason = self._text(row, row.at(reason), reason)
            if not 0 <= (task.own_nominal or 0) <= 1:
                self.table.refuse(row.number, column, "A nominal value is from 0 to 1.")
            elif task.failure not in FAILURE_TYPES or not task.own_nominal_reason:
                self.table.refuse(row.number, column, "An own value needs a failure and a reason.")

    def _text(self, row: Row, cell: str, column: int | None) -> str:
        if len(text := one_line(cell)) > LONGEST_TEXT:
            self.table.refuse(row.number, column, f"This has more than {LONGEST_TEXT} characters.")
        return text
