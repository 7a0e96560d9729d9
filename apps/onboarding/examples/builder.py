from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from apps.assessments.models import Answer, Rating
from apps.comparisons.models import Comparison, Judgment
from apps.experts.models import Expert, Round
from apps.failure_events.methods.time_reliability.procedure import Procedure
from apps.failure_events.methods.time_reliability.uploads import store_times
from apps.failure_events.models import FailureEvent, Quantification, WorksheetAnswer
from apps.failure_events.quantifications import add_quantification
from apps.failure_events.results import sheet_of
from apps.projects.edits import Edit
from apps.projects.models import Purpose
from apps.runs.orders import start
from apps.task_analyses.models import Task
from apps.task_analyses.positions import add_rows, goal_of
from hra_core.cream.conditions import CONDITIONS
from hra_core.formats.comparisons.judgments import parse_judgment
from hra_core.formats.tasks.layout import read_pasted_tasks


@dataclass(frozen=True)
class Example:
    name: str
    shows: str
    description: str
    fill: Callable[[Edit], None]
    purpose: str = Purpose.CREAM


def add_tasks(edit: Edit, table: str) -> dict[str, Task]:
    """From lines of `number | task | activity | failure | plan`. Returns the tasks by number."""
    rows = read_pasted_tasks(table.replace("|", "\t")).rows
    tasks = add_rows(edit, rows, goal_of(edit.study), None)
    return {
        ".".join(map(str, row.number or ())): task for row, task in zip(rows, tasks, strict=True)
    }


def add_ratings(edit: Edit, task: Task, levels: Mapping[str, str], reason: str) -> None:
    edit.create_many(
        [
            Rating(study=edit.study, task=task, condition=condition, level=level, reason=reason)
            for condition, level in levels.items()
        ]
    )


def add_matrix(edit: Edit, comparison: Comparison, upper_rows: str, **whose: Any) -> None:
    """From the cells right of the diagonal, one row to a line. A dash is a pair not judged."""
    items = list(comparison.items.all())
    edit.create_many(
        [
            Judgment(
                study=edit.study,
                first=items[row],
                second=second,
                value=parse_judgment(cell),
                **whose,
            )
            for row, line in enumerate(upper_rows.strip().splitlines())
            for second, cell in zip(items[row + 1 :], line.split(), strict=True)
            if cell != "-"
        ]
    )


def add_answers(
    edit: Edit,
    asked_in: Round,
    experts: list[Expert],
    tasks: Mapping[str, Task],
    table: Mapping[str, str],
    comments: Mapping[tuple[int, str, str, str], str],
) -> None:
    """For each task, a word for each expert, with a digit for each condition: 1 is its best level.

    ? is "I don't know", and a dot is no answer. Comments are by round, task, expert and condition.
    """
    edit.create_many(
        [
            Answer(
                study=edit.study,
                round=asked_in,
                expert=expert,
                task=tasks[number],
                condition=key,
                level="" if sign == "?" else CONDITIONS[key].levels[int(sign) - 1].key,
                unknown=sign == "?",
                comment=comments.get((asked_in.number, number, expert.name, key), ""),
            )
            for number, words in table.items()
            for expert, word in zip(experts, words.split(), strict=True)
            for key, sign in zip(CONDITIONS, word, strict=True)
            if sign != "."
        ]
    )


class Worksheet:
    def __init__(self, edit: Edit, event: FailureEvent, method: str, **values: Any) -> None:
        self.edit = edit
        self.row: Quantification = add_quantification(edit, event, method=method, **values)

    def add(self, model: Any, **values: Any) -> Any:
        return self.edit.create(model(study=self.edit.study, quantification=self.row, **values))

    def answer(self, reason: str, answers: dict[str, object]) -> None:
        for key, value in answers.items():
            self.add(WorksheetAnswer, question=key, value=str(value), reason=reason)

    def upload(self, stage: str, lines: list[str], unit: Any, name: str) -> None:
        sheet = sheet_of(self.edit.study, self.row)
        store_times(self.edit, sheet, stage, "\n".join(lines).encode(), unit, name)

    def start(self, kind: str) -> None:
        order = Procedure(sheet_of(self.edit.study, self.row)).order(kind)
        start(self.edit.study, self.row.subject, kind, order, self.edit.entry.user, capped=False)
