"""On which page each heading of the Word file will stand.

A Word file has no pages until a program lays it out, yet its contents must carry numbers. So this
follows the same rules: lines of Arial, rows that are not split, and what is kept with the next.
"""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple
from unicodedata import category, east_asian_width

from docx.oxml.ns import qn

from hra_core.reports.word_styles import STYLES, Style

# Of Arial, from the space to the tilde, in thousandths of the type's size.
_ARIAL = (
    "278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 "
    "556 556 556 278 278 584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 "
    "722 778 667 778 722 667 611 722 667 944 667 667 611 278 278 278 469 556 333 556 556 500 556 "
    "556 278 556 556 222 222 500 222 833 556 556 556 556 333 500 278 556 500 722 500 500 500 334 "
    "260 334 584"
)
_WIDTHS = {chr(code): int(width) for code, width in enumerate(_ARIAL.split(), 32)}
_WIDTHS |= {"“": 333, "”": 333, "’": 222, "…": 1000, "—": 1000, "→": 1000, "·": 278}
_BOLD, _LINE = 1.075, 1.149 * 1.05
# In points, as are all lengths here: the margins and the rule of a table's cell.
_CELL_ACROSS, _CELL_DOWN = 8, 3.5
_WORDS = re.compile(r"[^ -]*-+|[^ -]+| +")
_P, _TABLE, _TEXT, _VALUE = qn("w:p"), qn("w:tbl"), qn("w:t"), qn("w:val")


class _Box(NamedTuple):
    """A paragraph, or a row of a table."""

    height: float
    before: float = 0
    after: float = 0
    least: float = 0
    """How much of it must fit, where it may be split."""
    keeps_next: bool = False
    starts_page: bool = False
    ends_page: bool = False
    heading_row: float = 0
    bookmark: str = ""


def _width(sign: str) -> int:
    if sign in _WIDTHS:
        return _WIDTHS[sign]
    return 0 if category(sign) in ("Mn", "Cf") else 1000 if east_asian_width(sign) == "W" else 556


@lru_cache(maxsize=4096)
def _lines(text: str, room: float) -> int:
    lines, used = 1, 0.0
    for word in _WORDS.findall(text):
        width = sum(map(_width, word))
        if used and used + width > room and word.strip():
            lines, used = lines + 1, 0
        used += width
        if used > room and word.strip():
            lines, used = lines + int(used // room), used % room
    return lines


def _paragraph(element: Any, styles: Mapping[str, Style], width: float) -> _Box:
    found = {each.tag: each for each in element.iter()}

    def has(name: str) -> bool:
        return qn(name) in found

    named = found.get(qn("w:pStyle"))
    style = styles.get("" if named is None else named.get(_VALUE), STYLES["Normal"])
    indent = re.search(r'w:ind w:left="(\d+)"', style.last)
    left = found[qn("w:ind")].get(qn("w:left"), "0") if has("w:ind") else indent and indent[1]
    room = width - (int(left) / 20 if left and left.isdigit() else 0)
    room *= 1000 / style.size / (_BOLD if style.bold or has("w:b") else 1)
    line = style.size * _LINE
    lines = _lines("".join(each.text or "" for each in element.iter(_TEXT)), max(room, 1000))
    height = lines * line
    if has("wp:inline"):
        height = int(found[qn("wp:extent")].get("cy")) / 12700 + line / 20
    breaks = (each.get(qn("w:type")) == "page" for each in element.iter(qn("w:br")))
    return _Box(
        height,
        style.before,
        style.after,
        2 * line if lines > 3 and "keepLines" not in style.first else height,
        has("w:keepNext") or "keepNext" in style.first,
        has("w:pageBreakBefore"),
        has("w:sectPr") or any(breaks),
        bookmark=found[qn("w:bookmarkStart")].get(qn("w:name")) if has("w:bookmarkStart") else "",
    )


def _cell(cell: Any, styles: Mapping[str, Style]) -> list[_Box]:
    given = cell.find(f"{qn('w:tcPr')}/{qn('w:tcW')}")
    twips = "" if given is None else given.get(qn("w:w"), "")
    width = (int(twips) / 20 if twips.isdigit() else 200) - _CELL_ACROSS
    return [_paragraph(each, styles, width) for each in cell.iter(_P)] or [_Box(0)]


def _stacked(boxes: list[_Box]) -> float:
    gaps = (max(above.after, below.before) for above, below in pairwise(boxes))
    return boxes[0].before + sum(box.height for box in boxes) + sum(gaps) + boxes[-1].after


def _rows(table: Any, styles: Mapping[str, Style]) -> Iterator[_Box]:
    heading = 0.0
    for row in table.iterfind(qn("w:tr")):
        cells = [_cell(cell, styles) for cell in row.iterfind(qn("w:tc"))] or [[_Box(0)]]
        height = max(map(_stacked, cells)) + _CELL_DOWN
        rules = {each.tag for each in row.iterfind(f"{qn('w:trPr')}/*")}
        least = height if qn("w:cantSplit") in rules else min(height, 25)
        yield _Box(height, least=least, keeps_next=cells[0][0].keeps_next, heading_row=heading)
        heading = height if qn("w:tblHeader") in rules else heading


def _needed(boxes: list[_Box], at: int, page: float) -> float:
    """For a box to begin, with all that it is kept with."""
    total = 0.0
    while boxes[at].keeps_next and at + 1 < len(boxes) and total <= page:
        total += boxes[at].height + max(boxes[at].after, boxes[at + 1].before)
        at += 1
    return total + boxes[at].least


def pages_of_bookmarks(
    body: Any, ids: Mapping[str, str], width: int, height: int
) -> dict[str, int]:
    """`ids` are the styles' in this document, and the text's `width` and `height` are in twips."""
    styles = {own: STYLES[key] for key, own in ids.items() if key in STYLES}
    boxes: list[_Box] = []
    for element in body:
        if element.tag == _TABLE:
            boxes += _rows(element, styles)
        else:
            boxes += (_paragraph(each, styles, width / 20) for each in element.iter(_P))
    pages, page, used, room, above = {}, 1, 0.0, height / 20, _Box(0)
    for at, box in enumerate(boxes):
        gap, needed = max(above.after, box.before), _needed(boxes, at, room)
        needed = needed if needed <= room else box.least
        if box.starts_page or above.ends_page:
            page, used = page + 1, box.before
        elif used + gap + needed > room:
            page, used = page + 1, box.heading_row
        else:
            used += gap
        pages[box.bookmark], used, above = page, used + box.height, box
        while used > room:
            page, used = page + 1, used - room + box.heading_row + 6
    return pages
