"""What must hold in an archive's headlines, costs and scenarios."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.projects.archive.rules import RESULT_CHECKS, Rows, archive_rule, place_of
from apps.risk.jobs import TREE_JOBS
from apps.risk.models import ChangeCost, PinnedResult, ScenarioChange
from hra_core.errors import Problem

# These have no model, so only their seals vouch for them. They name things, and hold no id.
RESULT_CHECKS.update(dict.fromkeys(TREE_JOBS))


@archive_rule
def _changes(rows: Rows) -> Iterator[Problem]:
    return change_problems([*rows.of(ChangeCost).values(), *rows.of(ScenarioChange).values()])


def change_problems(changes: Iterable[Any]) -> Iterator[Problem]:
    for row in changes:
        if sum(map(bool, (row.task_id, row.event_id, row.group_id, row.own_id))) != 1:
            yield Problem(place_of(row), _("Give exactly one of task, event, group and own."))
        elif bool(row.lever) != bool(row.task_id or row.event_id):
            cause = _("A change to a task or a failure event has this, and no other does.")
            yield Problem(place_of(row, "lever"), cause)
        elif (row.earlier_id or row.factor_id) and not row.event_id:
            yield Problem(place_of(row), _("Only a change to a failure event names another row."))


@archive_rule
def _pins(rows: Rows) -> Iterator[Problem]:
    for row in rows.of(PinnedResult).values():
        if sum(map(bool, (row.node_id, row.sequence_id, row.event_id, row.end_state))) > 1:
            cause = _("Give at most one of node, sequence, event and end_state.")
            yield Problem(place_of(row), cause)
