"""Giving one item the values that it had after an earlier write.

They are sent through the item's own PATCH handler, so they meet every check that typed ones do.
"""

from collections.abc import Iterator
from copy import copy
from functools import cache
from typing import Any

from django.db.models import DateField
from django.urls import URLResolver, get_resolver
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException, PermissionDenied, ValidationError
from rest_framework.request import Request

from apps.common.api import Conflict
from apps.common.stored_names import stored_name
from apps.projects.edits import Edit, shortened, snapshot
from apps.projects.history.filters import chosen_changes
from apps.projects.models import HistoryEntry, Versioned
from apps.projects.viewsets import StudyView
from hra_core.errors import InputError


def can_be_restored(model: type[Versioned]) -> bool:
    return model.undoable and model in _changing_views()


def restorable_values(row: Versioned) -> dict[str, Any]:
    left = {"id", "version", "study_id", *row.guarded_fields, *row.kept_on_restore}
    fields = (f for f in row._meta.concrete_fields if f.editable or not isinstance(f, DateField))
    return snapshot(row, [field.attname for field in fields if field.attname not in left])


def earlier_values(row: Versioned, study_id: int) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each entry that left the row standing, newest first, with the values that it left."""
    values = restorable_values(row)
    changes = chosen_changes(stored_name(row), row.pk).filter(entry__study=study_id)
    for change in changes.order_by("-entry_id"):
        if change.after:
            yield change.entry_id, values
        values = values | {name: v for name, v in (change.before or {}).items() if name in values}


def restore(
    row: Versioned, entry: HistoryEntry, version: int, edit: Edit, request: Request
) -> None:
    if not can_be_restored(type(row)):
        raise Conflict(_("This kind of item cannot be restored."))
    if version != row.version:
        raise Conflict(_("Someone has changed this since you loaded it. Reload, and look again."))
    wanted = next((v for at, v in earlier_values(row, edit.study.pk) if at == entry.pk), None)
    if wanted is None:
        raise ValidationError({"id": [_("That write did not add or change this item.")]})
    if wanted == restorable_values(row):
        return
    if cause := row.why_not_restore(wanted, entry.pk):
        raise Conflict(_("This cannot be restored: %s") % cause)
    when = f"{date_format(entry.at, 'DATETIME_FORMAT')} UTC"
    words = {"kind": row._meta.verbose_name, "name": shortened(row), "when": when}
    edit.summarise(_("Restored %(kind)s “%(name)s” to its state of %(when)s") % words)
    try:
        _send(row, _as_it_was(row, wanted), edit, request)
    except (ValidationError, InputError, Conflict) as error:
        raise Conflict(_("This cannot be restored: %s") % _causes(row, error)) from None

    # What a handler ignores or works out afresh must not pass for restored.
    row.refresh_from_db()
    if missed := [n for n, v in restorable_values(row).items() if not _same(v, wanted[n])]:
        cause = _("This cannot be restored: “%s” cannot be set back. Undo that change instead.")
        raise Conflict(cause % ", ".join(_label(row, name) for name in missed))


def _as_it_was(row: Versioned, wanted: dict[str, Any]) -> Versioned:
    old = copy(row)
    for field in row._meta.concrete_fields:
        if field.attname in wanted:
            value, related = wanted[field.attname], field.related_model
            if (
                value
                and isinstance(related, type)
                and not related._default_manager.filter(pk=value)
            ):
                cause = _("its %s of that time has been deleted. Undo that first.")
                raise Conflict(cause % related._meta.verbose_name)
            setattr(old, field.attname, field.to_python(value))
    return old


class _Patch:
    """The same sender's request, as a PATCH with other data."""

    method = "PATCH"

    def __init__(self, sent: Request) -> None:
        self._sent = sent

    def __getattr__(self, name: str) -> Any:
        return getattr(self._sent, name)


def _send(row: Versioned, old: Versioned, edit: Edit, request: Request) -> None:
    kind, actions = _changing_views()[type(row)]
    route = {"study_id": edit.study.pk, kind.lookup_url_kwarg or "pk": row.pk}
    patch: Any = _Patch(request)
    view = kind(request=patch, args=(), kwargs=route, format_kwarg=None, action=actions["patch"])
    view.study, view.edit, view.is_part_of_a_write = edit.study, edit, True
    if not view.may_write():
        raise PermissionDenied(_("Your role in this study does not allow this change."))
    serializer: Any = view.get_serializer(old)
    then, now = serializer.data, view.get_serializer(row).data
    # Plain values go whether they differ or not, since changing one may clear another.
    plain = {field.name for field in row._meta.concrete_fields if not field.is_relation}
    patch.data = {
        name: value
        for name, value in then.items()
        if not serializer.fields[name].read_only and (name in plain or value != now[name])
    }
    getattr(view, view.action)(patch, **route)


@cache
def _changing_views() -> dict[type[Versioned], tuple[type[StudyView], dict[str, str]]]:
    found, patterns = {}, list(get_resolver().url_patterns)
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            patterns += pattern.url_patterns
            continue
        view: Any = pattern.callback
        changes = "patch" in getattr(view, "actions", ()) and issubclass(view.cls, StudyView)
        if changes and view.cls.queryset is not None:
            found[view.cls.queryset.model] = view.cls, view.actions
    return found


def _same(stored: Any, wanted: Any) -> bool:
    """The API trims text, which an import need not have done."""
    return bool(stored == wanted or (isinstance(wanted, str) and stored == wanted.strip()))


def _label(row: Versioned, name: str) -> str:
    fields = (f for f in row._meta.concrete_fields if name in (f.name, f.attname))
    return next((str(field.verbose_name) for field in fields), "")


def _causes(row: Versioned, error: APIException | InputError) -> str:
    detail = error.detail if isinstance(error, APIException) else str(error)
    named = detail if isinstance(detail, dict) else {"": detail}
    lines = []
    for name, causes in named.items():
        text = " ".join(map(str, causes)) if isinstance(causes, list) else str(causes)
        lines.append(f"{label}: {text}" if (label := _label(row, str(name))) else text)
    return " ".join(lines)
