"""A fault tree's diagram: which gates are open, and where each box goes."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from apps.common.text import wrapped
from apps.fault_trees.drawing.boxes import MIDDLE, STRIP, WIDTH, Box, box_markup
from apps.fault_trees.models import Kind, Node
from apps.fault_trees.plant_model import PlantModel
from hra_core.fault_trees.dependencies import in_dependency_order

Outline = list[tuple[int, int]]
"""How far a box and all beneath it reach to the left and right, level by level."""

BOXES_AT_FIRST, MOST_BOXES = 40, 2500
_MOST_INPUTS = 200
_GAP, _MARGIN, _TRUNK = 12, 28, 14
_LINE, _SYMBOL, _DROP = 14, 34, 26
_LETTERS, _MOST_LINES = 22, 5
_STACKED_FROM, _STACK_HEIGHT = 4, 5
_FRAME = 800
"""The editor's, on a laptop. In a wider diagram, even two events are stacked."""


@dataclass(frozen=True)
class View:
    """What the reader has asked for. All are names."""

    opened: Collection[str] = ()
    closed: Collection[str] = ()
    everything: bool = False
    shown: Collection[str] = ()
    """These must be in sight."""
    failed: Collection[str] = ()
    """A cut set's events, whose way to the top is lit."""


class Diagram:
    def __init__(
        self, plant: PlantModel, top: Node, values: Mapping[str, float], view: View | None = None
    ) -> None:
        self.plant, self.top, self.view = plant, top, view or View()
        self.boxes = [Box(top.name, top, None, 0)]
        self.connectors: dict[bool, list[str]] = {False: [], True: []}
        self.truncated = False
        self._unfold()
        drawn = Counter(box.name for box in self.boxes)
        for box in self.boxes:
            box.value, box.repeats = values.get(box.name), drawn[box.name]
            box.is_yearly = box.name in plant.yearly
            box.group = str(plant.group_of.get(box.name, ""))
            box.lit = box.name in self._lit and (not box.parent or box.parent.lit)
        self._place(_STACKED_FROM)
        if self.width > _FRAME:
            self._place(2)
        for box in self.boxes[1:]:
            self._connect(box)

    def svg(self) -> str:
        """Complete in itself, for a file or a report."""
        return render_to_string("fault_trees/diagram.svg", {"diagram": self})

    def boxes_markup(self, live: bool = False) -> SafeString:
        return mark_safe("".join(box_markup(box, self.label_height, live) for box in self.boxes))

    def live_markup(self) -> SafeString:
        return self.boxes_markup(live=True)

    @cached_property
    def _lit(self) -> set[str]:
        """The gates that the failed events make true, and that lie above one of them."""
        plant, failed = self.plant, set(self.view.failed)
        names = plant.beneath([self.top.name]) if failed else []
        true = failed | {
            n for n in names if (e := plant.nodes.get(n)) and e.kind == Kind.HOUSE and e.state
        }
        for name in in_dependency_order({n: plant.inputs(n) for n in names if plant.inputs(n)})[0]:
            gate = plant.nodes[name]
            if _is_true(gate, sum(each in true for each in gate.inputs)):
                true.add(name)
        return true & plant.above(failed)

    def _must_open(self) -> set[str]:
        """A shortest way to each that must be shown, and every lit way."""
        reached_from: dict[str, str | None] = {self.top.name: None}
        for name in (
            self.plant.beneath([self.top.name]) if self.view.shown or self.view.failed else ()
        ):
            for each in self.plant.inputs(name):
                reached_from.setdefault(each, name)
        found = set(self._lit).difference(self.view.closed)
        for name in (
            *self.view.shown,
            *(set(self.view.failed) if not self._lit >= {self.top.name} else ()),
        ):
            above = reached_from.get(name)
            while above is not None:
                found.add(above)
                above = reached_from[above]
        return found

    def _open_at_first(self) -> set[str]:
        """Whole levels, for as long as the diagram stays small."""
        found, level, count = {self.top.name}, [self.top.name], 1 + len(self.top.inputs)
        while level:
            beneath = (each for name in level for each in self.plant.inputs(name))
            level = [
                name
                for name in dict.fromkeys(beneath)
                if name not in found and self.plant.inputs(name)
            ]
            count += sum(len(self.plant.inputs(name)) for name in level)
            if count > BOXES_AT_FIRST:
                break
            found.update(level)
        return found

    def _unfold(self) -> None:
        view, forced = self.view, self._must_open()
        usual = {self.top.name} if view.failed and len(self._lit) > 12 else self._open_at_first()
        wanted, needed = usual.union(view.opened), forced.union(view.shown, view.failed)
        homes: dict[str, Box] = {}
        for box in self.boxes:
            inputs = self.plant.inputs(box.name)
            if not inputs:
                continue
            if box.name in homes:
                box.home = homes[box.name]
                box.home.is_home = True
                continue
            homes[box.name] = box
            shown = inputs[:_MOST_INPUTS] + [
                name for name in inputs[_MOST_INPUTS:] if name in needed
            ]
            if box.name not in forced:
                if box.name in view.closed or not (view.everything or box.name in wanted):
                    shown = []
                elif len(self.boxes) + len(shown) > MOST_BOXES:
                    shown, self.truncated = [], True
            box.hidden = len(inputs) - len(shown)
            for name in shown:
                box.children.append(
                    Box(name, self.plant.nodes.get(name), box, len(self.boxes), box.depth + 1)
                )
                self.boxes.append(box.children[-1])

    def _place(self, stacked_from: int) -> None:
        texts = [
            wrapped(b.node.title if b.node else b.name, _LETTERS, _MOST_LINES) for b in self.boxes
        ]
        self.label_height = _LINE * max(2, *map(len, texts)) + 8
        self.box_height = self.label_height + STRIP
        for box, lines in zip(self.boxes, texts, strict=True):
            first = (self.label_height - _LINE * len(lines)) / 2 + 11
            box.lines = [(text, first + _LINE * row) for row, text in enumerate(lines)]
        outlines: dict[Box, Outline] = {}
        for box in reversed(self.boxes):
            outlines[box] = self._pack(box, _columns(box, stacked_from), outlines)
        [outline] = outlines.values()
        top, left = self.boxes[0], min(left for left, _right in outline)
        top.x, top.y = _MARGIN - left, _MARGIN
        for box in self.boxes[1:]:
            assert box.parent
            box.x, box.y = box.parent.x + box.x, box.parent.y + box.y
        self.width = max(right for _left, right in outline) - left + 2 * _MARGIN
        self.height = max(box.y for box in self.boxes) + self.box_height + _SYMBOL + 20 + _MARGIN

    def _pack(self, gate: Box, columns: list[list[Box]], outlines: dict[Box, Outline]) -> Outline:
        """Places its inputs relative to it, each as far left as the others' outline allows."""
        whole: Outline = []
        heads = []
        for column in columns:
            outline, *_others = map(outlines.pop, column)
            if column[0].stacked:
                outline = [(-_TRUNK, WIDTH)] * len(column)
            shift = max(
                (r - left + _GAP for (_l, r), (left, _r) in zip(whole, outline, strict=False)),
                default=0,
            )
            for row, box in enumerate(column):
                box.x, box.y = shift, (self.box_height + _SYMBOL) * (row + 1) + _DROP + 8 * row
            for level, (left, right) in enumerate(outline):
                whole[level : level + 1] = [
                    (whole[level][0] if level < len(whole) else left + shift, right + shift)
                ]
            heads.append(shift)
        centre = (heads[0] + heads[-1]) // 2 if heads else 0
        for box in gate.children:
            box.x -= centre
        return [(0, WIDTH), *((left - centre, right - centre) for left, right in whole)]

    def _connect(self, box: Box) -> None:
        gate = box.parent
        assert gate
        foot = gate.y + self.box_height + _SYMBOL
        start = f"M{gate.x + MIDDLE} {foot - 6}V{foot + _DROP - 10}"
        if box.stacked:
            end = f"H{box.x - _TRUNK + 4}V{box.y + self.label_height // 2}H{box.x}"
        else:
            end = f"H{box.x + MIDDLE}V{box.y}"
        self.connectors[box.lit].append(start + end)

    @property
    def plain_connectors(self) -> str:
        return "".join(self.connectors[False])

    @property
    def lit_connectors(self) -> str:
        return "".join(self.connectors[True])


def _columns(gate: Box, stacked_from: int) -> list[list[Box]]:
    """Many events under one gate are stacked, or the diagram would be far wider than tall."""
    events = [box for box in gate.children if not box.is_gate]
    if len(events) < stacked_from:
        return [[box] for box in gate.children]
    count = -(-len(events) // _STACK_HEIGHT)
    height = -(-len(events) // count)
    stacks = {events[at]: events[at : at + height] for at in range(0, len(events), height)}
    for box in events:
        box.stacked = True
    return [stacks.get(box, [box]) for box in gate.children if box.is_gate or box in stacks]


def _is_true(gate: Node, count: int) -> bool:
    every = count == len(gate.inputs)
    return {
        "and": every,
        "nand": not every,
        "or": count > 0,
        "nor": not count,
        "not": not count,
        "xor": count % 2 == 1,
        "atleast": count >= (gate.least or 1),
    }[gate.kind]
