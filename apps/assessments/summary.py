"""What the result cards show of a task, on whichever page they stand."""

import math
from collections import Counter
from typing import Any

from apps.assessments import explanations
from apps.assessments.analysis import Analysis, TaskResult
from apps.assessments.charts import step_chart
from hra_core.cream.control_modes import CONTROL_MODES, ControlMode, impossible_counts
from hra_core.cream.hierarchy import Assessment

_STEPS_SHOWN, _DRIVERS_SHOWN = 6, 3


def summary(task: TaskResult) -> dict[str, Any]:
    analysis, situation = task.analysis, task.result.situation
    beneath = (analysis.results[node.place] for node in analysis.outline.subtree(task.node))
    steps = [result for result in beneath if result.is_step]
    ranked = analysis.ranked_steps(task.node)
    varies = any(step.situation is not situation for step in steps)
    modes = mode_counts(steps) if varies and not situation.ratings else []
    return {
        "study": analysis.study,
        "task": task,
        "situation": situation,
        "impossible": situation.counts and impossible_counts(*situation.counts),
        "missing": explanations.missing_labels(situation),
        "possible_modes": explanations.possible_modes(situation) if situation.missing else [],
        "varies": varies,
        "modes_beneath": modes if any(mode for mode, _count in modes) else [],
        "basic": task.basic,
        "disputed": situation.basic is not None and bool(situation.best.disputed),
        "ranked": ranked,
        "chart": step_chart(analysis, ranked[:_STEPS_SHOWN]),
        "warnings": [*explanations.cap_warnings(task), *analysis.warnings],
        "screened": None
        if task.result.assessed or not varies
        else _highest_screening(analysis, steps),
        **_likeliest(task.largest, steps),
    }


def mode_counts(steps: list[Assessment]) -> list[tuple[ControlMode | None, int]]:
    """How many steps are in each mode. Those whose mode is not known come last, under None."""
    keys = Counter(s.situation.basic.control_mode.key if s.situation.basic else "" for s in steps)
    return [(CONTROL_MODES.get(key), keys[key]) for key in (*CONTROL_MODES, "") if keys[key]]


def _highest_screening(analysis: Analysis, steps: list[Assessment]) -> TaskResult | None:
    """The headline of a study that uses the basic method alone."""
    by_origin = {
        s.situation.origin: b.screening_probability for s in steps if (b := s.situation.basic)
    }
    return analysis.at(max(by_origin, key=by_origin.__getitem__)) if by_origin else None


def _likeliest(largest: TaskResult | None, steps: list[Assessment]) -> dict[str, Any]:
    if not largest or not largest.failure_type:
        return {}
    drivers = explanations.drivers(largest)[:_DRIVERS_SHOWN]
    whole = largest.result.situation.best.factor(largest.failure_type.function)
    return {
        "largest": largest,
        "ties": sum(step.probability == largest.result.low for step in steps) - 1,
        "capped": (largest.result.nominal or 0) * whole > 1,
        "drivers": drivers,
        "other_factor": round(whole / math.prod(driver.factor for driver in drivers), 9),
    }
