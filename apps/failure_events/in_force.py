"""Each event's probability and the worksheet that gives it, and the writes that change which."""

from collections.abc import Iterator
from copy import copy

from django.utils.translation import gettext as _

from apps.common.templatetags.components import probability
from apps.failure_events.models import FailureEvent, Observation, Quantification, WorksheetAnswer
from apps.failure_events.registry import LINKS, METHODS
from apps.failure_events.results import Events
from apps.failure_events.timelines import why_infeasible
from apps.projects.edits import shortened
from apps.projects.effects import SUPPLIERS, Figure, Rank, Source
from apps.projects.models import Study
from apps.projects.switches import SWITCHES, RowChange, Switch

_SWITCHING = {q.key for method in METHODS.values() for q in method.questions.values() if q.switch}


def means_and_worksheets(study: Study) -> Iterator[Figure | Source]:
    events = Events(study)
    for event in events.all:
        found = events.adopted(event)
        words = _("the worksheet “%s”") % shortened(found.quantification.title) if found else ""
        words = _("an HEP of 1") if found and found.infeasible else words
        yield Source(("worksheet", event.pk), event.identifier, "", words)
        if found and found.uncertainty:
            name, mean = _("%s: mean") % event, probability(found.uncertainty.mean)
            yield Figure(("event", event.pk), name, mean, Rank.EVENT)


def quantification_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        if change.before and change.toggles("adopted"):
            yield Switch(_("This changes which worksheet gives the event's probability."))
            continue
        for name, key in LINKS.items():
            if change.alters(f"{name}_id"):
                yield Switch(str(METHODS[key].links[name]))


def answer_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        # The first test spares most answers the query for their quantification.
        if change.row.question in _SWITCHING and change.alters("value"):
            question = METHODS[change.row.quantification.method].questions.get(change.row.question)
            if question and question.switch:
                yield Switch(str(question.switch))


def feasibility_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in (each for each in changes if each.before and each.after):
        earlier = copy(change.row)
        vars(earlier).update(change.before)
        if (why := why_infeasible(change.row)) and not why_infeasible(earlier):
            yield Switch(_("The action is then not feasible, so its HEP is 1: %s.") % why)
        elif why_infeasible(earlier) and not why:
            yield Switch(_("The action is then feasible, so its HEP is no longer 1."))


def evidence_switches(changes: list[RowChange]) -> Iterator[Switch]:
    if any(change.toggles("counted") for change in changes):
        yield Switch(_("This changes the evidence that updates the event's probability."))


SWITCHES[FailureEvent] = feasibility_switches
SWITCHES[Observation] = evidence_switches
SUPPLIERS.append(means_and_worksheets)
SWITCHES[Quantification] = quantification_switches
SWITCHES[WorksheetAnswer] = answer_switches
