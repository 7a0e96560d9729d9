"""The error worksheet's pages."""

from functools import lru_cache
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.common.serializers import read_id
from apps.error_analyses.models import StepError, kind_choices
from apps.error_analyses.worksheet import Worksheet, lacks_of, settings_of, suggested_failure
from apps.failure_events.models import FailureEvent
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.task_analyses.models import Photograph, Task, grade_choices
from apps.task_analyses.outline import Node, Outline
from hra_core.cream.failures import FAILURE_TYPES
from hra_core.error_analysis.modes import LISTS, MODES, NO_ERROR, modes_of

_ROWS_A_PAGE = 50


class Line(NamedTuple):
    node: Node
    row: StepError
    """Unsaved, for a step that has none."""
    is_first: bool
    """On this page, of its step."""


@lru_cache(maxsize=16)
def _mode_options(list_key: str, _language: str) -> list[tuple[str, str]]:
    modes = [(mode.key, f"{mode.code} · {_(mode.label)}") for mode in modes_of(list_key)]
    return [("", ""), (NO_ERROR, _("None · No credible error")), *modes]


def _lines(sheet: Worksheet, only: str) -> list[tuple[Node, StepError | None]]:
    def every_row(steps: list[Node]) -> list[tuple[Node, StepError | None]]:
        blank: list[Any] = [None]
        return [(node, row) for node in steps for row in sheet.by_step.get(node.id) or blank]

    if only == "to-do":
        return every_row(sheet.to_do)
    if only == "again":
        return [*sheet.to_look_at]
    if only == "unfinished":
        return [(node, row) for node, row in sheet.rows if lacks_of(row)]
    if only == "high":
        return [(node, row) for node, row in sheet.rows if row.severity == "high"]
    return every_row(sheet.steps)


@study_page
def worksheet(request: HttpRequest, study: Study) -> HttpResponse:
    sheet, settings, query = Worksheet(study), settings_of(study), request.GET
    every = _lines(sheet, query.get("only", ""))
    step, error = read_id(query.get("step")), read_id(query.get("error"))
    wanted = (at for at, (n, row) in enumerate(every) if n.id == step or (row and row.pk == error))
    number = query.get("page") or next(wanted, 0) // _ROWS_A_PAGE + 1
    page = Paginator(every, _ROWS_A_PAGE).get_page(number)
    shown = list(page)
    lines = [
        Line(n, row or StepError(), not at or shown[at - 1][0] is not n)
        for at, (n, row) in enumerate(shown)
    ]
    steps = {line.node.id for line in lines}
    options = _mode_options(settings.mode_list, get_language())
    used = {line.row.mode for line in lines} & MODES.keys() - dict(options).keys()
    context: dict[str, Any] = {
        "study": study,
        "sheet": sheet,
        "settings": settings,
        "lists": list(LISTS.items()),
        "page": page,
        "lines": lines,
        "blank": StepError(),
        "error_ids": [line.row.pk for line in lines if line.row.pk],
        "tasks": Task.objects.in_bulk(steps),
        "photographs": dict(Photograph.objects.filter(task__in=steps).values_list("task", "pk")),
        "events": dict(FailureEvent.objects.filter(study=study).values_list("pk", "identifier")),
        "modes": [*options, *((key, f"{key} · {_(MODES[key].label)}") for key in sorted(used))],
        "grades": [("", ""), *grade_choices()],
        "offered": sheet.offered(),
        "filters": [
            ("", _("All steps")),
            ("to-do", _("Still to do")),
            ("unfinished", _("Unfinished")),
            ("high", _("High severity")),
            *[("again", _("To look at again"))]
            * bool(sheet.to_look_at or query.get("only") == "again"),
        ],
    }
    return render(request, "error_analyses/worksheet.html", context)


@study_page
def progress(request: HttpRequest, study: Study) -> HttpResponse:
    context = {"study": study, "sheet": Worksheet(study)}
    return render(request, "error_analyses/progress.html", context)


@study_page
def error(request: HttpRequest, study: Study, step_error_id: int) -> HttpResponse:
    """What few rows need: their kind and likelihood, and their way into the numbers."""
    row = get_object_or_404(StepError, study=study, pk=step_error_id)
    events = FailureEvent.objects.filter(study=study).values_list("pk", "identifier")
    context = {
        "study": study,
        "row": row,
        "node": Outline(study).find(row.task_id),
        "suggested": FAILURE_TYPES.get(suggested_failure(row)),
        "is_an_error": row.mode != NO_ERROR,
        "kinds": [("", ""), *kind_choices()],
        "grades": [("", ""), *grade_choices()],
        "events": [("", _("None")), *events],
    }
    return render(request, "error_analyses/error.html", context)
