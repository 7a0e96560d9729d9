"""The Excel workbook: the results, then a sheet for each section. It holds no formula."""

import math
import re
from collections.abc import Sequence
from io import BytesIO
from typing import Any, NamedTuple

import xlsxwriter

from hra_core.numbers import format_number
from hra_core.reports import layout
from hra_core.reports.model import Cell, Figure, Headlines, Paragraph, Report, Row, Table
from hra_core.reports.text import is_right_to_left
from hra_core.reports.typesetting import font_notice, pictures

_PRINTED = re.compile(r"(\d[\d,]*)(\.\d+)?(E[+-]\d+|%)?")
_HEADING: dict[str, Any] = {
    "bold": True,
    "bg_color": "#F0F2F6",
    "bottom": 1,
    "bottom_color": "#858DA0",
}
_TONES: dict[str, dict[str, Any]] = {
    "plain": {},
    "label": {"bold": True},
    "aside": {"font_color": "#565E72"},
    "warning": {"font_color": "#5F3A00", "bg_color": "#FFF8E8"},
}
# Excel cuts a cell at 32,767 units of UTF-16, of which a character takes up to two.
_LONGEST_CELL = 16_000
_PROSE_COLUMNS, _NARROWEST, _WIDEST = 5, 14, 56
_FONT_SIZE, _TALLEST_ROW, _ROWS_KEPT_TOGETHER = 11, 409, 8
# In points: A4 on its side, less the margins, and a little lower for printers that round.
_PAGE_WIDTH, _PAGE_HEIGHT, _ROW_HEIGHT, _MOST_BREAKS = 756, 455, 17, 1023


class Written(NamedTuple):
    row: int
    columns: Sequence[int]
    text: str
    size: float


