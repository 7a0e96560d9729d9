"""Whose answers each row of a table of ratings holds, and for which task."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from hra_core.cream.conditions import CONDITIONS
from hra_core.formats.ratings.answer_cells import DOES_NOT_KNOW, LARGEST_CODE, AnswerCells, Rated
from hra_core.formats.ratings.survey_headings import task_and_condition
from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.cream_wording import (
    condition_mentioned,
    condition_named,
    holds_levels,
)
from hra_core.formats.tables.decimals import Decimals
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import (
    is_summary,
    key,
    name_key,
    one_line,
    quoted,
    some,
    unknown,
)
from hra_core.formats.tasks.step_numbers import is_step, read_step, written
from hra_core.numbers import plain_digits

# Programs import `Rated` and the two constants of answer_cells.py from here too.
__all__ = [
    "BY_ANALYST",
    "BY_EXPERT",
    "DOES_NOT_KNOW",
    "LARGEST_CODE",
    "LONGEST_COMMENT",
    "LONGEST_NAME",
    "LONGEST_REASON",
    "OVERRULING",
    "AnalystRow",
    "Rated",
    "RatingRow",
    "RatingRows",
    "Ratings",
    "TaskName",
]

LONGEST_NAME, LONGEST_COMMENT, LONGEST_REASON = 150, 2000, 10_000
BY_EXPERT, BY_ANALYST, OVERRULING = "Expert's answer", "Analyst's rating", "Overrules the panel"
"""What a row is given as. A column says so, since an expert may go by any name."""
_NUMBERED_TITLE = re.compile(r"((?:task |step )?\d[\d.]*)[:)]?\s+(?:[-–]\s+)?(.+)", re.IGNORECASE)
_STAMP = re.compile(r"time ?stamp|(?:start|end|recorded) ?date|submitted(?: at)?|completion time")
_EXPERT_FIGURES = {"weight": (0.001, 1000), "years": (0, 80)}


_BLANK = Rated()


class TaskName(NamedTuple):
    """With neither, it is the goal."""

    step: str = ""
    title: str = ""


@dataclass(slots=True)
class RatingRow:
    expert: str
    task: TaskName
    line: int
    sole_cell: str = ""
    """If one cell named the task, that cell: “Step 2” may be a title, and a stored 1.1 be 1.10."""
    answers: dict[str, Rated] = field(default_factory=dict)


@dataclass(slots=True)
class AnalystRow(RatingRow):
    """Its answers are levels, and their comments the reasons."""

    overrules: bool = False
    counts: tuple[int, int] | None = None
    """Improved and reduced."""
    reason_for_counts: str = ""


@dataclass
class Ratings:
    experts: dict[str, dict[str, str | float]]
    """By name, whichever of `role`, `years`, `weight` and `left_out_because` are given."""
    rows: list[RatingRow]
    analyst: list[AnalystRow] | None = None
    """None if the table has no column that could mark a row as the analyst's."""


