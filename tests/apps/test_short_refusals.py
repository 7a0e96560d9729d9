from io import BytesIO

import pytest
import xlsxwriter

from apps.common.brevity import briefly
from hra_core.errors import InputError
from hra_core.formats.sheets import limits, xlsx
from hra_core.formats.sheets.workbooks import workbook_tabs


@pytest.mark.parametrize(
    ("route", "body", "words"),
    [
        ("tasks/", {f"k{n}": 1 for n in range(50_000)}, "There are 49,981 more problems."),
        ("tasks/", {"title": "A", "activity": "x" * 10**6}, "is not one of"),
        ("tasks/", {"x" * 10**6: 1}, "There is no such field."),
        ("comparisons/", {"name": "A", "labels": [1] * 200_000}, "Give at most"),
        ("tree-nodes/", {"kind": "or", "inputs": [1] * 200_000}, "Give at most"),
        ("experts/paste/", {"text": "A\tB\tmany\n" * 150}, "There are 130 more problems."),
    ],
    ids=["names", "choice", "name", "labels", "inputs", "rows"],
)
def test_the_api_refuses_in_a_few_lines(empty, route, body, words):
    response = empty.client.post(empty.url + route, body)
    assert response.status_code == 400
    assert words in response.content.decode()
    assert len(response.content) < 10_000


def test_a_refusal_keeps_its_shape_and_the_places_of_its_items():
    detail = {"rows": [{}, {"a": ["Wrong."]}, {}], "name": ["Missing."]}
    assert briefly(detail) == detail
    assert briefly({"rows": [{}, *[{"a": ["Wrong."]}] * 23]}) == {
        "rows": [{}, *[{"a": ["Wrong."]}] * 20],
        "non_field_errors": ["There are 3 more problems."],
    }


def test_a_workbooks_cells_are_counted_before_any_is_read(monkeypatch):
    with xlsxwriter.Workbook(file := BytesIO()) as book:
        sheet = book.add_worksheet()
        for row in range(8000):
            sheet.write_row(row, 0, [row, "a", 1.5, "b", 2, 3])
            sheet.write_blank(row, 6, None, book.formats[1])
    monkeypatch.setattr(limits, "MOST_CELLS", 48_000)
    assert len(workbook_tabs(file.getvalue())[0].load().rows) == 8000
    monkeypatch.setattr(limits, "MOST_CELLS", 47_999)
    monkeypatch.delattr(xlsx, "_SheetReader")
    with pytest.raises(InputError, match="more cells than the limit"):
        workbook_tabs(file.getvalue())[0].load()
