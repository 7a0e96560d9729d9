"""A chosen result follows its thing to a new name. An end state has no row to link to."""

from collections import defaultdict
from typing import Any

from apps.common.stored_names import stored_name
from apps.failure_events.models import FailureEvent
from apps.fault_trees.models import Sequence, TreeSettings
from apps.projects.edits import Edit
from apps.projects.models import Versioned
from apps.risk.models import PinnedResult


def _renamed(edit: Edit, model: type[Versioned], field: str) -> dict[str, str]:
    """The old names that the write has replaced with one and the same new name."""
    found: dict[str, set[str]] = defaultdict(set)
    for (table, _id), change in edit.changes.items():
        if table == stored_name(model) and change.before and field in (change.after or ()):
            found[change.before[field]].add((change.after or {})[field])
    return {old: new for old, [new, *others] in found.items() if old and new and not others}


def follow_renamings(edit: Edit, **_signal: Any) -> None:
    keys = {
        f"event:{old}": f"event:{new}"
        for old, new in _renamed(edit, FailureEvent, "identifier").items()
    }
    for old, new in _renamed(edit, Sequence, "end_state").items():
        if not Sequence.objects.filter(study=edit.study, end_state=old).exists():
            keys[f"end:{old}"] = f"end:{new}"
            for pin in PinnedResult.objects.filter(study=edit.study, end_state=old):
                edit.update(pin, end_state=new)
    for settings in TreeSettings.objects.filter(study=edit.study, subject__in=keys) if keys else ():
        edit.update(settings, subject=keys[settings.subject])
