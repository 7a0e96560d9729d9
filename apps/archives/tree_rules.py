"""What must hold between the rows of trees and their improvements. See rules.py.

Gates and events refer to each other by name, and may do so before the other exists. The trees'
own pages report such gaps, and `Node.broken_rule` finds loops.
"""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.archives.contents import Contents
from apps.archives.problems import place_of
from apps.archives.rules import too_many
from apps.fault_trees.models import ChangeCost, Node, ScenarioChange
from apps.fault_trees.storage import MOST_NODES
from hra_core.errors import Problem


def problems(contents: Contents) -> Iterator[Problem]:
    yield from too_many(Node, len(contents.of(Node)), MOST_NODES)
    changes: list[ChangeCost | ScenarioChange] = [
        *contents.of(ChangeCost).values(),
        *contents.of(ScenarioChange).values(),
    ]
    for row in changes:
        if sum(map(bool, (row.task_id, row.event_id, row.group_id, row.own_id))) != 1:
            yield Problem(place_of(row), _("Give exactly one of task, event, group and own."))
        elif bool(row.lever) != bool(row.task_id or row.event_id):
            cause = _("A change to a task or a failure event has this, and no other does.")
            yield Problem(place_of(row, "lever"), cause)