class RatingRows:
    def __init__(self, table: Table) -> None:
        self.table, self.at = table, table.columns_by_role()
        self.wide = [(c, self.at[c], self.at[f"{c}_comment"]) for c in CONDITIONS]
        self.wide = [each for each in self.wide if each[1:] != (None, None)]
        self.by_expert = table.columns("expert_answers")
        self.by_task = table.columns("task_answers")
        self.rating_columns = [
            *self.by_task,
            self.at["rating"],
            *(at for _c, at, _n in self.wide),
            *self.by_expert,
        ]
        self._fill_across()
        self.answers = AnswerCells(table, self.rating_columns)
        self.figures = Decimals(table, table.cells(self.at["weight"], self.at["years"]))
        self.tasks: dict[tuple[str, str, type], TaskName] = {}
        self.names: dict[str, str] = {}
        self.spellings: dict[str, str] = {}
        self.experts: dict[str, dict[str, str | float]] = {}
        self.rows: dict[tuple[str, TaskName], RatingRow] = {}
        self.analyst: list[AnalystRow] = []

    def _fill_across(self) -> None:
        """One level merged over several conditions is the answer to each."""
        table, sheet = self.table, self.table.sheet
        beneath = [merge for merge in sheet.merges if merge.top > table.header_row]
        sheet.merges = [merge for merge in beneath if merge.left in self.rating_columns]
        sheet.fill_merged(across=True)

    def read(self) -> Ratings:
        table, at = self.table, self.at
        if at["step"] is None and at["task"] is None and not self.by_task:
            table.report.note("No column names a task, so the ratings are for the whole job.")
        self._refuse_unplaced_levels()
        expert, summaries = "", []
        task: TaskName | None = None
        is_unnamed = at["expert"] is at["given_as"] is None and not self.by_expert
        rows_read = self._of_one_round()
        is_analysts = is_unnamed and not self._is_survey(rows_read)
        for number, row in enumerate(rows_read, 1):
            if (given_as := BY_ANALYST if is_analysts else self._given_as(row)) != BY_EXPERT:
                self._take_analysts(row, overrules=given_as == OVERRULING)
                expert = ""
                continue
            # “SD” and “Max” may be people.
            name = f"Respondent {number}" if is_unnamed else row.at(at["expert"])
            if len(name) > 3 and is_summary(name):
                summaries.append(row.number)
                continue
            if name := self._expert(name, row.number, at["expert"]):
                expert = name
            elif not (
                self.by_expert or self._is_as_above(row, at["expert"], bool(expert), "expert")
            ):
                continue
            named = self._task(row)
            if named is None and any(map(row.at, self.rating_columns)):
                column = at["task" if at["step"] is None else "step"]
                named = task if self._is_as_above(row, column, task is not None, "task") else None
            task = named or task
            if expert:
                self._describe(expert, row)
            if named is not None and expert:
                self._take(row, expert, named, at["rating"])
                self._take_by_task(row, expert)
            for column in self.by_expert if named is not None else ():
                heading = table.heading(column) or table.column_name(column)
                self._take(
                    row,
                    self._expert(heading, table.header_row, column),
                    named or TaskName(),
                    column,
                )
        if summaries:
            table.report.note(f"These rows are summaries, and were left out: {some(summaries)}.")
        rows = [row for row in self.rows.values() if row.answers]
        if not (rows or self.analyst) and table.report.is_clear:
            table.refuse(None, None, "No row has a rating.")
        if is_analysts:
            table.report.note("No column names an expert, so the ratings are the analyst's own.")
            return Ratings({}, [], self._joined_by_task())
        return Ratings(self.experts, rows, None if at["given_as"] is None else self.analyst)

    def _is_survey(self, rows: list[Row]) -> bool:
        """Whether rows that name nobody are each another person's."""
        table, at = self.table, self.at
        if at["condition"] is not None:
            return False
        stamped = any(_STAMP.fullmatch(key(heading)) for heading in table.headings[:300])
        tasks = {(row.at(at["step"]), row.at(at["task"])) for row in rows}
        if not (stamped or self.by_task):
            if len(tasks) == len(rows):
                return False
            text = "Several rows rate the same task, and no column says whose they are."
            table.report.ask(
                "raters", table.place(), text, {"respondents": "Each row is another expert's"}
            )
        table.report.note(
            "No column names an expert, so each row is taken as another respondent's."
        )
        return True

    def _joined_by_task(self) -> list[AnalystRow]:
        found: dict[TaskName, AnalystRow] = {}
        for row in self.analyst:
            own = found.setdefault(row.task, row)
            for condition, rated in row.answers.items():
                if own.answers.setdefault(condition, rated) != rated:
                    cause = (
                        "An earlier row rates this otherwise. Add a column that names the experts."
                    )
                    self.table.refuse(row.line, None, cause)
        return list(found.values())

    def _take_by_task(self, row: Row, expert: str) -> None:
        table = self.table
        for column in self.by_task:
            if not (asked := task_and_condition(table.heading(column))):
                cause = "Head it with its task and its condition, like “1.2 [Available time]”."
                table.refuse(table.header_row, column, cause)
                continue
            task = self._task_named("", asked[0], table.header_row, column)
            own = self.rows.setdefault(
                (expert, task), RatingRow(expert, task, row.number, asked[0])
            )
            self._put(own, row, asked[1], self.answers.read(asked[1], row, column), column)

    def _given_as(self, row: Row) -> str:
        kinds, cell = (BY_EXPERT, BY_ANALYST, OVERRULING), row.at(self.at["given_as"])
        found = (
            next((each for each in kinds if key(each) == key(cell)), None) if cell else BY_EXPERT
        )
        if found is None:
            cause = f"Write {some(map(quoted, kinds))}, not {quoted(cell)}."
            self.table.refuse(row.number, self.at["given_as"], cause)
        for column in (self.at["improved"], self.at["reduced"]) if found == BY_EXPERT else ():
            if row.at(column):
                cause = f"Only a row given as {quoted(BY_ANALYST)} has counts."
                self.table.refuse(row.number, column, cause)
        return found or BY_EXPERT

    def _take_analysts(self, row: Row, overrules: bool) -> None:
        table, at = self.table, self.at
        if (task := self._task(row)) is None:
            return table.refuse(row.number, None, "This row names no task.")
        own = AnalystRow("", task, row.number, self._sole_cell(row), overrules=overrules)
        self._fill(own, row, at["rating"], LONGEST_REASON)
        for condition, rated in own.answers.items():
            column = at["rating"] if at[condition] is None else at[condition]
            if rated.is_answer and not rated.level:
                table.refuse(row.number, column, "The analyst's rating is one of the levels.")
            elif overrules and rated.level and not rated.comment:
                cause = "Say why the panel is overruled, as the comment on this condition."
                table.refuse(row.number, column, cause)
        own.counts = self._counts(row)
        own.reason_for_counts = self._text(row, at["reason_for_counts"], LONGEST_REASON)
        if own.answers or own.counts:
            self.analyst.append(own)
        return None

    def _counts(self, row: Row) -> tuple[int, int] | None:
        """Counts that the diagram lacks are taken, since a study can hold them with a finding."""
        columns = self.at["improved"], self.at["reduced"]
        improved, reduced = (plain_digits(row.at(column)) for column in columns)
        if re.fullmatch("[0-9]", improved) and re.fullmatch("[0-9]", reduced):
            return int(improved), int(reduced)
        if improved or reduced or row.at(self.at["reason_for_counts"]):
            cause = "Give both counts, improved and reduced, as whole numbers from 0 to 9."
            self.table.refuse(row.number, columns[improved.isdigit()], cause)
        return None

    def _refuse_unplaced_levels(self) -> None:
        """A misspelt heading would lose a whole condition."""
        table, labels = self.table, [each.label for each in CONDITIONS.values()]
        for column, heading in enumerate(table.headings[:300]):
            if (
                column not in table.roles
                and column not in table.ignored
                and holds_levels(table.specimen(column))
            ):
                cause = unknown(heading, "a condition, or is a second column for one", labels)
                table.refuse(table.header_row, column, f"This column holds levels, but {cause}")

    def _of_one_round(self) -> list[Row]:
        table, column = self.table, self.at["round"]
        rounds = list(dict.fromkeys(row.at(column) or "(none)" for row in table.rows))
        if len(rounds) < 2:
            return table.rows
        cause = "The file has several rounds, and an import goes into one. Which is to be taken?"
        choices = {name: f"Round {name:.40}" for name in rounds[:50]}
        chosen = table.report.ask("round", table.place(None, column), cause, choices) or rounds[0]
        return [row for row in table.rows if (row.at(column) or "(none)") == chosen]

    def _is_as_above(self, row: Row, column: int | None, has_above: bool, what: str) -> bool:
        if not has_above:
            self.table.refuse(row.number, column, f"This row names no {what}.")
            return False
        self.table.report.ask(
            "blanks",
            self.table.place(row.number, column),
            f"This row names no {what}. Fill it in, unless an empty cell means the same as above.",
            {"as-above": "An empty expert or task is the same as the one above"},
        )
        return True

    def _expert(self, cell: str, row: int, column: int | None) -> str:
        if cell and cell not in self.spellings:
            if len(name := one_line(cell)) > LONGEST_NAME:
                self.table.refuse(row, column, f"This has more than {LONGEST_NAME} characters.")
            self.spellings[cell] = self.names.setdefault(name_key(name), name)
            self.experts.setdefault(self.spellings[cell], {})
        return self.spellings.get(cell, "")

    def _task(self, row: Row) -> TaskName | None:
        step_at, task_at = self.at["step"], self.at["task"]
        step, title = row.at(step_at), row.at(task_at)
        if not (step or title):
            return TaskName() if step_at is None and task_at is None else None
        return self._task_named(step, title, row.number, step_at if step else task_at)

    def _task_named(self, step: str, title: str, row: int, column: int | None) -> TaskName:
        if (seen := (step, title, type(step or title))) in self.tasks:
            return self.tasks[seen]
        # Where one column names the task, it may do so by number, by title, or by both.
        if not (step and title) and not is_step(step or title):
            is_title = self.at["step"] is not None and not step
            found = None if is_title else _NUMBERED_TITLE.fullmatch(one_line(step or title))
            step, title = (found[1], found[2]) if found else ("", step or title)
        elif not step:
            step, title = title, ""
        try:
            self.tasks[seen] = TaskName(step and written(read_step(step)), one_line(title))
        except ValueError as error:
            self.table.refuse(row, column, str(error))
            return TaskName(title=step)
        return self.tasks[seen]

    def _describe(self, expert: str, row: Row) -> None:
        known = self.experts[expert]
        for role in ("role", "left_out_because", "weight", "years"):
            if not (cell := row.at(column := self.at[role])):
                continue
            value: str | float | None
            if role in _EXPERT_FIGURES:
                low, high = _EXPERT_FIGURES[role]
                figure = re.sub(r"(?i) ?(?:years?|yrs?)$", "", cell) if cell[-1].isalpha() else cell
                value = self.figures.take(figure, row.number, column)
                if value is not None and not low <= value <= high:
                    self.table.refuse(row.number, column, f"This should be from {low} to {high}.")
            else:
                value = self._text(row, column, LONGEST_NAME if role == "role" else LONGEST_COMMENT)
            if value is not None and known.setdefault(role, value) != value:
                cause = f"An earlier row gives {quoted(str(known[role]))} for {quoted(expert)}."
                self.table.refuse(row.number, column, cause)

    def _take(self, row: Row, expert: str, task: TaskName, rating: int | None) -> None:
        if (expert, task) not in self.rows:
            self.rows[expert, task] = RatingRow(expert, task, row.number, self._sole_cell(row))
        self._fill(self.rows[expert, task], row, rating, LONGEST_COMMENT)

    def _sole_cell(self, row: Row) -> str:
        step, title = row.at(self.at["step"]), row.at(self.at["task"])
        return "" if step and title else step or title

    def _fill(self, stored: RatingRow, row: Row, rating: int | None, longest_comment: int) -> None:
        table, at, asked = self.table, self.at, self.wide
        if (cell := row.at(at["condition"])) or row.at(rating):
            if condition := condition_named(cell) or condition_mentioned(cell):
                asked = [*asked, (condition, rating, at["comment"])]
            else:
                labels = (each.label for each in CONDITIONS.values())
                table.refuse(row.number, at["condition"], unknown(cell, "a condition", labels))
        for condition, column, comment in asked:
            rated = self.answers.read(condition, row, column)
            if comment is not None and row.at(comment):
                rated = rated._replace(comment=self._text(row, comment, longest_comment))
            self._put(stored, row, condition, rated, column)

    def _put(
        self, stored: RatingRow, row: Row, condition: str, rated: Rated, column: int | None
    ) -> None:
        if rated != _BLANK and stored.answers.setdefault(condition, rated) != rated:
            expert = quoted(stored.expert or "The analyst")
            hint = " A spreadsheet turns step 1.10 into 1.1." * (stored.task.step.count(".") == 1)
            cause = f"{expert} answered this otherwise, in or after row {stored.line}."
            self.table.refuse(row.number, column, f"{cause} Keep one.{hint}")

    def _text(self, row: Row, column: int | None, longest: int) -> str:
        if len(text := row.at(column)) > longest:
            self.table.refuse(row.number, column, f"This has more than {longest} characters.")
        return str(text).replace("\r\n", "\n")
