"""The task analysis: every task and step, with its probability."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.assessments import explanations, job_tables, jobs
from apps.assessments.analysis import TaskResult
from apps.assessments.charts import function_bars
from apps.common import cells
from apps.common.templatetags.components import percent
from apps.reports import figures
from apps.reports.draft import Draft
from apps.reports.sections.steps import diagram, photographs, steps_table
from hra_core.cream.failures import ACTIVITIES, NO_FAILURE, nominal_source
from hra_core.cream.sources import BOUNDS
from hra_core.reports.model import Block, Cell, Paragraph, Row, Section
from hra_core.reports.text import labelled


def tasks_section(draft: Draft) -> Section | None:
    analysis, url = draft.analysis, reverse("tasks", args=[draft.study.pk])
    if not draft.has_tasks:
        blocks = (*steps_table(draft, every=True), *diagram(draft), *photographs(draft))
        return (
            Section(key="tasks", title=_("Task analysis"), url=url, blocks=blocks)
            if blocks
            else None
        )
    tasks = [analysis.at(node.place) for node in analysis.outline]
    job = jobs.job_of(analysis, analysis.outline.goal)
    for task in tasks:
        if task.node.depth <= 1 and analysis.goal.result.assessed:
            _record(draft, task)
    return Section(
        key="tasks",
        title=_("Task analysis"),
        url=url,
        blocks=(
            Paragraph(text=_introduction(analysis.goal)),
            *cells.table(
                _("The tasks and their steps"),
                (
                    *(_("No."), _("Task"), _("Activity and likeliest failure")),
                    *(_("Nominal value"), _("Multiplier"), _("Probability"), _("Reliability")),
                ),
                map(_row, tasks),
                _note(draft, tasks),
                indented=1,
            ),
            *_own_values(tasks),
            *_profiles(draft, job),
            *_side_by_side(draft, job),
            *_working(draft),
            *steps_table(draft, every=False),
            *diagram(draft),
            *photographs(draft),
        ),
    )


def _record(draft: Draft, task: TaskResult) -> None:
    """Only an exact figure goes under the task's own key, so that no bound is compared with one."""
    result, key = task.result, f"task:{task.node.number}"
    name = f"{task.node.number} {task.node.name}" if task.node.parent else _("The whole job")
    whole = result.assessed == result.steps
    draft.result(key, name, result.probability if whole else None)
    if result.assessed and (result.unsettled or not whole):
        draft.result(f"{key}:at-least", _("%s, lower bound") % name, result.low)
    if result.unsettled and whole:
        draft.result(f"{key}:at-most", _("%s, upper bound") % name, result.high)


def _introduction(goal: TaskResult) -> str:
    text = _("The job is broken down into tasks, and those into steps.")
    if not goal.result.assessed:
        return f"{text} {_('No step has a failure type, so none has a probability of its own.')}"
    how = _(
        "By CREAM's extended method, a step's probability is the nominal value of its likeliest "
        "failure times a multiplier for the conditions of work, and is at most 1. A task's is the "
        "probability that at least one of its steps fails, with no credit for recovery."
    )
    return f"{text} {how}"


def _row(task: TaskResult) -> Row:
    node, result, kind = task.node, task.result, task.failure_type
    failure = _(kind.label) if kind else ""
    if result.is_step and node.failure == NO_FAILURE:
        failure = _("No credible failure")
    activity = _(ACTIVITIES[node.activity].label) if node.activity else ""
    factor = result.situation.best.factor(kind.function) if kind and not result.unsettled else None
    assessed = task.analysis.goal.result.assessed
    return cells.row(
        node.number,
        Cell(text=node.name, note=labelled(_("Plan"), node.plan) if node.plan else ""),
        Cell(text=activity or failure, note=failure if activity else ""),
        cells.probability(result.nominal),
        factor,
        cells.task_probability(result, task.working_url) if assessed else None,
        cells.task_reliability(result),
        strong=bool(node.children),
        depth=max(0, node.depth - 1),
        item=f"step:{node.id}",
    )


def _note(draft: Draft, tasks: list[TaskResult]) -> str:
    goal, rules = draft.analysis.goal.result, draft.analysis.rules
    steps = [task for task in tasks if task.failure_type]
    tabled = (step.node.failure for step in steps if step.node.own_nominal is None)
    notes = [
        _("A range runs from the best that the unrated conditions could be to the worst.")
        * bool(goal.unsettled),
        _("≥ marks a lower bound: some steps beneath that task are not assessed.")
        * (0 < goal.assessed < goal.steps),
        _(
            "Where the panel disagrees, the multiplier and the probability are means over its "
            "ratings, so the one need not follow exactly from the other."
        )
        * any(step.result.situation.best.disputed for step in steps),
        draft.cite_all(nominal_source(failure, rules.nominal_values) for failure in tabled),
    ]
    return " ".join(filter(None, notes))


def _own_values(tasks: list[TaskResult]) -> list[Block]:
    return cells.table(
        _("Nominal values that the analyst gave in place of the table's"),
        (_("No."), _("Step"), _("Own value"), _("Reason and source")),
        (
            cells.row(n.number, n.name, cells.probability(n.own_nominal), n.own_nominal_reason)
            for n in (task.node for task in tasks if task.failure_type)
            if n.own_nominal is not None
        ),
    )


def _profiles(draft: Draft, job: jobs.Job) -> list[Block]:
    blocks: list[Block] = []
    if demand := function_bars(job.demands):
        bars = [(name, n, f"{n} ({percent(share)})") for name, n, share, _width in demand["bars"]]
        caption = _("Cognitive demand profile of the whole job: steps that call on each function")
        blocks.append(figures.bar_chart(caption, bars))
    return blocks + job_tables.failure_shares(job)


def _side_by_side(draft: Draft, whole: jobs.Job) -> list[Block]:
    analysis, blocks = draft.analysis, list[Block]()
    shown, tasks = [whole], jobs.main_tasks(analysis)
    roles = jobs.steps_by_role(analysis)
    has_figures = any(each.assessed or each.situation.basic for each in analysis.results)
    if has_figures and len(tasks) > 1 and any(len(task.steps) > 1 for task in tasks):
        blocks += job_tables.side_by_side(_("The main tasks side by side"), _("Task"), tasks)
        shown += tasks
    if has_figures and len(roles) > jobs.MOST_JOBS:
        blocks.append(cells.aside(_("The roles are too many to be set side by side here.")))
    elif has_figures and len(roles) > 1:
        parts = [jobs.role_job(analysis, role, nodes) for role, nodes in roles.items()]
        blocks += job_tables.side_by_side(_("The roles side by side"), _("Role"), parts)
        shown += parts
    return blocks + job_tables.profiles(_("Task or role"), shown)


def _working(draft: Draft) -> list[Block]:
    goal = draft.analysis.goal
    blocks: list[Block] = []
    if step := goal.largest:
        caption = _("Working for step %s, which has the highest known probability")
        # The nominal value's bounds play no part in these figures.
        lines = [line for line in explanations.extended_lines(step) if line.source != BOUNDS]
        blocks += draft.working(caption % step.node.number, lines)
    if not goal.result.is_step:
        caption = _("Working for the whole job")
        if goal.result.assessed < goal.result.steps:
            caption = _("Working for the steps that are assessed: a lower bound for the whole job")
        blocks += draft.working(caption, explanations.extended_lines(goal))
    return blocks
