"""All that a report says. A stored one is rendered again with no database and no calculation."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Any, Literal, Self
from xml.etree import ElementTree

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from hra_core.reports.text import cleaned
from hra_core.translatable import gettext_noop as _

_SVG = "{http://www.w3.org/2000/svg}"
_SHAPES = ("svg", "g", "title", "text", "tspan", "rect", "line", "circle", "path", "polyline")
_PHOTO = re.compile(r"data:image/(?:jpeg;base64,/9j/|png;base64,iVBORw0K)[A-Za-z0-9+/=]*")


def _clean(value: Any) -> Any:
    return cleaned(value) if isinstance(value, str) else value


def _drawing_only(svg: str) -> str:
    """A stored report may come from anyone's archive, so a figure can load and run nothing."""
    if re.search("<[!?]", svg):
        raise ValueError("A figure holds no declarations or comments.")
    try:
        root = ElementTree.fromstring(svg)
    except ElementTree.ParseError as error:
        raise ValueError(f"A figure is not well-formed SVG: {error}.") from None
    if not all(re.fullmatch(r"[1-9]\d{0,3}", root.get(side, "")) for side in ("width", "height")):
        raise ValueError("A figure needs a width and a height, in whole pixels.")
    for element in root.iter():
        active = (
            name.startswith("on") or name.endswith(("href", "style")) or "url(" in value
            for name, value in element.attrib.items()
            if name != "font-style"
            and not (element.tag == _SVG + "image" and name == "href" and _PHOTO.fullmatch(value))
        )
        if element.tag not in [_SVG + shape for shape in (*_SHAPES, "image")] or any(active):
            raise ValueError("A figure holds only plain shapes, text and photographs.")
    return svg


Text = Annotated[str, BeforeValidator(_clean)]
LivePage = Annotated[str, Field(pattern=r"^(/studies/[A-Za-z0-9/?=&#_.%+~-]*)?$")]
"""Where the live study shows this, if anywhere. It holds database ids, so compare nothing by it."""


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Cell(Part):
    """`text` is what is printed. A workbook takes `number` in its place, with every digit."""

    text: Text = ""
    note: Text = ""
    number: float | None = None
    upper: float | None = Field(None, description="The end of a range that starts at `number`.")
    style: Literal["figure", "probability", "share", "factor"] = "figure"
    bound: Literal["", "≥", "≤"] = ""
    url: LivePage = ""


class Row(Part):
    """One with a single cell spans the table, and heads the rows below it."""

    cells: tuple[Cell, ...]
    strong: bool = False
    depth: int = Field(0, ge=0, description="How far the table's `indented` column is set in.")
    item: str = Field(
        "",
        pattern=r"^([a-z]+:[0-9]+(:[\w./-]+)?)?$",
        description="What a comment on it is about. Like `url`, it holds a database id.",
    )

    @property
    def is_group(self) -> bool:
        return len(self.cells) == 1


class Table(Part):
    """With no headings it is a list of facts, each a name and a value."""

    kind: Literal["table"] = "table"
    caption: Text = ""
    headings: tuple[Text, ...] = ()
    rows: tuple[Row, ...] = Field(min_length=1)
    indented: int = 0
    note: Text = ""

    @model_validator(mode="after")
    def _is_rectangular(self) -> Self:
        widths = {len(row.cells) for row in self.rows if not row.is_group}
        if widths != {len(self.headings) or 2}:
            raise ValueError("Each row needs one cell for each heading.")
        return self

    def columns(self) -> list[tuple[Cell, ...]]:
        return list(zip(*(row.cells for row in self.rows if not row.is_group), strict=True))


class Paragraph(Part):
    kind: Literal["paragraph"] = "paragraph"
    text: Text
    tone: Literal["plain", "label", "aside", "warning"] = "plain"


class Headline(Part):
    label: Text
    value: Cell
    detail: Text = ""


class Headlines(Part):
    kind: Literal["headlines"] = "headlines"
    figures: tuple[Headline, ...] = Field(min_length=1, max_length=3)


