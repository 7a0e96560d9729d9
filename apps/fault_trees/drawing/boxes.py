"""One box and its SVG. A template would take most of a redraw's time, as there are hundreds."""

from dataclasses import dataclass, field
from functools import cached_property
from html import escape

from django.utils.translation import gettext as _

from apps.common.templatetags.components import probability
from apps.common.text import printable
from apps.fault_trees.models import Kind, Node

WIDTH, MIDDLE, STRIP = 144, 72, 18

_KINDS = dict(Kind.choices)
_OR = "M-15 28Q0 19 15 28Q15 8 0 0Q-15 8-15 28Z"
_AND = "M-14 28V14A14 14 0 0 1 14 14V28Z"
_RING = "M0-6a3 3 0 0 0 0 6a3 3 0 0 0 0-6Z"
_SYMBOLS = {
    "or": _OR,
    "atleast": _OR,
    "and": _AND,
    "nor": _OR + _RING,
    "nand": _AND + _RING,
    "not": "M0 0L12 28H-12Z" + _RING,
    "xor": _OR + "M-15 33Q0 24 15 33Q0 24-15 33",
    "basic": "M0 0a13 13 0 0 0 0 26a13 13 0 0 0 0-26Z",
    "initiator": "M0 0a13 13 0 0 0 0 26a13 13 0 0 0 0-26ZM0 3a10 10 0 0 0 0 20a10 10 0 0 0 0-20Z",
    "house": "M-14 27V11L0 0L14 11V27Z",
    "undefined": "M0 0L16 13L0 26L-16 13Z",
    "transfer": "M0 0L15 26H-15Z",
}
_SOFT = 'font-size="10" fill="#565e72" text-anchor="start"'


@dataclass(eq=False)
class Box:
    name: str
    node: Node | None
    parent: "Box | None"
    number: int
    depth: int = 1
    children: list["Box"] = field(default_factory=list)
    home: "Box | None" = None
    """Where a repeated gate is drawn in full."""
    is_home: bool = False
    hidden: int = 0
    """Its inputs that are not drawn."""
    repeats: int = 1
    value: float | None = None
    is_yearly: bool = False
    group: str = ""
    lit: bool = False
    stacked: bool = False
    x: int = 0
    y: int = 0
    lines: list[tuple[str, float]] = field(default_factory=list)

    @property
    def is_gate(self) -> bool:
        return bool(self.node and self.node.is_gate)

    @property
    def is_human(self) -> bool:
        return bool(self.node and self.node.failure_event_id)

    @property
    def symbol(self) -> str:
        return _SYMBOLS["transfer" if self.home else self.node.kind if self.node else "undefined"]

    @property
    def mark(self) -> str:
        """Inside the symbol."""
        if not self.node or self.home:
            return "" if self.node else "?"
        if self.node.kind == Kind.ATLEAST:
            return str(self.node.least or "?")
        return "I" if self.node.kind == Kind.INITIATOR else "H" * self.is_human

    @cached_property
    def aside(self) -> str:
        """Right of the symbol."""
        node = self.node
        if not node or self.home:
            return _("drawn elsewhere") if node else _("not defined")
        if not node.is_gate:
            return _("%d times") % self.repeats if self.repeats > 1 else ""
        if node.kind == Kind.ATLEAST:
            return _("of %d") % len(node.inputs)
        return _("exclusive") if node.kind == Kind.OR and node.exclusive else node.kind.upper()

    @cached_property
    def figure(self) -> str:
        if self.node and self.node.kind == Kind.HOUSE:
            return _("on") if self.node.state else _("off")
        return "" if self.value is None else probability(self.value) + _("/yr") * self.is_yearly

    @property
    def unfinished(self) -> bool:
        return not (self.node.inputs if self.node and self.is_gate else self.figure)

    @property
    def short_name(self) -> str:
        room = 12 - 2 * self.is_yearly if self.figure else 22
        return self.name if len(self.name) <= room else f"…{self.name[1 - room :]}"

    @property
    def spoken(self) -> str:
        kind = str(_KINDS[self.node.kind]) if self.node else ""
        group = self.group and _("common cause group %s") % self.group
        said = (
            self.name,
            self.node.label if self.node else "",
            kind,
            self.figure,
            self.aside,
            group,
        )
        return ", ".join(filter(None, said))


