from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.projects.access import study_page, team_page
from apps.projects.models import Study, Team
from apps.projects.team_lists import studies_of
from apps.task_analyses.models import grade_choices, role_choices
from apps.task_analyses.register import critical_tasks, matrix_of, screened_tasks

_ROWS_A_PAGE = 100


@study_page
def register(request: HttpRequest, study: Study) -> HttpResponse:
    every = screened_tasks([study])
    context = {
        "study": study,
        "page": Paginator(every, _ROWS_A_PAGE).get_page(request.GET.get("page")),
        "critical": sum(each.is_critical for each in every),
        "screened_out": sum(each.row.screened_out for each in every),
        "matrix": matrix_of(study),
        "grades": grade_choices(),
        "ungraded": [("", ""), *grade_choices()],
        "roles": [("", ""), *role_choices()],
    }
    return render(request, "task_analyses/register.html", context)


@team_page
def team_tasks(request: HttpRequest, team: Team) -> HttpResponse:
    found = critical_tasks(studies_of(request, team))
    page = Paginator(found, _ROWS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "task_analyses/team_tasks.html", {"team": team, "page": page})
