"""From a file or a paste to what it holds: the one way in for every kind of table."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

from hra_core.errors import InputError
from hra_core.formats.sheets import limits
from hra_core.formats.sheets.cells import Sheet, Tab
from hra_core.formats.sheets.delimited import DELIMITERS, likely_delimiters, prepared, split
from hra_core.formats.sheets.encodings import CODE_PAGES, decode, specimens
from hra_core.formats.sheets.workbooks import workbook_tabs
from hra_core.formats.tables.columns import assign_roles, check_roles, sift_rows
from hra_core.formats.tables.headers import (
    HEADER_WITHIN,
    LOOK_AHEAD,
    find_header,
    row_headed,
    tables_under,
)
from hra_core.formats.tables.layout import Layout
from hra_core.formats.tables.options import Options
from hra_core.formats.tables.report import Fault, Report
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import name_key, quoted, some, unknown

T = TypeVar("T")


@dataclass
class Reading(Generic[T]):
    """How far a file could be read. `found` may be only a part, unless the report is clear."""

    layout: Layout[T]
    report: Report
    sheets: list[str] = field(default_factory=list)
    encoding: str = ""
    tables: list[Table] = field(default_factory=list)
    found: T | None = None

    def result(self) -> T:
        if self.found is None or not self.report.is_clear:
            raise InputError(self.report.problems())
        return self.found


def read_table(
    layout: Layout[T], source: bytes | str, options: Options | None = None
) -> Reading[T]:
    """`source` is a file's content, or pasted text. Bad input is reported, and never raised."""
    reading = Reading(layout, Report(options or Options()))
    try:
        _read(reading, source)
    except InputError as error:
        reading.report.faults += [Fault(*problem) for problem in error.problems]
    reading.report.faults.sort(key=lambda fault: (fault.sheet, fault.row or 0, fault.column or 0))
    return reading


def _read(reading: Reading[T], source: bytes | str) -> None:
    layout, report = reading.layout, reading.report
    if isinstance(source, bytes) and (document := layout.prose(source, report)):
        sheets = [document]
    elif (tabs := workbook_tabs(source) if isinstance(source, bytes) else None) is None:
        sheets = [_text_sheet(reading, source)]
    else:
        sheets = _chosen_sheets(reading, tabs)
    for sheet in sheets:
        reading.tables += _tables(layout, sheet, report, is_first=sheet is sheets[0])
    if not reading.tables:
        return
    for number, table in enumerate(reading.tables[1:], 2):
        table.prefix = f"{number}!"
    assign_roles(layout, reading.tables)
    if [table for table in reading.tables if not check_roles(layout, table)]:
        return
    for table in reading.tables:
        sift_rows(layout, table)
    count = sum(len(table.rows) for table in reading.tables)
    if count > limits.MOST_ROWS:
        raise InputError.at("", limits.TOO_MANY_ROWS)
    if count:
        reading.found = layout.read(reading.tables)
    elif not report.faults:
        reading.tables[0].refuse(None, None, "There are no rows beneath the header.")


def _tables(layout: Layout[T], sheet: Sheet, report: Report, is_first: bool) -> list[Table]:
    if not sheet.rows:
        sheet.refuse("There is nothing to read: it is empty.")
    if is_first and (skipped := report.options.skipped()):
        sheet.rows = [row for row in sheet.rows if not any(row.number in s for s in skipped)]
        report.note(f"These rows were left out, as asked: {report.options.skip_rows}.")
        if not sheet.rows:
            sheet.refuse("Every row is left out.")
    wanted = report.options.header_row if is_first else None
    if sheet.roles:
        index = None
    elif wanted is None:
        header = find_header(layout, sheet.rows)
        index = header.position if header else row_headed(report.options.columns, sheet.rows)
        for row in sheet.rows[: index or 0]:
            if layout.is_data(row):
                cause = "It looks like data, but stands above the header."
                Table(sheet, report, 0, [], []).refuse(
                    row.number, None, f"{cause} Move it, or leave it out."
                )
    else:
        index = next((at for at, row in enumerate(sheet.rows) if row.number == wanted), None)
        if wanted and index is None:
            sheet.refuse(f"Row {wanted} is empty, so it cannot be the header.")
    if index:
        above = some(row.number for row in sheet.rows[:index])
        where = "" if is_first else f" of “{sheet.name}”"
        report.note(f"These rows{where} stand above the header, and were left out: {above}.")
    return tables_under(layout, sheet, index, report)


