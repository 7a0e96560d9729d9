"""Word's XML for text and tables. python-docx takes minutes to fill a table of a thousand rows."""

import re
from itertools import groupby
from typing import Any
from unicodedata import bidirectional
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from hra_core.reports import layout
from hra_core.reports.model import Cell, Headlines, Row, Table
from hra_core.reports.text import is_right_to_left

TWIPS_A_MILLIMETRE = 1440 / 25.4
"""Word measures in twips, which are twentieths of a point. So do the widths here."""

_THAI = re.compile("[\u0e00-\u0e7f]")
# Word shapes and orders these scripts only in runs that are marked as theirs.
_SCRIPTS = {
    "": "",
    "AL": '<w:rtl/><w:lang w:bidi="fa-IR"/>',
    "R": "<w:rtl/>",
    "thai": '<w:cs/><w:lang w:bidi="th-TH"/>',
}
_SHADED = '<w:shd w:val="clear" w:color="auto" w:fill="F0F2F6"/>'


def _scripts(text: str) -> list[str]:
    """Each character's. A space or a sign goes with right-to-left text that it lies within."""
    outer = "AL" if is_right_to_left(text) else ""
    own: list[str | None] = []
    for sign in text:
        direction = bidirectional(sign)
        strong = {"L": "", "EN": "" if sign.isascii() else None, "R": "R", "AL": "AL"}
        own.append("thai" if _THAI.match(sign) else strong.get(direction))
    groups = [(script, len(list(signs))) for script, signs in groupby(own)]
    found: list[str] = []
    for at, (script, length) in enumerate(groups):
        if script is None:
            before = groups[at - 1][0] if at else outer
            after = groups[at + 1][0] if at + 1 < len(groups) else outer
            script = (before or "") if before == after else outer
        found += [script] * length
    return found


def runs(text: str, bold: bool = False) -> str:
    text = " ".join(text.replace("\t", " ").split("\n"))
    pieces = [("", text)]
    if not text.isascii():
        grouped = groupby(zip(_scripts(text), text, strict=True), key=lambda pair: pair[0])
        pieces = [(script, "".join(sign for _, sign in pairs)) for script, pairs in grouped]
    weight = "<w:b/><w:bCs/>" * bold
    return "".join(
        f"<w:r><w:rPr>{weight}{_SCRIPTS[script]}</w:rPr>"
        f'<w:t xml:space="preserve">{escape(piece)}</w:t></w:r>'
        for script, piece in pieces
    )


def paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def paragraphs(
    style: str, text: str, *, bold: bool = False, keep: bool = False, depth: int = 0
) -> str:
    """One for each line, in that line's own direction."""
    indent = f'<w:ind w:left="{140 * min(depth, layout.DEEPEST_INDENT)}"/>' * bool(depth)
    lines = [line for line in text.split("\n") if line.strip()] or [""]
    return "".join(
        paragraph(
            style,
            runs(line, bold),
            "<w:keepNext/>" * keep + "<w:bidi/>" * is_right_to_left(line) + indent,
        )
        for line in lines
    )


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
TAB = "<w:r><w:tab/></w:r>"


def field(instruction: str, value: str = "") -> str:
    return field_start(instruction) + (runs(value) if value else "") + FIELD_END


def contents_tabs(number_width: int, width: int | str) -> str:
    return (
        f'<w:tabs><w:tab w:val="left" w:pos="{number_width}"/>'
        f'<w:tab w:val="right" w:leader="dot" w:pos="{width}"/></w:tabs>'
    )


def elements(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))


def _table(widths: list[int], rows: list[str], headed: bool) -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="ReportTable"/>'
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f'<w:tblLook w:firstRow="{int(headed)}"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _row(widths: list[int], cells: list[str], properties: str, of_cells: str = "") -> str:
    filled = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{of_cells}</w:tcPr>{cell}</w:tc>'
        for width, cell in zip(widths, cells, strict=True)
    )
    return f"<w:tr><w:trPr>{properties}</w:trPr>{filled}</w:tr>"


def table(given: Table, width: int, leads_on: bool = False) -> str:
    widths = [round(share * width) for share in layout.column_shares(given)]
    styles = ["TableNumber" if each else "TableText" for each in layout.numeric_columns(given)]
    kept = layout.kept_with_next(given)
    if layout.is_short(given) or leads_on:
        kept = set(range(len(given.rows) - (not (given.note or leads_on))))

    def filled(cell: Cell, at: int, row: Row, keep: bool) -> str:
        depth = row.depth * (at == given.indented)
        text = paragraphs(styles[at], cell.text, bold=row.strong, keep=keep, depth=depth)
        beneath = "NumberNote" if styles[at] == "TableNumber" else "TableNote"
        return text + (paragraphs(beneath, cell.note, depth=depth) if cell.note else "")

    def group(row: Row) -> str:
        text = paragraphs("TableText", row.cells[0].text, bold=True, keep=True)
        return _row([sum(widths)], [text], "<w:cantSplit/>", f'<w:gridSpan w:val="{len(widths)}"/>')

    rows = [
        group(row)
        if row.is_group
        else _row(
            widths,
            [filled(cell, at, row, number in kept) for at, cell in enumerate(row.cells)],
            "" if layout.is_tall(row) else "<w:cantSplit/>",
        )
        for number, row in enumerate(given.rows)
    ]
    if given.headings:
        named = zip(styles, given.headings, strict=True)
        cells = [paragraphs(style, text, bold=True, keep=True) for style, text in named]
        rows.insert(0, _row(widths, cells, "<w:cantSplit/><w:tblHeader/>", _SHADED))
    return _table(widths, rows, bool(given.headings))


def signatures(lines: list[tuple[str, str, str, str]], width: int) -> str:
    widths = [round(share * width) for share in layout.SIGNATURE_SHARES]
    rows = [
        _row(
            widths,
            [paragraphs("SignatureLine" if at else "TableText", text) for text in line],
            "<w:cantSplit/>",
            "" if at else _SHADED,
        )
        for at, line in enumerate(lines)
    ]
    return _table(widths, rows, headed=True)


def headlines(given: Headlines, width: int) -> str:
    widths = [width // len(given.figures)] * len(given.figures)
    cells = [
        paragraphs("TableNote", each.label)
        + paragraphs("LongHeadline" if layout.is_wordy(each) else "Headline", each.value.text)
        + paragraphs("TableText", each.value.note) * bool(each.value.note)
        + paragraphs("TableNote", each.detail) * bool(each.detail)
        for each in given.figures
    ]
    return _table(widths, [_row(widths, cells, "<w:cantSplit/>", _SHADED)], headed=False)
