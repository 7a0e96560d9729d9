"""What a study's failure events still lack, and what in them deserves a second look."""

from collections.abc import Callable

from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy
from django_stubs_ext import StrOrPromise

from apps.common.findings import MISSING, NOTE, Finding, Place, finding_about
from apps.failure_events.results import Evaluation, Events

_UNADOPTED = ngettext_lazy(
    "%(count)d failure event has no adopted worksheet",
    "%(count)d failure events have no adopted worksheet",
    "count",
)
_UNFINISHED = ngettext_lazy(
    "%(count)d failure event has an unfinished worksheet",
    "%(count)d failure events have an unfinished worksheet",
    "count",
)
_OUTDATED = ngettext_lazy(
    "%(count)d failure event has runs that are out of date",
    "%(count)d failure events have runs that are out of date",
    "count",
)
_UNEXPLAINED = ngettext_lazy(
    "%(count)d failure event rests on choices without a reason",
    "%(count)d failure events rest on choices without a reason",
    "count",
)
_UNVERIFIED = ngettext_lazy(
    "%(count)d failure event uses tables that are not verified",
    "%(count)d failure events use tables that are not verified",
    "count",
)


def _outdated(evaluation: Evaluation) -> list[str]:
    runs = evaluation.method.runs(evaluation.sheet)
    return [str(evaluation.method.jobs[stored.kind].title) for stored in runs if stored.outdated]


def event_findings(events: Events) -> list[Finding]:
    adopted = [(event, events.adopted(event)) for event in events.all]
    found = list(
        finding_about(
            [event for event, evaluation in adopted if not evaluation],
            MISSING,
            _UNADOPTED,
            _("Quantify the event"),
            lambda event: Place("", event.identifier, event.get_absolute_url()),
        )
    )
    checks: list[tuple[str, StrOrPromise, str, Callable[[Evaluation], list[str]]]] = [
        (MISSING, _UNFINISHED, _("Finish the worksheet"), lambda e: [x.text for x in e.lacks]),
        (NOTE, _OUTDATED, _("Run them again"), _outdated),
        (NOTE, _UNEXPLAINED, _("Give the reasons"), lambda e: [c.label for c in e.unexplained]),
        (NOTE, _UNVERIFIED, _("Check the tables"), lambda e: e.unverified),
    ]
    for kind, text, action, details in checks:
        places = [
            Place("", event.identifier, evaluation.sheet.url(), _some(words))
            for event, evaluation in adopted
            if evaluation and (words := details(evaluation))
        ]
        found += finding_about(places, kind, text, action, lambda place: place)
    return found


def _some(words: list[str]) -> str:
    return "; ".join(words[:3]) + (" …" if len(words) > 3 else "")
