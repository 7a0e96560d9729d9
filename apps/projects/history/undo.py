"""Taking back one history entry, as a new entry. Work done since is never lost to it."""

from collections import defaultdict
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Field
from django.utils.translation import gettext as _

from apps.common.api import Conflict
from apps.common.stored_names import models_by_name
from apps.projects.edits import Edit, snapshot
from apps.projects.models import Change, HistoryEntry, Versioned


def undo(entry: HistoryEntry, edit: Edit) -> None:
    if not entry.undoable:
        raise Conflict(_("This kind of change cannot be undone."))
    edit.summarise(_undo_summary(entry.summary))
    changes: dict[type[Versioned], list[Change]] = defaultdict(list)
    for change in entry.changes.order_by("-place"):
        changes[models_by_name()[change.model]].append(change)
    for model, found in changes.items():
        if model._default_manager.in_bulk([c.object_id for c in found if not c.after]):
            raise Conflict(_("Someone has brought this back already."))
    rows = {model: _untouched_rows(model, found) for model, found in changes.items()}
    try:
        with transaction.atomic():
            _revert(changes, rows, edit)
    except IntegrityError:
        raise Conflict(_("This cannot be undone: something else has taken its place.")) from None

    own = {(change.model, change.object_id) for found in changes.values() for change in found}
    for key, change in edit.changes.items():
        if key not in own:
            raise Conflict(_("This cannot be undone: “%s” has been added to it since.") % change)
    for model, found in changes.items():
        if kept := [change for change in found if change.before]:
            _require_references(model, kept)
            if rule := model.broken_rule(edit.study, {change.object_id for change in kept}):
                raise Conflict(_("This cannot be undone: %s") % rule)


def _undo_summary(summary: str) -> str:
    undone, redone = _("Undid: "), _("Redid: ")
    if summary.startswith(undone):
        return redone + summary.removeprefix(undone)
    return undone + summary.removeprefix(redone)


def _untouched_rows(model: type[Versioned], changes: list[Change]) -> dict[int, Versioned]:
    """The rows that the entry made or changed, provided that they are as it left them."""
    left = [change for change in changes if change.after]
    rows = model._default_manager.in_bulk([change.object_id for change in left])
    for change in left:
        row = rows.get(change.object_id)
        if row is None:
            raise Conflict(_("This cannot be undone: “%s” has been deleted since.") % change)
        expected = {name: v for name, v in (change.after or {}).items() if name != "version"}
        if snapshot(row, expected) != expected:
            raise Conflict(_("This cannot be undone: “%s” has been changed since.") % row)
    return rows


def _revert(
    changes: dict[type[Versioned], list[Change]],
    rows: dict[type[Versioned], dict[int, Versioned]],
    edit: Edit,
) -> None:
    """Old values first, which frees the new rows to go, which makes room for the deleted ones."""
    for model, found in changes.items():
        for change in found:
            if change.before and change.before == change.after:
                # A condition of the write, such as an open round. It holds for a redo too.
                edit.note(rows[model][change.object_id], change.before, change.after)
            elif change.before and change.after:
                edit.update(rows[model][change.object_id], **_values(model, change.before))
    for model, found in changes.items():
        new = [c for c in found if not c.before and (c.model, c.object_id) not in edit.changes]
        if new:
            edit.delete(*(rows[model][change.object_id] for change in new))
    for model, found in changes.items():
        gone = [
            model(**_values(model, {"id": c.object_id, **(c.before or {})}))
            for c in found
            if not c.after
        ]
        for row in gone:
            row.version += 1
        edit.create_many(gone)


def _values(model: type[Versioned], stored: dict[str, Any]) -> dict[str, Any]:
    fields: dict[str, Field[Any, Any]] = {f.attname: f for f in model._meta.concrete_fields}
    return {name: fields[name].to_python(value) for name, value in stored.items()}


def _require_references(model: type[Versioned], changes: list[Change]) -> None:
    """The database would only say so at commit, too late for a clear answer."""
    for field in model._meta.concrete_fields:
        if isinstance(field.related_model, type):
            wanted = {(change.before or {}).get(field.attname) for change in changes} - {None}
            if len(field.related_model._default_manager.in_bulk(wanted)) < len(wanted):
                cause = _("This cannot be undone: its %s has been deleted. Undo that first.")
                raise Conflict(cause % field.related_model._meta.verbose_name)
