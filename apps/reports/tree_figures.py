"""The trees' own drawings, cut into pieces that can be read on a page."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from apps.common import cells
from apps.fault_trees.drawing.event_tree import EventDiagram
from apps.fault_trees.drawing.fault_tree import Diagram, View
from apps.fault_trees.models import Node
from apps.fault_trees.plant_model import PlantModel
from apps.reports import figures
from hra_core.reports.model import Block

# In pixels. At the first the type is printed at about 6 points, and at the second at about 4.
_ROOMY, _READABLE = 1000, 1400
_TALL = 1.25
_MOST_PIECES = 8


def borrowed(svg: str, caption: str, description: str) -> Block:
    width, height = figures.size_of(svg)
    if width > _READABLE and max(height, width / _TALL) <= _READABLE:
        return figures.adopted(_on_its_side(svg, width, height), caption, description)
    if max(width, height / _TALL) > _READABLE:
        return cells.aside(_("A drawing is left out here, since it is too large for a page."))
    return figures.adopted(svg, caption, description)


def _on_its_side(svg: str, width: int, height: int) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{height}" height="{width}">'
        f'<g transform="translate(0 {width}) rotate(-90)">{svg}</g></svg>'
    )


def _piece(plant: PlantModel, top: Node, values: Mapping[str, float], drawn: set[str]) -> Diagram:
    """Gates are opened from the top down, for as long as the drawing stays roomy."""
    gates = {name for name in plant.beneath([top.name]) if plant.inputs(name)}

    def opening(names: set[str]) -> Diagram:
        return Diagram(plant, top, values, View(everything=True, closed=gates - names))

    opened, tried = {top.name}, {top.name, *drawn}
    diagram = opening(opened)
    while name := next((b.name for b in diagram.boxes if b.hidden and b.name not in tried), None):
        tried.add(name)
        larger = opening(opened | {name})
        if max(larger.width, larger.height / _TALL) <= _ROOMY:
            diagram = larger
            opened.add(name)
    drawn |= opened
    return diagram


def fault_tree_figures(plant: PlantModel, top: Node, values: Mapping[str, float]) -> list[Block]:
    blocks: list[Block] = []
    drawn: set[str] = set()
    waiting = [top.name]
    while waiting and len(blocks) < _MOST_PIECES:
        gate = plant.nodes[waiting.pop(0)]
        diagram = _piece(plant, gate, values, drawn)
        closed = [box.name for box in diagram.boxes if box.hidden]
        waiting = [name for name in dict.fromkeys([*waiting, *closed]) if name not in drawn]
        caption = _("The fault tree of %s") if gate is top else _("The tree continued, from %s")
        caption %= gate.name
        if closed:
            caption += ". " + _("A gate marked + has that many inputs beneath it")
        said = _("The gates and events that the tables of this section list.")
        blocks.append(borrowed(diagram.svg(), caption, said))
    if waiting:
        blocks.append(cells.aside(_("The tree is too large for the rest of it to be drawn.")))
    return blocks


def event_tree_figure(diagram: EventDiagram) -> Block:
    caption = _("The branch %s") % diagram.branch if diagram.branch else _("The event tree")
    said = _("The paths to the sequences that the next table lists.")
    return borrowed(diagram.svg(), caption, said)
