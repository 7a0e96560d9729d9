"""The headline results, as the summary opens with them."""

from django.utils.translation import gettext as _

from apps.common import cells
from apps.reports import tree_cells
from apps.reports.draft import Draft
from apps.risk import headlines
from hra_core.reports.model import Block, Cell, Headline, Headlines, Row


def headline_blocks(draft: Draft) -> list[Block]:
    first, *others = draft.headlines
    shown = {each.subject.key for each in draft.headlines}
    more = sum(each.subject.key not in shown for each in draft.outcomes)
    words = {"section": draft.contents.refer_to("trees"), "count": more}
    return [
        Headlines(figures=tuple(_figures(first))),
        *cells.warnings(tree_cells.why_provisional(each.outcome) for each in draft.headlines),
        *cells.warnings(first.outcome.warnings),
        *cells.table(
            _("The other headline results"),
            (_("Result"), _("Measure"), _("Value"), _("Without dependence"), _("Target")),
            map(_listed, others),
        ),
        *[cells.aside(_("Further results in %(section)s: %(count)d.") % words)] * bool(more),
    ]


def _figures(headline: headlines.Headline) -> list[Headline]:
    outcome, subject = headline.outcome, headline.subject
    detail = f"{subject.measure}{_(', with human dependence') * bool(outcome.pairs)}."
    if (target := _target(headline)).text:
        detail += " " + _("Target: %s.") % ", ".join(
            filter(None, (target.text, target.note.lower()))
        )
    value = tree_cells.in_words(tree_cells.figure(outcome), subject)
    found = [Headline(label=subject.title, value=value, detail=detail)]
    if spread := headline.spread:
        found.append(
            Headline(
                label=_("5th to 95th percentile"),
                value=cells.probability_range(spread.p05, spread.p95),
                detail=_("From the uncertainty of the inputs."),
            )
        )
    if outcome.independent:
        found.append(
            Headline(
                label=_("Without dependence"),
                value=tree_cells.independent(outcome),
                detail=tree_cells.what_dependence_adds(outcome),
            )
        )
    return found


def _target(headline: headlines.Headline) -> Cell:
    return cells.probability(headline.target).model_copy(update={"note": headline.verdict_label})


def _listed(headline: headlines.Headline) -> Row:
    return cells.row(
        tree_cells.name_of(headline.subject),
        headline.subject.measure,
        tree_cells.figure(headline.outcome),
        tree_cells.independent(headline.outcome),
        _target(headline),
    )
