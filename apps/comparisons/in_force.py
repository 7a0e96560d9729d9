"""Whose judgments give each comparison's weights, and the writes that change that."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.comparisons.hierarchy import ranking_of
from apps.comparisons.models import Comparison, Judgment
from apps.comparisons.partial_matrices import links_all
from apps.comparisons.results import matrices, weighing
from apps.experts.models import Expert
from apps.projects.edits import shortened
from apps.projects.effects import SUPPLIERS, Figure, Rank, Source
from apps.projects.models import Study
from apps.projects.switches import SWITCHES, RowChange, Switch


def weights_and_judges(study: Study) -> Iterator[Figure | Source]:
    experts = list(Expert.objects.filter(study=study))
    for comparison in Comparison.objects.filter(study=study):
        found, name = weighing(comparison), comparison.name
        whose = _("the panel's judgments") if found.from_panel else _("the analyst's matrix")
        yield Source(("judges", comparison.pk), name, "", whose if found.result else "")
        if not found.result:
            continue
        for expert in experts if found.from_panel else ():
            words = _("an expert's judgments") if expert in found.experts else ""
            yield Source(("judge", comparison.pk, expert.pk), name, shortened(expert), words)
        for item in found.items:
            label = _("%(comparison)s: weight of %(item)s") % {"comparison": name, "item": item}
            weight = found.result.weights[item.label]
            yield Figure(("weight", item.pk), label, f"{weight:.3f}", Rank.WEIGHT)
        ranking = ranking_of(comparison)
        for each, priority in ranking.priorities.items() if ranking else ():
            label = _("%(comparison)s: priority of %(item)s") % {"comparison": name, "item": each}
            yield Figure(("priority", comparison.pk, each), label, f"{priority:.3f}", Rank.WEIGHT)


def comparison_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        name = shortened(change.row)
        if change.alters("overruled_because") and change.toggles("overruled_because"):
            text = _("This stops overruling the panel in “%s”.")
            if change.row.overruled_because:
                text = _("This overrules the panel in “%s”.")
            yield Switch(text % name)
        elif change.alters("aggregation", "needs_every_expert"):
            yield Switch(_("This changes how the panel is pooled in “%s”.") % name)


def judgment_switches(changes: list[RowChange]) -> Iterator[Switch]:
    given = [c for c in changes if c.row.expert_id and (c.toggles("value") or c.toggles("unknown"))]
    if len(given) > 1 or (given and _may_tip(given[0])):
        yield Switch(_("This changes whose judgments give the weights."), only_if_displacing=True)


def _may_tip(change: RowChange) -> bool:
    """Not while the expert's other judgments link all items, since they then count either way."""
    row = change.row
    comparison = Comparison.objects.get(items=row.first_id)
    others = Judgment.objects.exclude(first=row.first_id, second=row.second_id)
    matrix = matrices(comparison, expert=row.expert_id, pk__in=others)[row.expert_id]
    return not links_all([item.pk for item in comparison.items.all()], matrix)


SUPPLIERS.append(weights_and_judges)
SWITCHES[Comparison] = comparison_switches
SWITCHES[Judgment] = judgment_switches
