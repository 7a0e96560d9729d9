"""Making a new study out of an archive's rows."""

from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.archives import history, runs
from apps.archives.contents import Contents
from apps.archives.ids import NewIds
from apps.archives.signals import renumbering
from apps.archives.tables import Table, tables
from apps.projects.edits import Edit, editing
from apps.projects.models import Membership, Role, Study, Versioned
from apps.projects.repeats import mark_first_write
from hra_core.errors import InputError


def store(contents: Contents, owner: User, summary: str, request_key: str = "") -> Study:
    """Call in a transaction. This uses the contents up: their rows become the stored ones."""
    ids = NewIds()
    for table in tables().values():
        ids.assign(table.model, contents.of(table.model))
    history.settle(contents, ids, owner)
    runs.settle(contents, ids)
    renumbering.send(Study, contents=contents, ids=ids)

    [study] = contents.of(Study).values()
    study.pk, study.updated_at, study.role = ids.of(Study, study.pk), timezone.now(), Role.OWNER
    study.save(force_insert=True)
    with editing(study, owner) as edit:
        edit.log(summary)
        mark_first_write(edit, request_key)
        edit.create(Membership(study=study, user=owner, role=Role.OWNER))
        edit.stamp_names.update(study.stamp_names())
        for table in tables().values():
            if table.model is not Study:
                _store_table(table, list(contents.of(table.model).values()), ids, edit)
    return study


def _store_table(table: Table, rows: list[Any], ids: NewIds, edit: Edit) -> None:
    references = {table.columns[name].attname: to for name, to in table.references.items()}
    for row in rows:
        for name, target in {"id": table.model, **references}.items():
            if (old := getattr(row, name)) is not None:
                setattr(row, name, ids.of(target, old))
        row.study_id = edit.study.pk
        if isinstance(row, Versioned):
            # Results are read through the stamps. Without its own, a row would not count.
            edit.stamp_names.update(row.stamp_names())
    try:
        with transaction.atomic():
            table.model._default_manager.bulk_create(rows, batch_size=2000)
    except IntegrityError as error:
        cause = _("The rows contradict each other: %s") % str(error).splitlines()[0]
        raise InputError.at(table.name, cause) from None
