"""The standard measures of a panel's agreement, beside our own of its disagreement."""

from collections.abc import Sequence
from math import fsum

from django.utils.translation import gettext as _

from apps.assessments.answers import Tally, tallies
from apps.common import cells
from hra_core.agreement import Tallies, fleiss_kappa, krippendorff_alpha
from hra_core.cream.conditions import CONDITIONS, EFFECT_NAMES
from hra_core.reports.model import Block, Cell, Row


def agreement_tables(study_id: int, up_to_round: int | None = None) -> list[Block]:
    """Empty unless two questions have two answers each: one says nothing of chance."""
    answered = [each for each in tallies(study_id, up_to_round) if sum(each.counts) > 1]
    if len(answered) < 2:
        return []
    rows = [_row(_("All conditions"), answered, [_by_effect(each) for each in answered], True)]
    for key, condition in CONDITIONS.items():
        if len(own := [each for each in answered if each.condition == key]) > 1:
            rows.append(_row(_(condition.label), own, [each.counts for each in own], False))
    note = _(
        "Alpha and kappa are 1 for full agreement, and 0 for no more than chance gives. Alpha "
        "allows for the order of the levels, and for missing answers; kappa needs as many answers "
        "to every question. Both are low where nearly all answers are alike. “All conditions” "
        "compares whether a level improves reliability, reduces it, or neither. Every expert "
        "counts once, and a score counts for its nearest level."
    )
    headings = (_("Condition"), _("Questions"), _("Mean disagreement"))
    measures = (_("Krippendorff's alpha"), _("Fleiss' kappa"))
    return cells.table(_("How far the experts agree"), (*headings, *measures), rows, note)


def _by_effect(answers: Tally) -> list[int]:
    given = list(zip(CONDITIONS[answers.condition].levels, answers.counts, strict=True))
    return [sum(n for level, n in given if level.effect == effect) for effect in EFFECT_NAMES]


def _row(name: str, answered: Sequence[Tally], counts: Tallies, strong: bool) -> Row:
    alpha = krippendorff_alpha(counts)
    return cells.row(
        name,
        len(answered),
        cells.share(fsum(each.disagreement for each in answered) / len(answered)),
        Cell(text=_("All alike")) if alpha is None else _measure(alpha),
        _measure(fleiss_kappa(counts)),
        strong=strong,
    )


def _measure(value: float | None) -> Cell:
    # The order of the questions must not move the last digit, nor give 0 a sign.
    return cells.decimal(None if value is None else round(value, 10) or 0.0)
