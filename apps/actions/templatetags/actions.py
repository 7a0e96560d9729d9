"""Actions on the pages of what they answer."""

import json
from collections import defaultdict
from typing import Any

from django import template

from apps.actions.models import Action, ActionOrigin, PlannedChange, control_choices
from apps.projects.edits import shortened
from apps.projects.models import Study
from apps.projects.sharing.members import people_of
from apps.risk.improvements import Improvement, Improvements
from apps.risk.subjects import Subject

register = template.Library()
_MOST_OFFERED = 500


@register.simple_tag
def members_of(study: Study) -> list[str]:
    return sorted({str(each.user) for each in people_of(study)})


@register.simple_tag
def actions_by(field: str, ids: list[int]) -> dict[int, list[Action]]:
    """By the id of an `error` or of a `cause`."""
    found = defaultdict(list)
    for origin in ActionOrigin.objects.filter(**{f"{field}__in": ids}).select_related("action"):
        found[getattr(origin, f"{field}_id")].append(origin.action)
    return dict(found)


@register.simple_tag
def actions_by_change(ranking: Improvements) -> dict[str, Action]:
    rows = PlannedChange.objects.filter(study=ranking.subject.plant.study).select_related("action")
    return {ranking.keys.in_force(row): row.action for row in rows}


@register.inclusion_tag("actions/dialog.html")
def action_dialog(study: Study, field: str = "") -> dict[str, Any]:
    """With the `field` of an origin, it also offers the actions that there are."""
    rows = Action.objects.filter(study=study).exclude(status="rejected").reverse()
    return {
        "study": study,
        "field": field,
        "controls": [("", ""), *control_choices()],
        "others": rows[:_MOST_OFFERED] if field else (),
    }


@register.filter
def as_an_action(change: Improvement, subject: Subject) -> str:
    text = shortened(f"{change.title} ({change.detail})", 2000)
    return json.dumps({"text": text, "change": change.key, "of": subject.key})
