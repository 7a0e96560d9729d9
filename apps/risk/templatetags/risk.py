from typing import Any

from django import template
from django.utils.translation import gettext

from apps.projects.models import Study
from apps.risk import questions
from apps.risk.subjects import Subjects
from hra_core.numbers import format_number, format_odds
from hra_core.therp import DEPENDENCE_LEVELS

register = template.Library()

_HEADLINES = 4


@register.filter
def how_often(frequency: float) -> str:
    if frequency > 0.95:
        return gettext("%s times a year") % format_number(frequency, 2)
    if frequency < 1e-12:
        return format_odds(frequency)
    return gettext("once in %s years") % format_odds(frequency).removeprefix("1 in ")


@register.filter
def amount(number: float | None) -> str:
    """A count or a cost, with its thousands apart."""
    if number is None:
        return ""
    return f"{number:,.2f}".removesuffix(".00") if isinstance(number, float) else f"{number:,}"


@register.filter
def level_label(level: Any) -> str:
    return gettext(DEPENDENCE_LEVELS[level].label) if level else ""


@register.filter
def in_turn(combination: dict[str, Any]) -> list[tuple[str, str | None]]:
    """Each action, with the level between it and the one before."""
    return list(zip(combination["actions"], [None, *combination["levels"]], strict=True))


@register.simple_tag
def tree_overview(study: Study) -> dict[str, Any]:
    found = questions.leading_outcomes(Subjects(study))
    shown = [(each, questions.with_dependence(each)) for each in found[:_HEADLINES]]
    return {"outcomes": shown, "more": len(found) - len(shown)}
