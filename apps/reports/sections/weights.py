"""Each pairwise comparison: its weights, who judged it, and how consistent they were."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.common import cells
from apps.comparisons.hierarchy import ranking_of
from apps.comparisons.models import Comparison, Judgment
from apps.comparisons.results import Weighing, weighing
from apps.comparisons.tables import ranking_tables, worked_tables
from apps.reports import figures
from apps.reports.draft import Draft
from hra_core.ahp.results import AhpPriorities, AhpResult
from hra_core.ahp.tables import ACCEPTABLE_RATIO
from hra_core.reports.model import Block, Cell, Item, Paragraph, Section


def weights_section(draft: Draft) -> Section | None:
    if not draft.comparisons:
        return None
    introduction = _(
        "Items are compared two at a time, and the analytic hierarchy process turns those "
        "judgments into weights that add up to 1. A consistency ratio above %s means that the "
        "judgments contradict each other."
    )
    return Section(
        key="weights",
        title=_("Weights"),
        url=reverse("weights", args=[draft.study.pk]),
        blocks=(Paragraph(text=introduction % ACCEPTABLE_RATIO),),
        items=tuple(_item(draft, comparison) for comparison in draft.comparisons),
    )


def _item(draft: Draft, comparison: Comparison) -> Item:
    found, key = weighing(comparison), draft.key("comparison", comparison.name)
    result = found.result
    for item in found.items:
        weight = result.weights[item.label] if result else None
        label = _("%(comparison)s: weight of %(item)s") % {"comparison": comparison, "item": item}
        draft.result(draft.key(f"{key}:weight", item.label), label, weight, "figure")
    blocks = _about(comparison, found)
    if result is None:
        blocks += cells.warnings([f"{_('There are no weights yet.')} {found.problem}"])
    else:
        # The table of weights has those lines already.
        working = [n for n in result.working if not n.label.startswith(("Weight of ", "Method"))]
        blocks += [
            *cells.warnings(result.warnings),
            *_weights(result),
            *worked_tables(result),
            *_experts(draft, found, result),
            *_comments(draft, comparison),
            *draft.working(_("Working for the consistency"), working),
        ]
    blocks += _ranking(draft, comparison, key)
    url = reverse("comparison", args=[draft.study.pk, comparison.pk])
    return Item(key=key, title=comparison.name, url=url, blocks=tuple(blocks))


def _consistency(priorities: AhpPriorities | None) -> Cell:
    if not priorities or not priorities.checkable:
        return Cell(text=_("Too few pairs to tell"))
    verdict = _("Acceptable") if priorities.consistent else _("Too high")
    return cells.decimal(priorities.consistency_ratio).model_copy(update={"note": verdict})


def _about(comparison: Comparison, found: Weighing) -> list[Block]:
    count, result = len(found.experts), found.result
    judges = ngettext("%d expert", "%d experts", count) % count if count else _("The analyst")
    return cells.facts(
        (_("Question"), comparison.question),
        (_("Judged by"), judges),
        (_("Panel overruled because"), comparison.overruled_because * found.panel_has_answers),
        (_("Method"), comparison.get_method_display()),
        (_("Pooling"), comparison.get_aggregation_display() * (count > 1)),
        (_("Consistency ratio"), _consistency(result) if result else None),
        (_("Consensus among the experts"), cells.share(result.consensus if result else None)),
    )


def _weights(result: AhpResult) -> list[Block]:
    ranked = sorted(result.weights.items(), key=lambda pair: -pair[1])
    fuzzy, buckley = result.fuzzy_weights or {}, result.buckley_weights or {}
    bars = [(label, weight, cells.decimal(weight).text) for label, weight in ranked]
    return [
        figures.bar_chart(_("The weights, heaviest first"), bars),
        *cells.table(
            _("The weights"),
            (
                *(_("No."), _("Item"), _("Weight")),
                *(_("Fuzzy low"), _("Fuzzy high"), _("Buckley's weight")),
            ),
            (
                cells.row(
                    str(number),
                    label,
                    cells.decimal(weight),
                    cells.decimal(fuzzy[label][0] if fuzzy else None),
                    cells.decimal(fuzzy[label][2] if fuzzy else None),
                    cells.decimal(buckley.get(label)),
                )
                for number, (label, weight) in enumerate(result.weights.items(), 1)
            ),
        ),
    ]


def _ranking(draft: Draft, comparison: Comparison, key: str) -> list[Block]:
    ranking = ranking_of(comparison)
    if ranking is None:
        return []
    for name, priority in ranking.priorities.items():
        label = _("%(comparison)s: priority of %(item)s") % {"comparison": comparison, "item": name}
        draft.result(draft.key(f"{key}:priority", name), label, priority, "figure")
    bars = [(name, value, cells.decimal(value).text) for name, value in ranking.priorities.items()]
    caption = _("The alternatives, highest priority first")
    return [
        cells.label(_("The ranking of the alternatives")),
        *cells.lacking(ranking.lacks),
        *cells.warnings(ranking.warnings),
        *([figures.bar_chart(caption, bars)] if bars else []),
        *ranking_tables(ranking),
    ]


def _experts(draft: Draft, found: Weighing, result: AhpResult) -> list[Block]:
    if len(found.experts) < 2:
        return []

    def heaviest(own: AhpPriorities | None) -> str:
        weights = own.weights if own else {}
        return "\n".join(k for k, w in weights.items() if w > max(weights.values()) - 1e-9)

    return cells.table(
        _("Each expert's judgments"),
        (_("Expert"), _("Say"), _("Pairs judged"), _("Consistency ratio"), _("Heaviest item")),
        (
            cells.row(
                draft.veil.name(expert),
                cells.share(own.share),
                own.answered,
                _consistency(own.priorities),
                heaviest(own.priorities),
            )
            for expert, own in zip(found.experts, result.experts, strict=True)
        ),
    )


def _comments(draft: Draft, comparison: Comparison) -> list[Block]:
    said = Judgment.objects.filter(first__comparison=comparison).exclude(comment="")
    return cells.table(
        _("Comments on the pairs"),
        (_("Pair"), _("By"), _("Comment")),
        (
            cells.row(
                str(j), draft.veil.name(j.expert) if j.expert else _("The analyst"), j.comment
            )
            for j in said.select_related("first", "second", "expert")
        ),
    )
