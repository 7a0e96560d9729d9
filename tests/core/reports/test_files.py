from io import BytesIO

import pytest
import typst
from pypdf import PdfReader

from hra_core.reports import typesetting
from hra_core.reports.files import write_file
from hra_core.reports.model import Approval, Cell, Figure, Item, Paragraph, Revision
from tests.core.reports.made_up import SVG, report_of, table_of
from tests.report_files import (
    WORD,
    pdf_pages,
    text_in,
    word_paragraphs,
    word_part,
    workbook_cells,
    workbook_rows,
)

FILES = ("pdf", "docx", "xlsx")
PERSIAN, THAI, ACCENTED = "شیر را ببندید", "ปิดวาล์วน้ำ", "Łódź Việt Ångström"


@pytest.fixture
def scripts():
    report = report_of(*(Paragraph(text=text) for text in (PERSIAN, THAI, ACCENTED)))
    if typesetting.missing_characters(report):
        pytest.skip("No font has Persian and Thai. On Debian, install fonts-noto-core.")
    return report


@pytest.mark.parametrize("form", FILES)
def test_the_title_page_gives_the_revision_and_who_approved_it(form):
    approvals = [Approval(action="Approved", name="The reviewer", date="2026-03-05")]
    report = report_of(revision=Revision(number=3, status="Issued", approvals=approvals))
    assert (
        "Revision 3 Status Issued Approved The reviewer, 2026-03-05 "
        "Inputs as of 2026-03-04 05:06 UTC Software HRA Workbench 9.8.7"
    ) in text_in(write_file(report, form), form)
    assert "Working copy" in text_in(write_file(report_of(), form), form)


def test_a_long_table_has_its_headings_and_a_number_on_every_page():
    report = report_of(table_of(*([f"row-{n}-", "x"] for n in range(150))))
    pages = pdf_pages(write_file(report, "pdf"))
    assert len(pages) > 4
    for number, page in enumerate(pages[2:], 3):
        assert f"Page {number} of {len(pages)}" in page
        assert "Column 0 Column 1" in page
    assert all(f"row-{n}-" in "".join(pages) for n in range(150))


def test_a_row_taller_than_a_page_keeps_its_end_on_the_paper():
    report = report_of(table_of(["tall", "line\n" * 150 + "the end"]))
    pages = pdf_pages(write_file(report, "pdf"))
    assert "tall" in pages[2]
    assert "the end" in pages[4]


def test_a_figure_is_drawn_in_the_pdf_and_described_in_word():
    figure = Figure(
        caption="Drawn", description="Said", svg=SVG.format('<text y="20">Sharp</text>')
    )
    page = PdfReader(BytesIO(write_file(report_of(figure), "pdf"))).pages[2]
    assert "Sharp" in page.extract_text()
    assert not page.images
    word = write_file(report_of(figure), "docx")
    assert word_part(word).xpath("//@descr") == ["Said"]
    assert word_paragraphs(word, "Caption") == ["Figure 1. Drawn"]


def test_word_has_real_headings_tables_and_page_numbers():
    items = [Item(key="a", title="An item", blocks=[table_of(["A group"], ["a", "b"])])]
    word = write_file(report_of(items=items), "docx")
    assert word_paragraphs(word, "Heading1") == ["1 First"]
    assert word_paragraphs(word, "Heading2") == ["1.1 An item"]
    assert word_paragraphs(word, "TOC2") == ["1.1 An item 3"]
    body = word_part(word)
    [table] = body.xpath("//w:tbl[w:tr/w:trPr/w:tblHeader]", namespaces=WORD)
    rows = [row.xpath("w:tc//w:t/text()", namespaces=WORD) for row in table.iterfind("w:tr", WORD)]
    assert rows == [["Column 0", "Column 1"], ["A group"], ["a", "b"]]
    links = body.xpath("//w:hyperlink/@w:anchor", namespaces=WORD)
    assert links == body.xpath("//w:bookmarkStart/@w:name", namespaces=WORD)
    fields = word_part(word, "footer1").xpath("//w:instrText/text()", namespaces=WORD)
    assert fields == [" PAGE ", " NUMPAGES "]


def test_a_workbook_has_every_digit_and_calls_a_bound_a_bound():
    bound = Cell(text="≥ 1.23E-03", number=0.00123456789, style="probability", bound="≥")
    between = Cell(text="0.1 to 0.2", number=0.1, upper=0.2, note="A note")
    rows = workbook_rows(write_file(report_of(table_of(["007", bound, between])), "xlsx"))
    headings, row = [row for row in rows if len(row) > 2]
    assert [cell.value for cell in headings] == ["Column 0", "Column 1", "Column 2", "up to"]
    assert [cell.value for cell in row] == ["007", 0.00123456789, 0.1, 0.2, "A note"]
    assert row[1].number_format == '"≥ "0.00E+00'


def test_a_text_too_long_for_one_cell_goes_on_in_the_next():
    cells = workbook_cells(write_file(report_of(table_of(["a", "xy" * 20_000])), "xlsx"))
    assert "".join(c.value for c in cells if str(c.value).startswith("xy")) == "xy" * 20_000


def test_persian_is_shaped_and_set_from_the_right_in_the_pdf(scripts):
    def drawn(text):
        page = PdfReader(BytesIO(write_file(report_of(Paragraph(text=text)), "pdf"))).pages[2]
        starts = []

        def note(words, transform, matrix, font, size):
            if font and "Arabic" in font["/BaseFont"] and words.strip():
                starts.append(transform[4] + matrix[4])

        page.extract_text(visitor_text=note)
        [font] = [
            f.get_object()
            for f in page["/Resources"]["/Font"].values()
            if "Arabic" in f.get_object()["/BaseFont"]
        ]
        return min(starts), font["/ToUnicode"].get_data().count(b"<0645>")

    # One letter three times over takes its first, middle and last shapes: three glyphs.
    start, shapes = drawn("ممم")
    assert shapes == 3
    assert start > 500
    text = text_in(write_file(scripts, "pdf"), "pdf")
    assert ACCENTED in text
    assert "ปิดวาล" in text.replace(" ", "")
    assert "No font" not in text


def test_word_and_excel_are_told_each_texts_script_and_direction():
    report = report_of(*(Paragraph(text=t) for t in (f"{PERSIAN} V-101.", THAI, ACCENTED)))
    body = word_part(write_file(report, "docx"))

    def texts(path):
        return body.xpath(f"{path}/w:t/text()", namespaces=WORD)

    assert texts("//w:p[w:pPr/w:bidi]/w:r") == [f"{PERSIAN} ", "V-101", "."]
    assert texts("//w:r[w:rPr/w:rtl]") == [f"{PERSIAN} ", "."]
    assert texts("//w:r[w:rPr/w:cs]") == [THAI]
    cells = workbook_cells(write_file(report, "xlsx"))
    assert [c.value for c in cells if c.alignment.readingOrder == 2] == [f"{PERSIAN} V-101."]
    assert {THAI, ACCENTED} < {cell.value for cell in cells}


@pytest.mark.parametrize("form", FILES)
def test_a_server_without_fonts_says_which_characters_it_lacks(monkeypatch, form):
    bare = typst.Fonts(include_system_fonts=False)
    monkeypatch.setattr(typesetting, "installed_fonts", lambda: bare)
    report = report_of(Paragraph(text="é ≥\u200c\u00a0น้"))
    text = text_in(write_file(report, form), form)
    assert "may be printed as boxes: U+0E19 THAI, U+0E49 THAI." in text
