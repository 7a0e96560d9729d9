from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.handbooks.corrections import StudyTables
from apps.handbooks.drafts import draft_of
from apps.handbooks.findings import with_later_versions
from apps.handbooks.models import TableNote, TeamMethod, shape_choices
from apps.projects.access import study_page, team_page
from apps.projects.models import Role, Study, Team, reaches
from hra_core.formats.team_methods import EXAMPLES
from hra_core.published_tables import published_tables
from hra_core.team_method.definition import PARTS, PARTS_OF

_ORDER = ("unverified", "secondary", "paper")


@team_page
def methods(request: HttpRequest, team: Team) -> HttpResponse:
    context = {
        "team": team,
        "methods": TeamMethod.objects.filter(team=team).defer("published"),
        "shapes": shape_choices(),
        "can_edit": reaches(team.role, Role.ANALYST),
    }
    return render(request, "handbooks/methods.html", context)


@team_page
def method(request: HttpRequest, team: Team, team_method_id: int) -> HttpResponse:
    row: Any = get_object_or_404(TeamMethod, team=team, pk=team_method_id)
    headings, *example = (line.split("|") for line in EXAMPLES[row.shape].splitlines())
    context = {
        "team": team,
        "method": row,
        "rows": row.rows.all(),
        "draft": draft_of(row),
        "parts": [(part, _(PARTS[part])) for part in PARTS_OF[row.shape]],
        "decimals": [("", _("Automatic")), ("point", _("Point")), ("comma", _("Comma"))],
        "example": {"headings": headings, "rows": example},
        "locked": not reaches(team.role, Role.ANALYST),
    }
    return render(request, "handbooks/method.html", context)


def _listing(team_id: int | None) -> list[dict[str, Any]]:
    notes = list(TableNote.objects.filter(team=team_id or 0))
    return [
        {
            "table": table,
            "check": next((x for x in notes if x.table == key and not x.entry), None),
            "corrections": {x.entry: x for x in notes if x.table == key and x.entry},
        }
        for key, table in sorted(
            published_tables().items(), key=lambda pair: _ORDER.index(pair[1].source.mark)
        )
    ]


@team_page
def team_tables(request: HttpRequest, team: Team) -> HttpResponse:
    listing = _listing(team.pk)
    context = {"team": team, "listing": listing, "can_note": reaches(team.role, Role.REVIEWER)}
    if not (key := request.GET.get("table")):
        return render(request, "handbooks/team_tables.html", context)
    if key not in published_tables():
        raise Http404
    [found] = (each for each in listing if each["table"].key == key)
    values = [(each, found["corrections"].get(each.key)) for each in found["table"].values]
    latest = TableNote.objects.filter(team=team, table=key).last()
    entries = [("", _("Choose…")), *((x.key, x.label) for x, note in values if not note)]
    context |= found | {"values": values, "entries": entries, "latest": latest}
    return render(request, "handbooks/table.html", context)


@study_page
def study_tables(request: HttpRequest, study: Study) -> HttpResponse:
    is_member = study.team_id and Team.objects.visible_to(request.user).filter(pk=study.team_id)  # type: ignore[arg-type]
    context = {
        "study": study,
        "tables": StudyTables(study),
        "held": with_later_versions(study),
        "listing": _listing(study.team_id),
        "team": study.team if is_member else None,
    }
    return render(request, "handbooks/study_tables.html", context)
