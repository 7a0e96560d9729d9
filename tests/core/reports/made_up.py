from datetime import UTC, datetime
from io import BytesIO
from zipfile import ZipFile

import docx
from docx.shared import Mm

from hra_core.reports.model import Cell, Report, Row, Section, Table

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="40">{}</svg>'


def report_of(*blocks, title="A study", items=(), **more):
    return Report(
        title=title,
        as_of=datetime(2026, 3, 4, 5, 6, tzinfo=UTC),
        software_version="9.8.7",
        sections=(Section(key="first", title="First", blocks=blocks, items=items),),
        **more,
    )


def table_of(*rows, caption="A table"):
    cells = [tuple(c if isinstance(c, Cell) else Cell(text=c) for c in row) for row in rows]
    headings = tuple(f"Column {number}" for number in range(len(rows[-1])))
    return Table(caption=caption, headings=headings, rows=tuple(Row(cells=c) for c in cells))


def word_template(change=lambda document: None):
    """A .dotx as a German Word would save it, with a placeholder split over three runs."""
    document = docx.Document()
    document.styles["Normal"].font.name = "Georgia"
    document.styles["Heading 1"].style_id = "berschrift1"
    page = document.sections[0]
    page.left_margin = page.right_margin = Mm(35)
    page.header.paragraphs[0].text = "Made-up Company {{document_number}}"
    page.footer.paragraphs[0].text = "For internal use"
    document.add_paragraph("Made-up Company")
    title = document.add_paragraph()
    for piece in ("{{", "tit", "le}} ({{ status }})"):
        title.add_run(piece)
    document.add_paragraph("")
    change(document)
    document.save(saved := BytesIO())
    with ZipFile(saved) as given, ZipFile(file := BytesIO(), "w") as template:
        for name in given.namelist():
            template.writestr(name, given.read(name).replace(b"document.main+", b"template.main+"))
    return file.getvalue()
