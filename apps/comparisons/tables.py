"""The tables of a comparison that its page and the report share."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from django.utils.translation import gettext as _

from apps.common import cells
from apps.comparisons.hierarchy import Ranking
from hra_core.ahp.by_hand import worked_matrix
from hra_core.ahp.results import AhpResult
from hra_core.reports.model import Block, Cell

_WIDEST_MATRIX, _WIDEST_RANKING = 10, 5


def _parts(count: int, widest: int) -> Iterator[slice]:
    """A table that is too wide for a page is cut into several."""
    return (slice(start, start + widest) for start in range(0, count, widest))


def _square(
    caption: str, matrix: Sequence[Sequence[Cell]], note: str, sums: Sequence[float] = ()
) -> list[Block]:
    numbers = [str(number) for number in range(1, len(matrix) + 1)]
    blocks: list[Block] = []
    for part in _parts(len(matrix), _WIDEST_MATRIX):
        rows = [cells.row(n, *values[part]) for n, values in zip(numbers, matrix, strict=True)]
        if sums:
            rows.append(cells.row(_("Sum"), *sums[part], strong=True))
        blocks += cells.table(caption, (_("No."), *numbers[part]), rows, note)
    return blocks


def worked_tables(result: AhpResult) -> list[Block]:
    worked = worked_matrix(result.matrix)
    note = _("These are the middle values. The table of weighted sums names the items.")
    if len(result.experts) > 1:
        note += " " + _("Each is the experts' weighted geometric mean.")
    if result.filled:
        note += " " + _("Pairs that nobody answered are filled in, as the working lists.")
    use = _(
        "A weighted sum is a row of the matrix times the row means. Over the row's own mean, it "
        "gives the consistency vector."
    )
    if result.method == "column_mean":
        use += " " + _("The mean of that is λ.")
    else:
        use += " " + _(
            "This is the usual check by hand. The weights and λ come from the method chosen, and "
            "may differ."
        )
    columns = worked.row_means, worked.weighted_sums, worked.consistency_vector
    rows = [
        cells.row(str(number), label, *values)
        for number, (label, *values) in enumerate(zip(result.weights, *columns, strict=True), 1)
    ]
    rows.append(cells.row("", _("Mean"), "", "", fmean(worked.consistency_vector), strong=True))
    return [
        *_square(
            _("How many times as important each row's item is as each column's"),
            [[Cell(text=f"{v:.3g}", number=v) for v in values] for values in result.matrix],
            note,
            worked.column_sums,
        ),
        *_square(
            _("The normalised matrix: each value over its column's sum"),
            [list(map(cells.decimal, values)) for values in worked.normalised],
            "",
        ),
        *cells.table(
            _("The weighted sums and the consistency vector"),
            (_("No."), _("Item"), _("Row mean"), _("Weighted sum"), _("Consistency vector")),
            rows,
            use,
        ),
    ]


def ranking_tables(ranking: Ranking) -> list[Block]:
    if not (ranking.priorities and ranking.criteria.result):
        return []
    weights, alternatives = ranking.criteria.result.weights, list(ranking.priorities)
    blocks: list[Block] = []
    for part in _parts(len(alternatives), _WIDEST_RANKING):
        names = alternatives[part]
        rows = [
            cells.row(label, cells.decimal(weights[label]), *(cells.decimal(own[n]) for n in names))
            for label, own in ranking.weights_under.items()
        ]
        overall = (cells.decimal(ranking.priorities[name]) for name in names)
        blocks += cells.table(
            _("The alternatives under each criterion, highest first"),
            (_("Criterion"), _("Its weight"), *names),
            [*rows, cells.row(_("Overall"), "", *overall, strong=True)],
            _("The overall priority sums each criterion's weight times the weight under it."),
        )
    return blocks
