from collections.abc import Iterable
from datetime import date

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.actions.making import maker_of
from apps.actions.models import Action, control_choices, status_choices
from apps.actions.register import Register
from apps.common.serializers import read_id
from apps.projects.access import study_page, team_page
from apps.projects.models import Study, Team
from apps.projects.team_lists import studies_of
from apps.task_analyses.models import grade_choices
from apps.task_analyses.outline import Outline

_ROWS_A_PAGE = 50


def _filters() -> list[tuple[str, str]]:
    return [("all", _("All")), ("open", _("Open")), ("overdue", _("Overdue")), *status_choices()]


def _narrowed(rows: Iterable[Action], query: QueryDict, usual: str) -> list[Action]:
    only, words = query.get("only") or usual, query.get("q", "").casefold().split()

    def passes(row: Action) -> bool:
        state = {"all": True, "open": row.is_open, "overdue": row.is_overdue}
        text = f"{row.text} {row.owner}".casefold()
        return state.get(only, row.status == only) and all(word in text for word in words)

    return list(filter(passes, rows))


@study_page
def actions(request: HttpRequest, study: Study) -> HttpResponse:
    register, wanted = Register(study), read_id(request.GET.get("action"))
    rows = _narrowed(register.rows, request.GET, "all")
    place = next((at for at, row in enumerate(rows) if row.pk == wanted), 0)
    page = Paginator(rows, _ROWS_A_PAGE).get_page(
        request.GET.get("page") or place // _ROWS_A_PAGE + 1
    )
    context = {
        "study": study,
        "count": len(register.rows),
        "page": page,
        "entries": [(e, bool(e.effect and maker_of(e.effect))) for e in register.entries(page)],
        "steps": {node.id: node.number for node in Outline(study)},
        "filters": _filters(),
        "only": request.GET.get("only") or "all",
        "controls": [("", ""), *control_choices()],
        "statuses": status_choices(),
        "grades": [("", ""), *grade_choices()],
    }
    return render(request, "actions/actions.html", context)


@team_page
def team_actions(request: HttpRequest, team: Team) -> HttpResponse:
    studies = {study.pk: study for study in studies_of(request, team)}
    rows = _narrowed(Action.objects.filter(study__in=studies), request.GET, "open")
    rows.sort(key=lambda row: (not row.is_open, row.due or date.max))
    page = Paginator(rows, _ROWS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "team": team,
        "page": page,
        "rows": [(row, studies[row.study_id]) for row in page],
        "filters": _filters(),
        "only": request.GET.get("only") or "open",
    }
    return render(request, "actions/team_actions.html", context)
