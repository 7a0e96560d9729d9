from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from apps.error_analyses.models import StepError
from apps.failure_events.models import FailureEvent

register = template.Library()


@register.filter
def options(choices: list[tuple[str, str]], chosen: str) -> SafeString:
    """A loop in the template would take longer than all the rest of a worksheet's row."""
    return mark_safe(
        "".join(
            f'<option value="{escape(key)}"{" selected" * (key == chosen)}>{escape(text)}</option>'
            for key, text in choices
        )
    )


@register.filter
def at(found: dict[int, object], key: int) -> object:
    return found.get(key)


@register.simple_tag
def errors_behind(event: FailureEvent) -> list[StepError]:
    return list(StepError.objects.filter(event=event).select_related("task"))
