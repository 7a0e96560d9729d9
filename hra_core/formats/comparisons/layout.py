"""Pairwise comparisons: square matrices, or a list of pairs."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from hra_core.errors import InputError
from hra_core.formats.comparisons.cells import MOST_ITEMS, Comparisons, Judge, MatrixCells
from hra_core.formats.comparisons.judgments import Value
from hra_core.formats.comparisons.pairs import Pairs, pair_in, side_named
from hra_core.formats.comparisons.shapes import is_name, is_one, square_roles
from hra_core.formats.sheets.cells import Row, Sheet
from hra_core.formats.tables.doubts import are_counts, numbers_in
from hra_core.formats.tables.layout import WIDEST_HEADER, Layout
from hra_core.formats.tables.options import Options
from hra_core.formats.tables.reading import read_table
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import key, name_key, one_line, quoted, wordings
from hra_core.translatable import gettext_noop as _

ANALYST = "Analyst"

_PAIR = ("first", "second", "value")
_JUDGE = re.compile(
    r"(?:expert|assessor|judge|respondent)(?:\s*:\s*(.+)|\s*\w{1,3})", re.IGNORECASE
)
_BESIDE = re.compile(r"\b(?:id|no|number|pair|years|age|duration|seconds)\b")
_MOST_MATRICES = 201


class MatrixLayout(Layout[Comparisons]):
    roles = {
        "label": _("The rows' items"),
        "item": _("A column of the matrix"),
        "first": _("First item of a pair"),
        "second": _("Second item of a pair"),
        "value": _("The pair's judgment"),
        "preferred": _("The pair's more important item"),
        "named": _("One item of the pair, to be explained"),
        "pair": _("Answers on the pair in the heading"),
        "strength": _("By how much, for the column before"),
        "expert": _("Expert"),
    }
    repeatable = ("item", "pair", "strength")
    headings = wordings(
        {
            "first": "first,first item,item a,item 1,criterion a,criterion 1,criteria a,factor a,"
            "factor 1,row,left",
            "second": "second,second item,item b,item 2,criterion b,criterion 2,criteria b,"
            "factor b,factor 2,column,col,right",
            "value": "value,judgment,judgement,ratio,comparison,score,importance,intensity,"
            "strength,how much,by how much,degree,scale",
            "preferred": "preferred,preferred item,more important,more important item,winner,"
            "which is more important,dominant,matters more",
            "expert": "expert,assessor,judge,respondent,name,your name,full name,participant",
        }
    )
    vague_headings = wordings(
        {
            "first": "a,i",
            "second": "b,j",
            "expert": "email,e-mail,email address,e-mail address,"
            "respondent id,response id,responseid",
        }
    )
    lacking = (
        "No matrix was found. Name the items along the top and down the side, list pairs under "
        "“First”, “Second” and “Value”, or head a column for each pair like “A vs B”."
    )

    def __init__(self, items: Sequence[str] = ()) -> None:
        """`items` name the rows of a matrix that has no names of its own."""
        self.items = items

    def suffices(self, roles: Collection[str]) -> bool:
        return "item" in roles or "pair" in roles or set(_PAIR) <= set(roles)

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
        # A title may speak of a pair too, but stands alone.
        is_survey = sum(map(bool, headings)) > 1 and _pair_columns(headings)
        return bool(
            is_survey or self._lists_pairs(headings, beneath) or square_roles(headings, beneath)
        )

    def recognise(self, table: Table) -> dict[int, str]:
        if self._lists_pairs(table.headings, table.rows):
            return _with_named_item(table, super().recognise(table))
        if square := square_roles(table.headings, table.rows[: 2 * MOST_ITEMS]):
            return square
        roles = {at: role for at, role in super().recognise(table).items() if role == "expert"}
        for at, names in _pair_columns(table.headings).items():
            cells = table.specimen(at)
            if roles.get(at) != "strength":
                roles[at] = "pair"
            # “Which matters more?”, and then “By how much?”
            is_choice = cells and all(side_named(x, names) and not x.isdigit() for x in cells)
            if is_choice and numbers_in(table.specimen(at + 1)):
                roles[at + 1] = "strength"
        return roles if "pair" in roles.values() else {}

    def doubt(self, table: Table, column: int) -> str:
        cells = table.specimen(column)
        if table.columns("value") and numbers_in(cells):
            is_running = all(map(str.isdigit, cells)) and not are_counts(cells)
            if not is_running and not _BESIDE.search(key(table.heading(column))):
                return "may be part of the judgments"
        if table.columns("pair") and table.columns("pair")[0] < column and numbers_in(cells):
            return "may be a pair whose heading was not understood"
        return super().doubt(table, column)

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
        is_survey = _pair_columns(rows[0].cells) and not square_roles(rows[0].cells, rows[1:41])
        if is_survey or self._lists_pairs(rows[0].cells, rows[1:3]):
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
            pairs = Pairs(tables[0])
            return pairs.read_survey() if tables[0].columns("pair") else pairs.read_list()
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


def _pair_columns(headings: Sequence[str]) -> dict[int, tuple[str, str]]:
    return {
        at: names for at, text in enumerate(headings[:WIDEST_HEADER]) if (names := pair_in(text))
    }


def _with_named_item(table: Table, roles: dict[int, str]) -> dict[int, str]:
    """Whatever its heading, a column that names an item of each pair may turn the pair round."""
    items = [at for role in ("first", "second") for at in roles if roles[at] == role][:2]
    for at in range(0 if "preferred" in roles.values() else min(len(table.headings), 100)):
        rows = [row for row in table.rows[:300] if row.at(at)]
        sides = [side_named(row.at(at), [*map(row.at, items)]) for row in rows]
        if (
            at not in roles
            and rows
            and 2 * sum(map(bool, sides)) > len(rows)
            and not numbers_in(table.specimen(at))
        ):
            return roles | {at: "named"}
    return roles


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
