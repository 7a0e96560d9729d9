"""Which writes change the input that is in force. Each app says so of its own rows."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from django.db.models import CASCADE

from apps.common.stored_names import stored_name
from apps.projects.edits import Edit
from apps.projects.models import Versioned


class Switch(NamedTuple):
    detail: str
    """What the write does, in one sentence."""
    only_if_displacing: bool = False
    """For an ordinary edit, which may move results unasked while it displaces no other input."""


class RowChange(NamedTuple):
    """A new row has nothing `before`, a deleted one nothing `after`, others the changed fields."""

    id: int
    row: Any
    before: dict[str, Any]
    after: dict[str, Any]

    def alters(self, *names: str) -> bool:
        """Whether a row that stays gets another value in any of these fields."""
        stays = bool(self.before and self.after)
        return stays and any(self.before.get(name) != self.after.get(name) for name in names)

    def toggles(self, *names: str) -> bool:
        """Whether these fields go from all empty to some filled, or back. A zero is filled."""
        return _filled(self.before, names) != _filled(self.after, names)


def _filled(values: dict[str, Any], names: Iterable[str]) -> bool:
    return any(values.get(n) is not False and values.get(n) not in (None, "") for n in names)


SWITCHES: dict[type[Versioned], Callable[[list[RowChange]], Iterable[Switch]]] = {}
"""By model. These are asked after every write from a page, so they must be cheap."""


def switch_in(edit: Edit) -> Switch | None:
    if edit.switch:
        return Switch(edit.switch)
    changes: dict[type[Versioned], list[RowChange]] = defaultdict(list)
    for key, change in edit.changes.items():
        row = edit.rows[key]
        if type(row) in SWITCHES and not _follows_its_owner(row, edit):
            found = RowChange(change.object_id, row, change.before or {}, change.after or {})
            changes[type(row)].append(found)
    switches = (each for model, rows in changes.items() for each in SWITCHES[model](rows))
    return min(switches, key=lambda each: each.only_if_displacing, default=None)


def _follows_its_owner(row: Versioned, edit: Edit) -> bool:
    """A task's ratings go and come back with the task, and nothing takes their place."""
    for field in row._meta.concrete_fields:
        if field.remote_field and field.remote_field.on_delete is CASCADE:
            key = stored_name(field.remote_field.model), getattr(row, field.attname)
            if (owner := edit.changes.get(key)) and not (owner.before and owner.after):
                return True
    return False
