"""The pages that show what the panel has said."""

from collections import defaultdict
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.assessments import explanations
from apps.assessments.analysis import Analysis, TaskResult
from apps.assessments.charts import plotted
from apps.assessments.models import Answer
from apps.assessments.panel.agreement import agreement_tables
from apps.assessments.panel.opinions import Opinion, opinions
from apps.assessments.panel.views import in_words
from apps.assessments.summary import summary
from apps.common.charts import LogChart, LogRow
from apps.experts.closed_rounds import panel_of
from apps.experts.models import Expert
from apps.experts.replies import past_context
from apps.projects.access import study_page
from apps.projects.models import Study
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.pooling import SPLIT
from hra_core.cream.shares import commonest

_ROWS_A_MAP = 25


def _cells(task: TaskResult) -> list[dict[str, Any]]:
    pooled = task.analysis.pooled.get(task.node.id, {})
    cells = []
    for key, condition in CONDITIONS.items():
        cell: dict[str, Any] = {"condition": condition, "pooled": pooled.get(key)}
        if found := pooled.get(key):
            share, place = commonest(found.shares)
            cell |= {
                "level": condition.levels[place],
                "share": share,
                "heat": sum(
                    (
                        found.disagreement > 0,
                        found.disagreement >= SPLIT / 2,
                        found.disagreement >= SPLIT,
                    )
                ),
                "in_force": not task.analysis.precedence.why_not_the_panel(task.node.id, key),
                "holds_here": task.analysis.panel_in_force(task.node.id, key),
                "otherwise": task.steps_rated_otherwise(key),
            }
        cells.append(cell)
    return cells


@study_page
def results(request: HttpRequest, study: Study) -> HttpResponse:
    context = past_context(request, study)
    analysis = Analysis(study, context["past"])
    nodes = [node for node in analysis.outline if node.asked or node.id in analysis.pooled]
    if "split" in request.GET:
        nodes.sort(
            key=lambda n: -sum(p.disagreement for p in analysis.pooled.get(n.id, {}).values())
        )
    page = Paginator(nodes, _ROWS_A_MAP).get_page(request.GET.get("page"))
    tasks = [analysis.at(node.place) for node in page]
    context |= {
        "page": page,
        "rows": [(task, _cells(task)) for task in tasks],
        "conditions": CONDITIONS.values(),
        "has_answers": bool(analysis.pooled),
        "agreement": agreement_tables(study.pk, context["past"]),
        "left_out": [e for e in panel_of(study.pk, context["past"]) if e.left_out_because],
        "warnings": [*explanations.cap_warnings(analysis.goal), *analysis.warnings],
    }
    return render(request, "assessments/panel/results.html", context)


def _opinion_chart(task: TaskResult, found: list[Opinion]) -> LogChart | None:
    def row(opinion: Opinion) -> LogRow:
        result, expert = opinion.result, opinion.expert
        name, note = (
            (expert.name, _("Left out") if expert.left_out_because else "")
            if expert
            else (_("Pooled"), "")
        )
        return LogRow("", name, note, "", *plotted(result), emphasised=not expert)

    return LogChart([row(opinion) for opinion in found]) if task.result.assessed else None


@study_page
def task_results(request: HttpRequest, study: Study, task_id: int) -> HttpResponse:
    context = past_context(request, study)
    analysis = Analysis(study, context["past"])
    task = analysis.at(analysis.outline.find(task_id).place)
    found = opinions(task, context["past"])
    experts = {expert.pk: expert for expert in panel_of(study.pk, context["past"])}
    said: dict[str, dict[Expert, list[tuple[Answer, str]]]] = defaultdict(lambda: defaultdict(list))
    answers = Answer.objects.filter(
        study=study, task=task_id, round__number__lte=context["as_of"].number
    )
    for answer in answers.select_related("round").order_by("expert", "-round__number"):
        given = answer.rating is not None or answer.unknown
        said[answer.condition][experts[answer.expert_id]].append(
            (answer, in_words(answer.condition, answer.rating) if given else "")
        )
    in_force = {rating.condition.key: rating for rating in explanations.ratings_in_force(task)}
    cells: list[dict[str, Any]] = [
        cell
        | {
            "said": list(said[key].items()),
            "rating": in_force.get(key),
            "shares": list(zip(CONDITIONS[key].levels, cell["pooled"].shares, strict=True))
            if cell["pooled"]
            else [],
        }
        for key, cell in zip(CONDITIONS, _cells(task), strict=True)
    ]
    for cell in cells:
        shares = ((_(level.label), share) for level, share in cell["shares"])
        cell["table"] = [(_("Level"), _("Share of the panel")), *shares]
    context |= summary(task) | {
        "overruled": any(cell["pooled"] and not cell["holds_here"] for cell in cells),
        "opinions": found,
        "chart": _opinion_chart(task, found),
        "cells": cells,
    }
    return render(request, "assessments/panel/task.html", context)
