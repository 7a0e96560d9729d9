"""A task list, added to the hierarchy or put in its place."""

from collections import Counter, defaultdict, deque
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.assessments.models import Answer, Counts, Rating
from apps.error_analyses.models import StepError
from apps.failure_events.models import Quantification
from apps.imports.kinds.task_revisions import differences, reworded, why_look_again
from apps.imports.orders import Order, Plan
from apps.projects.edits import Edit
from apps.task_analyses.models import Photograph, Task
from apps.task_analyses.outline import Node, Outline
from apps.task_analyses.positions import End, add_rows, goal_of
from hra_core.errors import InputError
from hra_core.formats.sheets.cells import cleaned
from hra_core.formats.tables.reading import Reading, read_table
from hra_core.formats.tables.wording import name_key, one_line, quoted, some
from hra_core.formats.tasks.layout import GOAL, TaskLayout, TaskList, TaskRow
from hra_core.formats.tasks.nesting import DETAILS

_FIELDS = ("title", "plan", "activity", "failure", "own_nominal", "own_nominal_reason", *DETAILS)
_SMALL_STEP = 2**-10


def read(order: Order) -> Reading[TaskList]:
    return read_table(TaskLayout(), order.source, order.options)


def stored(order: Order) -> TaskList:
    tasks = Task.objects.filter(study=order.study).in_bulk()
    rows = [
        TaskRow(
            parent=node.parent.place if node.parent else None,
            number=None if node.parent else GOAL,
            **{name: getattr(tasks[node.id], name) for name in _FIELDS},
        )
        for node in Outline(order.study)
    ]
    return TaskList(rows)


def plan(order: Order, reading: Reading[TaskList]) -> Plan:
    rows, outline = reading.result().rows, Outline(order.study)
    made = Plan(page=reverse("tasks", args=[order.study.pk]))
    if order.replace:
        given = {"title", *reading.tables[0].roles.values()}
        order = replace(order, revises=order.revises or bool(reading.tables[0].sheet.roles))
        _Replacing(order, outline, rows, [name for name in _FIELDS if name in given]).add_to(made)
        return made
    fills_goal = rows[0].number == GOAL and not outline.goal.children
    if fills_goal and rows[0].title not in ("", outline.goal.title):
        made.effects.append(_("Names the goal %s.") % quoted(rows[0].title))
    made.tell(len(rows) - fills_goal, _("Tasks added: %s."))
    made.tell(len(outline.nodes) - 1, _("Tasks that stay as they are, above the new ones: %s."))
    titles = {_title(node.title) for node in outline.nodes[1:]}
    again = sum(_title(row.title) in titles for row in rows) if titles else 0
    made.tell(again, _("New tasks that repeat one the study has: %s. To update it, replace."))
    made.steps.append(lambda edit: add_rows(edit, rows, goal_of(order.study), End.LAST))
    return made


def _title(text: str) -> str:
    return name_key(cleaned(text))


