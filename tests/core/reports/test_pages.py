"""Where the pages end, in each form that has any."""

from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest
from lxml import etree

from hra_core.reports.files import write_file
from hra_core.reports.model import Cell, Figure, Headline, Headlines, Item, Paragraph
from tests.core.reports.made_up import report_of, table_of
from tests.report_files import pdf_pages, word_paragraphs, workbook_rows


def after_lines(counts, *blocks):
    """The pages of one PDF, in which the blocks come after each number of lines on a page."""
    for count in counts:
        report = report_of(Paragraph(text="line\n" * count), *blocks)
        yield pdf_pages(write_file(report, "pdf"))[2:]


def test_a_headline_is_never_split():
    box = Headline(label="The label", value=Cell(text="1.23E-04"), detail="The detail")
    pages = [
        page for pdf in after_lines(range(46, 56, 2), Headlines(figures=(box,))) for page in pdf
    ]
    assert len(pages) > 5
    assert all(("The label" in page) == ("The detail" in page) for page in pages)


def test_no_row_and_no_note_of_a_table_is_alone_on_a_page():
    table = table_of(*([f"row-{n}", "x"] for n in range(24))).model_copy(update={"note": "Noted"})
    pdfs = list(after_lines([*range(20, 26), *range(48, 53)], table))
    assert {2, 22} <= {page.count("row-") for pdf in pdfs for page in pdf}
    for page in (page for pdf in pdfs for page in pdf):
        assert page.count("row-") != 1
        assert ("Noted" in page) == ("row-23" in page)


def test_words_contents_have_the_pages_that_libreoffice_gives_them():
    """The numbers were read off this file in LibreOffice 7.4, with Liberation Sans for Arial."""
    items = [
        Item(key=str(rows), title="Item", blocks=[table_of(*[["word " * 30, "x"]] * rows)])
        for rows in (10, 45, 70, 5)
    ]
    word = write_file(report_of(items=items), "docx")
    assert word_paragraphs(word, "TOC1") == ["1 First 3"]
    assert [line.split()[-1] for line in word_paragraphs(word, "TOC2")] == ["3", "3", "5", "7"]


def test_no_printed_page_of_a_workbook_ends_inside_a_figure():
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}"/>'
    sizes = [(680, 300), (1400, 1700), (500, 330), (680, 200), (900, 400)]
    figures = [Figure(caption="A", description="", svg=svg.format(*size)) for size in sizes]
    book = BytesIO(write_file(report_of(*figures), "xlsx"))
    sheet = openpyxl.load_workbook(book).worksheets[1]
    breaks = [each.id for each in sheet.row_breaks.brk]
    drawing = etree.fromstring(ZipFile(book).read("xl/drawings/drawing1.xml"))
    corners = [[int(x.text) for x in each.iter("{*}col", "{*}row")] for each in drawing]
    assert len(corners) == 5 and len(breaks) >= 3
    for _left, first, right, last in corners:
        # The caption is in the row above.
        assert not any(first <= row < last for row in breaks)
        assert right < 5
    for top, bottom in zip([0, *breaks], [*breaks, last], strict=True):
        heights = (sheet.row_dimensions[row + 1].height for row in range(top, bottom))
        assert sum(heights) <= 595 - 2 * 54


@pytest.mark.parametrize(
    ("text", "number", "style", "expected"),
    [
        ("0.253", 0.25314159, "figure", "0.000"),
        ("4,800", 4812.3, "figure", "#,##0"),
        ("5.00E-06", 5.001e-6, "figure", "0.00E+00"),
        ("0.99700", 0.997, "figure", "0.00000"),
        ("× 1.2", 1.2, "factor", '"× "0.0'),
        ("7", 7, "figure", "0"),
        ("risk down 42%", 0.4213, "share", "0%"),
        ("<1%", 0.004, "share", "0.0%"),
        ("Not known", 0.123456789, "figure", "0.0000"),
        ("1 − 1.00E-10", 1 - 1e-10, "figure", "0.000000000000000"),
    ],
)
def test_a_workbook_shows_a_number_with_the_digits_of_the_other_forms(
    text, number, style, expected
):
    table = table_of(["a", Cell(text=text, number=number, style=style)])
    cell = [row for row in workbook_rows(write_file(report_of(table), "xlsx")) if row][-1][1]
    assert (cell.value, cell.number_format) == (number, expected)
