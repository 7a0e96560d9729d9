"""Each event's probability and the worksheet that gives it, and the writes that change which."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.common.templatetags.components import probability
from apps.failure_events.results import Events
from apps.projects.edits import shortened
from apps.projects.effects import Figure, Rank, Source
from apps.projects.models import Study
from apps.projects.switches import RowChange, Switch


def means_and_worksheets(study: Study) -> Iterator[Figure | Source]:
    events = Events(study)
    for event in events.all:
        found = events.adopted(event)
        words = _("the worksheet “%s”") % shortened(found.quantification.title) if found else ""
        yield Source(("worksheet", event.pk), event.identifier, "", words)
        if found and found.uncertainty:
            name, mean = _("%s: mean") % event, probability(found.uncertainty.mean)
            yield Figure(("event", event.pk), name, mean, Rank.EVENT)


def quantification_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        if change.before and change.toggles("adopted"):
            yield Switch(_("This changes which worksheet gives the event's probability."))
        elif change.alters("task_id"):
            yield Switch(_("This changes the task that the event stands for."))
        elif change.alters("comparison_id"):
            yield Switch(_("This changes where the factors' weights come from."))


def answer_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        if change.row.question == "source" and change.alters("value"):
            yield Switch(_("This changes the source of the time available."))


def file_switches(changes: list[RowChange]) -> Iterator[Switch]:
    if any(not change.after for change in changes):
        yield Switch(_("This replaces the uploaded times."))
