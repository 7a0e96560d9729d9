"""Making a new study out of an archive's rows: whole, or not at all.

SQLite has one lock for all writers, so there the rows go in by batches. Until the last of them
the study has no member, and counts as deleted. If its process dies, it is purged a day later.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from itertools import groupby
from typing import Any

from django.db import Error, IntegrityError, connection, transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.archives import history, runs
from apps.archives.contents import Contents
from apps.archives.ids import NewIds
from apps.archives.signals import renumbering
from apps.archives.tables import Table, table_of, tables
from apps.common.disk import require_room
from apps.common.progress import counted
from apps.projects.edits import editing
from apps.projects.models import RESTORABLE_FOR, Membership, Role, Study, Versioned
from apps.projects.purge import erase
from apps.projects.repeats import mark_first_write
from hra_core.errors import InputError

_ROWS_A_BATCH = 500
# A writer that waits for SQLite's lock looks again after at most 25 ms, in its first 130 ms.
_PAUSE = 0.03
_PURGED_AFTER = timedelta(days=1)


def store(
    contents: Contents,
    owner: User,
    summary: str,
    request_key: str = "",
    finish: Callable[[Study], None] = lambda study: None,
) -> Study:
    """This uses the contents up: their rows become the stored ones. `finish` may still refuse."""
    require_room()
    ids = NewIds()
    for table in tables().values():
        ids.assign(table.model, contents.of(table.model))
    history.settle(contents, ids, owner)
    runs.settle(contents, ids)
    renumbering.send(Study, contents=contents, ids=ids)
    [study] = contents.of(Study).values()
    study.pk, study.updated_at, study.role = ids.of(Study, study.pk), timezone.now(), Role.OWNER
    rows = [row for each in _referred_to_first() for row in _renumbered(each, contents, ids, study)]
    # Results are read through the stamps. Without its own, a row would not count.
    stamped = (row for row in (study, *rows) if isinstance(row, Versioned))
    stamp_names = {name for row in stamped for name in row.stamp_names()}

    with _hidden(study) as pause:
        for batch in counted(list(_batches(rows)), 0.3, 0.95):
            _insert(batch)
            time.sleep(pause)
        with transaction.atomic():
            Study.objects.filter(pk=study.pk).update(deleted_at=None)
            study.deleted_at = None
            with editing(study, owner) as edit:
                edit.log(summary)
                mark_first_write(edit, request_key)
                edit.create(Membership(study=study, user=owner, role=Role.OWNER))
                edit.stamp_names.update(stamp_names)
            finish(study)
    return study


@contextmanager
def _hidden(study: Study) -> Iterator[float]:
    """Stores the study's own row, and gives the seconds to leave other writers between batches."""
    study.deleted_at = timezone.now() - RESTORABLE_FOR + _PURGED_AFTER
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        with transaction.atomic():
            study.save(force_insert=True)
            yield 0
        return
    study.save(force_insert=True)
    try:
        yield _PAUSE
    except Exception:
        with suppress(Error), transaction.atomic():
            erase(Study.objects.filter(pk=study.pk))
        raise


def _referred_to_first() -> list[Table]:
    seen: set[type[Model]] = {Study}
    found: list[Table] = []

    def visit(table: Table) -> None:
        if table.model not in seen:
            seen.add(table.model)
            for target in table.references.values():
                visit(table_of(target))
            found.append(table)

    for table in tables().values():
        visit(table)
    return found


def _renumbered(table: Table, contents: Contents, ids: NewIds, study: Study) -> list[Any]:
    rows: list[Any] = list(contents.of(table.model).values())
    for row in rows:
        for name, target in {"id": table.model, **table.links}.items():
            if (old := getattr(row, name)) is not None:
                setattr(row, name, ids.of(target, old))
        row.study_id = study.pk
    return rows


def _batches(rows: list[Any]) -> Iterator[list[Any]]:
    """One ends only where no row refers to a later one, so that a backup is sound at any time."""
    places = {(type(row), row.pk): place for place, row in enumerate(rows)}
    links = {table.model: table.links.items() for table in tables().values()}
    start = furthest = 0
    for place, row in enumerate(rows):
        for name, target in links[type(row)]:
            furthest = max(furthest, places.get((target, getattr(row, name)), 0))
        if furthest <= place and place + 1 - start >= _ROWS_A_BATCH:
            yield rows[start : place + 1]
            start = place + 1
    yield rows[start:]


def _insert(batch: list[Any]) -> None:
    with transaction.atomic():
        for model, rows in groupby(batch, lambda row: row._meta.model):
            try:
                model._default_manager.bulk_create(list(rows), batch_size=2000)
            except IntegrityError as error:
                cause = _("The rows contradict each other: %s") % str(error).splitlines()[0]
                raise InputError.at(table_of(model).name, cause) from None
