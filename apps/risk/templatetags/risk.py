from typing import Any

from django import template
from django.utils.translation import gettext

from apps.risk.headlines import Headline
from apps.risk.models import DependenceNotice
from apps.risk.outcomes import Outcome
from hra_core.numbers import format_number, format_odds
from hra_core.therp import DEPENDENCE_LEVELS

register = template.Library()


@register.filter
def how_often(frequency: float) -> str:
    if frequency > 0.95:
        return gettext("%s times a year") % format_number(frequency, 2)
    if frequency < 1e-12:
        return format_odds(frequency)
    if frequency > 0.1:
        return gettext("once in %s years") % format_number(1 / frequency, 2)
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
def money(cost: float | None, currency: str) -> str:
    """€25,000, or 25,000 EUR."""
    if cost is None:
        return ""
    is_sign = len(currency) == 1 and not currency.isalpha()
    return currency + amount(cost) if is_sign else f"{amount(cost)} {currency}".strip()


@register.inclusion_tag("risk/headline_cards.html", takes_context=True)
def headline_cards(context: template.Context, found: list[Headline]) -> dict[str, Any]:
    study, user = context["study"], context["request"].user
    moved = [each.outcome for each in found if _has_moved(each.outcome)]
    notice = DependenceNotice.objects.filter(study=study).first() if moved else None
    unread = notice is not None and user.pk not in notice.read_by
    return {"study": study, "headlines": found, "moved": moved * unread}


def _has_moved(found: Outcome) -> bool:
    return found.independent is not None and found.figure != found.independent.figure
