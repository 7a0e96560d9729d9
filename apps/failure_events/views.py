from collections.abc import Iterable

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.failure_events import grid, uses
from apps.failure_events.charts import event_chart
from apps.failure_events.contradictions import contradictions
from apps.failure_events.event_page import event_context
from apps.failure_events.method_folders import folder_of
from apps.failure_events.models import FailureEvent, Quantification
from apps.failure_events.results import Evaluation, Events, evaluate, sheet_of
from apps.projects.access import study_page
from apps.projects.models import Study

_EVENTS_A_PAGE, _EVENTS_CHARTED = 100, 12


def _doubts(evaluations: Iterable[Evaluation | None]) -> set[str]:
    return {each.doubt for each in evaluations if each and each.doubt}


@study_page
def event_list(request: HttpRequest, study: Study) -> HttpResponse:
    events, used = Events(study), uses.of_study(study, request.GET.get("of", ""))
    every = grid.grid_rows(events, used)
    page = Paginator(grid.narrowed(every, request.GET), _EVENTS_A_PAGE).get_page(
        request.GET.get("page")
    )
    types = list(FailureEvent._meta.get_field("type").choices or ())
    methods = {row.method: row.adopted.method.title for row in every if row.adopted and row.method}
    context = {
        "study": study,
        "count": len(every),
        "page": page,
        "uses": used,
        "types": [("", _("As it is")), *types],
        "filters": [
            ("", _("All events")),
            (grid.UNQUANTIFIED, _("Without a probability")),
            *[(grid.UNUSED, _("Reaching no result"))] * bool(used),
            *types,
            *methods.items(),
        ],
        "chart": event_chart(events, _EVENTS_CHARTED),
        "warnings": _doubts(map(events.adopted, events.all)),
    }
    return render(request, "failure_events/list.html", context)


@study_page
def event(request: HttpRequest, study: Study, failure_event_id: int) -> HttpResponse:
    row, events = get_object_or_404(FailureEvent, study=study, pk=failure_event_id), Events(study)
    return render(request, "failure_events/event.html", event_context(row, events))


def _evaluation(study: Study, quantification_id: int) -> Evaluation:
    rows = Quantification.objects.select_related("event")
    return evaluate(sheet_of(study, get_object_or_404(rows, study=study, pk=quantification_id)))


def _tables_by_mark(evaluation: Evaluation) -> dict[str, list[str]]:
    lines = evaluation.result.working if evaluation.result else ()
    tables: dict[str, list[str]] = {}
    for source in dict.fromkeys(line.source for line in lines if line.source):
        if source.mark != "analyst":
            tables.setdefault(source.mark, []).append(source.table)
    return tables


@study_page
def worksheet(request: HttpRequest, study: Study, quantification_id: int) -> HttpResponse:
    evaluation = _evaluation(study, quantification_id)
    sheet, quantification = evaluation.sheet, evaluation.quantification
    method = evaluation.method
    tabs = list(method.tabs) or [""]
    tab = request.GET.get("step") or (evaluation.own and method.result_tab) or tabs[0]
    if tab not in tabs:
        raise Http404
    following = next(iter(tabs[tabs.index(tab) + 1 :]), "")
    context = method.page(sheet, tab, evaluation.own) | {
        "study": study,
        "sheet": sheet,
        "quantification": quantification,
        "evaluation": evaluation,
        "method": method,
        "is_acronym": method.description.title.isupper(),
        "marks": _tables_by_mark(evaluation),
        "tab": tab,
        "contradictions": (found := contradictions(evaluation)),
        "can_take_times": any(each.can_be_taken for each in found),
        "here": sheet.url(tab),
        "following": following and (following, method.tabs[following]),
    }
    name = f"{folder_of(quantification.method)}/templates/{tab or 'worksheet'}.html"
    return render(request, name, context)


def _working(request: HttpRequest, study: Study, evaluation: Evaluation) -> HttpResponse:
    context = {
        "study": study,
        "evaluation": evaluation,
        "quantification": evaluation.quantification,
    }
    return render(request, "failure_events/working.html", context)


@study_page
def working(request: HttpRequest, study: Study, quantification_id: int) -> HttpResponse:
    return _working(request, study, _evaluation(study, quantification_id))


@study_page
def event_working(request: HttpRequest, study: Study, failure_event_id: int) -> HttpResponse:
    row = get_object_or_404(FailureEvent, study=study, pk=failure_event_id)
    found = Events(study).adopted(row)
    return _working(request, study, found) if found else redirect(row)
