import math
from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.common.serializers import read_id
from apps.comparisons.hierarchy import criterion_of, ranking_of
from apps.comparisons.models import FEWEST_ITEMS, MOST_ITEMS, Comparison, Item, Judgment
from apps.comparisons.results import Matrix, matrices, weighing
from apps.comparisons.tables import ranking_tables, worked_tables
from apps.experts.models import Expert
from apps.experts.replies import past_context
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.task_analyses.outline import Outline
from hra_core.ahp.results import AhpPriorities, AhpResult
from hra_core.formats.comparisons.judgments import format_judgment, reciprocal, sentence


@study_page
def comparisons(request: HttpRequest, study: Study) -> HttpResponse:
    rows = [(each, weighing(each)) for each in Comparison.objects.filter(study=study)]
    return render(request, "comparisons/comparisons.html", {"study": study, "rows": rows})


@study_page
def comparison(request: HttpRequest, study: Study, comparison_id: int) -> HttpResponse:
    shown = get_object_or_404(Comparison, study=study, pk=comparison_id)
    experts = list(Expert.objects.filter(study=study))
    expert = next((e for e in experts if e.pk == read_id(request.GET.get("expert"))), None)
    context = past_context(request, study)
    as_of, found = context["as_of"], weighing(shown, context["past"])
    matrix = matrices(shown, as_of.number, expert=expert)[expert.pk if expert else None]
    stored = Judgment.objects.filter(
        first__comparison=shown, expert=expert, round=as_of if expert else None
    )
    pairs = [(a, b) for a in found.items for b in found.items if (a.pk, b.pk) in matrix]
    context |= {
        "comparison": shown,
        "found": found,
        "result": found.result,
        "methods": Comparison._meta.get_field("method").choices,
        "poolings": Comparison._meta.get_field("aggregation").choices,
        "experts": experts,
        "expert": expert,
        "editable": study.can_edit and not (expert and as_of.closed),
        "grid": _grid(found.items, {(j.first_id, j.second_id): j for j in stored}, matrix),
        "readings": {
            f"{a.pk}-{b.pk}": (
                format_judgment(reciprocal(matrix[a.pk, b.pk])),
                sentence(a.label, b.label, matrix[a.pk, b.pk]),
            )
            for a, b in pairs
        },
        "comments": stored.exclude(comment="").select_related("first", "second"),
    }
    if found.result:
        pooled = list(zip(found.experts, found.result.experts, strict=False))
        by_judge: dict[Any, AhpPriorities | None] = {judge: own.priorities for judge, own in pooled}
        by_judge[None] = None if pooled else found.result
        context |= {
            "chart": _chart(found.result),
            "worked": worked_tables(found.result),
            "pooled": pooled,
            "conflicts": _conflicts(by_judge.get(expert)),
        }
    context |= _hierarchy(study, shown, context["past"])
    return render(request, "comparisons/comparison.html", context)


def _hierarchy(study: Study, shown: Comparison, past: int | None) -> dict[str, Any]:
    if ranking := ranking_of(shown, past):
        ranked, top = ranking.priorities.items(), max(ranking.priorities.values(), default=1)
        return {
            "ranking": ranking,
            "ranking_bars": [(name, value, f"{100 * value / top:.1f}%") for name, value in ranked],
            "ranking_data": [(_("Alternative"), _("Priority")), *ranked],
            "ranking_tables": ranking_tables(ranking),
        }
    tasks = [f"{node.number} {node.name}"[:150] for node in Outline(study).goal.children]
    return {
        "criterion": criterion_of(shown),
        "main_tasks": "\n".join(tasks) * (FEWEST_ITEMS <= len(tasks) <= MOST_ITEMS),
    }


def _grid(
    items: Sequence[Item], stored: dict[tuple[int, int], Judgment], matrix: Matrix
) -> list[Any]:
    def cell(row: Item, column: Item) -> dict[str, Any]:
        pair = row.pk, column.pk
        judgment = stored.get(pair)
        return {
            "column": column,
            "judgment": judgment,
            "text": format_judgment(judgment.value) if judgment and judgment.value else "",
            "standing": format_judgment(matrix[pair])
            if pair in matrix and not (judgment and judgment.value)
            else "",
        }

    return [(row, [cell(row, column) for column in items]) for row in items]


def _conflicts(priorities: AhpPriorities | None) -> list[tuple[str, str]]:
    if priorities is None or priorities.consistent:
        return []
    return [
        (sentence(c.first, c.second, c.given), sentence(c.first, c.second, c.suggested))
        for c in priorities.conflicts
    ]


def _chart(result: AhpResult) -> dict[str, Any]:
    """Weights on a linear axis, heaviest first, with their fuzzy ranges and each expert's own."""
    own = [
        (e.name, e.priorities.weights)
        for e in result.experts
        if e.priorities and len(result.experts) > 1
    ]
    ranges = result.fuzzy_weights or {}
    values = [*result.weights.values(), *(r[2] for r in ranges.values())]
    largest = max(values + [weight for _name, weights in own for weight in weights.values()])
    step = 0.05 if largest <= 0.25 else 0.1 if largest <= 0.6 else 0.25 * math.ceil(largest / 1.5)
    steps = math.ceil(largest / step)

    def x(weight: float) -> str:
        return f"{100 * weight / (step * steps):.2f}%"

    return {
        "ticks": [{"x": x(step * n), "label": f"{step * n:.2g}"} for n in range(steps + 1)],
        "rows": [
            {
                "label": label,
                "weight": weight,
                "x": x(weight),
                "range": ranges.get(label),
                "ends": [x(end) for end in ranges.get(label, ())],
                "dots": [(name, weights[label], x(weights[label])) for name, weights in own],
                "buckley": result.buckley_weights and result.buckley_weights[label],
            }
            for label, weight in sorted(result.weights.items(), key=lambda item: -item[1])
        ],
        "has_dots": bool(own),
        "table": [
            (_("Item"), _("Weight"), _("Fuzzy low"), _("Fuzzy high"), *(name for name, _w in own)),
            *(
                (label, weight, *ranges.get(label, [None] * 3)[::2], *(w[label] for _n, w in own))
                for label, weight in result.weights.items()
            ),
        ],
    }
