"""What a study's failure events still lack, and what in them deserves a second look."""

from collections.abc import Callable, Iterator

from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy
from django_stubs_ext import StrOrPromise

from apps.common.findings import MISSING, NOTE, PROBLEM, Finding, Place, finding_about
from apps.common.templatetags.components import probability
from apps.failure_events.contradictions import contradictions
from apps.failure_events.models import ChecklistAnswer, FailureEvent, Interview
from apps.failure_events.results import Evaluation, Events
from apps.failure_events.timelines import timeline_of
from hra_core.notices import code_of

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
_INFEASIBLE = ngettext_lazy(
    "%(count)d action is not feasible, so its HEP is 1 whatever its worksheet says",
    "%(count)d actions are not feasible, so their HEPs are 1 whatever their worksheets say",
    "count",
)
_OVERRULED = ngettext_lazy(
    "%(count)d action is taken as feasible, though it lacks the time or the means",
    "%(count)d actions are taken as feasible, though they lack the time or the means",
    "count",
)
_OPTIMISTIC = ngettext_lazy(
    "%(count)d failure event has a worksheet that contradicts its timeline",
    "%(count)d failure events have worksheets that contradict their timelines",
    "count",
)
_CAUTIOUS = ngettext_lazy(
    "%(count)d failure event has a worksheet with less time than its timeline gives",
    "%(count)d failure events have worksheets with less time than their timelines give",
    "count",
)
_TWICE = ngettext_lazy(
    "%(count)d failure event counts something twice",
    "%(count)d failure events count something twice",
    "count",
)
_SURPRISED = ngettext_lazy(
    "%(count)d failure event has been seen to fail far more often than its worksheet allows",
    "%(count)d failure events have been seen to fail far more often than their worksheets allow",
    "count",
)
_LOW_SCREENING = ngettext_lazy(
    "%(count)d screening value is lower than is usual",
    "%(count)d screening values are lower than is usual",
    "count",
)
_DOUBTED = ngettext_lazy(
    "%(count)d record has a “no” on its checklist, or an interview that does not bear it out",
    "%(count)d records have a “no” on their checklists, or interviews that do not bear them out",
    "count",
)
_LEAST_SCREENING_VALUES = {"before": 0.01, "after": 0.1}


def _warned(*codes: str) -> Callable[[Evaluation], list[str]]:
    return lambda e: [
        text for text in (e.result.warnings if e.result else ()) if code_of(text) in codes
    ]


def _against_the_timeline(optimistic: bool) -> Callable[[Evaluation], list[str]]:
    def texts(found: Evaluation) -> list[str]:
        has_timeline = found.quantification.pk and timeline_of(found.sheet.event)
        sheets = (found, *found.method.parts(found.sheet)) if has_timeline else ()
        return [
            x.text for each in sheets for x in contradictions(each) if x.is_optimistic == optimistic
        ]

    return texts


def _why_infeasible(found: Evaluation) -> list[str]:
    own = [_("its worksheet gives %s") % probability(x.uncertainty.mean) for x in [found.own] if x]
    return [found.infeasible, *own] if found.infeasible else []


def _low_screening(found: Evaluation) -> list[str]:
    event, spread = found.sheet.event, found.uncertainty
    least = _LEAST_SCREENING_VALUES.get(event.type, 0) * (event.depth == "screening")
    return [_("below %s") % least] if spread and spread.mean < least * (1 - 1e-9) else []


def _record_findings(events: Events) -> Iterator[Finding]:
    def doubts(event: FailureEvent) -> list[str]:
        answers, interviews = (events.rows.of_event(x, event) for x in (ChecklistAnswer, Interview))
        return [
            str(x)
            for x in (*answers, *interviews)
            if "no" in (vars(x).get("answer"), vars(x).get("bears_out"))
        ]

    places = [
        Place("", x.identifier, x.get_absolute_url(), _some(why))
        for x in events.all
        if (why := doubts(x))
    ]
    return finding_about(places, NOTE, _DOUBTED, _("See the record"), lambda place: place)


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
        (PROBLEM, _OPTIMISTIC, _("Make the times agree"), _against_the_timeline(True)),
        (NOTE, _INFEASIBLE, _("See why"), _why_infeasible),
        (NOTE, _OVERRULED, _("See why"), _warned("feasibility_overruled")),
        (NOTE, _CAUTIOUS, _("Make the times agree"), _against_the_timeline(False)),
        (NOTE, _TWICE, _("See the parts"), _warned("counted_twice", "time_counted_twice")),
        (NOTE, _SURPRISED, _("Look again"), _warned("prior_contradicted")),
        (NOTE, _LOW_SCREENING, _("Analyse it in detail"), _low_screening),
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
    return [*found, *_record_findings(events)]


def _some(words: list[str]) -> str:
    return "; ".join(words[:3]) + (" …" if len(words) > 3 else "")