class _Replacing:
    """A task that is still in the file stays the same row, and so keeps its ratings.

    It is known by its title and never by its number, or inserting a row would move ratings to
    other tasks.
    """

    def __init__(
        self, order: Order, outline: Outline, rows: list[TaskRow], fields: list[str]
    ) -> None:
        self.study, self.outline, self.rows, self.fields = order.study, outline, rows, fields
        self.tasks, self.revises = Task.objects.filter(study=self.study).in_bulk(), order.revises
        self.kept = self._matches()
        if self.revises:
            self.kept = dict(sorted((self.kept | reworded(outline, rows, self.kept)).items()))
        staying = set(self.kept.values())
        self.gone = [node for node in outline.nodes[1:] if node not in staying]
        self.changes = {at: self._changes(rows[at], node) for at, node in self.kept.items()}

    def _above(self, row: TaskRow, kept: dict[int, Node]) -> Node | None:
        return self.outline.goal if row.parent is None else kept.get(row.parent)

    def _matches(self) -> dict[int, Node]:
        beneath: dict[tuple[Node | None, str], deque[Node]] = defaultdict(deque)
        anywhere: dict[str, list[Node]] = defaultdict(list)
        for node in self.outline.nodes[1:]:
            beneath[node.parent, title := _title(node.title)].append(node)
            anywhere[title].append(node)
        titles = [_title(row.title) for row in self.rows]
        counts, kept = Counter(titles), dict[int, Node]()
        for place, (row, title) in enumerate(zip(self.rows, titles, strict=True)):
            if row.number == GOAL:
                kept[place] = self.outline.goal
            elif siblings := beneath.get((self._above(row, kept), title)):
                kept[place] = siblings.popleft()
            elif title and counts[title] == len(anywhere.get(title, ())) == 1:
                kept[place] = anywhere[title][0]
        return kept

    def _changes(self, row: TaskRow, node: Node) -> dict[str, Any]:
        """A column that the file lacks leaves its values as they are."""
        found = {}
        for name in self.fields:
            old, new = getattr(self.tasks[node.id], name), getattr(row, name)
            if (one_line(cleaned(old)) != one_line(new)) if isinstance(old, str) else old != new:
                found[name] = new
        if row.own_nominal is None:
            found.pop("own_nominal_reason", None)
        if not (row.title or node.parent):
            found.pop("title", None)
        if "failure" in found and node.own_nominal is not None and row.own_nominal is None:
            found["own_nominal"] = None  # It replaced the other type's value.
        return found

    def add_to(self, plan: Plan) -> None:
        ids = {node.id for node in self.gone}
        for user in Quantification.objects.filter(study=self.study, task__isnull=False):
            if user.task_id in ids:
                cause = _("%(task)s is not in the file, but “%(user)s” uses it, so it must stay.")
                raise InputError.at("", cause % {"task": quoted(str(user.task)), "user": user})
        if self.gone:
            names = some((quoted(node.name) for node in self.gone), 3)
            text = _("Tasks deleted, as the file does not have them: %(count)s (%(names)s).")
            plan.losses.append(text % {"count": f"{len(ids):,}", "names": names})
            attached = sum(
                task in ids
                for model in (Rating, Answer, Counts)
                for task in model.objects.filter(study=self.study).values_list("task", flat=True)
            )
            plan.tell(attached, _("Ratings and answers deleted with them: %s."), loss=True)
            errors = StepError.objects.filter(study=self.study).values_list("task", flat=True)
            plan.tell(
                sum(task in ids for task in errors), _("Errors deleted with them: %s."), loss=True
            )
            shown = Photograph.objects.filter(study=self.study).values_list("task", flat=True)
            plan.tell(
                sum(task in ids for task in shown),
                _("Photographs deleted with them: %s."),
                loss=True,
            )
        plan.tell(sum(map(bool, self.changes.values())), _("Tasks changed: %s."), loss=True)
        plan.tell(len(self.rows) - len(self.kept), _("Tasks added: %s."))
        plan.tell(len(self._to_look_at), _("Errors that are marked to be looked at again: %s."))
        if self.revises:
            plan.effects += differences(self.rows, self.kept, self.changes, self.gone)
        places = [node.place for node in self.kept.values()]
        moved = any(
            self._above(self.rows[at], self.kept) != node.parent
            for at, node in self.kept.items()
            if node.parent
        )
        if moved or places != sorted(places):
            plan.effects.append(_("Tasks move to the places that the file gives them."))
        if plan.effects or plan.losses:
            count = sum(node.parent is not None for node in self.kept.values())
            same = _("Tasks that keep their ratings, as their titles are the same: %s.")
            plan.tell(count, _("Tasks that keep their analysis: %s.") if self.revises else same)
            plan.steps.append(self._store)

    @cached_property
    def _to_look_at(self) -> list[tuple[StepError, str]]:
        why = {
            node.id: text
            for at, node in self.kept.items()
            if (text := why_look_again(self.tasks[node.id], self.changes[at]))
        }
        rows = StepError.objects.filter(study=self.study) if why else ()
        return [(row, why[row.task_id]) for row in rows if row.task_id in why]

    def _store(self, edit: Edit) -> None:
        old = self.tasks
        for error, why in self._to_look_at:
            edit.update(error, look_again=why)
        tasks: dict[int | None, Task] = {None: old[self.outline.goal.id]}
        depths: dict[int | None, int] = {None: 0}
        levels: dict[int, list[int]] = defaultdict(list)
        for place, row in enumerate(self.rows):
            depths[place] = 0 if row.number == GOAL else depths[row.parent] + 1
            levels[depths[place]].append(place)
        last: dict[int, float] = {}
        for _depth, places in sorted(levels.items()):
            for place in places:
                row, node = self.rows[place], self.kept.get(place)
                if row.number == GOAL:
                    tasks[place] = edit.update(tasks[None], **self.changes[place])
                    continue
                parent = tasks[row.parent]
                position = last.get(parent.pk, -1e6 if node else 0) + _SMALL_STEP
                if node:
                    last[parent.pk] = position = max(position, old[node.id].position)
                    placing = {"parent": parent, "position": position}
                    tasks[place] = edit.update(old[node.id], **self.changes[place], **placing)
                else:
                    last[parent.pk] = position
                    values = {name: getattr(row, name) for name in _FIELDS}
                    tasks[place] = Task(
                        study=self.study, parent=parent, position=position, **values
                    )
            edit.create_many([tasks[place] for place in places if place not in self.kept])
        if self.gone:
            edit.delete(*(old[node.id] for node in self.gone))
