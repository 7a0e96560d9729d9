"""The one way to write to a study: in a transaction that also stores its history."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from secrets import token_hex
from typing import Any, TypeVar, cast

from django.db import router, transaction
from django.db.models import Func, JSONField, ProtectedError, RestrictedError, Value
from django.db.models.deletion import Collector
from django.dispatch import Signal
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.common.api import Conflict
from apps.common.disk import require_room
from apps.common.stored_names import stored_name
from apps.projects.locks import wait_for_turn
from apps.projects.models import Change, HistoryEntry, Study, Versioned

RowT = TypeVar("RowT", bound=Versioned)

write_ending = Signal()
"""Sent with `edit` once a write has made its changes. A receiver may add to them."""


def snapshot(row: Versioned, names: Iterable[str] | None = None) -> dict[str, Any]:
    """A row's stored values, as JSON holds them."""
    if names is None:
        names = (field.attname for field in row._meta.concrete_fields if not field.primary_key)
    values = {name: getattr(row, name) for name in names}
    return {name: v.isoformat() if isinstance(v, date) else v for name, v in values.items()}


def shortened(text: object, length: int = 80) -> str:
    text = str(text)
    return text if len(text) <= length else Truncator(text).chars(length)[:length]


class Edit:
    """Makes changes and notes them. The first one words the summary, unless that has been set."""

    def __init__(self, study: Study, user: User | None, author: str) -> None:
        self.study = study
        self.entry = HistoryEntry(study=study, user=user, author=author, undoable=True)
        self.changes: dict[tuple[str, int], Change] = {}
        self.rows: dict[tuple[str, int], Versioned] = {}
        self.switch = ""
        """What the write does, if it changes the input in force and its rows do not show that."""
        self.stamp_names: set[str] = set()
        self.is_event = False

    def log(self, summary: str) -> None:
        """Record something that cannot be undone, whether or not it changes a row."""
        self.summarise(summary)
        self.entry.undoable = False
        self.is_event = True

    def summarise(self, summary: str) -> None:
        self.entry.summary = self.entry.summary or shortened(summary, 300)

    def create(self, row: RowT) -> RowT:
        self.create_many([row])
        return row

    def create_many(self, rows: Sequence[Versioned]) -> None:
        if rows:
            type(rows[0])._default_manager.bulk_create(rows, batch_size=2000)
            self.summarise(_("Added %(kind)s “%(name)s”") % _naming(rows[0]))
        for row in rows:
            self.note(row, None, snapshot(row))

    def update(self, row: RowT, **values: Any) -> RowT:
        names = [row._meta.get_field(name).attname for name in values]  # type: ignore[union-attr]
        before = snapshot(row, names)
        for name, value in values.items():
            setattr(row, name, value)
        after = {name: v for name, v in snapshot(row, names).items() if v != before[name]}
        if after:
            row.version += 1
            row.save(update_fields=[*after, "version"])
            self.summarise(_("Changed %(kind)s “%(name)s”") % _naming(row))
            self.note(row, {name: before[name] for name in after}, after)
        return row

    def delete(self, *rows: Versioned) -> None:
        """Delete rows of one model with all that belongs to them, noting each for undo."""
        collector = Collector(using=router.db_for_write(type(rows[0])))
        try:
            collector.collect(rows)
        except (ProtectedError, RestrictedError) as error:
            names = sorted(f"“{shortened(user)}”" for user in error.args[1])
            raise Conflict(_("This is in use by %s.") % ", ".join(names[:10])) from None
        self.summarise(_("Deleted %(kind)s “%(name)s”") % _naming(rows[0]))
        # Undo must be able to give back the links that the deletion empties.
        for (field, _value), users in collector.field_updates.items():
            for user in (row for linked in users for row in cast(Any, linked)):
                if isinstance(user, Versioned) and user not in collector.data.get(type(user), ()):
                    self.update(user, **{field.name: None})
        for instances in collector.data.values():
            for row in sorted(instances, key=lambda row: row.pk):
                if isinstance(row, Versioned):
                    self.note(row, snapshot(row), None)
        collector.delete()

    def note(
        self, row: Versioned, before: dict[str, Any] | None, after: dict[str, Any] | None
    ) -> None:
        """Keep one change for each row, from where the write found it to where it leaves it."""
        guarded = before and after and not row.guarded_fields.isdisjoint(after)
        self.entry.undoable &= row.undoable and not guarded
        if before != after:
            self.stamp_names.update(row.stamp_names())
        key = stored_name(row), row.pk
        self.rows[key] = row
        if earlier := self.changes.pop(key, None):
            before = earlier.before and (before or {}) | earlier.before
            after = after and (earlier.after or {}) | after
        if before or after:
            self.changes[key] = Change(
                entry=self.entry,
                model=key[0],
                object_id=row.pk,
                label=shortened(row, 200),
                before=before,
                after=after,
            )


def _naming(row: Versioned) -> dict[str, Any]:
    return {"kind": row._meta.verbose_name, "name": shortened(row)}


class _Merged(Func):
    """Two JSON objects as one. Merged by the database, since lanes renew stamps side by side."""

    function = "json_patch"

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, template="(%(expressions)s)", arg_joiner=" || ")


def renew_stamps(edit: Edit, **more: Any) -> None:
    renewed = Value(dict.fromkeys(edit.stamp_names, token_hex(8)), JSONField())
    Study.objects.filter(pk=edit.study.pk).update(stamps=_Merged("stamps", renewed), **more)


@contextmanager
def editing(
    study: Study, user: User | None, author: str = "", lane: int | None = None
) -> Iterator[Edit]:
    """Writes to one study take turns, so what is read inside the block stays true until it ends.

    Writes in different lanes go side by side. They must not read or change each other's rows.
    """
    with transaction.atomic():
        wait_for_turn(study.pk, lane)
        edit = Edit(study, user, author or str(user))
        yield edit
        if edit.changes or edit.is_event:
            require_room()
            write_ending.send(Study, edit=edit)
            edit.entry.change_count = len(edit.changes)
            edit.entry.at = study.updated_at = timezone.now()
            edit.entry.save()
            for place, change in enumerate(edit.changes.values()):
                change.place = place
            Change.objects.bulk_create(edit.changes.values(), batch_size=2000)
            renew_stamps(edit, updated_at=study.updated_at)
