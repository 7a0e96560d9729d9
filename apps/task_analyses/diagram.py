"""The usual box diagram: a task, its children in a row, and theirs in a column beneath each."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from apps.common.box_sheets import Entry, sheets
from apps.common.text import wrapped
from apps.task_analyses.outline import Node, Outline

COLUMNS_A_PAGE = 8
_BOXES_A_COLUMN = 40
_LEVELS_A_COLUMN = 3
_MARGIN, _COLUMN, _GUTTER, _INDENT = 12, 172, 16, 16
_PADDING, _LINE, _GAP = 8, 16, 14
_LETTER = 6.6
_MOST_LINES = 6


@dataclass
class Box:
    node: Node
    x: float
    y: float
    width: float
    hidden: int = 0
    """How many tasks directly beneath it are drawn only in its own diagram."""

    def __post_init__(self) -> None:
        letters = int((self.width - 2 * _PADDING) / _LETTER)
        plan = f"Plan: {self.node.plan}" if self.node.plan else ""
        texts = [(line, False) for line in wrapped(self.node.name, letters, _MOST_LINES)]
        texts += [(line, True) for line in wrapped(plan, letters, _MOST_LINES)]
        self.text_x = self.x + _PADDING
        self.number_y = self.y + _LINE
        self.lines = [
            (text, self.number_y + _LINE * row, is_plan)
            for row, (text, is_plan) in enumerate(texts, 1)
        ]
        self.height = _LINE * (len(texts) + 1) + _PADDING
        self.bottom = self.y + self.height
        self.middle = self.x + self.width / 2
        self.right = self.x + self.width
        self.underline = self.bottom + 4


@dataclass
class Diagram:
    width: float
    height: float = 0
    boxes: list[Box] = field(default_factory=list)
    connectors: list[str] = field(default_factory=list)


def draw(top: Node, columns: list[Node]) -> Diagram:
    """`columns` are those of the task's children that are on this page."""
    width = max(len(columns) * (_COLUMN + _GUTTER) - _GUTTER, 2 * _COLUMN)
    margin = _MARGIN + max(0, width - len(columns) * (_COLUMN + _GUTTER) + _GUTTER) / 2
    diagram = Diagram(width + 2 * _MARGIN)
    head = Box(top, _MARGIN + width / 2 - _COLUMN, _MARGIN, 2 * _COLUMN)
    diagram.boxes.append(head)
    bar = head.bottom + _GAP
    for index, node in enumerate(columns):
        box = Box(node, margin + index * (_COLUMN + _GUTTER), bar + _GAP, _COLUMN)
        diagram.connectors.append(f"M{head.middle} {head.bottom}V{bar}H{box.middle}V{box.y}")
        _stack(box, diagram, last=len(diagram.boxes) + _BOXES_A_COLUMN, level=0)
    diagram.height = max(box.bottom for box in diagram.boxes) + _MARGIN
    return diagram


def _stack(box: Box, diagram: Diagram, last: int, level: int) -> None:
    diagram.boxes.append(box)
    for index, node in enumerate(box.node.children):
        if level == _LEVELS_A_COLUMN or len(diagram.boxes) >= last:
            box.hidden = len(box.node.children) - index
            return
        child = Box(node, box.x + _INDENT, diagram.boxes[-1].bottom + _GAP, box.width - _INDENT)
        diagram.connectors.append(
            f"M{box.x + _INDENT / 2} {box.bottom}V{child.y + _LINE}H{child.x}"
        )
        _stack(child, diagram, last, level + 1)


def on_sheets(outline: Outline, top: Node) -> list[str]:
    """The whole of a task, with its plans, as drawings for A4."""

    def entry(node: Node) -> Entry:
        plan = f"{_('Plan')}: {node.plan}" if node.plan else ""
        return Entry(node.depth - top.depth, node.number, node.name, plan, not node.children)

    return sheets(entry(top), list(map(entry, outline.subtree(top)[1:])))
