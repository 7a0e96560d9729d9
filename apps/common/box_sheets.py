"""A tree of boxes that flows down the columns of A4 sheets, with its type at a readable size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.common.text import wrapped

WIDTH, HEIGHT = 680, 860
"""In pixels of about a point in print, so that 11-pixel type is over 7 points on A4."""
_COLUMNS, _GUTTER, _INDENT, _DEEPEST = 3, 10, 12, 6
_MARGIN, _PADDING, _LINE, _GAP, _LETTER = 4, 6, 13, 9, 6.0
_MOST_LINES, _MOST_REPEATED = 14, 3
_COLUMN = (WIDTH - 2 * _MARGIN - (_COLUMNS - 1) * _GUTTER) // _COLUMNS


class Entry(NamedTuple):
    """In reading order. Those directly beneath the top have a depth of 1."""

    depth: int
    label: str
    text: str
    note: str = ""
    is_end: bool = False
    """Underlined: nothing follows it."""
    is_open: bool = False
    """Dashed."""


@dataclass
class Box:
    entry: Entry
    x: int
    width: int
    y: int = 0
    lines: list[tuple[str, str]] = field(init=False)

    def __post_init__(self) -> None:
        letters, entry = int((self.width - 2 * _PADDING) / _LETTER), self.entry
        parts = (
            ("label", entry.label, 2),
            ("", entry.text, _MOST_LINES),
            ("note", entry.note, _MOST_LINES),
        )
        self.lines = [
            (line, kind)
            for kind, text, most in parts
            for line in wrapped(text, letters - 2 * (kind == "label"), most)
        ]
        self.height = _LINE * len(self.lines) + _PADDING

    @property
    def bottom(self) -> int:
        return self.y + self.height

    @property
    def placed_lines(self) -> list[tuple[str, str, int, int]]:
        lines = enumerate(self.lines, 1)
        return [
            (text, kind, self.x + _PADDING, self.y + _LINE * row) for row, (text, kind) in lines
        ]


def _boxed(entry: Entry) -> Box:
    indent = _INDENT * min(entry.depth, _DEEPEST)
    return Box(entry, indent, _COLUMN - indent)


def _columns(entries: Sequence[Entry], room: int) -> list[list[Box]]:
    """A branch starts a new column if it fits one. One that is split repeats what it is under."""
    boxes = list(map(_boxed, entries))
    spans = [box.height + _GAP for box in boxes]
    above: list[int] = []
    for at, entry in enumerate(entries):
        del above[entry.depth - 1 :]
        for each in above:
            spans[each] += boxes[at].height + _GAP
        above.append(at)
    columns: list[list[Box]] = [[]]
    used, above = 0, []
    for at, box in enumerate(boxes):
        del above[box.entry.depth - 1 :]
        own = box.height + _GAP
        with_first = own + (boxes[at + 1].height + _GAP if spans[at] > own else 0)
        needed = spans[at] if box.entry.depth == 1 and spans[at] <= room else with_first
        if columns[-1] and used + needed > room:
            repeated = (entries[each] for each in above[-_MOST_REPEATED:])
            again = (Entry(e.depth, f"{e.label} {_('(continued)')}", "") for e in repeated)
            columns.append(list(map(_boxed, again)))
            used = sum(each.height + _GAP for each in columns[-1])
        columns[-1].append(box)
        used += own
        above.append(at)
    return columns


def _sheet(top: Entry, columns: list[list[Box]]) -> str:
    head = Box(top, WIDTH // 6, WIDTH * 2 // 3, _MARGIN)
    bar, boxes, paths = head.bottom + _GAP, [head], []
    spare = (_COLUMNS - len(columns)) * (_COLUMN + _GUTTER) // 2
    for place, column in enumerate(columns):
        left, y = _MARGIN + spare + place * (_COLUMN + _GUTTER), bar + _GAP
        above: dict[int, Box] = {}
        for box in column:
            box.x, box.y = box.x + left, y
            if parent := above.get(box.entry.depth - 1):
                start = f"M{min(parent.x + _INDENT // 2, box.x - _INDENT // 2)} {parent.bottom}"
            else:
                start = f"M{WIDTH // 2} {head.bottom}V{bar}H{left + _INDENT // 2}"
            paths.append(f"{start}V{y + _LINE - 3}H{box.x}")
            above[box.entry.depth], y = box, box.bottom + _GAP
        boxes += column
    context = {
        "width": WIDTH,
        "height": max(box.bottom for box in boxes) + _GAP,
        "boxes": boxes,
        "path": "".join(paths),
    }
    return " ".join(render_to_string("components/box_sheet.svg", context).split())


def sheets(top: Entry, entries: Sequence[Entry]) -> list[str]:
    """An SVG for each page. A small tree is spread over the columns, and not run down one."""
    room = HEIGHT - Box(top, 0, WIDTH * 2 // 3).height - 3 * _GAP
    total = sum(_boxed(each).height + _GAP for each in entries[: HEIGHT // _GAP])
    columns = _columns(entries, room)
    if len(columns) < _COLUMNS:
        starts = sum(each.depth == 1 for each in entries)
        rooms = range(math.ceil(total / _COLUMNS), room, 2 * _LINE)
        tried = (_columns(entries, each) for each in rooms)
        whole = (c for c in tried if len(c) <= _COLUMNS and all(x[0].entry.text for x in c if x))
        columns = next(whole, columns) if starts > 1 else columns
    pages = [columns[at : at + _COLUMNS] for at in range(0, len(columns), _COLUMNS)]
    later = top._replace(label=f"{top.label} {_('(continued)')}".strip())
    return [_sheet(later if at else top, page) for at, page in enumerate(pages)]
