"""An event tree's diagram as a grid: a row for each path to an end, a column for each heading."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.common.text import wrapped
from apps.fault_trees.figures import SequenceFigure
from apps.fault_trees.fork_paths import first_factor
from apps.fault_trees.models import EventTree, Heading, Sequence
from apps.fault_trees.models.shapes import Branch
from apps.fault_trees.plant_model import PlantModel

_COLUMN, _ROW, _HEAD, _ENDS = 112, 30, 62, 380


@dataclass
class Cell:
    """The line runs along the cell's middle, and a fork's upright along its left edge."""

    heading: Heading
    across: bool = False
    up: bool = False
    down: bool = False
    address: str = ""
    """Of the branch that forks here, or that passes straight through."""
    state: str = ""
    failure: bool = False
    note: str = ""
    node: str = ""
    is_fork: bool = False
    path: str = ""
    """For the dialog of the path that starts here, as JSON."""

    @property
    def can_split(self) -> bool:
        return self.across and not self.state


@dataclass
class Row:
    cells: list[Cell]
    sequence: Sequence | None
    onward: str
    """The named branch or event tree that continues it."""
    figure: SequenceFigure | None = None
    """It covers all paths to the sequence."""
    repeated: bool = False
    shared: bool = False

    @cached_property
    def markup(self) -> str:
        return self.figure.markup(self.shared) if self.figure else ""


class EventDiagram:
    """Of a tree, or of one of its named branches."""

    def __init__(
        self,
        plant: PlantModel,
        tree: EventTree,
        figures: Mapping[str, SequenceFigure],
        branch: str = "",
    ) -> None:
        self.plant, self.tree, self.branch = plant, tree, branch
        self.headings = list(plant.headings(tree).values())
        self.rows: list[Row] = []
        self._marks: dict[tuple[int, int], dict[str, Any]] = {}
        self._lines: list[tuple[int, int, int | None, str]] = []
        start = tree.branches[branch] if branch else tree.start
        self.note = _words(start)
        self._walk(start, -1, [])
        for row, first, end, address in self._lines:
            for column in range(first + 1, len(self.headings) if end is None else end):
                self._mark(row, column, across=True, address=address)
        seen: dict[Sequence | None, Row] = {}
        for number, each in enumerate(self.rows):
            each.cells = [
                Cell(h, **self._marks.get((number, at), {})) for at, h in enumerate(self.headings)
            ]
            each.figure = figures.get(each.sequence.name) if each.sequence else None
            if each.sequence and seen.setdefault(each.sequence, each) is not each:
                each.repeated = each.shared = seen[each.sequence].shared = True

    def _mark(self, row: int, column: int, **values: Any) -> None:
        self._marks.setdefault((row, column), {}).update(values)

    def _column(self, name: str, after: int) -> int | None:
        """A file may ask its headings out of order. Such a one gets a second column."""
        heading = self.plant.headings(self.tree).get(name)
        if heading and heading not in self.headings[after + 1 :]:
            self.headings.append(heading)
        return self.headings.index(heading, after + 1) if heading else None

    def _walk(self, branch: Branch, begun: int, address: list[int]) -> None:
        top, place = len(self.rows), " ".join(map(str, address))
        column = self._column(branch.get("heading", ""), begun) if branch.get("paths") else None
        self._lines.append((top, begun, column, place))
        if column is None:
            sequence = self.plant.sequences.get(branch.get("sequence", ""))
            linked = (
                t
                for t in self.plant.event_trees.values()
                if sequence and t.pk == sequence.continues_in_id
            )
            self.rows.append(Row([], sequence, branch.get("branch") or str(next(linked, ""))))
            return
        self._mark(top, column, is_fork=True, address=place)
        for number, path in enumerate(branch["paths"]):
            row = len(self.rows)
            for between in range(top, row):
                self._mark(between, column, down=True)
                self._mark(between + 1, column, up=True)
            state = {"success": _("success"), "failure": _("failure")}.get(
                path.get("state", ""), path.get("state")
            )
            self._mark(
                row,
                column,
                across=True,
                state=state or "·",
                failure=path.get("outcome") == "failure",
                note=_words(path),
                node=path.get("node", ""),
                path=json.dumps(_fields(path, [*address, number])),
            )
            self._walk(path, column, [*address, number])

    def svg(self) -> str:
        """Complete in itself, for a file or a report."""
        right = _COLUMN * (len(self.headings) + 1)
        lines, labels = [f"M8 {_HEAD + _ROW - 8}H{_COLUMN}"], []
        for number, row in enumerate(self.rows):
            y = _HEAD + _ROW * (number + 1) - 8
            for column, cell in enumerate(row.cells, 1):
                x = _COLUMN * column
                lines += [f"M{x} {y}h{_COLUMN}"] * cell.across + [f"M{x} {y}v-{_ROW}"] * cell.up
                if cell.state:
                    text = "".join(wrapped(" ".join(filter(None, (cell.state, cell.note))), 18, 1))
                    labels.append((x + 6, y - 5, text, cell.failure))
        starts = [
            each.title for each in self.plant.initiators.values() if each.tree_id == self.tree.pk
        ]
        titles = [
            self.branch or ", ".join(starts) or self.tree.title,
            *(h.title for h in self.headings),
        ]
        context = {
            "width": right + _ENDS,
            "height": _HEAD + _ROW * len(self.rows) + 8,
            "right": right,
            "rule": _HEAD - 4,
            "path": "".join(lines),
            "labels": labels,
            "titles": [
                (_COLUMN * column + 6, 14 * line + 18, text)
                for column, title in enumerate(titles)
                for line, text in enumerate(wrapped(title, 16, 3))
            ],
            "rows": [
                (_HEAD + _ROW * (number + 1) - 4, row) for number, row in enumerate(self.rows)
            ],
        }
        return render_to_string("fault_trees/event_diagram.svg", context)


def event_diagrams(
    plant: PlantModel, tree: EventTree, figures: Mapping[str, SequenceFigure]
) -> list[EventDiagram]:
    """The tree's own, and then one for each of its named branches."""
    return [EventDiagram(plant, tree, figures, name) for name in ("", *sorted(tree.branches))]


def _fields(path: Branch, address: list[int]) -> dict[str, str]:
    return {
        "address": " ".join(map(str, address)),
        "state": path.get("state", ""),
        "outcome": path.get("outcome", ""),
        "node": path.get("node", ""),
        "probability": first_factor(path),
        "continues": path.get("branch", ""),
    }


def _words(branch: Branch) -> str:
    """What a path collects, other than its heading's usual gate."""
    said = [branch["node"]] if "node" in branch else []
    for each in branch.get("instructions", ()):
        said += [each["formula"]] if "formula" in each else []
        said += [_("not %s") % each["negated"]] if "negated" in each else []
        said += [f"× {each['probability']}"] if "probability" in each else []
        said += [
            f"{n} = {_('on') if on else _('off')}" for n, on in each.get("house_events", {}).items()
        ]
    return ", ".join(said)
