"""A later revision of a procedure: which steps are the same in other words, and what differs."""

from collections.abc import Mapping
from difflib import SequenceMatcher
from typing import Any

from django.utils.translation import gettext as _

from apps.projects.edits import shortened
from apps.task_analyses.models import Task
from apps.task_analyses.outline import Node, Outline
from hra_core.formats.tables.wording import key, quoted
from hra_core.formats.tasks.nesting import DETAILS, TaskRow, step_labels

_LEAST_LIKENESS, _MOST_COMPARED, _MOST_LISTED = 0.55, 100_000, 100
_OF_THE_PROCEDURE = ("plan", *DETAILS)


def reworded(outline: Outline, rows: list[TaskRow], kept: Mapping[int, Node]) -> dict[int, Node]:
    """Of the rows and the tasks that are left over, those that share most of their words."""
    staying, parents = set(kept.values()), {row.parent for row in rows}
    nodes = [(node, key(node.title).split()) for node in outline.nodes[1:] if node not in staying]
    new = [(at, key(row.title).split()) for at, row in enumerate(rows) if at not in kept]
    pairs = []
    for place, (at, words) in enumerate(new):
        reach = _MOST_COMPARED // len(new) // 2
        middle = place * len(nodes) // len(new)
        matcher = SequenceMatcher(None, b=words[:100], autojunk=False)
        for node, old in nodes[max(0, middle - reach) : middle + reach + 1]:
            matcher.set_seq1(old[:100])
            if (
                words
                and matcher.quick_ratio() >= _LEAST_LIKENESS
                and matcher.ratio() >= _LEAST_LIKENESS
            ):
                alike = (at in parents) == bool(node.children)
                pairs.append((-matcher.ratio(), not alike, abs(at - node.place), at, node.place))
    found: dict[int, Node] = {}
    for *_order, at, place in sorted(pairs):
        if at not in found and outline.nodes[place] not in staying:
            staying.add(found.setdefault(at, outline.nodes[place]))
    # A task that was renamed altogether is still the one that holds the same steps.
    for at in reversed(range(len(rows))):
        above, step = rows[at].parent, kept.get(at) or found.get(at)
        task = step.parent if step else None
        is_left_over = task and task.parent and task not in staying
        if above is not None and task and is_left_over and not (above in kept or above in found):
            staying.add(found.setdefault(above, task))
    return found


def _fields(changes: Mapping[str, Any]) -> str:
    names = (name for name in changes if name in _OF_THE_PROCEDURE)
    return ", ".join(str(Task._meta.get_field(name).verbose_name) for name in names)  # type: ignore[union-attr]


def why_look_again(task: Task, changes: Mapping[str, Any]) -> str:
    said = [_("The step was %s.") % quoted(task.title, 500)] * ("title" in changes)
    return " ".join(said + [_("Changed: %s.") % _fields(changes)] * bool(_fields(changes)))


def differences(
    rows: list[TaskRow],
    kept: Mapping[int, Node],
    changes: Mapping[int, dict[str, Any]],
    gone: list[Node],
) -> list[str]:
    found = [
        _("Removed: %(number)s %(title)s") % {"number": n.number, "title": shortened(n.name, 200)}
        for n in gone
    ]
    for at, (row, number) in enumerate(zip(rows, step_labels(rows), strict=True)):
        words = {"number": number, "title": shortened(row.title, 200)}
        if at not in kept:
            found.append(_("Added: %(number)s %(title)s") % words)
        elif changes[at]:
            was = [_("it was %s") % quoted(kept[at].name, 200)] * ("title" in changes[at])
            how = "; ".join(filter(None, (*was, _fields(changes[at]))))
            found.append(_("Changed: %(number)s %(title)s") % words + f" ({how})" * bool(how))
    more = len(found) - _MOST_LISTED
    return found[:_MOST_LISTED] + [_("and %d more") % more] * (more > 0)
