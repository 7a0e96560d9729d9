"""What a comment can be put on in the editors, named like `step:12` or `rating:12:training`."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.stored_names import models_by_name
from apps.failure_events.registry import METHODS
from apps.projects.models import Study
from apps.task_analyses.outline import Outline
from hra_core.cream.conditions import CONDITIONS

_FORM = re.compile(r"(?P<kind>[a-z]+):(?P<id>[1-9][0-9]{0,17})(?::(?P<detail>[\w./-]{1,150}))?")


class Item(NamedTuple):
    title: str
    url: str
    """Where it is edited."""


def _task(row: Any) -> str:
    node = Outline(row.study).by_id[row.pk]
    return f"{node.number} {node.name}"


def _step(row: Any, detail: str) -> Item | None:
    url = f"{reverse('tasks', args=[row.study_id])}#task-{row.pk}"
    return None if detail else Item(_("Step %s") % _task(row), url)


def _rating(row: Any, detail: str) -> Item | None:
    if detail not in CONDITIONS:
        return None
    url = f"{reverse('conditions', args=[row.study_id])}?task={row.pk}#{detail}"
    return Item(f"{_(CONDITIONS[detail].label)}: {_task(row)}", url)


def _in_worksheet(sheet: Any, name: object, place: str = "") -> Item:
    return Item(f"{sheet.event}, {sheet.title}: {name}", sheet.get_absolute_url() + place)


def _answer(row: Any, detail: str) -> Item | None:
    if not (question := METHODS[row.method].questions_of(row).get(detail)):
        return None
    tab = f"?step={question.tab}" * bool(question.tab)
    return _in_worksheet(row, question.name, f"{tab}#q-{detail}")


def _row_of_a_worksheet(row: Any, detail: str) -> Item | None:
    return None if detail else _in_worksheet(row.quantification, row)


def _node(row: Any, detail: str) -> Item | None:
    title = f"{row.name}: {row.label}" if row.label else row.name
    return None if detail else Item(title, row.get_absolute_url())


class Kind(NamedTuple):
    table: str
    section: str
    """Of the report."""
    describe: Callable[[Any, str], Item | None]


KINDS = {
    "step": Kind("task_analyses.task", "tasks", _step),
    "rating": Kind("task_analyses.task", "conditions", _rating),
    "answer": Kind("failure_events.quantification", "events", _answer),
    "therp": Kind("failure_events.therpstep", "events", _row_of_a_worksheet),
    "slim": Kind("failure_events.slimfactor", "events", _row_of_a_worksheet),
    "node": Kind("fault_trees.node", "trees", _node),
}


class Key(NamedTuple):
    kind: str
    id: int
    detail: str

    def __str__(self) -> str:
        return ":".join(filter(None, map(str, self)))


def read_key(text: str) -> Key | None:
    found = _FORM.fullmatch(text)
    if not found or found["kind"] not in KINDS:
        return None
    return Key(found["kind"], int(found["id"]), found["detail"] or "")


def find_item(study: Study, text: str) -> Item | None:
    if not (key := read_key(text)):
        return None
    kind = KINDS[key.kind]
    row = models_by_name()[kind.table]._default_manager.filter(study=study, pk=key.id).first()
    return kind.describe(row, key.detail) if row else None