def _text_sheet(reading: Reading[T], source: bytes | str) -> Sheet:
    layout, report = reading.layout, reading.report
    text, named = prepared(source if isinstance(source, str) else _decoded(reading, source))
    delimiter = DELIMITERS.get(report.answer("delimiter"), named)
    as_a_table = delimiter not in ("", None, "\t") or report.options.header_row
    if not as_a_table and (document := layout.prose(text, report)):
        return document
    if delimiter:
        return split(text, delimiter)
    # A tab that is not there leaves one column, in which a comma is part of the text.
    start = text[:1_000_000]
    signs = [sign for sign in layout.delimiters if sign == "\t" or sign in start]
    heads = {sign: split(start, sign, HEADER_WITHIN + LOOK_AHEAD) for sign in signs}
    headers = {sign: find_header(layout, head.rows) for sign, head in heads.items()}
    if scores := {sign: header.score for sign, header in headers.items() if header}:
        return split(text, max(scores, key=scores.__getitem__))
    for sign in reversed(signs):  # The tab comes last, since it may leave one column.
        if row_headed(report.options.columns, heads[sign].rows) is not None:
            return split(text, sign)
    likely = [sign for sign in likely_delimiters(text) if sign in heads]
    guessed = (s for s in [*likely, *signs] if heads[s].rows and layout.guess(heads[s]))
    by_content = None if report.options.header_row else next(guessed, None)
    return split(text, by_content or next(iter(likely), "\t"))


def _decoded(reading: Reading[T], content: bytes) -> str:
    report = reading.report
    text, reading.encoding, basis = decode(content, report.answer("encoding"))
    if basis == "known":
        return text
    seen = specimens(content)
    if basis == "uncertain" and reading.layout.asks_encoding:
        choices = {page: f"{CODE_PAGES[page]}: {quoted(words)}" for page, words in seen.items()}
        cause = "This is not UTF-8, and its encoding is uncertain. Which reads correctly?"
        report.ask("encoding", "", cause, choices)
    else:
        report.note(
            f"The text was read as {reading.encoding} ({CODE_PAGES[reading.encoding]}), as in "
            f"{quoted(seen.get(reading.encoding, ''))}. If that looks wrong, choose the encoding."
        )
    return text


def _chosen_sheets(reading: Reading[T], tabs: list[Tab]) -> list[Sheet]:
    layout, report = reading.layout, reading.report
    reading.sheets = [tab.name for tab in tabs]
    if wanted := report.answer("sheet"):
        named = [tab for tab in tabs if tab.name == wanted]
        named = named or [tab for tab in tabs if name_key(tab.name) == name_key(wanted)]
        if not named:
            raise InputError.at("", unknown(wanted, "a sheet of this workbook", reading.sheets))
        return [named[0].load()]
    filled: list[Sheet] = []
    for tab in tabs:
        if not tab.hidden and (sheet := tab.load()).rows:
            filled.append(sheet)
            if sum(each.size for each in filled) > limits.MOST_CELLS:
                raise InputError.at("", f"{limits.TOO_MANY_CELLS} Choose one sheet.")
    hidden = [tab.name for tab in tabs if tab.hidden]
    if not filled:
        hint = f" These are hidden, and can be chosen: {some(map(quoted, hidden))}." * bool(hidden)
        raise InputError.at("", f"There is nothing to read: its sheets are empty.{hint}")
    headers = [(sheet, find_header(layout, sheet.rows)) for sheet in filled]
    fitting = [sheet for sheet, header in headers if header]
    fitting = fitting or [sheet for sheet in filled if layout.guess(sheet)] or filled
    if len(fitting) > 1:
        trial = Report(Options())
        tables = [table for sheet in fitting for table in _tables(layout, sheet, trial, True)]
        assign_roles(layout, tables)
        if not layout.belong_together(tables):
            names = [sheet.name for sheet in fitting]
            cause = f"Several sheets could be meant: {some(map(quoted, names))}. Which is it?"
            report.ask("sheet", "", cause, {name: name for name in names})
            return []
    read = {sheet.name for sheet in fitting}
    if others := [quoted(sheet.name) for sheet in filled if sheet.name not in read]:
        report.note(f"These sheets were not read: {some(others)}.")
    if hidden := [quoted(name) for name in hidden if name != "Choices"]:
        report.note(f"These sheets are hidden, and were not read: {some(hidden)}.")
    return fitting
