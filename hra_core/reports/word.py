"""The Word file, with real headings, tables, contents and page numbers."""

from io import BytesIO
from xml.sax.saxutils import quoteattr

import docx
from docx.document import Document
from docx.oxml.ns import qn
from docx.shared import Mm
from docx.text.paragraph import Paragraph as DocxParagraph

from hra_core.reports import layout, word_template
from hra_core.reports import word_markup as markup
from hra_core.reports.model import Cell, Figure, Headlines, Paragraph, Report, Row, Table
from hra_core.reports.typesetting import font_notice, pictures
from hra_core.reports.word_pages import pages_of_bookmarks
from hra_core.reports.word_styles import set_styles

_TONES = {"plain": "Normal", "label": "Label", "aside": "Aside", "warning": "Warning"}
# Word joins two tables that touch.
_AFTER_TABLE = markup.paragraph("AfterTable", "")
_NEW_PAGE = "<w:pageBreakBefore/>"
# The report numbers its headings itself, which a template's style may do too.
_UNNUMBERED = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="0"/></w:numPr>'


def write_word(report: Report, template: bytes = b"") -> bytes:
    """With a `template` that `word_template.read_template` has passed."""
    document = docx.Document(BytesIO(template)) if template else _blank()
    writer = _Writer(document, report, is_templated=bool(template))
    writer.write()
    file = BytesIO()
    document.save(file)
    return file.getvalue()


def _blank() -> Document:
    document = docx.Document()
    for setting in document.settings.element.xpath("//*[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")  # Else Word opens it as a file of 2010.
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm((210 - layout.TEXT_WIDTH) / 2)
    page.top_margin, page.bottom_margin = Mm(24), Mm(22)
    page.header_distance = page.footer_distance = Mm(12)
    return document