class Sheet:
    """Writes downwards. Every cell is written as a string or as a number, never by guessing."""

    def __init__(self, book: Any, name: str, report: Report) -> None:
        self.book, self.words = book, report.wording
        self.sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\'\n]", " ", name)[:31].strip())
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_margins(0.6, 0.6, 0.75, 0.75)
        self.sheet.set_header("&L&8 " + layout.running_title(report).replace("&", "&&"))
        page = f"{self.words.page} &P {self.words.of} &N"
        self.sheet.set_footer(f"&L&8 {layout.standing(report).replace('&', '&&')}&R&8 {page}")
        self.row = 0
        self.widths = dict.fromkeys(range(_PROSE_COLUMNS), _NARROWEST)
        self._texts: list[Written] = []
        self._pictures: dict[int, tuple[Figure, bytes, int]] = {}
        self._kept_with_next: set[int] = set()
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def _format(self, **options: Any) -> Any:
        key = tuple(options.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format({"valign": "top", **options})
        return self._formats[key]

    def _text_format(self, text: str, **options: Any) -> Any:
        if is_right_to_left(text):
            options |= {"reading_order": 2, "align": "right"}
        # The prefix keeps it text even after someone edits the cell.
        return self._format(text_wrap=True, quote_prefix=True, **options)

    def _string(self, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>"):  # XlsxWriter would take this for its own markup.
            self.sheet.write_rich_string(row, column, text[0], text[1:2], text[2:], style)
        elif text:
            self.sheet.write_string(row, column, text, style)
        else:
            self.sheet.write_blank(row, column, None, style)

    def prose(self, text: str, **options: Any) -> None:
        for line in text.split("\n"):
            for piece in _pieces(line) if line.strip() else ():
                style = self._text_format(line, **options)
                self.sheet.merge_range(self.row, 0, self.row, _PROSE_COLUMNS - 1, "", style)
                self._string(self.row, 0, piece, style)
                size = options.get("font_size", _FONT_SIZE)
                self._texts.append(Written(self.row, range(_PROSE_COLUMNS), piece, size))
                if options.get("bold"):
                    self._kept_with_next.add(self.row)
                self.row += 1

    def cells(
        self, cells: Sequence[Cell], settings: Sequence[dict[str, Any]] = (), **options: Any
    ) -> None:
        """`settings` are further options for each cell's text."""
        height = 1
        for column, cell in enumerate(cells):
            if cell.number is not None:
                shown = f'"{cell.bound} "' * bool(cell.bound) + _number_format(cell)
                style = self._format(num_format=shown, align="right", indent=1, **options)
                self.sheet.write_number(self.row, column, cell.number, style)
                continue
            text = "\n".join(filter(None, (cell.text, cell.note)))
            own = settings[column] if settings else {}
            style, pieces = self._text_format(text, **own, **options), _pieces(text)
            for below, piece in enumerate(pieces):
                self._string(self.row + below, column, piece, style)
                self._texts.append(Written(self.row + below, [column], piece, _FONT_SIZE))
            height = max(height, len(pieces))
            width = min(_WIDEST, max(len(line) for line in text.split("\n")) + 3)
            self.widths[column] = max(self.widths.get(column, _NARROWEST), width)
        self.row += height

    def table(self, table: Table) -> None:
        """A number has a cell to itself, so a range's end and a note get columns beside it."""
        columns = table.columns()
        ranged = [any(cell.upper is not None for cell in column) for column in columns]
        noted = [any(c.note and c.number is not None for c in column) for column in columns]
        if table.headings:
            headings, aligned = [], []
            for at, numeric in enumerate(layout.numeric_columns(table)):
                own = [table.headings[at], *[self.words.upper_end] * ranged[at], *[""] * noted[at]]
                headings += [Cell(text=heading) for heading in own]
                aligned += [{"align": "right", "indent": 1} if numeric else {}] * len(own)
            self._kept_with_next.add(self.row)
            self.cells(headings, aligned, **_HEADING)
        kept = layout.kept_with_next(table)
        for number, row in enumerate(table.rows):
            if number in kept or number + 1 < len(table.rows) <= _ROWS_KEPT_TOGETHER:
                self._kept_with_next.add(self.row)
            if row.is_group:
                self.prose(row.cells[0].text, bold=True)
                continue
            cells, indents = [], []
            for at, cell in enumerate(row.cells):
                beside = [_upper_end(cell)] if ranged[at] else []
                if noted[at]:
                    beside.append(Cell(text=cell.note * (cell.number is not None)))
                cells += [cell, *beside]
                depth = min(row.depth, layout.DEEPEST_INDENT) * (at == table.indented)
                indents += [{"indent": depth}, *[{}] * len(beside)]
            self.cells(cells, indents, bold=row.strong, bottom=1, bottom_color="#D3D7E0")
        self.prose(table.note, **_TONES["aside"])

    def picture(self, figure: Figure, png: bytes) -> None:
        """It is placed once the columns' widths, and so the page's size, are known."""
        rows = math.ceil(0.75 * figure.size[1] / _ROW_HEIGHT)
        rows = min(rows, _PAGE_HEIGHT // _ROW_HEIGHT - 4)
        self._pictures[self.row] = figure, png, rows
        self._kept_with_next.update(range(self.row, self.row + rows - 1))
        self.row += rows

    def finish(self) -> None:
        for column, width in self.widths.items():
            self.sheet.set_column(column, column, width)
        # Excel does not fit a row to text in merged cells, and other programs to none at all.
        heights = [float(_ROW_HEIGHT)] * self.row
        for row, columns, text, size in self._texts:
            letters = (sum(self.widths[column] for column in columns) - 3) * _FONT_SIZE / size
            lines = sum(math.ceil(len(line) / letters) or 1 for line in text.split("\n"))
            heights[row] = min(_TALLEST_ROW, max(heights[row], 1.4 * size * lines + 2))
        for row, height in enumerate(heights):
            self.sheet.set_row(row, height)
        across = 0.75 * sum(7 * width + 5 for width in self.widths.values())
        for row, (figure, png, rows) in self._pictures.items():
            width, height = figure.size
            scale = min(1, (across - 4) / 0.75 / width, rows * _ROW_HEIGHT / 0.75 / height)
            # The PNG says 96 pixels to the inch, whatever it was drawn at.
            scale *= width / int.from_bytes(png[16:20])
            options = {"image_data": BytesIO(png), "description": figure.description}
            options |= {"x_scale": scale, "y_scale": scale, "object_position": 2}
            self.sheet.insert_image(row, 0, "figure.png", options)
        page = _PAGE_HEIGHT * max(1, across / _PAGE_WIDTH)
        breaks = _page_breaks(heights, self._kept_with_next, page)
        self.sheet.set_h_pagebreaks(breaks[:_MOST_BREAKS])


def _page_breaks(heights: list[float], kept_with_next: set[int], page: float) -> list[int]:
    """The rows that start a page. None parts a figure, or a heading from what it heads."""
    breaks, used, start = [], 0.0, 0
    for row in range(len(heights)):
        if row not in kept_with_next:
            together = sum(heights[start : row + 1])
            if used and used + together > page:
                breaks.append(start)
                used = 0
            used, start = used + together, row + 1
    return breaks


def _upper_end(cell: Cell) -> Cell:
    return Cell(text=cell.text.rpartition(" ")[2], number=cell.upper, style=cell.style)


def _number_format(cell: Cell) -> str:
    """The digits that the other forms print. The cell still holds them all."""
    assert cell.number is not None
    if cell.style == "probability":
        return "0.00E+00" if cell.number else "0"
    if cell.text.startswith("1 − "):  # A reliability, which must not be rounded to 1.
        return "0." + "0" * 15
    found = _PRINTED.search(cell.text) or _PRINTED.search(format_number(cell.number))
    assert found
    whole, places, ending = found.groups("")
    if cell.style == "share":  # “<1%” and “over 99.9%” are words for what is shown here.
        return "0.0%" if places or not 0.005 <= cell.number < 0.995 else "0%"
    if not math.isclose(
        float(whole.replace(",", "") + places + ending.strip("%")),
        abs(cell.number),
        rel_tol=0.06,
        abs_tol=1e-3,
    ):
        return "General"
    digits = ("#,##0" if "," in whole else "0") + re.sub(r"\d", "0", places)
    return '"× "' * (cell.style == "factor") + digits + "E+00" * ending.startswith("E")


def _pieces(text: str) -> list[str]:
    return [text[at : at + _LONGEST_CELL] for at in range(0, len(text) or 1, _LONGEST_CELL)]


def write_workbook(report: Report) -> bytes:
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties(
            {"title": report.title, "author": layout.PRODUCT, "created": report.as_of}
        )
        drawn = pictures(report)
        _write_results(Sheet(book, report.wording.results, report), report, drawn)
        for section in layout.chapters(report):
            sheet = Sheet(book, f"{section.number} {section.title}", report)
            for part in (section, *section.items):
                size = 15 if part is section else 13
                heading = f"{part.number} {part.title}"
                sheet.prose(heading, bold=True, font_size=size, font_color="#2C3CA6")
                for block, caption in part.blocks:
                    sheet.prose(caption, bold=True)
                    _write_block(sheet, block, drawn)
            sheet.finish()
    return file.getvalue()


def _write_results(sheet: Sheet, report: Report, drawn: dict[str, bytes]) -> None:
    words = report.wording
    if logo := report.title_block.logo:
        sheet.picture(logo, drawn[logo.svg])
    sheet.prose(report.title, bold=True, font_size=15)
    for fact in layout.title_facts(report):
        sheet.cells([Cell(text=text) for text in fact])
    for at, line in enumerate(layout.signature_lines(report)):
        sheet.row += not at
        sheet.cells([Cell(text=text) for text in line], **({"bottom": 1} if at else _HEADING))
    sheet.prose(font_notice(report), **_TONES["warning"])
    sheet.row += 1
    rows = [
        Row(
            cells=(
                Cell(text=result.label),
                Cell(text=words.unknown, number=result.number, style=result.style),
            )
        )
        for result in report.results
    ]
    if rows:
        sheet.table(Table(headings=(words.result, words.value), rows=tuple(rows)))
    sheet.finish()


def _write_block(
    sheet: Sheet, block: Table | Paragraph | Headlines | Figure, drawn: dict[str, bytes]
) -> None:
    if isinstance(block, Paragraph):
        sheet.prose(block.text, **_TONES[block.tone])
    elif isinstance(block, Figure):
        sheet.picture(block, drawn[block.svg])
    elif isinstance(block, Table):
        sheet.table(block)
    else:
        rows = (Row(cells=(Cell(text=f.label, note=f.detail), f.value)) for f in block.figures)
        sheet.table(Table(rows=tuple(rows)))
    sheet.row += not (isinstance(block, Paragraph) and block.tone == "label")
