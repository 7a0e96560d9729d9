"""Pairwise comparisons: square matrices, or a list of pairs."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from hra_core.errors import InputError
from hra_core.formats.comparisons.cells import MOST_ITEMS, Comparisons, Judge, MatrixCells
from hra_core.formats.comparisons.judgments import Value
from hra_core.formats.comparisons.shapes import is_name, is_one, square_roles
from hra_core.formats.sheets.cells import Row, Sheet
from hra_core.formats.tables.layout import Layout
from hra_core.formats.tables.options import Options
from hra_core.formats.tables.reading import read_table
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import name_key, one_line, quoted, wordings
from hra_core.translatable import gettext_noop as _

ANALYST = "Analyst"

_PAIR = ("first", "second", "value")
_JUDGE = re.compile(
    r"(?:expert|assessor|judge|respondent)(?:\s*:\s*(.+)|\s*\w{1,3})", re.IGNORECASE
)
_MOST_MATRICES = 201


class MatrixLayout(Layout[Comparisons]):
    roles = {
        "label": _("The rows' items"),
        "item": _("A column of the matrix"),
        "first": _("First item of a pair"),
        "second": _("Second item of a pair"),
        "value": _("The pair's judgment"),
        "expert": _("Expert"),
    }
    repeatable = ("item",)
    headings = wordings(
        {
            "first": "first,first item,item a,item 1,criterion a,criterion 1,criteria a,factor a,"
            "factor 1,row,left",
            "second": "second,second item,item b,item 2,criterion b,criterion 2,criteria b,"
            "factor b,factor 2,column,right",
            "value": "value,judgment,judgement,ratio,comparison,score,importance",
            "expert": "expert,assessor,judge,respondent,name",
        }
    )
    vague_headings = wordings({"first": "a", "second": "b"})
    lacking = (
        "No matrix was found. Name the items along the top and down the side, or list pairs under "
        "“First”, “Second” and “Value”."
    )

    def __init__(self, items: Sequence[str] = ()) -> None:
        """`items` name the rows of a matrix that has no names of its own."""
        self.items = items

    def suffices(self, roles: Collection[str]) -> bool:
        return "item" in roles or set(_PAIR) <= set(roles)

    def _lists_pairs(self, headings: Sequence[str], beneath: Sequence[Row]) -> bool:
        found = {match.role: at for at, match in self.matches(headings).items()}
        if not set(_PAIR) <= set(found):
            return False
        names = {name_key(heading) for heading in headings}
        return not any(
            name_key(row.at(at)) in names - {""}
            for row in beneath[:2]
            for at in (0, found["first"])
        )

    def score(self, headings: Sequence[str], beneath: Sequence[Row]) -> int:
        return int(self._lists_pairs(headings, beneath) or bool(square_roles(headings, beneath)))

    def recognise(self, table: Table) -> dict[int, str]:
        if self._lists_pairs(table.headings, table.rows):
            return super().recognise(table)
        return square_roles(table.headings, table.rows[: 2 * MOST_ITEMS])

    def guess(self, sheet: Sheet) -> dict[int, str]:
        rows = sheet.rows[: 2 * MOST_ITEMS]
        filled = sorted({at for row in rows for at, cell in enumerate(row.cells) if cell.strip()})
        named = all(is_name(row.at(filled[0])) for row in rows)
        figures = filled[named:]
        cells = [cell for row in rows for at in figures if (cell := row.at(at))]
        if not cells or 2 * sum(map(is_name, cells)) > len(cells):
            return {}
        if self.items and not named:
            # The first or the last column is empty where only one half is filled in.
            start = figures[0] if figures[-1] >= len(self.items) else 0
            figures = list(range(start, max(start + len(self.items), figures[-1] + 1)))
        return dict.fromkeys(figures, "item") | ({filled[0]: "label"} if named else {})

    def later_headers(self, rows: Sequence[Row]) -> list[int]:
        if self._lists_pairs(rows[0].cells, rows[1:3]):
            return []
        found = [
            at
            for at in range(2, min(len(rows), _MOST_MATRICES * 2 * MOST_ITEMS))
            if (sum(map(is_name, rows[at].cells[:100])) > 1 or _JUDGE.fullmatch(rows[at].at(0)))
            and square_roles([one_line(cell) for cell in rows[at].cells], rows[at + 1 : at + 41])
        ]
        if len(found) >= _MOST_MATRICES:
            raise InputError.at("", f"There are more matrices than the limit of {_MOST_MATRICES}.")
        return found

    def belong_together(self, tables: Sequence[Table]) -> bool:
        return all(table.columns("item") for table in tables)

    def read(self, tables: Sequence[Table]) -> Comparisons | None:
        if not tables[0].columns("item"):
            return MatrixCells(tables[0]).read_pairs()
        report = tables[0].report
        blocks = [_Block(table, _judge_of(table)) for table in tables]
        for block in blocks[1:]:
            if _is_derived(block.table):
                blocks.remove(block)
                place = block.table.place(block.table.header_row)
                report.note(f"{place} begins a matrix without 1s on its diagonal. It was left out.")
        if len(blocks) > 1 and not all(block.judge is not None for block in blocks):
            choices = {str(n): f"Only {_name(block.table)}" for n, block in enumerate(blocks, 1)}
            choices["experts"] = "All of them: each is one expert's"
            answer = report.ask(
                "matrix", "", "There are several matrices. Which is meant?", choices
            )
            blocks = _as_experts(blocks) if answer == "experts" else [blocks[int(answer or 1) - 1]]
        return self._gathered(blocks)

    def _gathered(self, blocks: Sequence["_Block"]) -> Comparisons | None:
        items: list[str] = []
        judges: dict[str | None, Judge] = {}
        for table, name in blocks:
            cells = MatrixCells(table)
            if not (own := cells.read_square(self.items, items)):
                return None
            items = items or own
            if name_key(name or "") in judges:
                table.refuse(table.header_row, None, f"{quoted(name or ANALYST)} has two matrices.")
            judges[name_key(name or "")] = Judge(name, cells.judgments())
        return Comparisons(items, list(judges.values()))


class _Block(NamedTuple):
    table: Table
    judge: str | None


def read_pasted_matrix(text: str, labels: Sequence[str]) -> dict[tuple[int, int], Value]:
    """A square block, with or without headings. Returns the upper triangle, by row and column."""
    found = read_table(MatrixLayout(labels), text, Options(answers={"delimiter": "tab"})).result()
    if len(found.judges) > 1:
        raise InputError.at("", "Copy one matrix at a time.")
    return found.in_order_of(labels).judges[0].judgments


def _is_derived(table: Table) -> bool:
    """Such as the normalised matrix, which worksheets put beneath the judged one."""
    cells = [cell for row in table.rows[:MOST_ITEMS] for cell in map(row.at, table.columns("item"))]
    first = table.rows[0].at(table.columns("item")[0]) if table.rows and cells else ""
    return bool(first) and not any(map(is_one, filter(None, cells)))


def _corner(table: Table) -> str:
    return table.heading(table.column("label"))


def _judge_of(table: Table) -> str | None:
    """Empty for the analyst, and None if the file does not say."""
    for text in (_corner(table), table.title, table.sheet.name):
        if name_key(text) == ANALYST.lower():
            return ""
        if (found := _JUDGE.fullmatch(text)) and name_key(text) not in ("experts", "judges"):
            return found[1] or text
    return None


def _name(table: Table) -> str:
    said = table.title or _corner(table)
    place = table.place(table.header_row)
    return f"the one at {place[:1].lower()}{place[1:]}{f', {quoted(said)}' if said else ''}"


def _as_experts(blocks: Sequence[_Block]) -> list[_Block]:
    """Named by whatever tells the matrices apart."""
    tables = [block.table for block in blocks]
    for names in (
        [table.sheet.name for table in tables],
        [table.title for table in tables],
        [_corner(table) for table in tables],
    ):
        if all(names) and len(set(map(name_key, names))) == len(names):
            return list(map(_Block, tables, names))
    return [_Block(table, f"Expert {number}") for number, table in enumerate(tables, 1)]
