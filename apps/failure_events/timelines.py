"""An event's timeline: whether the action is feasible, and the drawing of it."""

from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent
from hra_core.numbers import format_number
from hra_core.timeline import Timeline

TIMES = ("cue_minutes", "diagnosis_minutes", "action_minutes", "deadline_minutes")
_LEFT, _WIDTH = 10, 620


def minutes(value: float) -> str:
    return format_number(value, 6)


def _timeline(event: FailureEvent, cue: float | None) -> Timeline | None:
    diagnosis, action, deadline = (getattr(event, name) for name in TIMES[1:])
    if event.type == "before" or cue is None or deadline is None:
        return None
    if (diagnosis or 0) + (action or 0) < 1e-9:
        return None
    start = min(0, cue, deadline)  # A cue may come before the initiating event.
    return Timeline(
        window=deadline - start, delay=cue - start, diagnosis=diagnosis or 0, execution=action or 0
    )


def timeline_of(event: FailureEvent) -> Timeline | None:
    """With no time for diagnosis, that for the action is all that is needed."""
    return None if event.action_minutes is None else _timeline(event, event.cue_minutes)


def obstacle_of(event: FailureEvent) -> str:
    """Why the action is not feasible, overruled or not. A time that is missing cannot mend that."""
    if event.type != "before" and event.lacks_means:
        return _("the crew lacks %s") % event.get_lacks_means_display().lower()
    at_once = 0 if (event.deadline_minutes or 0) >= 0 else None
    found = _timeline(event, at_once if event.cue_minutes is None else event.cue_minutes)
    if found is None or found.is_feasible:
        return ""
    times = {"required": minutes(found.required), "available": minutes(max(0, found.available))}
    return _("it takes %(required)s minutes, and only %(available)s are available") % times


def why_infeasible(event: FailureEvent) -> str:
    """Empty unless this makes its HEP 1."""
    return "" if event.feasible_because else obstacle_of(event)


def margin_in_words(timeline: Timeline) -> str:
    return f"{format_number(100 * timeline.margin, 3 if abs(timeline.margin) < 10 else 6)}%"


def facts_of(timeline: Timeline) -> list[tuple[str, str]]:
    rows = [
        (_("Time available"), timeline.available),
        (_("Time required"), timeline.required),
        (_("Spare time"), timeline.spare),
        *[(_("Time for diagnosis, Td"), timeline.for_diagnosis)] * bool(timeline.diagnosis),
    ]
    found = [(label, _("%s min") % minutes(value)) for label, value in rows]
    return [*found, (_("Margin"), margin_in_words(timeline))]


class _Bar(NamedTuple):
    label: str
    x: float
    width: float
    colour: str
    key_x: int


def drawing_of(event: FailureEvent, timeline: Timeline) -> SafeString:
    """To scale. The key stands beneath, since a short phase has no room for its name."""
    done = timeline.delay + timeline.required
    scale = _WIDTH / max(done, timeline.window)
    phases = [
        (_("Until the cue"), 0, timeline.delay, "#c9ced8"),
        (_("Diagnosis"), timeline.delay, timeline.diagnosis, "#8f9cec"),
        (_("Action"), timeline.delay + timeline.diagnosis, timeline.execution, "#3a4fcf"),
        (_("Spare"), done, timeline.spare, "#8fd3a8"),
    ]
    bars = [
        _Bar(
            f"{name} {minutes(size)}", _LEFT + start * scale, size * scale, colour, _LEFT + 155 * at
        )
        for at, (name, start, size, colour) in enumerate(x for x in phases if x[2] > 0)
    ]
    deadline = _LEFT + timeline.window * scale
    context: dict[str, Any] = {
        "bars": bars,
        "deadline": deadline,
        "anchor": "end" if deadline > _WIDTH / 2 else "start",
        "overrun": max(0, -timeline.spare * scale),
        "words": _("Too late at %s min") % minutes(event.deadline_minutes or 0),
    }
    return render_to_string("failure_events/timeline.svg", context)
