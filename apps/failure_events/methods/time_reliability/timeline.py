"""A time-based worksheet and its event's timeline."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.failure_events.methods.time_reliability.models import Phase
from apps.failure_events.sheets import Contradiction, Sheet
from apps.failure_events.timelines import minutes
from apps.projects.edits import Edit
from hra_core.time_units import convert_time
from hra_core.timeline import Timeline
from hra_core.timing import TimeReliabilityResult

_DEVIATIONS, _LEAST_SHARE = 2, 0.1


def start(edit: Edit, sheet: Sheet, timeline: Timeline) -> None:
    """The times become medians. There is no result until the analyst gives their spreads."""
    usual = {"form": "lognormal", "unit": "minutes", "reason": _("From the timeline.")}
    if timeline.available > 0:
        edit.update(sheet.rows(Phase)[0], median=timeline.available, **usual)
    for name, median in ((_("Diagnosis"), timeline.diagnosis), (_("Action"), timeline.execution)):
        if median > 1e-9:
            own = {"quantification": sheet.quantification, "name": name, "median": median}
            edit.create(Phase(study=edit.study, pace="crew", **own, **usual))


def against(timeline: Timeline, sheet: Sheet, result: TimeReliabilityResult) -> list[Contradiction]:
    """A worksheet may count both of its times from the cue, or both from the initiating event."""
    return min((list(_departures(timeline, result, x)) for x in (0, timeline.delay)), key=len)


def _departures(
    timeline: Timeline, result: TimeReliabilityResult, delay: float
) -> Iterator[Contradiction]:
    for name, ours, theirs, sign in (
        (_("The time available"), result.available, timeline.available + delay, 1),
        (_("The time required"), result.required, timeline.required + delay, -1),
    ):
        mean, deviation = (
            convert_time(x, result.unit or "minutes", "minutes") for x in (ours.mean, ours.sd)
        )
        if abs(mean - theirs) > max(_DEVIATIONS * deviation, _LEAST_SHARE * theirs):
            words = {"name": name, "ours": minutes(float(f"{mean:.3g}")), "theirs": minutes(theirs)}
            text = _(
                "%(name)s has a mean of %(ours)s minutes here, and is %(theirs)s by the timeline"
            )
            yield Contradiction(text % words, sign * (mean - theirs) > 0)
