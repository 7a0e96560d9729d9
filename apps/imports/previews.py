"""All that was made of a file, for someone to check before it is stored."""

from django.utils.translation import gettext as _
from pydantic import Field

from apps.imports.attempts import Attempt
from apps.projects.effects import MovedResult
from hra_core.formats.comparisons.cells import Comparisons
from hra_core.formats.comparisons.judgments import format_judgment, sentence
from hra_core.formats.kinds import KINDS
from hra_core.formats.sheets.cells import column_letters
from hra_core.formats.sheets.delimited import DELIMITERS
from hra_core.formats.sheets.writer import as_text
from hra_core.formats.tables.table import Table
from hra_core.results import Output

ROWS_A_PAGE = 100
_SOURCE_ROWS, _FAULTY_ROWS, _COLUMNS, _TABLES, _CHARACTERS = 5, 20, 100, 12, 80


class PreviewColumn(Output):
    key: str = Field(description="Names it in `columns`.")
    letter: str
    heading: str
    role: str | None


class PreviewCell(Output):
    text: str
    refused: bool


class PreviewRow(Output):
    number: int
    cells: list[PreviewCell]


class PreviewTable(Output):
    sheet: str
    header_row: int = Field(description="0 if there is none.")
    columns: list[PreviewColumn]
    rows: list[PreviewRow] = Field(description="The first few, and some with problems.")
    row_count: int


class PreviewQuestion(Output):
    option: str = Field(description="Names it in `answers`.")
    place: str
    text: str
    choices: dict[str, str]
    answer: str
    suggestion: str = Field(description="The likeliest answer, if one is known.")


class PreviewProblem(Output):
    place: str
    cause: str
    row: int | None
    column: str | None


class ImportPreview(Output):
    ready: bool = Field(description="There is no problem, and no question is open.")
    effects: list[str]
    losses: list[str] = Field(description="What would be overwritten or deleted.")
    displaces: list[str] | None = Field(
        None, description="Which inputs stop being in force. Null unless the import was tried."
    )
    results: list[MovedResult] | None = Field(None, description="The first of those that move.")
    plan: str = Field(description="Send it with the import, to be sure of these effects.")
    problems: list[PreviewProblem]
    questions: list[PreviewQuestion]
    notes: list[str]
    sheets: list[str]
    encoding: str
    delimiter: str
    roles: dict[str, str] = Field(description="What a column can hold.")
    tables: list[PreviewTable]
    headings: list[str]
    rows: list[list[str]] = Field(description="As they will be read: one page of them.")
    row_count: int


def preview(attempt: Attempt, page: int) -> ImportPreview:
    reading, plan, report = attempt.reading, attempt.plan, attempt.reading.report
    headings, *rows = _as_read(attempt) or [[]]
    start = (min(page, -(-len(rows) // ROWS_A_PAGE) or 1) - 1) * ROWS_A_PAGE
    sign = reading.tables[0].sheet.delimiter if reading.tables else ""
    return ImportPreview(
        ready=plan is not None,
        effects=plan.sentences[len(plan.losses) :] if plan else [],
        losses=plan.losses if plan else [],
        plan=attempt.key,
        problems=[
            PreviewProblem(
                place=fault.place,
                cause=fault.cause,
                row=fault.row,
                column=None if fault.column is None else column_letters(fault.column),
            )
            for fault in report.faults
        ],
        questions=[PreviewQuestion(**each._asdict()) for each in report.questions.values()],
        notes=report.notes,
        sheets=reading.sheets,
        encoding=reading.encoding,
        delimiter=next((name for name, each in DELIMITERS.items() if each == sign), sign),
        roles={role: _(label) for role, label in reading.layout.roles.items()},
        tables=[_table(table) for table in reading.tables[:_TABLES]],
        headings=list(map(as_text, headings)),
        rows=[
            [*map(as_text, row), *[""] * (len(headings) - len(row))]
            for row in rows[start : start + ROWS_A_PAGE]
        ],
        row_count=len(rows),
    )


def _as_read(attempt: Attempt) -> list[list[str | float | None]]:
    found = attempt.reading.found
    if not isinstance(found, Comparisons):
        return [] if found is None else KINDS[attempt.order.kind].as_table(found).rows
    # Only words show a matrix that is the wrong way round.
    rows: list[list[str | float | None]] = [
        [_("Whose"), _("Row"), _("Column"), _("Value"), _("Meaning")]
    ]
    for name, judgments in found.judges:
        whose = (
            name or (str(attempt.order.expert or "") if name is None else "") or _("The analyst")
        )
        for (a, b), value in judgments.items():
            pair = found.items[a], found.items[b]
            rows.append([whose, *pair, format_judgment(value), sentence(*pair, value)])
    return rows


def _table(table: Table) -> PreviewTable:
    faults = [fault for fault in table.report.faults if fault.sheet == table.sheet.name]
    refused = {(fault.row, fault.column) for fault in faults}
    numbers = {fault.row for fault in faults}
    faulty = [row for row in table.rows[_SOURCE_ROWS:] if row.number in numbers][:_FAULTY_ROWS]
    filled = table.filled_columns()
    spare = [column for column in filled if column not in table.roles][:_COLUMNS]
    columns = sorted([*spare, *[c for c in filled if c in table.roles][:_COLUMNS]])
    return PreviewTable(
        sheet=table.sheet.name,
        header_row=table.header_row,
        columns=[
            PreviewColumn(
                key=f"{table.prefix}${column_letters(column)}",
                letter=column_letters(column),
                heading=table.heading(column)[:200],
                role=table.roles.get(column),
            )
            for column in columns
        ],
        rows=[
            PreviewRow(
                number=row.number,
                cells=[
                    PreviewCell(
                        text=str(row.at(at))[:_CHARACTERS], refused=(row.number, at) in refused
                    )
                    for at in columns
                ],
            )
            for row in [*table.rows[:_SOURCE_ROWS], *faulty]
        ],
        row_count=len(table.rows),
    )
