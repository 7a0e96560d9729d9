"""Results without common cause, and with it by the explicit and the implicit model."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from apps.common import cells
from apps.risk.outcomes import Outcome
from hra_core.numbers import format_number
from hra_core.reports.model import Block, Cell


def treatments(found: Iterable[Outcome]) -> list[Block]:
    shown = [(each, each.relative_error) for each in found]
    note = _(
        "The result is the explicit model's, in which a common cause fails the members of its "
        "group. The relative error is the share of it that is lost by taking them as independent."
    )
    if any(each.implicit is not None for each, _error in shown):
        note += " " + _(
            "In the implicit model, any common cause brings the top event about outright. That "
            "overstates it wherever something else would have to fail too."
        )
    return cells.table(
        _("The results with and without common cause"),
        (
            *(_("Result"), _("Independent members"), _("Explicit model")),
            *(_("Relative error"), _("Implicit model")),
        ),
        (
            cells.row(
                each.subject.title,
                cells.probability(each.without_common_cause),
                cells.probability(each.value),
                Cell(text=f"{format_number(100 * error, 3)}%", number=error, style="share"),
                cells.probability(each.implicit),
            )
            for each, error in shown
            if error is not None
        ),
        note,
    )
