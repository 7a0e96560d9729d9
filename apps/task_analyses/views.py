from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.common.downloads import sheets_as_pdf
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.projects.pages import shown_pages
from apps.task_analyses.diagram import COLUMNS_A_PAGE, draw, on_sheets
from apps.task_analyses.models import Photograph, Task, failure_choices
from apps.task_analyses.outline import Outline
from apps.task_analyses.photographs import read_photograph
from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES

_MATCHES_SHOWN, _DETAILS_A_PAGE, _MOST_PRINTED = 100, 50, 2000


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
        "with_cream": "results" in shown_pages(study),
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
def diagram_pdf(request: HttpRequest, study: Study) -> HttpResponse:
    outline = Outline(study)
    top = outline.find(request.GET.get("task"))
    if len(outline.subtree(top)) > _MOST_PRINTED:
        raise Http404(_("At most %d tasks are printed at once. Choose a part.") % _MOST_PRINTED)
    return sheets_as_pdf(on_sheets(outline, top), top.name, "task-diagram")


@study_page
def details(request: HttpRequest, study: Study) -> HttpResponse:
    page = Paginator(Outline(study).nodes, _DETAILS_A_PAGE).get_page(request.GET.get("page"))
    stored = Task.objects.in_bulk([node.id for node in page])
    photographs = {
        row.task_id: row for row in Photograph.objects.filter(study=study).defer("content")
    }
    rows = [(n, stored[n.id], photographs.get(n.id)) for n in page if n.id in stored]
    return render(
        request, "task_analyses/details.html", {"study": study, "page": page, "rows": rows}
    )


@study_page
def photograph(request: HttpRequest, study: Study, photograph_id: int) -> HttpResponse:
    picture = read_photograph(get_object_or_404(Photograph, study=study, pk=photograph_id).content)
    return HttpResponse(picture.content, picture.media_type)


@study_page
def task_search(request: HttpRequest, study: Study) -> HttpResponse:
    """The list inside the task picker. Each link adds `?task=` to the page that shows it."""
    wanted = request.GET.get("q", "").strip().casefold()
    found = [
        n for n in Outline(study) if n.number.startswith(wanted) or wanted in n.title.casefold()
    ]
    context = {"nodes": found[:_MATCHES_SHOWN], "more": len(found[_MATCHES_SHOWN:])}
    return render(request, "task_analyses/search.html", context)
