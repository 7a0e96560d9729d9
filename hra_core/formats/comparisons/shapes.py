"""Telling a matrix by its shape: which row heads it, and which columns are its items'."""

import re
from collections.abc import Sequence
from itertools import pairwise

from hra_core.formats.comparisons.cells import MOST_ITEMS, is_footer
from hra_core.formats.comparisons.judgments import agree, parse_judgment
from hra_core.formats.sheets.cells import Dated, Row
from hra_core.formats.tables.wording import looks_like_date, name_key
from hra_core.numbers import plain_digits

_FIGURES = re.compile(r"[-(\[ ]*[\d.,][-+\d.,;/()\[\] eE%^]*(?:x10.*)?|#.*|=…")
_WIDEST = 100


def is_name(cell: str) -> bool:
    text = plain_digits(cell)
    if isinstance(cell, Dated) or looks_like_date(text):
        return False
    return any(sign.isalnum() for sign in text) and not _FIGURES.fullmatch(text)


def is_one(cell: str) -> bool:
    try:
        return agree(parse_judgment(cell.replace(",000", "")), 1, 0)
    except ValueError:
        return False


def square_roles(headings: Sequence[str], beneath: Sequence[Row]) -> dict[int, str]:
    """The roles of a matrix's columns, if these are its headings."""
    headed = [at for at, text in enumerate(headings[:_WIDEST]) if text]
    if len(headed) < 2 or len(beneath) < 2:
        return {}
    if _is_mirrored(headings[: headed[-1] + 1], beneath):
        return {0: "label"} | dict.fromkeys(range(1, headed[-1] + 1), "item")
    width = min(max(len(row.cells) for row in beneath[:2]), _WIDEST)
    figures = [
        at
        for at in range(width)
        if any(row.at(at) and not is_name(row.at(at)) for row in beneath[:3])
    ]
    if not figures:
        return {}
    names = {name_key(headings[at]) for at in headed if is_name(headings[at])}
    sides = [{name_key(row.at(at)[:200]) for row in beneath} for at in range(width if names else 1)]
    side = max(sides, key=lambda labels: len(names & labels))
    label: int | None = sides.index(side)
    if len(names & side) > 1:
        columns = [at for at in headed if at != label and _is_item(headings[at], at, side, beneath)]
    else:
        label, columns = _by_diagonal(headings, headed, beneath, width, figures[-1])
    if len(columns) < 2:
        return {}
    # A triangle may take three columns, under one heading.
    is_spaced = all(second - first == 3 for first, second in pairwise(columns))
    if is_spaced and any(row.at(columns[0] + 1) for row in beneath[:3]):
        columns = [at + offset for at in columns for offset in range(3)]
    return dict.fromkeys(columns, "item") | ({} if label is None else {label: "label"})


def _is_mirrored(headings: Sequence[str], beneath: Sequence[Row]) -> bool:
    """Where the side repeats the top exactly, even “2024” or “Weight” is an item."""
    corner, *top = headings
    side = [name_key(row.at(0)) for row in beneath[: len(top)]]
    if len(top) < 2 or not all(top) or list(map(name_key, top)) != side:
        return False
    has_sums = is_footer(top[-1]) and not is_one(beneath[len(top) - 1].at(len(top)))
    return (not corner or is_name(corner)) and not has_sums


def _by_diagonal(
    headings: Sequence[str], headed: list[int], beneath: Sequence[Row], width: int, last: int
) -> tuple[int | None, list[int]]:
    """The rows' names and the items, where headings are short forms or rows have no names."""
    named = [at for at in range(width) if all(is_name(row.at(at)) for row in beneath[:2])]
    label = next((at for at in named if at < last), None)
    after = [at for at in headed if label is None or at > label]
    columns = [at for at in after if at not in named and not is_footer(headings[at])]
    if len(columns) < 2 or not all(map(is_one, map(Row.at, beneath[:2], columns))):
        return None, []
    counted = all(headings[at].rstrip(".") == str(n) for n, at in enumerate(columns, 1))
    if counted and columns[0]:
        return (
            columns[0] - 1 if label is None and beneath[0].at(columns[0] - 1) else label
        ), columns
    return label, columns if all(is_name(headings[at]) for at in columns) else []


def _is_item(heading: str, column: int, labels: set[str], beneath: Sequence[Row]) -> bool:
    """A heading that no row repeats is still an item's, misspelt, if judgments stand under it."""
    if name_key(heading) in labels:
        return not is_footer(heading) or any(is_one(row.at(column)) for row in beneath)
    cells = [cell for row in beneath[:MOST_ITEMS] if (cell := row.at(column))]
    counts = cells[:3] == [str(n + 1) for n in range(len(cells[:3]))] and column == 0
    return bool(cells) and not (is_footer(heading) or counts or is_name(cells[0]))
