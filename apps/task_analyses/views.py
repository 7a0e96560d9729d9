from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from apps.projects.access import study_page
from apps.projects.models import Study
from apps.task_analyses.diagram import COLUMNS_A_PAGE, draw
from apps.task_analyses.models import failure_choices
from apps.task_analyses.outline import Outline
from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES

_MATCHES_SHOWN = 100


def _outline_data(study: Study) -> dict[str, Any]:
    """The whole outline, compactly, for static/js/outline/editor.js."""
    rows = [
        (n.id, n.version, n.parent_id, n.title, n.plan, n.activity, n.failure, n.own_nominal)
        for n in Outline(study)
    ]
    return {"rows": rows}


def _code_first(key: str, label: str) -> str:
    """A browser's list goes by the first letters typed, and analysts type the code."""
    words = label.removesuffix(f" ({key})")
    return label if words == label else f"{key} · {words}"


@study_page
def tasks(request: HttpRequest, study: Study) -> HttpResponse:
    context = {
        "study": study,
        "outline": {
            **_outline_data(study),
            "activities": [(a.key, a.label, a.letters) for a in ACTIVITIES.values()],
            "failures": [(key, _code_first(key, label)) for key, label in failure_choices()],
        },
        "activities": ACTIVITIES.values(),
        "failure_types": FAILURE_TYPES.values(),
    }
    return render(request, "task_analyses/tasks.html", context)


@study_page
def outline_rows(request: HttpRequest, study: Study) -> HttpResponse:
    return JsonResponse(_outline_data(study))


@study_page
def diagram(request: HttpRequest, study: Study) -> HttpResponse:
    top = Outline(study).find(request.GET.get("task"))
    page = Paginator(top.children, COLUMNS_A_PAGE).get_page(request.GET.get("page"))
    context = {"study": study, "top": top, "page": page, "diagram": draw(top, list(page))}
    if "download" in request.GET:
        response = render(request, "task_analyses/diagram.svg", context, "image/svg+xml")
        response["Content-Disposition"] = 'attachment; filename="task-diagram.svg"'
        return response
    return render(request, "task_analyses/diagram.html", context)


@study_page
def task_search(request: HttpRequest, study: Study) -> HttpResponse:
    """The list inside the task picker. Each link adds `?task=` to the page that shows it."""
    wanted = request.GET.get("q", "").strip().casefold()
    found = [
        n for n in Outline(study) if n.number.startswith(wanted) or wanted in n.title.casefold()
    ]
    context = {"nodes": found[:_MATCHES_SHOWN], "more": len(found[_MATCHES_SHOWN:])}
    return render(request, "task_analyses/search.html", context)
