"""Which column of a task list is which.

“Step” and “Task” head numbers in some lists and words in others, so the cells have a say.
"""

import re
from collections.abc import Callable, Mapping, Sequence

from hra_core.formats.sheets.cells import Sheet
from hra_core.formats.tables.cream_wording import read_activity, read_failure
from hra_core.formats.tables.layout import SURE, Match
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import key
from hra_core.formats.tasks.rows import first_filled
from hra_core.formats.tasks.step_numbers import counts_up, is_step, read_step

NAMING = ("task", "step", "subtask")
_CODED = {"activity": read_activity, "failure": read_failure}
_DEEPEST_BY_CELLS = 50


def headed_roles(
    table: Table, found: Mapping[int, Match], by_heading: dict[int, str]
) -> dict[int, str]:
    roles = {at: role for at, role in by_heading.items() if role not in NAMING}
    naming = {at: match for at, match in found.items() if match.role in NAMING}
    titles = _titles(table, naming)
    if not titles:
        # Under “No., Activity”, the activities are the tasks.
        described = [at for at, role in roles.items() if role == "activity"]
        titles = [at for at in described if not _reads(read_activity, table.specimen(at))]
    if titles:
        twins = [at for at in titles[1:] if found[at].role == "task"]
        roles |= dict.fromkeys([*titles[1:], *_indenting(table, titles[0])], "subtask")
        roles |= dict.fromkeys([titles[0], *twins], "task")
    roles |= _numbering(table, naming, titles)
    for role, read in _CODED.items():
        _settle_coded(table, found, roles, role, read)
    return roles


def unheaded_roles(sheet: Sheet) -> dict[int, str]:
    """Number, task, activity, failure and plan, in that order. Tasks may be indented by cells."""
    margin = min(first_filled(row.cells, 0) for row in sheet.rows)
    rows = sheet.rows[:300]
    firsts, seconds = ([row.at(at) for row in rows] for at in (margin, margin + 1))
    lettered = any(map(is_step, firsts)) and all(map(_is_code, firsts)) and all(seconds)
    numbered = any(map(_is_figures, firsts)) or (lettered and not _reads(read_activity, seconds))
    beside = [second for first, second in zip(firsts, seconds, strict=True) if first and second]
    if sheet.delimiter in (",", ";") and beside and not (numbered or _reads(read_activity, beside)):
        return {}  # The commas are part of the text.
    start = margin + numbered
    last = min(max(first_filled(row.cells, start) for row in sheet.rows), start + _DEEPEST_BY_CELLS)
    roles = {margin: "step"} if numbered else {}
    roles |= {start: "task"} | dict.fromkeys(range(start + 1, last + 1), "subtask")
    return roles | dict(enumerate(("activity", "failure", "plan"), last + 1))


def _titles(table: Table, naming: Mapping[int, Match]) -> list[int]:
    """The columns of tasks, from the outermost level in."""
    words = [at for at in naming if table.specimen(at) and not _holds_steps(table, at, naming[at])]
    sure = [at for at in words if naming[at].strength == SURE and not _is_headed_number(table, at)]
    vague = [at for at in words if naming[at].role == "task"]
    empty = [at for at in naming if naming[at].role == "task" and not table.specimen(at)]
    return sorted(sure, key=lambda at: NAMING.index(naming[at].role)) or vague[:1] or empty[:1]


def _numbering(table: Table, naming: Mapping[int, Match], titles: list[int]) -> dict[int, str]:
    numbers = [
        at
        for at in naming
        if at not in titles
        and table.specimen(at)
        and (_holds_steps(table, at, naming[at]) or _is_headed_number(table, at))
    ]
    if len(numbers) == len(titles) == 2:
        numbers.sort(key=lambda at: max(map(len, table.specimen(at))))
        return {numbers[0]: "step", numbers[1]: "substep"}
    if not numbers and (outline := _outline_column(table, naming)) is not None:
        table.report.note(f"By what it holds, {table.column_name(outline)} numbers the steps.")
        return {outline: "step"}
    # Of a running count and an outline's numbers, it is the outline that has points in it.
    numbers.sort(key=lambda at: (all(map(str.isdigit, table.specimen(at))), -naming[at].strength))
    return dict.fromkeys(numbers[:1], "step")


def _outline_column(table: Table, naming: Mapping[int, Match]) -> int | None:
    """One with an unknown heading, whose numbers count like an outline's."""
    for column in range(min(naming, default=0)):
        cells = table.specimen(column)[:9]
        try:
            numbers = list(map(read_step, cells))
        except ValueError:
            continue
        if any(len(number) > 1 for number in numbers) and counts_up(numbers):
            return column
    return None


def _settle_coded(
    table: Table,
    found: Mapping[int, Match],
    roles: dict[int, str],
    role: str,
    read: Callable[[str], str],
) -> None:
    """The column that holds CREAM's words wins over a better heading, or over none."""
    headed = [at for at in found if found[at].role == role and roles.get(at, role) == role]
    others = [
        at for at in range(min(len(table.headings), 100)) if at not in roles and at not in found
    ]
    readable = [at for at in headed if _reads(read, table.specimen(at))]
    if not headed:
        # “None” and “Plan” are written in many a column that is about something else.
        cells = {
            at: [c for c in table.specimen(at) if key(c) not in ("none", "plan")] for at in others
        }
        readable = [at for at in others if _reads(read, cells[at])]
        if len(readable) != 1:
            return
        table.report.note(f"By what it holds, {table.column_name(readable[0])} is the {role}.")
    elif len(readable) > 1:
        first = [_code(read, row.at(readable[0])) for row in table.rows[:300]]
        if any([_code(read, row.at(at)) for row in table.rows[:300]] != first for at in readable):
            return
    if readable:
        for at in headed:
            roles.pop(at, None)
        roles[readable[0]] = role


def _code(read: Callable[[str], str], cell: str) -> str:
    try:
        return read(cell) if 0 < len(cell) < 100 else ""
    except ValueError:
        return ""


def _reads(read: Callable[[str], str], cells: Sequence[str]) -> bool:
    return _mostly(lambda cell: bool(_code(read, cell)), cells[:20])


def _mostly(test: Callable[[str], bool], cells: Sequence[str]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)


def _is_figures(cell: str) -> bool:
    return cell[:1].isdigit() and is_step(cell)


def _is_code(cell: str) -> bool:
    return len(cell) == 1 or is_step(cell)


def _holds_steps(table: Table, column: int, match: Match) -> bool:
    """“Step 1” and “A.1” are numbers under “Step”, but under “Task” only beside a description."""
    # A heading that stands alone in its row says nothing of the column.
    rows = (row for row in table.rows[:300] if sum(map(bool, row.cells)) > 1)
    cells = [cell for row in rows if (cell := row.at(column))] or table.specimen(column)
    described = any(key(heading) in ("description", "name", "title") for heading in table.headings)
    if match.role != "step" and not (described and match.strength == SURE):
        return _mostly(_is_figures, cells)
    return any(map(is_step, cells)) and _mostly(_is_code, cells)


def _is_headed_number(table: Table, column: int) -> bool:
    return bool(re.search(r"\b(?:no|nr|number|id)\b", key(table.heading(column))))


def _indenting(table: Table, column: int) -> list[int]:
    """The columns without a heading after the tasks', in which rows begin that are indented."""
    headed = (at for at in range(column + 1, len(table.headings)) if table.headings[at])
    end = next(headed, _DEEPEST_BY_CELLS)
    starts = {first_filled(row.cells, column) for row in table.rows}
    return sorted(start for start in starts if column < start < end)
