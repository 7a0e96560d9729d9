"""Tags and filters that every template may use without loading them."""

import math
from functools import lru_cache
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import slugify
from django.utils.translation import gettext
from lucide.templatetags.lucide import lucide

from apps.common import disk
from apps.common.text import printable
from hra_core.formats.sheets.writer import Rows, write_csv
from hra_core.numbers import format_number, format_odds, format_probability
from hra_core.results import MARK_MEANINGS, Line, Mark, Source

register = template.Library()
register.filter("odds", format_odds)
register.filter(printable)


@register.filter
@lru_cache(maxsize=4096)
def probability(value: float) -> str:
    """2.40E-03: three figures always, so that a column lines up."""
    return format_probability(value, 3) if value else "0"


@register.filter
def reliability(failure: float) -> str:
    """1 less a probability of failure, with the places to show three figures of the smaller."""
    least = min(failure, 1 - failure)
    if least <= 0:
        return f"{1 - failure:.0f}"
    if failure < 1e-9:
        return f"1 − {probability(failure)}"
    if least < 1e-9:
        return probability(least)
    return f"{1 - failure:.{2 - math.floor(math.log10(float(probability(least))))}f}"


@register.filter
def ratio(value: float | str | None) -> str:
    """An importance measure, to three figures with its zeros kept: 0.250, 1.00, 4,800, 5.00E-06."""
    if value is None or isinstance(value, str):
        return "∞" if value == "inf" else "—"
    if math.isinf(value):
        return "∞"
    rounded = float(written := format_probability(value, 3))
    if not 1e-3 <= abs(rounded) < 1e6:
        return written if value else "0"
    return f"{rounded:,.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


@register.filter
def figure(value: float | str | None, figures: int = 4) -> str:
    return format_number(value, figures) if isinstance(value, int | float) else value or ""


@register.filter
def typed(value: Any) -> str:
    """A stored value, as it goes back into its field: every digit, and nothing for None."""
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


@register.filter
def percent(share: float) -> str:
    """Never 0% or 100% for what is only close to it."""
    if 0 < share < 0.005 or 0.995 <= share < 1 - 1e-12:
        return "<1%" if share < 0.5 else ">99%"
    return f"{share:.0%}"


@register.filter
def meaning(mark: Mark) -> str:
    return gettext(MARK_MEANINGS[mark])


@register.simple_tag
@lru_cache(maxsize=256)
def icon(name: str, size: int = 16) -> SafeString:
    return mark_safe(lucide(name, size=size, **{"class": "icon", "aria-hidden": "true"}))


@register.simple_tag
def disk_warning() -> str:
    if disk.is_full():
        return gettext(
            "The server's disk is full. You can read and download, but changes and background "
            "runs wait until there is room. Tell whoever runs the server."
        )
    text = gettext("The server's disk has only %d MB left. Tell whoever runs the server.")
    return text % (disk.free_bytes() // disk.MEGABYTE) if disk.is_low() else ""


@register.inclusion_tag("components/field.html")
def field(name: str, label: str, value: Any = "", **options: Any) -> dict[str, Any]:
    """A labelled control with its help and a place for its error. See the template for options."""
    control_id = f"{options.get('prefix', 'field')}-{name}"
    return {"name": name, "label": label, "value": value, "id": control_id, **options}


@register.inclusion_tag("components/working.html")
def working(lines: list[Line]) -> dict[str, Any]:
    sources: list[Source] = list(dict.fromkeys(line.source for line in lines if line.source))
    numbered = [(line, line.source and sources.index(line.source) + 1) for line in lines]
    return {"lines": numbered, "sources": sources}


@register.inclusion_tag("components/chart_files.html")
def chart_files(title: str, table: Rows = ()) -> dict[str, str]:
    """Buttons that download the element before them, and the `table` that it is drawn from."""
    name = slugify(title, allow_unicode=True)[:60] or "chart"
    return {"title": title, "name": name, "table": write_csv(table).decode()}


@register.simple_tag(takes_context=True)
def page_url(context: template.Context, parameter: str, number: int) -> str:
    query = context["request"].GET.copy()
    query[parameter or "page"] = number
    return f"?{query.urlencode()}"


@register.simple_tag(takes_context=True)
def rail_link(
    context: template.Context, route: str, picture: str, label: str, *ids: int, term: str = ""
) -> str:
    """A section is current on every page beneath its address; the overview only on its own."""
    url, path = reverse(route, args=ids), context["request"].path
    current = path == url or (route not in ("studies", "overview") and path.startswith(url))
    state = mark_safe(' aria-current="page"' if current else "")
    known_as = format_html(' <small aria-hidden="true">{}</small>', term) if term else ""
    return format_html('<a href="{}"{}>{} {}{}</a>', url, state, icon(picture), label, known_as)


@register.inclusion_tag("components/cell.html", takes_context=True)
def cell(
    context: template.Context, name: str, label: str, value: Any, when_left: bool = False
) -> dict[str, Any]:
    """A text cell of an editable table. `when_left` saves it only then, and not at each pause."""
    locked = context["study"].read_only
    return {"name": name, "label": label, "value": value, "locked": locked, "when_left": when_left}
