"""The conditions of work: how each is rated and why, and what follows by CREAM's basic method."""

from django.utils.translation import gettext as _

from apps.assessments import explanations
from apps.assessments.analysis import TaskResult
from apps.assessments.charts import mode_diagram
from apps.assessments.models import Counts
from apps.common import cells
from apps.reports import figures
from apps.reports.draft import Draft
from hra_core.cream import sources
from hra_core.cream.control_modes import impossible_counts
from hra_core.cream.failures import FUNCTIONS
from hra_core.reports.model import Block, Cell, Paragraph, Row, Section


def conditions_section(draft: Draft) -> Section | None:
    analysis = draft.analysis
    rated = [
        analysis.at(place)
        for place, result in enumerate(analysis.results)
        if (found := result.situation).origin == place and (found.ratings or found.counts)
    ]
    if not rated:
        return None
    introduction = _(
        "CREAM describes the setting of the work by nine conditions, its common performance "
        "conditions (CPCs). A rating holds for its task and all beneath it, until a task has one "
        "of its own. The numbers of conditions that improve and reduce reliability give the "
        "control mode: how much control people have."
    )
    return Section(
        key="conditions",
        title=_("Conditions of work"),
        url=analysis.conditions_url,
        blocks=(
            Paragraph(text=introduction),
            *_settings(draft),
            *cells.warnings([*explanations.cap_warnings(analysis.goal), *analysis.warnings]),
            *_ratings(rated),
            *_counts(draft, rated),
            *_modes(draft, rated),
            *_diagram(draft),
            *_multipliers(draft, rated),
            *draft.working(
                _("Working for the control mode of the whole job"),
                explanations.basic_lines(analysis.goal),
            ),
        ),
    )


def _name(task: TaskResult) -> str:
    return f"{task.node.number} {task.node.name}" if task.node.parent else _("The whole job")


def _settings(draft: Draft) -> list[Block]:
    settings = draft.analysis.settings
    weights = settings.weights_from.name if settings.weights_from else _("None")
    return cells.facts(
        (_("Variant of CREAM"), settings.get_variant_display()),
        (_("Nominal values"), settings.get_nominal_values_display()),
        (_("Adjusted for dependencies"), _("Yes") if settings.adjust_dependencies else _("No")),
        (_("Weights on the conditions"), weights),
    )


def _ratings(rated: list[TaskResult]) -> list[Block]:
    rows = []
    for task in rated:
        own = [r for r in explanations.ratings_in_force(task) if r.at.node is task.node]
        rows += [cells.group(_name(task), task.conditions_url)] * bool(own)
        for rating in own:
            by = _("The analyst, overruling the panel") if rating.overrules else _("The analyst")
            rows.append(
                cells.row(
                    _(rating.condition.label),
                    Cell(
                        text=rating.level, note=explanations.reach_note(task, rating.condition.key)
                    ),
                    _("The panel") if rating.panel else by,
                    "" if rating.panel else rating.reason or _("No reason given."),
                    item=f"rating:{task.node.id}:{rating.condition.key}",
                )
            )
    return cells.table(
        _("The ratings in force, and why"),
        (_("Condition"), _("Rating"), _("Judged by"), _("Reason")),
        rows,
    )


def _counts(draft: Draft, rated: list[TaskResult]) -> list[Block]:
    given = {row.task_id: row for row in Counts.objects.filter(study=draft.study)}
    return cells.table(
        _("Tasks for which only the two counts are given"),
        (_("Task"), _("Improved"), _("Reduced"), _("Reason")),
        (
            cells.row(_name(task), row.improved, row.reduced, row.reason or _("No reason given."))
            for task in rated
            if (row := given.get(task.node.id))
        ),
    )


def _mode_row(draft: Draft, task: TaskResult) -> Row:
    situation, figures = task.result.situation, task.basic
    draft.result(
        f"screening:{task.node.number}",
        _("%s, screening probability") % _name(task),
        figures.screening_probability if figures else None,
    )
    if not figures or not situation.basic:
        why = _("Not rated: %s.") % explanations.missing_labels(situation)
        why = (situation.counts and impossible_counts(*situation.counts)) or why
        return cells.row(_name(task), None, None, Cell(text=_("Not known"), note=why), None, None)
    chance = figures.mode_probabilities[figures.control_mode]
    likeliest = _("Likeliest, at %s") % cells.share(chance).text if chance < 1 - 1e-9 else ""
    return cells.row(
        _name(task),
        figures.improved,
        figures.reduced,
        Cell(text=_(situation.basic.control_mode.label), note=likeliest),
        cells.probability_range(*figures.interval),
        cells.probability(figures.screening_probability, task.working_url),
    )


def _modes(draft: Draft, rated: list[TaskResult]) -> list[Block]:
    rules, situations = draft.analysis.rules, [task.result.situation for task in rated]
    from_ratings = [each for each in situations if each.basic and each.counts is None]
    used = [sources.EFFECTS] * bool(from_ratings)
    used += [sources.DEPENDENCIES] * bool(from_ratings and rules.adjust_dependencies)
    used += [sources.WEIGHTS] * bool(from_ratings and rules.weights)
    if any(each.basic for each in situations):
        used += [sources.DIAGRAM, sources.INTERVALS, sources.SCREENING]
    means = _("Where the panel disagrees, the counts and the screening probability are means.")
    disputed = any(each.best.disputed for each in from_ratings)
    return cells.table(
        _("Control modes, by the basic method"),
        (
            *(_("Task"), _("Improved"), _("Reduced"), _("Control mode")),
            *(_("That mode's failure per action"), _("Screening probability")),
        ),
        [_mode_row(draft, task) for task in rated],
        f"{means * disputed} {draft.cite_all(used)}".strip(),
    )


def _diagram(draft: Draft) -> list[Block]:
    diagram = mode_diagram(draft.analysis)
    if not diagram["marks"]:
        return []
    caption = _("The control mode diagram. A mark is a task's number, or × how many share its cell")
    if draft.analysis.pooled:
        caption += ". " + _("A panel's mean counts are rounded, so its likeliest mode may differ")
    description = _("The tasks of the table above, placed by their two counts.")
    return [figures.drawn("mode_diagram", caption, description, diagram=diagram)]


def _multipliers(draft: Draft, rated: list[TaskResult]) -> list[Block]:
    analysis = draft.analysis
    used = {result.situation.origin for result in analysis.results if result.nominal is not None}
    whole = [t for t in rated if t.node.place in used and not t.result.situation.missing]
    if not whole:
        return []
    table = sources.INDICES if analysis.rules.variant == "index" else sources.MULTIPLIERS
    return cells.table(
        _("What the conditions multiply a nominal value by, for each kind of failure"),
        (_("Task"), *(_(function).capitalize() for function in FUNCTIONS)),
        (
            cells.row(
                _name(task), *(float(task.result.situation.best.factor(f)) for f in FUNCTIONS)
            )
            for task in whole
        ),
        draft.cite_all([table, sources.WEIGHTS if analysis.rules.weights else None]),
    )
