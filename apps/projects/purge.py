"""Erasing the studies that can no longer be restored."""

import logging
from typing import Any

from django.db import DatabaseError, models, transaction
from django.db.models import Model, QuerySet
from django.db.models.deletion import get_candidate_relations_to_delete

from apps.projects.models import Study

logger = logging.getLogger(__name__)


def purge_expired_studies() -> int:
    """The server's start and the list of studies call this, so that it needs no scheduler."""
    purged = 0
    for study_id in Study.objects.expired().values_list("pk", flat=True):
        try:
            with transaction.atomic():
                if Study.objects.expired().filter(pk=study_id).select_for_update().first():
                    _erase(Study.objects.filter(pk=study_id))
                else:
                    continue  # Another process came first.
        except DatabaseError:
            logger.exception("Study %d could not be purged, and is kept whole.", study_id)
        else:
            purged += 1
    return purged


def _erase(rows: QuerySet[Any], above: tuple[type[Model], ...] = ()) -> None:
    """Table by table. Django's own deletion would load every row, and stop at a protected one.

    The database checks references only at commit, when both of their ends have gone.
    """
    line = (*above, rows.model)
    relation: Any
    for relation in get_candidate_relations_to_delete(rows.model._meta):
        model, name = relation.related_model, relation.field.name
        pointing = model._base_manager.filter(**{f"{name}__in": rows})
        # Only its own `study` says that a row is this study's: a copy may point to its original.
        belongs = name == "study" or not (model is Study or hasattr(model, "study"))
        if relation.on_delete is models.SET_NULL:
            pointing.update(**{name: None})
        elif belongs and model not in line:
            _erase(pointing, line)
    rows._raw_delete(rows.db)
