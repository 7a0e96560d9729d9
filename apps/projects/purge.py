"""Erasing the studies that can no longer be restored."""

import logging
from typing import Any

from django.db import DatabaseError, connection, models, transaction
from django.db.models import Model, QuerySet

from apps.projects.models import Study

logger = logging.getLogger(__name__)
_BATCH = 900


def purge_expired_studies() -> int:
    """The server's start and the list of studies call this, so that it needs no scheduler."""
    purged = 0
    for study_id in Study.objects.expired().values_list("pk", flat=True):
        try:
            with transaction.atomic():
                if Study.objects.expired().filter(pk=study_id).select_for_update().first():
                    erase(Study.objects.filter(pk=study_id))
                else:
                    continue  # Another process came first.
        except DatabaseError:
            logger.exception("Study %d could not be purged, and is kept whole.", study_id)
        else:
            purged += 1
    return purged


def erase(rows: QuerySet[Any], above: tuple[type[Model], ...] = ()) -> None:
    """Table by table. Django's own deletion would load every row, and stop at a protected one.

    The database checks references only at commit, when both of their ends have gone.
    """
    line, meta = (*above, rows.model), rows.model._meta
    fields = meta.get_fields(include_hidden=True)
    for relation in (field for field in fields if isinstance(field, models.ManyToOneRel)):
        model, name = relation.related_model, relation.field.name
        pointing = model._base_manager.filter(**{f"{name}__in": rows})
        # Only its own `study` says that a row is this study's: a copy may point to its original.
        belongs = name == "study" or not (model is Study or hasattr(model, "study"))
        if relation.on_delete is models.SET_NULL:
            pointing.update(**{name: None})
        elif belongs and model not in line:
            erase(pointing, line)
    ids = list(rows.order_by().values_list("pk", flat=True))
    with connection.cursor() as cursor:
        for batch in (ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH)):
            marks = ", ".join(["%s"] * len(batch))
            sql = f'DELETE FROM "{meta.db_table}" WHERE "{meta.pk.column}" IN ({marks})'
            cursor.execute(sql, batch)
