"""Adding a quantification to an event, and adopting one."""

from typing import Any

from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent, Quantification
from apps.failure_events.registry import METHODS
from apps.projects.edits import Edit


def add_quantification(edit: Edit, event: FailureEvent, **values: Any) -> Quantification:
    """An event's first quantification is adopted, there being no other to choose."""
    first = not Quantification.objects.filter(event=event).exists()
    row = edit.create(Quantification(study=edit.study, event=event, adopted=first, **values))
    METHODS[row.method].add_rows(edit, row)
    return row


def adopt(edit: Edit, quantification: Quantification) -> None:
    edit.summarise(_("Adopted “%s”") % quantification)
    others = Quantification.objects.filter(event=quantification.event_id, adopted=True)
    for other in others.exclude(pk=quantification.pk):
        edit.update(other, adopted=False)
    edit.update(quantification, adopted=True)
