"""What the page of one event shows."""

import json
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.failure_events import attachments, record, timelines
from apps.failure_events.charts import evidence_chart, quantification_chart
from apps.failure_events.contradictions import contradictions
from apps.failure_events.models import (
    Attachment,
    ChecklistAnswer,
    FailureEvent,
    Interview,
    Observation,
)
from apps.failure_events.registry import METHODS
from apps.failure_events.results import Events
from apps.failure_events.sheets import Offer

_PICTURES = (".png", ".jpg", ".jpeg")


def _offers(event: FailureEvent, events: Events) -> list[tuple[Offer, str]]:
    url, found = reverse("api:quantifications-list", args=[event.study_id]), []
    for key, method in METHODS.items():
        usual = Offer(method.title, method.summary, url, {"method": key, "from_timeline": True})
        found += method.offers(events.study) if method.offers else [usual]
    return [(each, json.dumps(each.body | {"event": event.pk})) for each in found]


def _choices(model: Any, name: str) -> list[Any]:
    field = model._meta.get_field(name)
    return [*[("", "")] * field.blank, *field.choices]


def _parts(event: FailureEvent, can_edit: bool) -> list[dict[str, Any]]:
    """What has been filled in is shown whatever the type, and a reader sees only that."""
    found = []
    for part in record.PARTS:
        entries = part.entries(event)
        filled = [each for each in entries if each.value not in ("", None)]
        types = "" if filled else " ".join(each or "-" for each in part.types)
        shown = entries if can_edit else filled
        found += [{"part": part, "entries": shown, "filled": filled, "types": types}] * bool(shown)
    return found


def event_context(event: FailureEvent, events: Events) -> dict[str, Any]:
    evaluations = [events.evaluation(one) for one in events.quantifications(event)]
    adopted, timeline = events.adopted(event), timelines.timeline_of(event)
    mean = adopted.uncertainty.mean if adopted and adopted.uncertainty else None
    checklist = record.checklist_of(event, events.rows.of_event(ChecklistAnswer, event))
    can_edit, occasions = events.study.can_edit, event.occasions_a_year
    return {
        "study": events.study,
        "event": event,
        "evaluations": evaluations,
        "adopted": adopted,
        "chart": quantification_chart(evaluations),
        "warnings": {each.doubt for each in evaluations if each.doubt and not each.infeasible},
        "offers": _offers(event, events) if can_edit else (),
        "types": [("", _("Choose…")), *(FailureEvent._meta.get_field("type").choices or ())],
        "parts": _parts(event, can_edit),
        "timeline": timeline,
        "has_times": any(getattr(event, name) is not None for name in timelines.TIMES),
        "drawing": timeline and timelines.drawing_of(event, timeline),
        "time_facts": timeline and timelines.facts_of(timeline),
        "obstacle": timelines.obstacle_of(event),
        "bases": [
            record.entry_of(event, n) for n in ("window_basis", "crew_time_basis", "lacks_means")
        ],
        "contradictions": [(one, x) for one in evaluations for x in contradictions(one)],
        "frequency": mean * occasions if mean and occasions and event.type == "causing" else None,
        "interviews": events.rows.of_event(Interview, event),
        "interview_kinds": _choices(Interview, "kind"),
        "verdicts": _choices(Interview, "bears_out"),
        "observations": events.rows.of_event(Observation, event),
        "evidence_chart": adopted and evidence_chart(adopted),
        "attachments": [
            (row, row.name.lower().endswith(_PICTURES))
            for row in events.rows.of_event(Attachment, event)
        ],
        "largest_file": attachments.LARGEST_FILE,
        "checklist": checklist,
        "answered": sum(bool(each.row and each.row.answer) for each in checklist),
        "answers": _choices(ChecklistAnswer, "answer"),
    }