def _text(value: object) -> str:
    return escape(printable(str(value)))


def _paint(box: Box) -> str:
    if box.lit:
        return 'fill="#fef3f2" stroke="#a8231a" stroke-width="2.5"'
    if box.unfinished:
        return 'fill="#fff8e8" stroke="#7a4b00" stroke-dasharray="4 3"'
    if box.is_human:
        return 'fill="#e6eefc" stroke="#1d4d9b"'
    return f'fill="{"#f0f2f6" if box.is_gate else "#fff"}" stroke="#858da0"'


def _handles(box: Box) -> str:
    """What the editor's script and a screen reader go by."""
    folds = not box.home and bool(box.children or box.hidden)
    given = {
        "id": f"box-{box.number}",
        "role": "treeitem",
        "aria-level": box.depth,
        "aria-label": _text(box.spoken),
        "aria-expanded": str(bool(box.children)).lower() if folds else None,
        "data-name": escape(box.name),
        "data-node": box.node and box.node.pk,
        "data-parent": box.parent and f"box-{box.parent.number}",
        "data-home": box.home and f"box-{box.home.number}",
        "data-gate": "" if box.is_gate else None,
        "data-lit": "" if box.lit else None,
    }
    return "".join(f' {name}="{value}"' for name, value in given.items() if value is not None)


def _symbol(box: Box) -> str:
    fill, stroke = ("#f9d0cd", "#a8231a") if box.lit else ("#fff", "#1b2030")
    parts = [f'<path d="{box.symbol}" fill="{fill}" stroke="{stroke}" stroke-width="1.3"/>']
    if box.mark:
        parts.append(f'<text y="{19 if box.is_gate else 17}" font-weight="700">{box.mark}</text>')
    if box.aside:
        parts.append(f'<text x="20" y="18" {_SOFT}>{_text(box.aside)}</text>')
    if box.group:
        short = box.group if len(box.group) < 10 else f"{box.group[:8]}…"
        parts.append(
            f'<g class="group"><title>{_text(_("Common cause group %s") % box.group)}</title>'
            '<rect x="-72" y="5" width="55" height="16" rx="8" fill="#fde9bd"/>'
            f'<text x="-44.5" y="16.5" font-size="9.5" fill="#7a4b00">{_text(short)}</text></g>'
        )
    if box.is_home:
        parts.append('<path d="M-14 16H-32M-36 8L-28 23H-44Z" fill="#fff" stroke="#1b2030"/>')
    if box.hidden and box.children:
        words = _text(_("%d not drawn") % box.hidden)
        parts.append(
            f'<text x="-20" y="4" font-size="10" fill="#3b4fd0" text-anchor="end">{words}</text>'
        )
    elif box.hidden:
        parts.append(
            '<rect x="-20" y="31" width="40" height="17" rx="8.5" fill="#3b4fd0"/>'
            f'<text y="43.5" font-size="10.5" font-weight="700" fill="#fff">+{box.hidden}</text>'
        )
    return "".join(parts)


def box_markup(box: Box, label_height: int, live: bool) -> str:
    height = label_height + STRIP
    title = f"{box.name}: {box.node.label}" if box.node and box.node.label else box.name
    lines = (
        f'<text x="{MIDDLE}" y="{y}">&#x2068;{escape(text)}&#x2069;</text>' for text, y in box.lines
    )
    return (
        f'<g transform="translate({box.x} {box.y})"{_handles(box) if live else ""}>'
        f"<title>{_text(title)}</title>"
        f'<rect class="box" width="{WIDTH}" height="{height}" rx="4" {_paint(box)}/>'
        f"{''.join(lines)}"
        f'<path d="M0 {label_height}h{WIDTH}M{MIDDLE} {height}v6" stroke="#858da0"/>'
        f'<text x="6" y="{height - 5}" {_SOFT}>{_text(box.short_name)}</text>'
        f'<text class="value" x="{WIDTH - 6}" y="{height - 5}" font-size="10.5" font-weight="700" '
        f'text-anchor="end">{_text(box.figure)}</text>'
        f'<g class="symbol" transform="translate({MIDDLE} {height + 6})">'
        f"{_symbol(box)}</g></g>\n"
    )
