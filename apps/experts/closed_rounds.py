"""The panel as each closed round left it: who counted, and with what weight."""

from collections.abc import Iterable
from typing import Any

from apps.experts.models import Expert, Round
from apps.projects.edits import Edit, snapshot

KEPT_FIELDS = ("weight", "left_out_because")


def panel_of(study_id: int, closed_round: int | None = None) -> list[Expert]:
    """As they are now, or as they were when that round closed. Do not save them."""
    experts = list(Expert.objects.filter(study=study_id))
    for expert in experts:
        for name, value in expert.closed_rounds.get(str(closed_round), {}).items():
            setattr(expert, name, value)
    return experts


def has_changed_since(study_id: int, closed_round: int) -> bool:
    now, then = (
        [snapshot(expert, KEPT_FIELDS) for expert in panel_of(study_id, number)]
        for number in (None, closed_round)
    )
    return now != then


def kept_for(numbers: Iterable[int], now: dict[str, Any], kept: dict[str, Any]) -> dict[str, Any]:
    """An expert's `closed_rounds` while just those rounds are closed."""
    present = {name: now[name] for name in KEPT_FIELDS}
    return {str(number): kept.get(str(number), present) for number in sorted(numbers)}


def keep_closed_rounds(edit: Edit, **_signal: Any) -> None:
    """At the end of every write, since an undo closes rounds and brings experts back too."""
    for (model, _id), change in edit.changes.items():
        before, after = change.before or {}, change.after or {}
        closes = model == "experts.round" and before.get("closed") != after.get("closed")
        returns = model == "experts.expert" and not before and after["version"] > 1
        if closes or returns:
            return _keep(edit)
    return None


def _keep(edit: Edit) -> None:
    closed = Round.objects.filter(study=edit.study, closed=True).values_list("number", flat=True)
    for expert in Expert.objects.filter(study=edit.study):
        before = expert.closed_rounds
        expert.closed_rounds = kept_for(closed, snapshot(expert, KEPT_FIELDS), before)
        if expert.closed_rounds != before:
            # With no new version: nobody edits this, so it must refuse nobody's next save.
            expert.save(update_fields=["closed_rounds"])
            edit.note(expert, {"closed_rounds": before}, {"closed_rounds": expert.closed_rounds})
