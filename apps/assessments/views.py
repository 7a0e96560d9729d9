from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.assessments import charts, explanations
from apps.assessments.analysis import Analysis, TaskResult
from apps.assessments.findings import cream_findings
from apps.assessments.job_tables import failure_shares
from apps.assessments.jobs import job_of
from apps.assessments.models import Counts, CreamSettings, Rating
from apps.assessments.summary import summary
from apps.common.findings import NOTE
from apps.common.templatetags.components import probability
from apps.comparisons.models import Comparison
from apps.experts.replies import past_context
from apps.projects.access import study_page
from apps.projects.models import Study
from hra_core.cream import sources
from hra_core.cream.conditions import CONDITIONS, Condition
from hra_core.cream.shares import only_level

_STEPS_A_PAGE, _TASKS_A_PAGE, _LINKS_SHOWN = 12, 50, 6


def _chosen(request: HttpRequest, study: Study) -> TaskResult:
    analysis = Analysis(study)
    return analysis.at(analysis.outline.find(request.GET.get("task")).place)


@study_page
def outline_results(request: HttpRequest, study: Study) -> HttpResponse:
    """Beside the outline. It also carries the figure for each of the outline's rows."""
    analysis = Analysis(study)
    figures = {
        node.id: probability(result.low) if not result.unsettled else "?"
        for node, result in zip(analysis.outline, analysis.results, strict=True)
        if result.assessed
    }
    context = summary(analysis.goal) | {
        "figures": {
            "text": figures,
            "partial": [
                n.id
                for n, r in zip(analysis.outline, analysis.results, strict=True)
                if 0 < r.assessed < r.steps
            ],
        },
        "findings": [finding for finding in cream_findings(analysis) if finding.kind != NOTE],
    }
    return render(request, "assessments/outline_results.html", context)


def _condition_results(task: TaskResult) -> dict[str, Any]:
    in_force = {rating.condition.key: rating for rating in explanations.ratings_in_force(task)}
    return summary(task) | {
        "diagram": charts.mode_diagram(task.analysis, task.result.situation),
        "in_force": [(condition, in_force.get(key)) for key, condition in CONDITIONS.items()],
    }


def _rating_forms(
    task: TaskResult, in_force: list[tuple[Condition, Any]]
) -> Iterator[dict[str, Any]]:
    analysis, node = task.analysis, task.node
    stored = Rating.objects.filter(study=analysis.study, task=node.id)
    own = {rating.condition: rating for rating in stored}
    above = analysis.results[node.parent.place].situation.ratings if node.parent else {}
    for condition, rating in in_force:
        key = condition.key
        pooled = analysis.pooled.get(node.id, {}).get(key)
        yield {
            "condition": condition,
            "own": own.get(key),
            "rating": rating,
            "pooled": pooled,
            "levels": list(zip_longest(condition.levels, pooled.shares if pooled else ())),
            "inherited_level": only_level(key, above[key]) if key in above and not pooled else None,
        }


@study_page
def conditions(request: HttpRequest, study: Study) -> HttpResponse:
    task = _chosen(request, study)
    analysis, node = task.analysis, task.node
    above = analysis.results[node.parent.place].situation if node.parent else None
    rated = [
        n
        for n, given in zip(analysis.outline, analysis.inputs, strict=True)
        if given.ratings or given.counts
    ]
    counted = [analysis.at(n.place) for n in node.ancestors() if n.id in analysis.counts]
    context = _condition_results(task)
    context |= {
        "rows": list(_rating_forms(task, context["in_force"])),
        "counts": Counts.objects.filter(study=study, task=node.id).first(),
        "counts_above": counted[-1] if above and above.counts else None,
        "previous": analysis.outline.nodes[node.place - 1] if node.place else None,
        "next": next(iter(analysis.outline.nodes[node.place + 1 : node.place + 2]), None),
        "rated": rated[:_LINKS_SHOWN],
        "more_rated": len(rated[_LINKS_SHOWN:]),
    }
    return render(request, "assessments/conditions.html", context)


@study_page
def condition_results(request: HttpRequest, study: Study) -> HttpResponse:
    context = _condition_results(_chosen(request, study))
    return render(request, "assessments/condition_results.html", context | {"refreshing": True})


@study_page
def results(request: HttpRequest, study: Study) -> HttpResponse:
    task = _chosen(request, study)
    analysis = task.analysis
    context, job = summary(task), job_of(analysis, task.node)
    steps = Paginator(context["ranked"], _STEPS_A_PAGE).get_page(request.GET.get("steps"))
    page = Paginator(analysis.outline.subtree(task.node), _TASKS_A_PAGE).get_page(
        request.GET.get("page")
    )
    context |= {
        "settings": analysis.settings,
        "variants": CreamSettings._meta.get_field("variant").choices,
        "nominal_tables": CreamSettings._meta.get_field("nominal_values").choices,
        "weightings": [
            ("", _("None")),
            *Comparison.objects.filter(study=study, of_conditions=True).values_list("pk", "name"),
        ],
        "demand_source": sources.DEMANDS,
        "steps": steps,
        "chart": charts.step_chart(analysis, list(steps)),
        "diagram": charts.mode_diagram(analysis),
        "demand": charts.function_bars(job.demands),
        "failures": charts.function_bars(job.failures_by_function),
        "failure_shares": failure_shares(job),
        "page": page,
        "rows": [(analysis.at(node.place), node.depth - task.node.depth) for node in page],
    }
    return render(request, "assessments/results.html", context)


@study_page
def working(request: HttpRequest, study: Study, task_id: int) -> HttpResponse:
    context = past_context(request, study)
    analysis = Analysis(study, context["past"])
    task = analysis.at(analysis.outline.find(task_id).place)
    context |= summary(task) | {
        "extended": explanations.extended_lines(task),
        "basic_lines": explanations.basic_lines(task),
        "ratings": list(explanations.ratings_in_force(task)),
        "warnings": explanations.warnings(task),
    }
    return render(request, "assessments/working.html", context)
