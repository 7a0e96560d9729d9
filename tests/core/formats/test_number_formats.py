"""Built-in formats, as ECMA-376 part 1, 18.8.30 lists them for each language."""

import re

import pytest
import xlwt

from hra_core.formats.sheets.workbooks import workbook_tabs
from tests.core.formats.files import with_part, xls, xlsx

AT_1_30, AT_1_30_15, FOR_12_30 = 5400 / 86_400, 5415 / 86_400, 750 / 86_400
NEW_YEAR_2024 = 45_292


def in_xlsx(number, value):
    def as_percent(sheet):
        sheet["A1"].number_format = "0%"

    def renumbered(styles):
        return re.sub('numFmtId="9"', f'numFmtId="{number}"', styles)

    return workbook_tabs(with_part(xlsx([[value]], then=as_percent), "xl/styles.xml", renumbered))


def in_xls(number, value):
    def numbered(sheet):
        style = xlwt.easyxf(num_format_str="0%")
        styles = sheet.parent._Workbook__styles
        sheet.write(0, 0, value, style)
        styles._xf_id2x = {
            (xf[0], number if xf[1] == 9 else xf[1], *xf[2:]): place
            for xf, place in styles._xf_id2x.items()
        }

    return workbook_tabs(xls([[value]], then=numbered))


@pytest.mark.parametrize("workbook", [in_xlsx, in_xls])
@pytest.mark.parametrize(
    ("numbers", "value", "shown"),
    [
        ((20, 32, 75, 34, 52, 55), AT_1_30, "1:30"),
        ((21, 33, 76, 79, 35, 53, 56), AT_1_30_15, "1:30:15"),
        ((79,), 1 + AT_1_30_15, "25:30:15"),
        ((45, 78, 80), FOR_12_30, "12:30"),
        ((67, 68), 0.07, "7%"),
        ((14, 31, 34, 35, 36, 52, 53, 55, 56, 71, 74, 77, 81), NEW_YEAR_2024, "2024-01-01"),
    ],
)
def test_a_format_that_has_only_a_number(workbook, numbers, value, shown):
    for number in numbers:
        [tab] = workbook(number, value)
        assert (number, tab.load().rows[0].cells[0]) == (number, shown)
