"""From a study to an archive's content."""

from collections.abc import Collection, Iterator
from datetime import date
from hashlib import sha256
from typing import Any, cast

from django.db.models import QuerySet

from apps.accounts.models import User
from apps.archives import history, runs
from apps.archives.container import Document, pack
from apps.archives.tables import Part, Table, tables
from apps.archives.versions import Row
from apps.failure_events.attachments import in_use
from apps.failure_events.models import AttachedContent
from apps.projects.archive.values import kind_of
from apps.projects.models import Change, Study
from apps.projects.moments import one_moment
from apps.runs.models import Run


def export_study(study: Study) -> bytes:
    return pack(document_of(study, list(Part)))


def document_of(study: Study, parts: Collection[Part]) -> Document:
    document = Document()
    with one_moment():
        for name, table in tables().items():
            if table.part in parts:
                document.tables[name] = list(_rows(table, study, document.files))
    return document


def _stored(table: Table, study: Study) -> QuerySet[Any]:
    rows = table.model._default_manager.filter(**{table.belongs_by: study.pk})
    if table.model is AttachedContent:
        return in_use(cast(Any, rows), study).order_by("pk")
    if table.model is Change:
        return history.archived_changes(rows)
    return (runs.archived_runs(rows) if table.model is Run else rows).order_by("pk")


def _rows(table: Table, study: Study, files: dict[str, bytes]) -> Iterator[Row]:
    stored, names = _stored(table, study), ["id", *table.columns]
    people = {
        user.pk: str(user)
        for name in table.people
        for user in User.objects.filter(pk__in=stored.values(name))
    }
    attached = [name for name, column in table.columns.items() if kind_of(column) == "file"]
    for values in stored.values_list(*names):
        row: Row = {
            name: value.isoformat() if isinstance(value, date) else value
            for name, value in zip(names, values, strict=True)
        }
        for name in table.people:
            row[name] = people.get(row[name])
        for name in attached:
            content = bytes(row[name])
            row[name] = sha256(content).hexdigest()
            files[row[name]] = content
        if table.model is Run:
            row["input"] = runs.as_ordered(row["input"])
            row["seal"] = runs.seal_of(row)
        if table.model is not Change or history.trim(row):
            yield row
