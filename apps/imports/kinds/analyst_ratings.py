"""The analyst's own ratings and counts, which share a file with the experts' answers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.assessments.models import Counts, Rating
from apps.imports.orders import Order, Plan
from apps.projects.edits import Edit
from apps.task_analyses.models import Task
from apps.task_analyses.outline import Node, Outline
from hra_core.formats.ratings.rows import AnalystRow, Rated, TaskName
from hra_core.formats.sheets.cells import cleaned
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import name_key

Place = tuple[int, str]
"""A task, and a condition. The task's counts have none."""


def _held(order: Order) -> dict[Place, Rating | Counts]:
    ratings = Rating.objects.filter(study=order.study).exclude(level="", reason="")
    counts = Counts.objects.filter(study=order.study)
    return {
        **{(row.task_id, row.condition): row for row in ratings.select_related("task")},
        **{(row.task_id, ""): row for row in counts.select_related("task")},
    }


def stored(order: Order, outline: Outline) -> Iterator[AnalystRow]:
    by_task: dict[int, list[Rating | Counts]] = defaultdict(list)
    for (task, _condition), row in _held(order).items():
        by_task[task].append(row)
    for node in outline:
        name, rows = TaskName(node.number, node.title), by_task[node.id]
        for overrules in (False, True):
            if answers := {
                row.condition: Rated(row.level, comment=row.reason)
                for row in rows
                if isinstance(row, Rating) and row.overrules == overrules
            }:
                yield AnalystRow("", name, 0, answers=answers, overrules=overrules)
        for row in rows:
            if isinstance(row, Counts):
                counts = row.improved, row.reduced
                yield AnalystRow("", name, 0, counts=counts, reason_for_counts=row.reason)


def _values(row: AnalystRow) -> Iterator[tuple[str, dict[str, Any]]]:
    for condition, rated in row.answers.items():
        overrules = row.overrules and bool(rated.level)
        yield condition, {"level": rated.level, "reason": rated.comment, "overrules": overrules}
    if row.counts:
        improved, reduced = row.counts
        yield "", {"improved": improved, "reduced": reduced, "reason": row.reason_for_counts}


def _is_as_held(row: Rating | Counts, values: dict[str, Any]) -> bool:
    """A file without a reason leaves the stored one."""
    same_reason = name_key(values["reason"]) in ("", name_key(cleaned(row.reason)))
    return same_reason and all(getattr(row, n) == v for n, v in values.items() if n != "reason")


def plan(
    made: Plan,
    order: Order,
    rows: Iterable[AnalystRow],
    find: Callable[[AnalystRow], Node | None],
    table: Table,
) -> None:
    given: dict[Place, dict[str, Any]] = {}
    for row in rows:
        if node := find(row):
            row.task = TaskName(node.number, node.title)
            for condition, values in _values(row):
                if given.setdefault((node.id, condition), values) != values:
                    table.refuse(row.line, None, _("An earlier row rates this otherwise."))
    held = _held(order)
    gone = [row for place, row in held.items() if order.replace and place not in given]
    new = {place: values for place, values in given.items() if place not in held}
    changed = [
        (old, values | {"reason": values["reason"] or old.reason})
        for place, values in given.items()
        if (old := held.get(place)) and not _is_as_held(old, values)
    ]
    text = _("The analyst's ratings and counts that are deleted, as the file lacks them: %s.")
    made.tell(len(gone), text, loss=True)
    text = _("The analyst's ratings and counts that are overwritten: %s.")
    made.tell(len(changed), text, loss=True)
    made.tell(len(new), _("The analyst's ratings and counts that are added: %s."))

    def store(edit: Edit) -> None:
        for row in gone:
            edit.delete(row)
        for row, values in changed:
            edit.update(row, **values)
        _add(edit, new)

    if gone or changed or new:
        made.steps.append(store)


def _add(edit: Edit, new: dict[Place, dict[str, Any]]) -> None:
    emptied = Rating.objects.filter(study=edit.study, level="", reason="").select_related("task")
    blank = {(row.task_id, row.condition): row for row in emptied}
    tasks = Task.objects.only("title").in_bulk({task for task, _condition in new})
    ratings, counts = [], []
    for (task, condition), values in new.items():
        if row := blank.get((task, condition)):
            edit.update(row, **values)
        elif condition:
            ratings.append(
                Rating(study=edit.study, task=tasks[task], condition=condition, **values)
            )
        else:
            counts.append(Counts(study=edit.study, task=tasks[task], **values))
    edit.create_many(ratings)
    edit.create_many(counts)
