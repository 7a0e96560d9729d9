"""Short ways to write the report's tables, with numbers printed as the pages print them."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from apps.common.templatetags import components
from hra_core.cream.hierarchy import Assessment
from hra_core.numbers import format_number, format_odds
from hra_core.reports.model import Block, Cell, Paragraph, Row, Table

Value = Cell | str | float | None
_MOST_LACKS = 12


def cell(value: Value) -> Cell:
    if isinstance(value, Cell):
        return value
    if isinstance(value, int):
        return Cell(text=str(value), number=value)
    if isinstance(value, float):
        return Cell(text=format_number(value), number=value)
    return Cell(text=value or "")


def probability(value: float | None, url: str = "", bound: str = "") -> Cell:
    if value is None:
        return Cell()
    text = f"{bound} {components.probability(value)}".strip()
    return Cell(text=text, number=value, style="probability", url=url, bound=bound)


def probability_range(low: float, high: float, url: str = "") -> Cell:
    ends = {"low": components.probability(low), "high": components.probability(high)}
    text = _("%(low)s to %(high)s") % ends
    return Cell(text=text, number=low, upper=high, style="probability", url=url)


def with_odds(value: Cell) -> Cell:
    if value.number is None or value.upper is not None:
        return value
    odds = format_odds(value.number)
    if value.bound and not 1e-12 <= value.number <= 0.95:
        return value
    words = {"": "%s", "≥": _("%s or likelier"), "≤": _("%s or less likely")}
    return value.model_copy(update={"note": words[value.bound] % odds})


def share(value: float | None) -> Cell:
    if value is None:
        return Cell()
    return Cell(text=components.percent(value), number=value, style="share")


def decimal(value: float | None) -> Cell:
    """A weight or a ratio, to three places."""
    return Cell() if value is None else Cell(text=f"{value:.3f}", number=value)


def exact(value: float | None) -> Cell:
    """Something that was typed, with all its digits."""
    return Cell(text=components.typed(value), number=value)


def task_probability(result: Assessment, url: str = "") -> Cell:
    """A range while conditions are unrated, and a lower bound while steps are unassessed."""
    if not result.assessed:
        return Cell(text=_("Not assessed"))
    bound = "≥" if result.assessed < result.steps else ""
    if not result.unsettled:
        return probability(result.low, url, bound)
    both = probability_range(result.low, result.high, url)
    return both.model_copy(update={"text": f"{bound} {both.text}".strip(), "bound": bound})


def task_reliability(result: Assessment) -> Cell:
    """Empty while conditions are unrated, and an upper bound while steps are unassessed."""
    if result.probability is None:
        return Cell()
    bound = "≤" if result.assessed < result.steps else ""
    text = f"{bound} {components.reliability(result.probability)}".strip()
    return Cell(text=text, number=1 - result.probability, bound=bound)


def row(*values: Value, strong: bool = False, depth: int = 0, item: str = "") -> Row:
    return Row(cells=tuple(map(cell, values)), strong=strong, depth=depth, item=item)


def group(title: str, url: str = "") -> Row:
    return row(Cell(text=title, url=url), strong=True)


def table(
    caption: str, headings: Sequence[str], rows: Iterable[Row], note: str = "", indented: int = 0
) -> list[Block]:
    """A list, which is empty if there are no rows. Columns with nothing in them are left out."""
    rows = list(rows)
    filled = [each.cells for each in rows if not each.is_group]
    if not filled:
        return []
    kept = [at for at in range(len(headings)) if any(each[at].text for each in filled)]
    if len(kept) < 2:  # A row of one cell would pass for a group.
        kept = list(range(len(headings)))

    def narrowed(each: Row) -> Row:
        if each.is_group or len(kept) == len(headings):
            return each
        return each.model_copy(update={"cells": tuple(each.cells[at] for at in kept)})

    return [
        Table(
            caption=caption,
            headings=tuple(headings[at] for at in kept),
            rows=tuple(map(narrowed, rows)),
            note=note,
            indented=sum(at < indented for at in kept),
        )
    ]


def facts(*pairs: tuple[str, Value]) -> list[Block]:
    """Those that have a value."""
    rows = tuple(each for pair in pairs if (each := row(*pair)).cells[1].text)
    return [Table(rows=rows)] if rows else []


def label(text: str) -> Paragraph:
    return Paragraph(text=text, tone="label")


def prose(text: str, heading: str = "") -> list[Block]:
    """What someone wrote, under a label. Blank lines divide its paragraphs."""
    pieces = [piece.strip() for piece in text.replace("\r\n", "\n").split("\n\n")]
    found: list[Block] = [Paragraph(text=piece) for piece in pieces if piece]
    return [label(heading), *found] if found and heading else found


def aside(text: str) -> Paragraph:
    return Paragraph(text=text, tone="aside")


def warnings(texts: Iterable[str]) -> list[Block]:
    return [Paragraph(text=text, tone="warning") for text in dict.fromkeys(texts) if text]


def lacking(texts: Iterable[str]) -> list[Block]:
    """Why there is no result, if anything is lacking."""
    lacks = [text.rstrip(".") for text in dict.fromkeys(texts)]
    rest = [_("and %d more") % (len(lacks) - _MOST_LACKS)] * (len(lacks) > _MOST_LACKS)
    listed = "\n".join([*lacks[:_MOST_LACKS], *rest])
    return warnings([_("There is no result yet. To be settled first:\n%s") % listed] * bool(lacks))
