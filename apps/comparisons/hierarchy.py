"""Alternatives ranked under the items of a comparison, which are then its criteria."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from apps.comparisons.judgments import add_comparison
from apps.comparisons.models import Comparison, Criterion, Item
from apps.comparisons.results import Weighing, weighing
from apps.projects.edits import Edit
from hra_core.ahp.by_hand import overall_priorities
from hra_core.errors import InputError


@dataclass
class Ranking:
    criteria: Weighing
    under: dict[Item, tuple[Comparison, Weighing] | None]
    priorities: dict[str, float] = field(default_factory=dict)
    """Highest first. Empty while anything is lacking."""
    lacks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def weights_under(self) -> dict[str, dict[str, float]]:
        """By the label of each criterion whose comparison has weights."""
        return {
            item.label: pair[1].result.weights
            for item, pair in self.under.items()
            if pair and pair[1].result
        }

    @property
    def is_whole(self) -> bool:
        return all(self.under.values())


def comparisons_under(comparison: Comparison) -> dict[int, Comparison]:
    """By the criterion's item."""
    rows = Criterion.objects.filter(item__comparison=comparison).select_related("comparison")
    return {row.item_id: row.comparison for row in rows}


def criterion_of(comparison: Comparison) -> Item | None:
    row = Criterion.objects.filter(comparison=comparison).select_related("item__comparison").first()
    return row.item if row else None


def add_alternatives(edit: Edit, comparison: Comparison, labels: Sequence[str]) -> None:
    """Under each criterion that has none yet."""
    linked = comparisons_under(comparison)
    for item in comparison.items.exclude(pk__in=linked):
        own = add_comparison(
            edit, labels, name=_("By %s") % item, method=comparison.method, asked=comparison.asked
        )
        edit.create(Criterion(study=edit.study, item=item, comparison=own))


def ranking_of(comparison: Comparison, up_to_round: int | None = None) -> Ranking | None:
    """None if it has no alternatives."""
    linked = comparisons_under(comparison)
    if not linked:
        return None
    criteria = weighing(comparison, up_to_round)
    weighed = {key: (each, weighing(each, up_to_round)) for key, each in linked.items()}
    ranking = Ranking(criteria, {item: weighed.get(item.pk) for item in criteria.items})
    for each, found in [(comparison, criteria), *weighed.values()]:
        if not found.result:
            ranking.lacks.append(_("“%s” has no weights yet.") % each)
        elif not found.result.consistent:
            text = _("The ranking rests on “%s”, whose judgments contradict each other.")
            ranking.warnings.append(text % each)
    bare = (item for item in criteria.items if item.pk not in linked)
    ranking.lacks += (_("The alternatives are not compared by “%s”.") % item for item in bare)
    if criteria.result and not ranking.lacks:
        try:
            ranking.priorities = overall_priorities(criteria.result.weights, ranking.weights_under)
        except InputError as error:
            advice = _("Give every criterion's comparison the same items.")
            ranking.lacks += (f"{place}: {cause} {advice}" for place, cause in error.problems)
    return ranking
