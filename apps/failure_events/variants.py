"""A failure event as the starting point of another."""

from collections.abc import Iterable
from copy import deepcopy
from graphlib import TopologicalSorter
from itertools import count
from typing import Any

from django.apps import apps
from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent, Quantification
from apps.failure_events.models.events import WorksheetRow
from apps.projects.edits import Edit
from apps.runs.models import Run, Status

_LONGEST_STEM = 90


def free_identifier(event: FailureEvent) -> str:
    others = FailureEvent.objects.filter(study=event.study_id)
    taken = {name.casefold() for name in others.values_list("identifier", flat=True)}
    names = (f"{event.identifier[:_LONGEST_STEM]}-{number}" for number in count(2))
    return next(name for name in names if name.casefold() not in taken)


def copy_as_variant(edit: Edit, event: FailureEvent, identifier: str) -> FailureEvent:
    """With every worksheet. It is in no tree yet, and has no evidence, dependence or cost."""
    edit.summarise(
        _("Copied the failure event “%(old)s” as “%(new)s”") % {"old": event, "new": identifier}
    )
    new_ids: dict[tuple[Any, int], int] = {}

    def copy(rows: Iterable[Any], **values: Any) -> list[Any]:
        old = list(rows)
        new = [_copied(row, new_ids, values) for row in old]
        edit.create_many(new)
        new_ids.update({(type(a), a.pk): b.pk for a, b in zip(old, new, strict=True)})
        return new

    [variant] = copy([event], identifier=identifier)
    sheets = list(Quantification.objects.filter(event=event))
    # Uploaded times fit only the very design that they were run on, so finished runs come along.
    for sheet, copied in zip(sheets, copy(sheets), strict=True):
        runs = Run.objects.filter(study=edit.study, subject=sheet.subject, status=Status.DONE)
        for run in runs.order_by("pk"):
            _copied(run, {}, {"subject": copied.subject}).save()
    for model in _worksheet_models():
        copy(model._default_manager.filter(quantification__event=event))
    return variant  # type: ignore[no-any-return]


def _copied(row: Any, new_ids: dict[tuple[Any, int], int], values: dict[str, Any]) -> Any:
    kept = {}
    for field in row._meta.concrete_fields:
        if field.name not in ("id", "version"):
            value = deepcopy(getattr(row, field.attname))
            linked = field.is_relation and (field.related_model, value) in new_ids
            kept[field.attname] = new_ids[field.related_model, value] if linked else value
    return type(row)(**kept | values)


def _worksheet_models() -> list[Any]:
    """Each after those that it refers to."""
    models = {model for model in apps.get_models() if issubclass(model, WorksheetRow)}
    uses = {
        model: models.intersection(field.related_model for field in model._meta.concrete_fields)
        for model in sorted(models, key=lambda model: model.__name__)
    }
    return list(TopologicalSorter(uses).static_order())
