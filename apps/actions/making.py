"""Making an action's change in the study, so that the results show what has been done."""

from collections.abc import Callable
from math import isclose

from django.db.models import Q
from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.actions.register import Effect
from apps.assessments.models import Rating
from apps.common.api import Conflict
from apps.failure_events.models import WorksheetAnswer
from apps.fault_trees.models import Node
from apps.projects.edits import Edit, renew_stamps, shortened
from apps.risk.models import Dependence, ScenarioChange
from apps.risk.outcomes import outcome
from apps.risk.subjects import Subjects
from hra_core.cream.conditions import CONDITIONS
from hra_core.levers import Lever

Maker = Callable[[Edit, str], None]
"""Takes the reason to record."""


def _own(effect: Effect) -> Maker:
    own, plant = effect.planned.own, effect.ranking.subject.plant
    assert own
    group = plant.group_of.get(own.node.name)
    names = group.members if group and group.model != "square_root" else [own.node.name]

    def make(edit: Edit, reason: str) -> None:
        for node in Node.objects.filter(study=edit.study, name__in=names):
            values = {"value": f"{own.probability:.15g}", "measure": "probability"}
            edit.update(
                node,
                **values,
                failure_event=None,
                reason=shortened(f"{reason} {node.reason}".strip(), 2000),
            )

    return make


def _group(effect: Effect) -> Maker:
    group = effect.planned.group
    assert group

    def make(edit: Edit, _reason: str) -> None:
        if tried := list(ScenarioChange.objects.filter(group=group)):
            edit.delete(*tried)
        edit.delete(group)

    return make


def _dependence(effect: Effect) -> Maker:
    first, second, change = effect.planned.earlier, effect.planned.event, effect.change
    assert change

    def make(edit: Edit, reason: str) -> None:
        pair = Q(first=first, second=second) | Q(first=second, second=first)
        if row := Dependence.objects.filter(pair).first():
            edit.update(row, level=change.level, reason=reason)
        else:
            edit.create(
                Dependence(
                    study=edit.study, first=first, second=second, level=change.level, reason=reason
                )
            )

    return make


def _rating(effect: Effect, lever: Lever) -> Maker | None:
    """A panel that stays split cannot be put as one rating."""
    [((condition,), shares)] = lever.values.items()
    if 1 not in shares:
        return None
    level, task = CONDITIONS[str(condition)].levels[shares.index(1)].key, effect.planned.task

    def make(edit: Edit, reason: str) -> None:
        values = {"level": level, "reason": reason, "overrules": True}
        if row := Rating.objects.filter(task=task, condition=condition).first():
            edit.update(row, **values)
        else:
            edit.create(Rating(study=edit.study, task=task, condition=condition, **values))

    return make


def _answers(effect: Effect, lever: Lever) -> Maker | None:
    """For the changes that are answers on a worksheet, and not rows of its own."""
    sheet = {"quantification__event": effect.planned.event, "quantification__adopted": True}
    rows = {row.question: row for row in WorksheetAnswer.objects.filter(**sheet)}
    changes = []
    for path, value in lever.values.items():
        if "overrides" not in path:
            parts = list(map(str, path))
            names = (
                ".".join(parts),
                "_".join(parts),
                *parts[1:2] * (parts[0] == "answers"),
                lever.key.replace("_", "."),
            )
            if not (row := next((rows[name] for name in names if name in rows), None)):
                return None
            changes.append(
                (row, f"{value:.15g}" if isinstance(value, int | float) else value or "")
            )

    def make(edit: Edit, reason: str) -> None:
        for row, value in changes:
            edit.update(row, value=value, own_value=None, reason=reason)

    return make


def maker_of(effect: Effect) -> Maker | None:
    """None for a change that takes the analyst's own figures, such as a new distribution."""
    planned, change = effect.planned, effect.change
    if change is None or change.estimated:
        return None
    if planned.own_id or planned.group_id or planned.earlier_id:
        return (_own if planned.own_id else _group if planned.group_id else _dependence)(effect)
    lever = effect.ranking.keys.levers(change.key).get(change.key)
    return lever and (_rating if planned.task_id else _answers)(effect, lever)


def make_change(edit: Edit, action: Action, effect: Effect) -> None:
    """Raises Conflict, and so changes nothing, unless the result then is the one that was shown."""
    if not effect.change:
        raise Conflict(effect.why_not)
    if not (make := maker_of(effect)):
        raise Conflict(_("This change needs your own figures. Make it on its worksheet or rating."))
    subject, before, after = effect.ranking.subject, effect.ranking.base, effect.change.value
    edit.summarise(_("Made the change of action %d in the study") % action.number)
    edit.switch = _("This makes the action's change in the study.")
    edit.update(action, result=shortened(subject.title, 700), before=before, after=after)
    edit.delete(effect.planned)
    make(edit, shortened(_("Action %(number)d is done: %(text)s") % vars(action), 1000))
    renew_stamps(edit)
    edit.study.refresh_from_db(fields=["stamps"])
    now = Subjects(edit.study).find(subject.key)
    value = outcome(now).value if now else None
    if value is not None and not isclose(value, after, rel_tol=1e-6):
        raise Conflict(_("This would not give the result that is shown. Make the change by hand."))
