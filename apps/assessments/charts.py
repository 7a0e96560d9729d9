"""What the CREAM charts draw."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.assessments.analysis import Analysis, TaskResult
from apps.assessments.jobs import Job
from apps.common.charts import LogChart, LogRow
from hra_core.cream.control_modes import CONTROL_MODES, DIAGRAM, MOST_IMPROVED, MOST_REDUCED
from hra_core.cream.hierarchy import Assessment, Situation

_CELL, _LEFT, _TOP = 32, 38, 4
_NAMES_A_MARK = 8
# Written into the SVG, so that it keeps its colours outside the page. They match tokens.css.
_MODE_FILLS = dict(zip(CONTROL_MODES, ("#cdeedb", "#d6e4fb", "#fde9bd", "#f9d0cd"), strict=True))


def plotted(result: Assessment) -> tuple[float | None, float | None, float | None]:
    """A `LogRow`'s value and its two ends: a dot, or a range while conditions are unrated."""
    return (None, result.low, result.high) if result.unsettled else (result.probability, None, None)


def step_chart(analysis: Analysis, places: Sequence[int]) -> LogChart:
    return LogChart([_step_row(analysis.at(place)) for place in places])


def _step_row(step: TaskResult) -> LogRow:
    node, result = step.node, step.result
    note = _(step.failure_type.label) if step.failure_type else ""
    return LogRow(node.number, node.name, note, step.working_url, *plotted(result))


def _x(reduced: float) -> float:
    return round(_LEFT + _CELL * (reduced + 0.5), 1)


def _y(improved: float) -> float:
    return round(_TOP + _CELL * (MOST_IMPROVED - improved + 0.5), 1)


def mode_diagram(analysis: Analysis, marked: Situation | None = None) -> dict[str, Any]:
    """Every task that has ratings or counts of its own. Tasks in one cell share a mark."""
    origins = {result.situation.origin: result.situation for result in analysis.results}
    cells: dict[tuple[int, int], list[Situation]] = defaultdict(list)
    for situation in origins.values():
        if basic := situation.basic:
            cells[round(basic.improved), round(basic.reduced)].append(situation)
    marks = []
    for (improved, reduced), situations in cells.items():
        nodes = [analysis.outline.nodes[situation.origin] for situation in situations]
        chosen = marked if marked and any(s is marked for s in situations) else None
        first = analysis.at((chosen or situations[0]).origin)
        alone = len(nodes) == 1 or chosen
        marks.append(
            {
                "x": _x(reduced),
                "y": _y(improved),
                "label": first.node.number
                if alone and len(first.node.number) < 6
                else f"×{len(nodes)}",
                "names": "; ".join(f"{n.number} {n.name}" for n in nodes[:_NAMES_A_MARK]),
                "improved": improved,
                "reduced": reduced,
                "dimmed": marked is not None and not chosen,
                "url": first.working_url,
            }
        )
    return {
        "cells": [
            (
                _x(reduced) - 15,
                _y(improved) - 15,
                _x(reduced),
                _y(improved),
                _MODE_FILLS[mode.key],
                mode.label[:2],
            )
            for (improved, reduced), mode in DIAGRAM.items()
        ],
        "columns": [(_x(reduced), reduced) for reduced in range(MOST_REDUCED + 1)],
        "rows": [(_y(improved), improved) for improved in range(MOST_IMPROVED + 1)],
        "legend": [
            (18 * index + 8, _MODE_FILLS[key], mode)
            for index, (key, mode) in enumerate(CONTROL_MODES.items())
        ],
        "marks": marks,
        "table": [
            (_("No."), _("Task"), _("Improved"), _("Reduced"), _("Control mode")),
            *(
                (n.number, n.name, float(b.improved), float(b.reduced), _(b.control_mode.label))
                for n in analysis.outline
                if n.place in origins and (b := origins[n.place].basic)
            ),
        ],
    }


def function_bars(counts: Mapping[str, int]) -> dict[str, Any] | None:
    """Steps by cognitive function."""
    total = sum(counts.values())
    if not total:
        return None
    rows = [(_(capfirst(name)), count, count / total) for name, count in counts.items()]
    return {
        "bars": [(*row, f"{100 * row[1] / max(counts.values()):.1f}%") for row in rows],
        "table": [(_("Function"), _("Steps"), _("Share")), *rows],
    }


def job_chart(jobs: Sequence[Job]) -> LogChart:
    def row(job: Job) -> LogRow:
        result = job.result
        note = _("At least: some steps are not assessed") * (result.assessed < result.steps)
        return LogRow("", job.name, note, job.url, *plotted(result))

    return LogChart([row(job) for job in jobs if job.result.assessed])