class _Writer:
    def __init__(self, document: Document, report: Report, *, is_templated: bool) -> None:
        self.document, self.report, self.is_templated = document, report, is_templated
        self.width, self.height = word_template.text_area(document)
        self.styles = set_styles(document, self.width, keep_its_own=is_templated)
        self.drawn = pictures(report)

    def write(self) -> None:
        report, sections = self.report, layout.chapters(self.report)
        parts = [part for section in sections for part in (section, *section.items)]
        self._describe()
        has_cover = self.is_templated and word_template.prepare_cover(self.document)
        self._margins(has_title_page=not (report.is_brief or self.is_templated))
        if self.is_templated:
            word_template.fill_in(self.document, report)
        self._title_block(has_cover)
        if not report.is_brief:
            self._contents(parts)
        for count, part in enumerate(parts):
            starts_page = not count or parts[count - 1].key == "summary"
            self._heading(part, count, starts_page and not report.is_brief)
            for at, (block, caption) in enumerate(part.blocks):
                if isinstance(block, Figure):
                    self._picture(block, "Picture")
                self._add(self._block(block, caption, layout.leads_on(part, at)))
        self._number_the_contents()

    def _styled(self, xml: str) -> str:
        for key, own in self.styles.items():
            if key != own:
                xml = xml.replace(f'Style w:val="{key}"/>', f"Style w:val={quoteattr(own)}/>")
        return xml

    def _add(self, xml: str) -> None:
        end = self.document.element.body[-1]
        for element in markup.elements(self._styled(xml)):
            # A row at a time: lxml's time to move a tree grows with the square of its size.
            shell = end.makeelement(element.tag)
            end.addprevious(shell)
            shell.extend(list(element))

    def _describe(self) -> None:
        about, report = self.document.core_properties, self.report
        about.title, about.language, about.comments = report.title[:255], report.language, ""
        about.author = about.last_modified_by = layout.PRODUCT
        about.created = about.modified = report.as_of

    def _margins(self, *, has_title_page: bool) -> None:
        """A template's header and footer stay, but no page may lack the report's status."""
        page, report, words = self.document.sections[-1], self.report, self.report.wording
        page.different_first_page_header_footer |= has_title_page
        standing = markup.runs(layout.standing(report))
        numbers = markup.runs(f"{words.page} ") + markup.field("PAGE")
        numbers += markup.runs(f" {words.of} ") + markup.field("NUMPAGES")
        footers = [page.footer]
        lacks_numbers = not any(
            word_template.numbers_pages(x.part.element) for x in (page.header, page.footer)
        )
        if self.document.settings.odd_and_even_pages_header_footer:
            footers.append(page.even_page_footer)
        for margin, xml in (
            (page.header, markup.paragraphs("Header", layout.running_title(report))),
            *((x, markup.paragraph("Footer", standing + markup.TAB + numbers)) for x in footers),
        ):
            element = margin.part.element
            if word_template.is_empty(element):
                element[:] = markup.elements(self._styled(xml))
            elif margin in footers and not word_template.shows_status(element):
                line = standing + (markup.TAB + numbers) * lacks_numbers
                element.extend(markup.elements(self._styled(markup.paragraph("Standing", line))))

    def _title_block(self, has_cover: bool) -> None:
        report, notice = self.report, font_notice(self.report)
        if report.title_block.logo and not has_cover:
            self._picture(report.title_block.logo, "Logo")
        size = "Brief" * (report.is_brief or has_cover)
        rows = (Row(cells=(Cell(text=a), Cell(text=b))) for a, b in layout.title_facts(report))
        self._add(
            markup.paragraphs(f"{size}Subtitle", report.wording.kind)
            + markup.paragraphs(f"{size}Title", report.title)
            + markup.table(Table(rows=tuple(rows)), self.width)
            + _AFTER_TABLE
        )
        if lines := layout.signature_lines(report):
            self._add(_AFTER_TABLE + markup.signatures(lines, self.width) + _AFTER_TABLE)
        self._add(markup.paragraphs("Warning", notice) * bool(notice))

    def _contents(self, parts: list[layout.Chapter]) -> None:
        def line(part: layout.Chapter) -> str:
            is_item = "." in part.number
            page = markup.TAB + markup.field(f"PAGEREF {part.anchor} \\h", "0")
            return markup.paragraph(
                "TOC2" if is_item else "TOC1",
                markup.field_start(r'TOC \o "1-2" \h') * (part is parts[0])
                + f'<w:hyperlink w:anchor="{part.anchor}">{_numbered(part)}{page}</w:hyperlink>'
                + markup.FIELD_END * (part is parts[-1]),
                markup.contents_tabs(1000 if is_item else 400, self.width),
            )

        title = markup.runs(self.report.wording.contents)
        self._add(markup.paragraph("TOCHeading", title, _NEW_PAGE + _UNNUMBERED))
        self._add("".join(map(line, parts)))

    def _number_the_contents(self) -> None:
        body = self.document.element.body
        pages = pages_of_bookmarks(body, self.styles, self.width, self.height)
        for link in body.xpath("w:p/w:hyperlink[starts-with(@w:anchor, 'part_')]"):
            if page := pages.get(link.get(qn("w:anchor"))):
                link.findall(f"{qn('w:r')}/{qn('w:t')}")[-1].text = str(page)
        if self.is_templated and not self.report.is_brief:
            word_template.update_fields_on_opening(self.document)

    def _heading(self, part: layout.Chapter, count: int, starts_page: bool) -> None:
        mark = 100_000 + count  # Clear of a template's own bookmarks.
        self._add(
            markup.paragraph(
                "Heading2" if "." in part.number else "Heading1",
                f'<w:bookmarkStart w:id="{mark}" w:name="{part.anchor}"/>{_numbered(part)}'
                f'<w:bookmarkEnd w:id="{mark}"/>',
                "<w:keepNext/>" + _NEW_PAGE * starts_page + _UNNUMBERED * self.is_templated,
            )
        )

    def _picture(self, figure: Figure, style: str) -> None:
        self._add(markup.paragraph(style, ""))
        run = DocxParagraph(self.document.element.body[-1].getprevious(), self.document).add_run()
        across, down = figure.size
        room = min(self.width, 0.87 * self.height * across / down) / markup.TWIPS_A_MILLIMETRE
        width = Mm(min(layout.printed_width(figure), room))
        run.add_picture(BytesIO(self.drawn[figure.svg]), width=width)
        [picture] = run.element.xpath("w:drawing/wp:inline")
        picture.attrib.update({"distL": "0", "distR": "0"})
        picture.find(qn("wp:docPr")).set("descr", figure.description)

    def _block(
        self, block: Table | Paragraph | Headlines | Figure, caption: str, keep: bool
    ) -> str:
        if isinstance(block, Paragraph):
            return markup.paragraphs(_TONES[block.tone], block.text, keep=keep)
        if isinstance(block, Headlines):
            return markup.headlines(block, self.width) + _AFTER_TABLE
        if isinstance(block, Figure):
            return markup.paragraphs("Caption", caption)
        return (
            markup.paragraphs("Caption", caption, keep=True) * bool(caption)
            + markup.table(block, self.width, keep)
            + markup.paragraphs("Aside" if block.note else "AfterTable", block.note, keep=keep)
        )


def _numbered(part: layout.Chapter) -> str:
    return markup.runs(part.number) + markup.TAB + markup.runs(part.title)
