"""CREAM's results and whose ratings give them, and the writes that change whose."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.assessments.analysis import Analysis, TaskResult
from apps.assessments.answers import given_answers
from apps.assessments.models import Answer, Counts, CreamSettings, Rating
from apps.common.cells import task_probability
from apps.common.templatetags.components import probability
from apps.projects.effects import SUPPLIERS, Figure, Rank, Source
from apps.projects.models import Study
from apps.projects.switches import SWITCHES, RowChange, Switch
from hra_core.cream.conditions import CONDITIONS


def results_and_ratings(study: Study) -> Iterator[Figure | Source]:
    analysis = Analysis(study)
    labels = {key: _(condition.label).lower() for key, condition in CONDITIONS.items()}
    above = _("the ratings from above")
    for node in analysis.outline:
        task = analysis.at(node.place)
        name = f"{node.number} {node.name}" if node.parent else node.name
        yield from _figures(task, name if node.parent else _("The whole job"))
        situation = task.result.situation
        for key, label in labels.items():
            if node.id in analysis.counts or situation.rated_at.get(key) == node.place:
                words = _own_source(task, key)
            else:
                words = above if key in situation.ratings or situation.counts else ""
            yield Source(("rating", node.id, key), name, label, words)


def _own_source(task: TaskResult, condition: str) -> str:
    if task.node.id in task.analysis.counts:
        return _("the two counts")
    if task.analysis.panel_in_force(task.node.id, condition):
        return _("the panel's answers")
    return _("the analyst's ratings")


def _figures(task: TaskResult, name: str) -> Iterator[Figure]:
    node, result = task.node, task.result
    rank = Rank.DETAIL if node.parent else Rank.HEADLINE
    if result.assessed:
        text = task_probability(result).text
        label = _("%s: fails") if result.is_step else _("%s: at least one step fails")
        yield Figure(("task", node.id), label % name, text, rank)
    # Steps share their parent's, which would fill the list with one figure.
    has_its_own = not result.is_step or not result.assessed or not node.parent
    if has_its_own and (basic := result.situation.basic):
        text = probability(basic.screening_probability)
        yield Figure(("screening", node.id), _("%s: screening probability") % name, text, rank)
        mode = _(basic.control_mode.label)
        yield Figure(("mode", node.id), _("%s: control mode") % name, mode, rank)


def settings_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        if change.alters("weights_from_id"):
            yield Switch(_("This changes the weights on the conditions, for the whole study."))
        elif change.alters("variant", "nominal_values", "adjust_dependencies"):
            yield Switch(_("This changes the tables that CREAM uses, for the whole study."))


def rating_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        if change.toggles("overrules"):
            starts = change.after.get("overrules")
            text = (
                _("This overrules the panel.") if starts else _("This stops overruling the panel.")
            )
            yield Switch(text)


def counts_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        if not change.before:
            yield Switch(_("This puts two counts in place of the task's ratings."))
        elif not change.after:
            yield Switch(_("This removes the task's two counts."))


def answer_switches(changes: list[RowChange]) -> Iterator[Switch]:
    given = [c for c in changes if c.toggles("level", "score") or c.toggles("unknown")]
    if len(given) > 1 or (given and _may_tip(given[0])):
        yield Switch(_("This changes whose ratings are in force."), only_if_displacing=True)


def _may_tip(change: RowChange) -> bool:
    """A question's only answer, where the analyst has rated it or the task has no other answer.

    So a paper form for a task that inherits its ratings asks once, and not nine times.
    """
    row = change.row
    answers = given_answers(None, task=row.task_id, expert__left_out_because="")
    others = answers.exclude(expert=row.expert_id, condition=row.condition)
    standing = {
        (expert, condition): not unknown
        for expert, condition, unknown in others.values_list("expert", "condition", "unknown")
    }
    answered = {condition for (_expert, condition), rated in standing.items() if rated}
    if row.condition in answered:
        return False
    rating = Rating.objects.filter(task=row.task_id, condition=row.condition).exclude(level="")
    return not answered or rating.exists()


SUPPLIERS.append(results_and_ratings)
SWITCHES[CreamSettings] = settings_switches
SWITCHES[Rating] = rating_switches
SWITCHES[Counts] = counts_switches
SWITCHES[Answer] = answer_switches
