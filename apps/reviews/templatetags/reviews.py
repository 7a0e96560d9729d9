from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from django import template
from django.urls import reverse
from django.utils.dateparse import parse_datetime
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.common.templatetags.components import icon
from apps.projects.models import Study
from apps.projects.sharing.members import people_of
from apps.reports.next_step import NextStep
from apps.reviews.mentions import mentions_in
from apps.reviews.models import Comment, Revision
from apps.reviews.names_shown import names_warning
from apps.reviews.next_step import next_in_review
from apps.reviews.status import may_comment
from apps.reviews.threads import Thread
from hra_core.numbers import format_number
from hra_core.reports.model import Row

register = template.Library()
T = TypeVar("T")


@register.simple_tag(takes_context=True)
def review_step(context: template.Context) -> NextStep | None:
    """A tag, since the overview and the report are drawn by an app that knows no reviews."""
    return next_in_review(context["study"], context["user"], context.get("findings") or ())


def _once_a_page(context: template.Context, name: str, find: Callable[[Study], T]) -> T:
    kept = vars(context["study"]).setdefault("_for_the_page", {})
    if name not in kept:
        kept[name] = find(context["study"])
    found: T = kept[name]
    return found


def _open_threads(study: Study) -> dict[str, int]:
    firsts = Comment.objects.filter(study=study, parent=None, resolved_by="").exclude(item="")
    return dict(Counter(firsts.values_list("item", flat=True)))


def _members(study: Study) -> list[User]:
    return [each.user for each in people_of(study)]


@register.simple_tag(takes_context=True)
def open_threads(context: template.Context) -> dict[str, int]:
    """By item."""
    return _once_a_page(context, "threads", _open_threads)


@register.simple_tag(takes_context=True)
def comment_link(context: template.Context, *key: object, name: object = "") -> str:
    """Opens an item's comments in the drawer: `{% comment_link "step" 12 name="2.1" %}`."""
    study, item = context["study"], ":".join(map(str, key))
    count = open_threads(context).get(item, 0)
    if not (count or may_comment(study)):
        return ""
    query = f"?revision={x.pk}" if (x := context.get("revision")) else ""
    return format_html(
        '<a class="remark" data-working data-item="{}" href="{}{}" title="{}">{}'
        '<span class="unseen">{} </span><b>{}</b></a>',
        item,
        reverse("item-comments", args=[study.pk, item]),
        query,
        _("Comments"),
        icon("message-square", 14),
        _("Comments on %s") % name if name else _("Comments"),
        count or "",
    )


@register.simple_tag(takes_context=True)
def comment_links(context: template.Context) -> Callable[[Row], str]:
    """For the rows of a report, which an app that knows no reviews draws."""

    def link(row: Row) -> str:
        return comment_link(context, row.item, name=row.cells[0].text)

    return link


@register.simple_tag(takes_context=True)
def members_to_mention(context: template.Context) -> list[str]:
    """By their names, unless two share one."""
    members = _once_a_page(context, "members", _members)
    alike = Counter(str(user).casefold() for user in members)
    others = (user for user in members if user != context["user"])
    return sorted(str(x) if alike[str(x).casefold()] == 1 else x.email for x in others)


@register.simple_tag(takes_context=True)
def with_mentions(context: template.Context, text: str) -> str:
    """Marked, so that its writer sees who has been told."""
    pieces, at = [], 0
    for found, _users in mentions_in(text, _once_a_page(context, "members", _members)):
        pieces.append((text[at : found.start()], found[0]))
        at = found.end()
    marked = format_html_join("", '{}<b class="mention">{}</b>', pieces)
    return format_html("{}{}", marked, text[at:])


@register.simple_tag(takes_context=True)
def links_that_show_names(context: template.Context) -> list[Revision]:
    linked = Revision.objects.filter(study=context["study"], links__isnull=False).distinct()
    return list(filter(names_warning, linked))


register.filter("as_time", parse_datetime)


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
