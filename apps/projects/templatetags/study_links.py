"""Links that every page of a study may use without loading them."""

from typing import Any

from django import template
from django.db.models import Model
from django.urls import reverse
from django.utils.http import urlencode

from apps.common.stored_names import stored_name
from apps.projects.pages import PAGES, Page, shown_pages

register = template.Library()


@register.simple_tag(takes_context=True)
def history_url(context: template.Context, item: Model | str, row_id: int | None = None) -> str:
    """Of one item's history. Give the row, or its kind and id: `"task_analyses.task" 7`."""
    model, row_id = (item, row_id) if isinstance(item, str) else (stored_name(item), item.pk)
    query = urlencode({"model": model, "id": str(row_id)})
    return f"{reverse('history', args=[context['study'].pk])}?{query}"


@register.inclusion_tag("projects/history/link.html", takes_context=True)
def history_link(
    context: template.Context, item: Model | str | None, row_id: int | None = None
) -> dict[str, Any]:
    """A small button that leads there. A row that does not exist yet gets none."""
    return {"url": history_url(context, item, row_id) if item else ""}


@register.simple_tag(takes_context=True)
def rail_pages(context: template.Context) -> list[tuple[str, Page]]:
    """A hidden page that a link has led to shows while it is open."""
    study, path = context["study"], context["request"].path
    shown, here = shown_pages(study), path.removeprefix(study.get_absolute_url()).partition("/")[0]
    return [(key, page) for key, page in PAGES.items() if key in (*shown, here)]
