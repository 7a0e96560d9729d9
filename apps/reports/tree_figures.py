"""The trees' own drawings, cut into pieces that can be read on a page."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext as _

from apps.common import cells
from apps.fault_trees.drawing.event_tree import EventDiagram
from apps.fault_trees.drawing.fault_tree import Diagram, View
from apps.fault_trees.models import Node
from apps.fault_trees.plant_model import PlantModel
from apps.reports import figures
from apps.reports.anonymity import Veil
from hra_core.reports.model import Block

# In pixels. At the first the type is printed at about 6 points, and at the second at about 4.
_ROOMY, _READABLE = 1000, 1400
_TALL = 1.25
_MOST_PIECES = 8


def borrowed(svg: str, caption: str, description: str, texts: Iterable[str], veil: Veil) -> Block:
    """`texts` are those that were drawn. A name that is cut or wrapped could not be hidden."""
    if any(veil.finds(text) for text in texts):
        return cells.aside(_("A drawing is left out here, since it names an expert."))
    width, height = figures.size_of(svg)
    if max(width, height / _TALL) > _READABLE:
        return cells.aside(_("A drawing is left out here, since it is too large for a page."))
    return figures.adopted(svg, caption, description)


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


def fault_tree_figures(
    plant: PlantModel, top: Node, values: Mapping[str, float], veil: Veil
) -> list[Block]:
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
        texts = [
            t for b in diagram.boxes for t in (b.name, b.group, b.node.label if b.node else "")
        ]
        said = _("The gates and events that the tables of this section list.")
        blocks.append(borrowed(diagram.svg(), caption, said, texts, veil))
    if waiting:
        blocks.append(cells.aside(_("The tree is too large for the rest of it to be drawn.")))
    return blocks


def event_tree_figure(diagram: EventDiagram, veil: Veil) -> Block:
    texts = [diagram.branch, diagram.tree.title, *(heading.title for heading in diagram.headings)]
    texts += [row.title for row in diagram.plant.initiators.values()]
    for row in diagram.rows:
        texts += [row.onward, *(f"{cell.state} {cell.note}" for cell in row.cells)]
        texts += [row.sequence.name, row.sequence.end_state] if row.sequence else []
    caption = _("The branch %s") % diagram.branch if diagram.branch else _("The event tree")
    said = _("The paths to the sequences that the next table lists.")
    return borrowed(diagram.svg(), caption, said, texts, veil)
