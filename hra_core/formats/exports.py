"""What each kind of import holds, as the rows of a file that reads back the same."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES, NO_FAILURE
from hra_core.formats.judgments import Value, reciprocal
from hra_core.formats.matrices import ANALYST
from hra_core.formats.matrix_cells import Comparisons
from hra_core.formats.rating_rows import (
    BY_ANALYST,
    BY_EXPERT,
    DOES_NOT_KNOW,
    LARGEST_CODE,
    OVERRULING,
    AnalystRow,
    Rated,
    RatingRow,
    Ratings,
)
from hra_core.formats.sheets.writing import Written, as_text, write_csv, write_xlsx
from hra_core.formats.task_list import TaskList
from hra_core.formats.task_nesting import step_labels
from hra_core.formats.task_rows import UNTITLED
from hra_core.formats.time_rows import Times

_FAILURES = {code: kind.label for code, kind in FAILURE_TYPES.items()}
_FAILURES[NO_FAILURE] = "No credible failure"
_EXPERT_COLUMNS = {
    "role": "Role",
    "years": "Years of experience",
    "weight": "Weight",
    "left_out_because": "Left out because",
}


class Export(NamedTuple):
    rows: list[list[Written]]
    """The header comes first."""
    text_columns: Sequence[int] = ()
    choices: Mapping[int, Sequence[str]] = {}

    def as_csv(self) -> bytes:
        return write_csv(self.rows)

    def as_xlsx(self, name: str) -> bytes:
        return write_xlsx(self.rows, name, text_columns=self.text_columns, choices=self.choices)


def tasks_table(tasks: TaskList) -> Export:
    own = any(row.own_nominal is not None for row in tasks.rows)
    rows: list[list[Written]] = [["Step", "Task", "Activity", "Failure", "Plan"]]
    rows[0] += ["Own nominal value", "Reason for own value"] * own
    for step, row in zip(step_labels(tasks.rows), tasks.rows, strict=True):
        activity = row.activity and ACTIVITIES[row.activity].label
        rows.append(
            [step, row.title.strip() or UNTITLED, activity, _FAILURES.get(row.failure), row.plan]
        )
        if own and row.own_nominal is not None:
            rows[-1] += [row.own_nominal, row.own_nominal_reason]
    activities = [activity.label for activity in ACTIVITIES.values()]
    return Export(rows, (0, 1, 4), {2: activities, 3: list(_FAILURES.values())})


def ratings_table(ratings: Ratings) -> Export:
    given = [*(analyst := ratings.analyst or []), *ratings.rows]
    answers = [(name, rated) for row in given for name, rated in row.answers.items()]
    marks = ["Given as"] * bool(analyst)
    if any(row.counts for row in analyst):
        marks += ["Count of improved", "Count of reduced", "Reason for the counts"]
    commented = {name for name, rated in answers if rated.comment}
    comments = [name for name in CONDITIONS if name in commented]
    about = [name for name in _EXPERT_COLUMNS if any(name in e for e in ratings.experts.values())]
    like_codes = all((rated.score or 0) <= LARGEST_CODE for _name, rated in answers)
    rows: list[list[Written]] = [
        [
            *("Expert", "Step", "Task"),
            *(condition.label for condition in CONDITIONS.values()),
            *(f"{CONDITIONS[name].label} (comment)" for name in comments),
            *(_EXPERT_COLUMNS[name] for name in about),
            *marks,
        ]
    ]
    blank = Rated()
    rows += (
        [
            row.expert or "The analyst",
            *row.task,
            *(_rating(name, row.answers.get(name, blank), like_codes) for name in CONDITIONS),
            *(row.answers.get(name, blank).comment for name in comments),
            *(ratings.experts.get(row.expert, {}).get(name) for name in about),
            *_marks(row)[: len(marks)],
        ]
        for row in given
    )
    levels = ([*(x.label for x in each.levels), DOES_NOT_KNOW] for each in CONDITIONS.values())
    return Export(rows, (0, 1, 2), dict(enumerate(levels, 3)))


def _marks(row: RatingRow) -> list[Written]:
    if not isinstance(row, AnalystRow):
        return [BY_EXPERT, None, None, None]
    counts = row.counts or (None, None)
    return [OVERRULING if row.overrules else BY_ANALYST, *counts, row.reason_for_counts]


def _rating(condition: str, rated: Rated, like_codes: bool) -> Written:
    if rated.score is not None:
        return f"Score {as_text(rated.score)}" if like_codes else rated.score
    if rated.level:
        return CONDITIONS[condition].by_key[rated.level].label
    return DOES_NOT_KNOW if rated.unknown else None


def comparisons_table(comparisons: Comparisons) -> Export:
    """A matrix for each judge. Fractions are decimals, since a spreadsheet makes a date of 1/3."""
    items = comparisons.items
    rows: list[list[Written]] = []
    for name, judgments in comparisons.judges:
        cells = judgments | {(b, a): reciprocal(value) for (a, b), value in judgments.items()}
        corner = "Row against column" if name is None else f"Expert: {name}" if name else ANALYST
        rows += [[]] * bool(rows)
        rows.append([corner, *items])
        for a, item in enumerate(items):
            rows.append(
                [item, *(1 if a == b else _judgment(cells.get((a, b))) for b in range(len(items)))]
            )
    return Export(rows, range(len(items) + 1))


def _judgment(value: Value | None) -> Written:
    if value is None or isinstance(value, int | float):
        return value
    return f"({'; '.join(map(as_text, value))})"


def times_table(times: Times) -> Export:
    rows: list[list[Written]] = [
        ["Run ID", f"Time ({times.unit})" if times.unit else "Time", "Run status"]
    ]
    rows += ([row.id, row.time, row.status] for row in times.rows)
    return Export(rows, (0,), {2: ["ok", "censored", "failed"]})
