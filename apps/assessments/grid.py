"""The grid of tasks by conditions, in which all the analyst's ratings are seen and set."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.assessments.analysis import Analysis, TaskResult
from apps.assessments.models import Rating
from apps.common.templatetags.components import percent
from apps.projects.access import study_page
from apps.projects.models import Study
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.shares import commonest, describe

_TASKS_A_PAGE = 30


def _in_force(task: TaskResult, key: str) -> dict[str, Any]:
    """What a cell shows while the analyst has no rating there, or has one that does not count."""
    analysis, node, situation = task.analysis, task.node, task.result.situation
    own = analysis.ratings.get(node.id, {}).get(key)
    if node.id in analysis.counts or (situation.counts and key not in situation.ratings):
        return {"words": _("By counts"), "displaces": bool(own)}
    if key not in situation.ratings:
        return {"words": _("Not rated") * (not node.children or not node.parent), "lacks": True}
    shares, origin = situation.ratings[key], analysis.outline.nodes[situation.rated_at[key]]
    share, place = commonest(shares)
    words = _(CONDITIONS[key].levels[place].label) + f" {percent(share)}" * (share < 1)
    if origin is not node:
        source = _("From task %s") % origin.number if origin.parent else _("From the whole job")
        return {"words": f"↑ {words}", "title": f"{source}: {describe(key, shares)}"}
    if analysis.panel_in_force(node.id, key):
        words = _("Panel: %s") % words
        return {"words": words, "title": describe(key, shares), "displaces": bool(own)}
    return {}


def _context(request: HttpRequest, study: Study) -> dict[str, Any]:
    analysis = Analysis(study)
    page = Paginator(analysis.outline.nodes, _TASKS_A_PAGE).get_page(request.GET.get("page"))
    stored = Rating.objects.filter(study=study, task__in=[node.id for node in page])
    own = {(rating.task_id, rating.condition): rating for rating in stored}
    rows = [
        (
            task := analysis.at(node.place),
            [(c, own.get((node.id, key)), _in_force(task, key)) for key, c in CONDITIONS.items()],
        )
        for node in page
    ]
    return {
        "study": study,
        "page": page,
        "rows": rows,
        "conditions": CONDITIONS.values(),
        "warnings": analysis.warnings,
    }


@study_page
def grid(request: HttpRequest, study: Study) -> HttpResponse:
    return render(request, "assessments/grid.html", _context(request, study))


@study_page
def grid_results(request: HttpRequest, study: Study) -> HttpResponse:
    context = _context(request, study) | {"refreshing": True}
    return render(request, "assessments/grid_results.html", context)
