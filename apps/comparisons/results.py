"""A comparison's weights, from the judgments that are in force."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.db.models import Q
from django.utils.translation import gettext as _

from apps.comparisons.models import Comparison, Item, Judgment
from apps.comparisons.partial_matrices import links_all
from apps.experts.closed_rounds import panel_of
from apps.experts.models import Expert, Round
from apps.projects.cache import Memory
from hra_core import ahp
from hra_core.errors import InputError
from hra_core.formats.comparisons.judgments import Value
from hra_core.notices import Notice

Matrix = dict[tuple[int, int], Value]
"""By the ids of the two items."""


@dataclass(frozen=True)
class Weighing:
    items: Sequence[Item]
    from_panel: bool
    panel_has_answers: bool
    experts: Sequence[Expert]
    """Those who are pooled, in the order of the result's experts."""
    result: ahp.AhpResult | None
    problem: str
    """Why there is no result."""
    passed_over: Sequence[Expert] = ()
    """Those with no weights of their own, where it is the weights that are pooled."""
    has_own_matrix: bool = False
    """Whether the analyst has judged a pair."""

    @property
    def heaviest(self) -> list[str]:
        weights = self.result.weights if self.result else {}
        return [label for label, weight in weights.items() if weight > max(weights.values()) - 1e-9]


def matrices(
    comparison: Comparison, up_to_round: int | None = None, **only: object
) -> dict[int | None, Matrix]:
    """Each expert's latest judgment of each pair, by expert. The analyst's are under None."""
    rows = Judgment.objects.filter(
        Q(value__isnull=False) | Q(unknown=True), first__comparison=comparison, **only
    )
    if up_to_round is not None:
        rows = rows.filter(Q(round=None) | Q(round__number__lte=up_to_round))
    found: dict[int | None, Matrix] = defaultdict(dict)
    for expert, first, second, value in rows.order_by("round__number").values_list(
        "expert_id", "first_id", "second_id", "value"
    ):
        if value is None:
            found[expert].pop((first, second), None)
        else:
            found[expert][first, second] = value
    return found


def calculate(
    comparison: Comparison, items: Sequence[Item], judges: Sequence[tuple[str, float, Matrix]]
) -> ahp.AhpResult:
    """`judges` gives a name, a weight and a matrix for each."""
    labels = {item.pk: item.label for item in items}
    experts = [
        {
            "name": name,
            "weight": weight,
            "judgments": [
                (labels[a], labels[b], v)
                for (a, b), v in matrix.items()
                if a in labels and b in labels
            ],
        }
        for name, weight, matrix in judges
    ]
    inputs = {"items": list(labels.values()), "method": comparison.method, "experts": experts}
    return ahp.calculate(ahp.AhpInput.read(inputs | {"aggregation": comparison.aggregation}))


def weighing(comparison: Comparison, up_to_round: int | None = None) -> Weighing:
    """The panel is in force once its answers give weights, unless the analyst overrules it."""
    return Memory(comparison.study_id).recall(
        ("weighing", comparison.pk, comparison.version, up_to_round),
        (Comparison, Item, Judgment, Expert, Round),
        lambda: _weigh(comparison, up_to_round),
    )


def _weigh(comparison: Comparison, up_to_round: int | None) -> Weighing:
    items, found = list(comparison.items.all()), matrices(comparison, up_to_round)
    counted = (e for e in panel_of(comparison.study_id, up_to_round) if not e.left_out_because)
    panel = [expert for expert in counted if found.get(expert.pk)]
    partial = []
    if comparison.aggregation == "priorities":
        partial = [e for e in panel if not links_all((i.pk for i in items), found[e.pk])]
    whole = [] if comparison.needs_every_expert else [e for e in panel if e not in partial]
    problem, own = _("No pair has been judged yet."), bool(found[None])
    choices = [whole or panel, []] if panel and not comparison.overruled_because else [[]]
    for experts in choices:
        judges = [(e.name, e.weight, found[e.pk]) for e in experts]
        judges = judges or [(_("The analyst"), 1, found[None])]
        if any(matrix for _name, _weight, matrix in judges):
            try:
                result = calculate(comparison, items, judges)
            except InputError as error:
                problem = _in_words(error, judges)
            else:
                result = _saying_who_is_missing(result, partial) if experts else result
                return Weighing(
                    items, bool(experts), bool(panel), experts, result, "", partial, own
                )
    return Weighing(items, bool(choices[0]), bool(panel), choices[0], None, problem, partial, own)


def _saying_who_is_missing(result: ahp.AhpResult, partial: Sequence[Expert]) -> ahp.AhpResult:
    text = _("%s: the answers do not link all items, so they give no weights, and are not pooled.")
    own = (Notice(text % each.name, "expert_not_pooled", expert=each.name) for each in partial)
    return result.model_copy(update={"warnings": (*own, *result.warnings)})


def _in_words(error: InputError, judges: Sequence[tuple[str, float, Matrix]]) -> str:
    place, cause = error.problems[0]
    names: Mapping[str, str] = {
        f"experts[{at}].judgments": judge[0] for at, judge in enumerate(judges)
    }
    return f"{names[place]}: {cause}" if place in names and len(judges) > 1 else cause


def weights_by_label(comparison: Comparison) -> dict[str, float]:
    found = weighing(comparison)
    if found.result is None:
        raise InputError.at(
            "",
            _("“%(name)s” has no weights yet. %(why)s")
            % {"name": comparison, "why": found.problem},
        )
    return dict(found.result.weights)
