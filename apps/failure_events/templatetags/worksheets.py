from typing import Any

from django import template
from django.utils.translation import gettext as _

from apps.failure_events.sheets import Sheet
from hra_core.numbers import format_number

register = template.Library()


@register.inclusion_tag("failure_events/question.html", takes_context=True)
def question(context: template.Context, key: str, **options: Any) -> dict[str, Any]:
    """One question of the page's worksheet, as a form that saves itself."""
    sheet: Sheet = context["sheet"]
    return {
        "study": sheet.study,
        "sheet": sheet,
        "quantification": sheet.quantification,
        "question": sheet.questions[key],
        "answer": sheet.answers.get(key),
        "value": sheet.value(key),
        "id": f"q-{key}",
        **options,
    }


@register.filter
def stored(row: object, name: str) -> Any:
    """A field's value. That of a link to another row is its id."""
    return getattr(row, f"{name}_id", None) or getattr(row, name, None)


@register.filter
def prefix(row: Any) -> str:
    """Keeps the ids of one row's controls apart from the next one's."""
    return f"{row._meta.model_name}-{row.pk}"


@register.filter
def corrected_in(entry: str, sheet: Sheet) -> str:
    """To follow a table's figure."""
    found = sheet.tables.corrections.get(entry)
    return _(", corrected to %s") % format_number(found.value, 6) if found else ""
