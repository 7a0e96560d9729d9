"""What would lower the main result most: in brief for the summary, and in full."""

from django.utils.translation import gettext as _

from apps.common import cells
from apps.reports import tree_cells
from apps.reports.draft import Draft
from apps.risk.improvements import ChangeSet, Improvement, Improvements
from apps.risk.outcomes import outcome
from apps.risk.templatetags.risk import amount, money
from hra_core.reports.model import Block, Cell, Paragraph, Section

_LISTED = 60


def _cost(cost: float | None, ranking: Improvements) -> Cell:
    return Cell(text=money(cost, ranking.settings.currency), number=cost)


def _effect(change: Improvement | ChangeSet, note: str = "") -> Cell:
    return Cell(text=change.effect, number=change.reduction, style="share", note=note)


def _changes(
    caption: str, ranking: Improvements, groups: list[list[Improvement]], note: str
) -> list[Block]:
    """The lesser sizes of a change stand beneath its best."""
    return cells.table(
        caption,
        (_("Change"), _("Reduction"), _("New result"), _("Cost")),
        (
            cells.row(
                Cell(text=each.title, note=each.detail),
                _effect(each, _("An estimate") * each.estimated),
                cells.probability(each.value),
                _cost(each.cost, ranking),
                depth=int(each is not group[0]),
            )
            for group in groups
            for each in group
        ),
        note,
    )


def _basis(ranking: Improvements) -> str:
    subject = ranking.subject
    text = _("These are for “%(name)s” (%(measure)s), which is now %(value)s.") % {
        "name": subject.title,
        "measure": subject.measure.lower(),
        "value": outcome(subject).figure or cells.probability(ranking.base).text,
    }
    bound = _("Some of the figures are upper bounds.") * (not ranking.exact)
    apart = _("Each change is made by itself, so their effects do not add up.")
    return " ".join(filter(None, (text, bound, *subject.warnings, apart)))


def recommendations(draft: Draft) -> list[Block]:
    ranking = draft.ranking
    if ranking.answer.needs_run:
        return [cells.label(_("Recommendations")), *tree_cells.unanswered(ranking.answer)]
    changes = [[each] for each in ranking.recommended]
    blocks = _changes(_("What to fix first"), ranking, changes, _basis(ranking))
    blocks[:0] = [cells.label(_("Recommendations"))] * bool(blocks)
    if blocks and (found := ranking.best_set) and found.changes:
        text = _("Within the budget of %(budget)s, the best set found (%(effect)s) is: %(list)s.")
        text %= {
            "budget": _cost(ranking.settings.budget, ranking).text,
            "effect": found.effect,
            "list": "; ".join(each.title for each in found.changes),
        }
        blocks.append(Paragraph(text=text))
    return blocks


def improvements_section(draft: Draft) -> Section | None:
    ranking = draft.ranking
    for answer in (ranking.answer, *ranking.searches):
        draft.note_run(ranking.subject.title, answer.stored)
    if not (ranked := ranking.groups):
        return None
    counts = {"some": _LISTED, "all": len(ranked)}
    cut = _("These are the first %(some)d of %(all)d.") % counts if len(ranked) > _LISTED else ""
    unsearched = _("The search for the best set within the budget needs a run to be complete.")
    how = _("Each change is made in a copy of the inputs, and carried through to the result.")
    blocks = [
        Paragraph(text=f"{how} {_basis(ranking)}"),
        *cells.warnings(ranking.warnings),
        *_changes(_("The changes, the greatest reduction first"), ranking, ranked[:_LISTED], cut),
        *cells.table(
            _("The analyst's own changes"),
            (_("Change"), _("Event"), _("Its probability"), _("Reason")),
            (
                cells.row(row.name, row.node.name, cells.probability(row.probability), row.reason)
                for row in ranking.keys.own
            ),
        ),
        *_sets(ranking),
        *cells.warnings([unsearched] * any(each.needs_run for each in ranking.searches)),
    ]
    url = ranking.subject.improvements_url
    return Section(key="improvements", title=_("Improvements"), url=url, blocks=tuple(blocks))


def _sets(ranking: Improvements) -> list[Block]:
    def name(found: ChangeSet) -> Cell:
        if found.scenario:
            idle = _("Its changes that do not bear on this result: %d.") % found.left_out
            note = f"{found.scenario.description} {idle * bool(found.left_out)}".strip()
            return Cell(text=found.scenario.name, note=note)
        note = _("The best of %s sets tried. A better one may exist.")
        if found.proven:
            note = _("Proven, by trying all %s affordable sets.")
        text = _("Best within a budget of %s") % _cost(ranking.settings.budget, ranking).text
        return Cell(text=text, note=note % amount(found.tried))

    return cells.table(
        _("Changes that are made together"),
        (_("Set"), _("Changes"), _("Reduction"), _("New result"), _("Cost")),
        (
            cells.row(
                name(found),
                "\n".join(each.title for each in found.changes) or _("None"),
                _effect(found),
                cells.probability(found.value),
                _cost(found.cost, ranking),
            )
            for found in (*filter(None, [ranking.best_set]), *ranking.scenarios)
        ),
    )
