"""History in an archive. A change holds a row's values, and so ids, inside its JSON."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.archives.contents import Contents
from apps.archives.ids import NewIds
from apps.archives.rules import json_check
from apps.archives.tables import tables
from apps.archives.versions import Row
from apps.common.stored_names import models_by_name, stored_name
from apps.projects.archive.rules import place_of
from apps.projects.archive.values import Column, Reader, reader
from apps.projects.models import Change, HistoryEntry, Membership, Versioned
from hra_core.errors import Problem

_SIDES = ("before", "after")


@cache
def _columns() -> dict[str, dict[str, Column]]:
    """By table, and by the name that a change uses. Of a member, only the role is kept."""
    found = {
        name: {c.attname: c for c in table.columns.values() if c.name not in table.people}
        for name, table in tables().items()
        if issubclass(table.model, Versioned)
    }
    return found | {stored_name(Membership): {"role": Membership._meta.get_field("role")}}


def archived_changes(changes: QuerySet[Any]) -> QuerySet[Any]:
    return changes.filter(model__in=_columns()).order_by("entry_id", "place")


def trim(change: Row) -> bool:
    """Keep only the archived fields. Says whether any is left."""
    kept = _columns()[change["model"]]
    for side in _SIDES:
        if change[side] is not None:
            change[side] = {name: value for name, value in change[side].items() if name in kept}
    return any(change[side] for side in _SIDES)


def problems(contents: Contents) -> Iterator[Problem]:
    """Earlier values are held to the same rules as present ones, since pages show them."""
    readers: dict[str, dict[str, Reader]] = {
        table: {name: json_check(column, reader(column)) for name, column in columns.items()}
        for table, columns in _columns().items()
    }
    for change in contents.of(Change).values():
        if change.model not in readers:
            yield Problem(place_of(change, "model"), _("There is no such table."))
        elif change.object_id < 1:
            yield Problem(place_of(change, "object_id"), _("An id is a whole number from 1 up."))
        elif not (change.before or change.after):
            yield Problem(place_of(change), _("A change has a “before”, an “after” or both."))
        else:
            for side in _SIDES:
                yield from _side_problems(change, side, readers[change.model])


def _side_problems(change: Change, side: str, readers: dict[str, Reader]) -> Iterator[Problem]:
    values = getattr(change, side)
    if not isinstance(values, dict | None):
        yield Problem(place_of(change, side), _("This should be an object with named fields."))
        return
    for name, value in (values or {}).items():
        try:
            if name not in readers:
                raise ValueError(_("There is no such field."))
            readers[name](value)
        except ValueError as error:
            yield Problem(place_of(change, f"{side}.{name:.60}"), str(error))


def settle(contents: Contents, ids: NewIds, importer: User) -> None:
    """Nothing that was imported can be undone: an undo trusts what history says."""
    counts: Counter[int] = Counter()
    for change in contents.of(Change).values():
        change.place = counts[change.entry_id]
        counts[change.entry_id] += 1
        change.object_id = ids.of(models_by_name()[change.model], change.object_id)
        for values in filter(None, (change.before, change.after)):
            for name, column in _columns()[change.model].items():
                if isinstance(column.related_model, type) and values.get(name):
                    values[name] = ids.of(column.related_model, values[name])
    for entry in contents.of(HistoryEntry).values():
        entry.undoable, entry.change_count = False, counts[entry.pk]
        # Pages show `author`. Having a user is what tells the team's entries from the experts'.
        entry.user = importer if entry.pk in contents.team_entries else None
