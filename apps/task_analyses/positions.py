"""Putting tasks in their places."""

from collections.abc import Sequence
from enum import Enum
from typing import Any

from django.utils.translation import gettext as _

from apps.projects.edits import Edit
from apps.projects.models import Study
from apps.task_analyses.models import Task
from hra_core.errors import InputError
from hra_core.formats.tasks.layout import GOAL, TaskRow
from hra_core.formats.tasks.nesting import DETAILS

_SMALLEST_GAP = 1e-7


class End(Enum):
    LAST = "last"


After = Task | End | None
"""The sibling to follow. None is before them all."""


def add_goal(edit: Edit, **_signal: Any) -> None:
    edit.create(Task(study=edit.study, position=0, title=edit.study.name))


def goal_of(study: Study) -> Task:
    return Task.objects.get(study=study, parent=None)


def free_positions(edit: Edit, parent: Task, after: After, count: int = 1) -> list[float]:
    if isinstance(after, Task) and after.parent_id != parent.pk:
        raise InputError.at("after", _("This task is not directly beneath the parent."))
    siblings = list(parent.children.order_by("position", "id").values_list("id", "position"))
    ids = [task_id for task_id, _position in siblings]
    place = ids.index(after.pk) + 1 if isinstance(after, Task) else len(ids) if after else 0
    if not 0 < place < len(ids):
        start = siblings[-1][1] + 1 if place else siblings[0][1] - count if ids else 0
        return [start + step for step in range(count)]
    low, high = siblings[place - 1][1], siblings[place][1]
    gap = (high - low) / (count + 1)
    if gap < _SMALLEST_GAP:
        gap = 1
        _push_down(edit, ids[place:], count + 1)
    return [low + gap * step for step in range(1, count + 1)]


def _push_down(edit: Edit, ids: list[int], distance: int) -> None:
    """Their order is as it was, so their versions stay and nobody's next save is refused."""
    tasks = list(Task.objects.in_bulk(ids).values())
    for task in tasks:
        edit.note(task, {"position": task.position}, {"position": task.position + distance})
        task.position += distance
    Task.objects.bulk_update(tasks, ["position"], batch_size=300)


def add_rows(edit: Edit, rows: Sequence[TaskRow], parent: Task, after: After) -> list[Task]:
    """Add a task list. In an empty study, its row 0 becomes the goal."""
    fills_goal = rows[0].number == GOAL and not parent.parent_id and not parent.children.exists()
    tasks = [
        Task(
            study=edit.study,
            position=place,
            title=row.title,
            plan=row.plan,
            activity=row.activity,
            failure=row.failure,
            own_nominal=row.own_nominal,
            own_nominal_reason=row.own_nominal_reason,
            **{name: getattr(row, name) for name in DETAILS},
        )
        for place, row in enumerate(rows)
    ]
    levels: list[list[int]] = []
    depths: list[int] = []
    for place, row in enumerate(rows):
        depths.append(0 if row.parent is None else depths[row.parent] + 1)
        if depths[place] == len(levels):
            levels.append([])
        levels[depths[place]].append(place)
    if fills_goal:
        tasks[0] = edit.update(parent, **_goal_values(rows[0], parent))
        levels[0].remove(0)
    for place, position in zip(
        levels[0], free_positions(edit, parent, after, len(levels[0])), strict=True
    ):
        tasks[place].position = position
    for level in levels:
        for place in level:
            above = rows[place].parent
            tasks[place].parent = parent if above is None else tasks[above]
        edit.create_many([tasks[place] for place in level])
    return tasks


def _goal_values(row: TaskRow, goal: Task) -> dict[str, object]:
    """What the row leaves empty stays, but for an own value that replaced another type's."""
    given = {
        name: getattr(row, name) for name in ("title", "plan", "activity", "failure", *DETAILS)
    }
    values = {name: value for name, value in given.items() if value}
    if row.own_nominal is not None or row.failure not in ("", goal.failure):
        values |= {"own_nominal": row.own_nominal, "own_nominal_reason": row.own_nominal_reason}
    return values
