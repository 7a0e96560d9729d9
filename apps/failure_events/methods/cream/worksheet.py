from typing import Any

from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy, ngettext

from apps.assessments import explanations
from apps.assessments.analysis import TaskResult
from apps.common import cells
from apps.failure_events.sheets import Contradiction, Lack, Method, Reader, Sheet
from hra_core.cream import DESCRIPTION, sources
from hra_core.cream.failures import FAILURE_TYPES
from hra_core.cream.shares import level_shares
from hra_core.cream.spread import spread
from hra_core.notices import Notice
from hra_core.reports.model import Block
from hra_core.results import Line
from hra_core.timeline import Timeline
from hra_core.uncertainty import HepResult

_STEPS_SHOWN = 10


def _task(sheet: Sheet) -> TaskResult | None:
    if sheet.quantification.task_id is None:
        return None
    analysis = sheet.shared.analysis
    return analysis.at(analysis.outline.by_id[sheet.quantification.task_id].place)


def calculate(reader: Reader) -> HepResult:
    task = _task(reader.sheet)
    if task is None:
        raise reader.sheet.incomplete(gettext("The task or step that this event stands for"))
    analysis, result = task.analysis, task.result
    beneath = (analysis.at(node.place) for node in analysis.outline.subtree(task.node))
    steps = [step for step in beneath if step.result.is_step]
    if untyped := [step for step in steps if not step.result.assessed]:
        text = ngettext("A failure type for %d step", "Failure types for %d steps", len(untyped))
        url = f"{reverse('tasks', args=[analysis.study.pk])}#task-{untyped[0].node.id}"
        reader.lacks.append(Lack(text % len(untyped), url))
    for origin in sorted({step.result.situation.origin for step in steps if step.result.unsettled}):
        rated = analysis.at(origin)
        names = {
            "task": rated.node.name,
            "list": explanations.missing_labels(rated.result.situation),
        }
        text = gettext("Ratings for “%(task)s”: %(list)s") % names
        reader.lacks.append(Lack(text, rated.conditions_url))
    if analysis.weights_problem:
        text = gettext("Weights in “%s”, which weigh the conditions")
        reader.lacks.append(Lack(text % analysis.settings.weights_from, analysis.results_url))
    reader.done()
    reader.inputs, reader.doubt = analysis.core_task(task.node), analysis.weights_doubt

    uncertainty = spread(result, [(step.node.failure, step.result) for step in steps])
    failing = [step for step in steps if step.result.nominal is not None]
    warnings = list(explanations.warnings(task))
    if not failing:
        text = gettext("No step here has a credible failure, so the probability is 0.")
        warnings.append(Notice(text, "no_credible_failure"))
    working = _step_lines(failing) if task.node.children else []
    working += explanations.extended_lines(task)
    if failing and all(
        not line.source or line.source.table != sources.BOUNDS.table for line in working
    ):
        working.insert(0, Line(label=gettext("Bounds, for the spread"), source=sources.BOUNDS))
    return HepResult(
        probability=result.low,
        probability_is="mean",
        uncertainty=uncertainty,
        warnings=tuple(warnings),
        working=tuple(working),
    )


def _step_lines(steps: list[TaskResult]) -> list[Line]:
    """Each table that a step draws on, with what it gives, and then the likeliest steps."""
    kinds = {(s.node.failure, s.node.own_nominal, s.node.own_nominal_reason): s for s in steps}
    nominal = (sources.NOMINAL.table, sources.BOUNDS.table, sources.own_value("").table)
    lines = []
    for (failure, *_own), step in kinds.items():
        for line in explanations.extended_lines(step):
            if line.source and line.source.table in nominal:
                lines.append(line.model_copy(update={"label": f"{failure}: {line.label}"}))
            elif line.source:
                lines.insert(0, Line(label=line.source.table, source=line.source))
    return [*dict.fromkeys(lines)] + [
        Line(
            label=f"{step.node.number} {step.node.name}",
            formula=FAILURE_TYPES[step.node.failure].label,
            value=step.result.low,
        )
        for step in sorted(steps, key=lambda step: -step.result.low)[:_STEPS_SHOWN]
    ]


def against(timeline: Timeline, sheet: Sheet, result: HepResult) -> list[Contradiction]:
    task, ample = _task(sheet), level_shares("available_time", "adequate")
    is_ample = task and task.result.situation.ratings.get("available_time") == ample
    text = gettext("The timeline has no time to spare, and the task's available time is adequate")
    return [Contradiction(text, True)] * bool(timeline.is_tight and is_ample)


def page(sheet: Sheet, tab: str, result: HepResult | None) -> dict[str, Any]:
    nodes = sheet.shared.analysis.outline
    tasks = [(n.id, f"{n.number} {n.name}" if n.parent else n.name) for n in nodes]
    return {"task": _task(sheet), "tasks": [("", gettext("Choose…")), *tasks]}


def report(sheet: Sheet, result: HepResult | None) -> list[Block]:
    text = gettext(
        "Its steps are under “Task analysis”, and its ratings under “Conditions of work”."
    )
    return [cells.aside(text)] if result else []


METHOD = Method(
    DESCRIPTION,
    gettext_lazy("A task or step of this study, with its ratings."),
    {},
    calculate,
    page,
    links={"task": gettext_lazy("This changes the task that the event stands for.")},
    report=report,
    samples_spread=True,
    against=against,
)
