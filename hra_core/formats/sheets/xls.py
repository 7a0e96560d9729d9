"""Workbooks of Excel 2003 and earlier."""

import io
from functools import partial
from typing import Any

import xlrd  # type: ignore[import-untyped]

from hra_core.formats.sheets import limits
from hra_core.formats.sheets.cells import Merge, Sheet, Tab, cleaned, indented
from hra_core.formats.sheets.number_formats import shown_as, stored_number


def xls_tabs(content: bytes) -> list[Tab]:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    # The public `visibility` would load every sheet, wanted or not. A test holds xlrd to this.
    hidden = book._sheet_visibility
    return [
        Tab(cleaned(name), bool(hidden[index]), partial(_load, book, index))
        for index, name in enumerate(book.sheet_names())
    ]


def _load(book: Any, index: int) -> Sheet:
    stored = book.sheet_by_index(index)
    sheet = Sheet(cleaned(stored.name))
    if sum(map(stored.row_len, range(stored.nrows))) > 4 * limits.MOST_CELLS:
        sheet.refuse(limits.TOO_MANY_CELLS)
    styles = [
        (
            shown_as(
                style.format_key, getattr(book.format_map.get(style.format_key), "format_str", "")
            ),
            style.alignment.indent_level,
        )
        for style in book.xf_list
    ]
    for row in range(stored.nrows):
        cells: list[str] = []
        for column, kind in enumerate(stored.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            value = stored.cell_value(row, column)
            shown, indent = styles[stored.cell_xf_index(row, column)]
            cells += [""] * (column - len(cells))
            if kind == xlrd.XL_CELL_TEXT:
                cells.append(indented(cleaned(value), indent))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                cells.append("TRUE" if value else "FALSE")
            elif kind == xlrd.XL_CELL_ERROR:
                cells.append(xlrd.error_text_from_code.get(value, "#VALUE!"))
            else:
                cells.append(stored_number(float(value), shown, book.datemode == 1))
        sheet.add(row + 1, cells)
    sheet.hidden_rows = {row + 1 for row, about in stored.rowinfo_map.items() if about.hidden}
    sheet.merges = [
        Merge(top + 1, left, end, right - 1) for top, end, left, right in stored.merged_cells
    ]
    book.unload_sheet(index)
    return sheet