class Figure(Part):
    kind: Literal["figure"] = "figure"
    caption: Text
    description: Text = Field(description="What a screen reader says in its place.")
    svg: Annotated[Text, AfterValidator(_drawing_only)]

    @property
    def size(self) -> tuple[int, int]:
        root = ElementTree.fromstring(self.svg)
        return int(root.attrib["width"]), int(root.attrib["height"])


Block = Annotated[Table | Paragraph | Headlines | Figure, Field(discriminator="kind")]


class Item(Part):
    """One failure event, comparison or tree."""

    key: Text = Field(description="Unique in the report, and the same in the next one.")
    title: Text
    blocks: tuple[Block, ...] = ()
    url: LivePage = ""


class Section(Item):
    items: tuple[Item, ...] = ()


class Result(Part):
    """A headline figure. Its key holds no database id, so it is the same on any server."""

    key: Text
    label: Text
    number: float | None
    style: Literal["figure", "probability"] = "probability"


class Approval(Part):
    action: Text = Field(description="Such as “Submitted” or “Approved”.")
    name: Text
    date: Text
    note: Text = ""


class Revision(Part):
    number: int
    status: Text
    approvals: tuple[Approval, ...] = ()


class Signature(Part):
    """A line to sign on paper. What the software has witnessed is an `Approval`."""

    key: Literal["prepared_by", "checked_by", "approved_by"]
    role: Text
    name: Text


class TitleBlock(Part):
    document_number: Text = ""
    logo: Figure | None = None
    signatures: tuple[Signature, ...] = ()


class Extent(Part):
    """How much of the study the report gives."""

    preset: Literal["summary", "full", "appendix", "everything"]
    title: Text
    left_out: tuple[Text, ...] = Field((), description="Sections that the analyst chose to omit.")


class Wording(Part):
    """The words that the outputs add, in the language that the report was built in."""

    kind: Text = _("Human reliability analysis")
    contents: Text = _("Contents")
    table: Text = _("Table")
    figure: Text = _("Figure")
    page: Text = _("Page")
    of: Text = _("of")
    revision: Text = _("Revision")
    status: Text = _("Status")
    draft: Text = _("Working copy, not a submitted revision")
    as_of: Text = _("Inputs as of")
    software: Text = _("Software")
    document_number: Text = _("Document number")
    extent: Text = _("Extent")
    left_out: Text = _("Sections left out")
    note: Text = _("Note")
    name: Text = _("Name")
    date: Text = _("Date")
    signature: Text = _("Signature")
    results: Text = _("Results")
    result: Text = _("Result")
    value: Text = _("Value")
    unknown: Text = _("Not known")
    upper_end: Text = _("up to")
    missing_fonts: Text = _(
        "No font on the server that made this file has these characters, so they may be "
        "printed as boxes:"
    )


class Report(Part):
    version: Literal[1] = 1
    title: Text
    as_of: datetime = Field(description="When the study last changed.")
    software_version: Text
    language: str = Field("en-gb", pattern="^[a-z]{2,3}(-[A-Za-z0-9]+)*$")
    time_zone: str = Field("UTC", pattern="^[A-Za-z0-9_+/-]{1,60}$")
    title_block: TitleBlock = TitleBlock()
    extent: Extent | None = Field(None, description="Reports from before the presets have none.")
    revision: Revision | None = None
    names_hidden: bool = False
    sections: tuple[Section, ...]
    results: tuple[Result, ...] = ()
    wording: Wording = Wording()

    @model_validator(mode="after")
    def _has_unique_keys(self) -> Self:
        for keyed in (list(self.parts()), self.results):
            if len({each.key for each in keyed}) != len(keyed):
                raise ValueError("Two parts of the report have the same key.")
        return self

    @property
    def is_brief(self) -> bool:
        """Then it has no page of its own for the title, and no contents."""
        return self.extent is not None and self.extent.preset == "summary"

    def parts(self) -> Iterator[Item]:
        """Every section and item, in reading order."""
        for section in self.sections:
            yield section
            yield from section.items

    def blocks(self) -> Iterator[Block]:
        return (block for part in self.parts() for block in part.blocks)
