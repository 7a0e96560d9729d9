"""Adding a quantification to an event, and adopting one."""

from typing import Any

from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent, MethodKey, Phase, Quantification, SlimFactor
from apps.projects.edits import Edit


def add_quantification(edit: Edit, event: FailureEvent, **values: Any) -> Quantification:
    """An event's first quantification is adopted, there being no other to choose."""
    first = not Quantification.objects.filter(event=event).exists()
    row = edit.create(Quantification(study=edit.study, event=event, adopted=first, **values))
    if row.method == MethodKey.TIME:
        edit.create(Phase(study=edit.study, quantification=row, is_available_time=True))
    add_compared_factors(edit, row)
    return row


def add_compared_factors(edit: Edit, row: Quantification) -> None:
    """A SLIM factor for each item of the comparison that has none."""
    if row.comparison:
        names = set(SlimFactor.objects.filter(quantification=row).values_list("name", flat=True))
        items = [item for item in row.comparison.items.all() if item.label not in names]
        edit.create_many(
            [SlimFactor(study=edit.study, quantification=row, name=item.label) for item in items]
        )


def adopt(edit: Edit, quantification: Quantification) -> None:
    edit.summarise(_("Adopted “%s”") % quantification)
    others = Quantification.objects.filter(event=quantification.event_id, adopted=True)
    for other in others.exclude(pk=quantification.pk):
        edit.update(other, adopted=False)
    edit.update(quantification, adopted=True)
