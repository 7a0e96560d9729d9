"""Why a task has its numbers: the working, and the conditions behind it with their reasons."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.assessments.analysis import TaskResult
from hra_core.cream import working
from hra_core.cream.conditions import CONDITIONS, Condition
from hra_core.cream.control_modes import CONTROL_MODES, ControlMode, impossible_counts
from hra_core.cream.failures import mismatch
from hra_core.cream.hierarchy import Situation
from hra_core.cream.pooling import Pooled
from hra_core.cream.shares import describe
from hra_core.numbers import format_number
from hra_core.results import Line


@dataclass
class InForce:
    """The rating of one condition that holds for a task."""

    condition: Condition
    level: str
    reason: str
    at: TaskResult
    panel: Pooled | None
    """Set where the rating is the panel's, not the analyst's."""
    overrules: bool
    steps_rated_otherwise: int
    """Of those beneath the task that it holds for."""


class Driver(NamedTuple):
    rating: InForce
    factor: float


def ratings_in_force(task: TaskResult) -> Iterator[InForce]:
    situation, analysis = task.result.situation, task.analysis
    for key, condition in CONDITIONS.items():
        if key in situation.ratings:
            at = analysis.at(situation.rated_at[key])
            panel = analysis.panel_in_force(at.node.id, key)
            reason = "" if panel else analysis.ratings[at.node.id][key].reason
            overrules = not panel and key in analysis.pooled.get(at.node.id, {})
            level, otherwise = (
                describe(key, situation.ratings[key]),
                task.steps_rated_otherwise(key),
            )
            yield InForce(condition, level, reason, at, panel, overrules, otherwise)


def reach_note(task: TaskResult, condition: str) -> str:
    """Empty where the task's rating is in force for all of its steps."""
    steps, otherwise = task.result.steps, task.steps_rated_otherwise(condition)
    text = _("In force for %(some)d of its %(all)d steps")
    return text % {"some": steps - otherwise, "all": steps} if otherwise else ""


def drivers(step: TaskResult) -> list[Driver]:
    """The conditions that raise a step's probability, the strongest first."""
    if not step.failure_type:
        return []
    context = step.result.situation.best
    found = [
        Driver(rating, context.condition_factor(rating.condition.key, step.failure_type.function))
        for rating in ratings_in_force(step)
    ]
    return sorted((d for d in found if d.factor > 1 + 1e-9), key=lambda driver: -driver.factor)


def possible_modes(situation: Situation) -> list[ControlMode]:
    """From the best that the unrated conditions allow to the worst."""
    modes = list(CONTROL_MODES.values())
    best = next(key for key, chance in situation.best.mode_probabilities.items() if chance)
    worst = [key for key, chance in situation.worst.mode_probabilities.items() if chance][-1]
    return modes[modes.index(CONTROL_MODES[best]) : modes.index(CONTROL_MODES[worst]) + 1]


def missing_labels(situation: Situation) -> str:
    return ", ".join(_(CONDITIONS[key].label).lower() for key in situation.missing)


def warnings(task: TaskResult) -> tuple[str, ...]:
    node, counts = task.node, task.result.situation.counts
    own = (
        impossible_counts(*counts) if counts else None,
        mismatch(node.activity, node.failure) if task.result.is_step else None,
    )
    return (*filter(None, own), *cap_warnings(task), *task.analysis.warnings)


def cap_warnings(task: TaskResult) -> list[str]:
    results = task.analysis.results
    beneath = task.analysis.outline.subtree(task.node) if task.result.capped else ()
    steps = [node for node in beneath if not node.children and results[node.place].capped]
    disputed = any(results[node.place].situation.best.disputed for node in steps)
    return list(working.cap_warnings([node.number for node in steps], disputed=disputed))


def basic_lines(task: TaskResult) -> list[Line]:
    basic = task.result.situation.basic
    return list(working.basic_working(basic)) if basic else []


def extended_lines(task: TaskResult) -> list[Line]:
    result, node, situation = task.result, task.node, task.result.situation
    if not task.failure_type or result.nominal is None:
        return list(_total_lines(task))
    function = task.failure_type.function
    lines = list(
        working.nominal_working(
            node.failure, situation.rules, node.own_nominal, node.own_nominal_reason
        )
    )
    if not situation.missing:
        lines += working.factor_working(situation.best, function)
        return [
            *lines,
            working.step_line(_("Probability"), situation.best, function, result.nominal),
        ]
    for label, context in (
        (_("With every unrated condition at its best"), situation.best),
        (_("With every unrated condition at its worst"), situation.worst),
    ):
        lines.append(working.step_line(label, context, function, result.nominal))
    return lines


def _total_lines(task: TaskResult) -> Iterator[Line]:
    result, analysis = task.result, task.analysis
    if not result.assessed:
        return
    if result.unsettled:
        yield Line(
            label=_("At least one step fails"),
            formula=_("1 − Π(1 − p), with every unrated condition at its best, then at its worst"),
            value=f"{format_number(result.low)} to {format_number(result.high)}",
        )
        return
    steps = [analysis.results[place] for place in analysis.ranked_steps(task.node)]
    disputed = any(step.situation.best.disputed for step in steps)
    yield working.total_line([step.low for step in steps], result.low, disputed=disputed)
