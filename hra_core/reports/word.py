"""The Word file, with real headings, tables, contents and page numbers."""

from io import BytesIO
from typing import Any

import docx
from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm

from hra_core.reports import layout
from hra_core.reports import word_markup as markup
from hra_core.reports.model import Cell, Figure, Headlines, Paragraph, Report, Row, Table
from hra_core.reports.typesetting import font_notice, pictures
from hra_core.reports.word_styles import set_styles

_TONES = {"plain": "Normal", "label": "Label", "aside": "Aside", "warning": "Warning"}
# Word joins two tables that touch.
_AFTER_TABLE = markup.paragraph("AfterTable", "")


def write_word(report: Report) -> bytes:
    document, sections = docx.Document(), layout.chapters(report)
    set_styles(document)
    _set_up_pages(document, report)
    _add(document, _title_page(report) + _contents(report, sections))
    drawn = pictures(report)
    parts = (part for section in sections for part in (section, *section.items))
    for count, part in enumerate(parts):
        _add(document, _heading(part, count))
        for at, (block, caption) in enumerate(part.blocks):
            if isinstance(block, Figure):
                _add_picture(document, block, drawn[block.svg])
            _add(document, _block(block, caption, layout.leads_on(part, at)))
    file = BytesIO()
    document.save(file)
    return file.getvalue()


def _elements(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))


def _add(document: Document, xml: str) -> None:
    end = document.element.body[-1]
    for element in _elements(xml):
        # A row at a time: lxml's time to move a tree grows with the square of its size.
        shell = end.makeelement(element.tag)
        end.addprevious(shell)
        shell.extend(list(element))


def _set_up_pages(document: Document, report: Report) -> None:
    about, words = document.core_properties, report.wording
    about.title, about.language, about.comments = report.title[:255], report.language, ""
    about.author = about.last_modified_by = layout.PRODUCT
    about.created = about.modified = report.as_of
    for setting in document.settings.element.xpath("//*[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")  # Else Word opens it as a file of 2010.
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm((210 - layout.TEXT_WIDTH) / 2)
    page.top_margin, page.bottom_margin = Mm(24), Mm(22)
    page.different_first_page_header_footer = True
    foot = markup.runs(layout.standing(report)) + markup.TAB + markup.runs(f"{words.page} ")
    foot += markup.field("PAGE") + markup.runs(f" {words.of} ") + markup.field("NUMPAGES")
    for margin, xml in (
        (page.header, markup.paragraphs("Header", " ".join(report.title.split()))),
        (page.footer, markup.paragraph("Footer", foot)),
    ):
        empty = margin.part.element.find(qn("w:p"))
        empty.getparent().replace(empty, *_elements(xml))


def _title_page(report: Report) -> str:
    rows = (Row(cells=(Cell(text=a), Cell(text=b))) for a, b in layout.title_facts(report))
    notice = font_notice(report)
    return (
        markup.paragraphs("Subtitle", report.wording.kind)
        + markup.paragraphs("Title", report.title)
        + markup.table(Table(rows=tuple(rows)))
        + _AFTER_TABLE
        + markup.paragraphs("Warning", notice) * bool(notice)
    )


def _contents(report: Report, sections: list[layout.Chapter]) -> str:
    """Links. Only Word can know the page numbers, and adds them when the field is updated."""
    parts = [part for section in sections for part in (section, *section.items)]
    lines = [
        markup.paragraph(
            "TOC2" if "." in part.number else "TOC1",
            markup.field_start(r'TOC \o "1-2" \h') * (part is parts[0])
            + f'<w:hyperlink w:anchor="{part.anchor}">{_numbered(part)}</w:hyperlink>'
            + markup.FIELD_END * (part is parts[-1]),
        )
        for part in parts
    ]
    return markup.paragraphs("TOCHeading", report.wording.contents) + "".join(lines)


def _numbered(part: layout.Chapter) -> str:
    return markup.runs(part.number) + markup.TAB + markup.runs(part.title)


def _heading(part: layout.Chapter, count: int) -> str:
    return markup.paragraph(
        "Heading2" if "." in part.number else "Heading1",
        f'<w:bookmarkStart w:id="{count}" w:name="{part.anchor}"/>{_numbered(part)}'
        f'<w:bookmarkEnd w:id="{count}"/>',
        "<w:pageBreakBefore/>" * (part.number in ("1", "2")),
    )


def _add_picture(document: Document, figure: Figure, png: bytes) -> None:
    run = document.add_paragraph(style="Picture").add_run()
    run.add_picture(BytesIO(png), width=Mm(layout.printed_width(figure)))
    [picture] = run.element.xpath("w:drawing/wp:inline")
    picture.attrib.update({"distL": "0", "distR": "0"})
    picture.find(qn("wp:docPr")).set("descr", figure.description)


def _block(block: Table | Paragraph | Headlines | Figure, caption: str, keep: bool) -> str:
    if isinstance(block, Paragraph):
        return markup.paragraphs(_TONES[block.tone], block.text, keep=keep)
    if isinstance(block, Headlines):
        return markup.headlines(block) + _AFTER_TABLE
    if isinstance(block, Figure):
        return markup.paragraphs("Caption", caption)
    return (
        markup.paragraphs("Caption", caption, keep=True) * bool(caption)
        + markup.table(block)
        + (markup.paragraphs("Aside", block.note) if block.note else _AFTER_TABLE)
    )
