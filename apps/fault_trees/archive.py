"""What must hold between the rows of trees and their improvements.

Gates and events refer to each other by name, and may do so before the other exists. The trees'
own pages report such gaps, and `Node.broken_rule` finds loops.
"""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.fault_trees.models import ChangeCost, Node, ScenarioChange
from apps.fault_trees.storage import MOST_NODES
from apps.projects.archive.rules import JSON_CHECKS, Rows, archive_rule, place_of, too_many
from hra_core.errors import Problem

# These hold only names, and have validators of their own.
JSON_CHECKS.update(
    (f"fault_trees.{name}", None)
    for name in (
        *("node.inputs", "node.note", "treeparameter.note"),
        *("commoncause.members", "commoncause.note", "treesettings.caveats"),
        *("treesettings.notes", "eventtree.start", "eventtree.branches", "eventtree.note"),
        *("heading.note", "initiator.note", "sequence.instructions", "sequence.note"),
    )
)


@archive_rule
def _trees(rows: Rows) -> Iterator[Problem]:
    yield from too_many(Node, len(rows.of(Node)), MOST_NODES)
    changes: list[ChangeCost | ScenarioChange] = [
        *rows.of(ChangeCost).values(),
        *rows.of(ScenarioChange).values(),
    ]
    for row in changes:
        if sum(map(bool, (row.task_id, row.event_id, row.group_id, row.own_id))) != 1:
            yield Problem(place_of(row), _("Give exactly one of task, event, group and own."))
        elif bool(row.lever) != bool(row.task_id or row.event_id):
            cause = _("A change to a task or a failure event has this, and no other does.")
            yield Problem(place_of(row, "lever"), cause)
