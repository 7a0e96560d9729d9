from django import template
from django.utils.translation import gettext as _

from apps.reports.next_step import NextStep
from apps.reviews.next_step import next_in_review
from apps.reviews.threads import Thread
from hra_core.numbers import format_number

register = template.Library()


@register.simple_tag(takes_context=True)
def review_step(context: template.Context) -> NextStep | None:
    """A tag, since the overview and the report are drawn by an app that knows no reviews."""
    return next_in_review(context["study"], context["user"], context.get("findings") or ())


@register.filter
def about(threads: dict[str, list[Thread]], key: str) -> list[Thread]:
    return threads.get(key, [])


@register.filter
def as_change(ratio: float) -> str:
    """Like “×3.2” or “+4%”, and never “0%” for what has changed."""
    if ratio <= 0:
        return _("to zero") if ratio == 0 else ""
    if 0.5 < ratio < 2:
        return f"{'+' if ratio > 1 else '−'}{format_number(abs(ratio - 1) * 100, 2)}%"
    return f"×{format_number(ratio, 3)}" if ratio > 1 else f"÷{format_number(1 / ratio, 3)}"
