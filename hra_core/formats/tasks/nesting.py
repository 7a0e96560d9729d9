"""Giving each row of a task list its parent: by its number, its level, or its indentation."""

from collections.abc import Sequence
from dataclasses import dataclass

from hra_core.errors import InputError
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import name_key, quoted, some
from hra_core.formats.tasks.step_numbers import (
    DEEPEST,
    GOAL,
    Number,
    date_serials,
    lost_zeros,
    written,
)

_MOST_IMPLIED = 10_000


@dataclass(slots=True)
class TaskRow:
    title: str
    parent: int | None = None
    """The parent's place in the list, which comes before this row's."""
    activity: str = ""
    failure: str = ""
    plan: str = ""
    own_nominal: float | None = None
    own_nominal_reason: str = ""
    number: Number | None = None
    indent: tuple[int, int] = (0, 0)
    """By cells or levels, and by spaces."""
    line: int = 0
    notes: str = ""
    who: str = ""
    place: str = ""
    equipment: str = ""
    is_heading: bool = False


DETAILS = ("notes", "who", "place", "equipment")


def step_labels(rows: Sequence[TaskRow]) -> list[str]:
    """The numbers that these rows would have in a study of their own."""
    labels: list[str] = []
    counts: dict[int | None, int] = {}
    for row in rows:
        if row.number == GOAL:
            labels.append("0")
            continue
        parent = None if row.parent is None or labels[row.parent] == "0" else row.parent
        counts[parent] = counts.get(parent, 0) + 1
        labels.append(f"{'' if parent is None else labels[parent] + '.'}{counts[parent]}")
    return labels


def nest_by_indent(table: Table, rows: list[TaskRow]) -> None:
    _nest(table, rows, spaces=True)
    by_spaces = [
        (rows[row.parent], row)
        for row in rows
        if row.parent is not None and rows[row.parent].indent[0] == row.indent[0]
    ]
    # A step has a failure and a task has steps, so a space that gives a row both may be a stray.
    doubtful = next((row for above, row in by_spaces if above.failure or above.activity), None)
    answer = table.report.answer("indentation")
    if doubtful:
        answer = table.report.ask(
            "indentation",
            table.place(doubtful.line, table.column("task")),
            f"Spaces put {quoted(doubtful.title)} beneath a row that looks like a step. "
            "Do they show the hierarchy?",
            {"nests": "Yes: an indented row is part of the one above", "ignore": "No: ignore them"},
        )
    if answer == "ignore":
        _nest(table, rows, spaces=False)
    elif by_spaces:
        table.report.note("The hierarchy comes from the indentation.")


def _nest(table: Table, rows: list[TaskRow], spaces: bool) -> None:
    above: list[int] = []
    kept = 2 if spaces else 1
    for place, row in enumerate(rows):
        while above and rows[above[-1]].indent[:kept] >= row.indent[:kept]:
            above.pop()
        row.parent = above[-1] if above else None
        above.append(place)
        if len(above) > DEEPEST:
            raise _too_deep(table, row)


def _too_deep(table: Table, row: TaskRow) -> InputError:
    cause = f"Tasks are nested deeper than the limit of {DEEPEST:,}."
    return InputError.at(table.place(row.line), cause)


def nest_by_parent(table: Table, rows: list[TaskRow]) -> list[TaskRow]:
    """Each row names its parent, by whatever is in the Step column or else by its title."""
    lines = {row.number: row for row in table.rows}
    own, column = table.column("step"), table.column("parent")
    named: dict[str, list[int]] = {}
    for place, row in enumerate(rows):
        for name in {name_key(lines[row.line].at(own)), name_key(row.title)} - {""}:
            named.setdefault(name, []).append(place)
    children: dict[int | None, list[int]] = {}
    for place, row in enumerate(rows):
        cell = lines[row.line].at(column)
        found = named.get(name_key(cell), [])
        if len(found) != 1 and (found or cell not in ("", "0", "-")):
            cause = "names several rows" if found else "is not the step or the task of any row"
            table.refuse(row.line, column, f"{quoted(cell)} {cause}.")
        children.setdefault(found[0] if len(found) == 1 else None, []).append(place)
    nested: list[TaskRow] = []
    pending: list[tuple[int, int | None, int]] = [
        (p, None, 1) for p in children.get(None, [])[::-1]
    ]
    while pending:
        place, parent, depth = pending.pop()
        rows[place].parent = parent
        if depth > DEEPEST:
            raise _too_deep(table, rows[place])
        pending += [(child, len(nested), depth + 1) for child in reversed(children.get(place, []))]
        nested.append(rows[place])
    for line in sorted({row.line for row in rows} - {row.line for row in nested}):
        table.refuse(line, column, "Its parents lead round in a loop.")
    return nested


def nest_by_number(table: Table, rows: list[TaskRow]) -> list[TaskRow]:
    by_number = _by_number(table, rows)
    top = min(map(len, by_number))
    if len({number[: top - 1] for number in by_number}) > 1:
        top = 1 + next(at for at in range(top) if len({n[: at + 1] for n in by_number}) > 1)
    nested: list[TaskRow] = []
    places: dict[Number, int] = {}
    added = []
    for number in (ordered := sorted(by_number)):
        known = len(number) - 1
        while known >= top and number[:known] not in places:
            known -= 1
        for length in range(known + 1, len(number) + 1):
            prefix = number[:length]
            row = by_number.get(prefix) or TaskRow("", number=prefix)
            row.parent = places.get(prefix[:-1] or GOAL)
            places[prefix] = len(nested)
            nested.append(row)
            added += [] if prefix in by_number else [written(prefix)]
        if len(added) > _MOST_IMPLIED:
            cause = f"The numbers imply more untitled tasks than the limit of {_MOST_IMPLIED:,}."
            raise InputError.at(table.place(by_number[number].line), cause)
    if added:
        table.report.note(f"No row was numbered {some(added)}, so untitled tasks hold their steps.")
    if table.report.is_clear and [n for n in by_number if n != GOAL] != ordered[GOAL in places :]:
        table.report.note("The rows were put in the order of their numbers.")
    return nested


def _by_number(table: Table, rows: list[TaskRow]) -> dict[Number, TaskRow]:
    column = table.column("step")
    numbered = [row for row in rows if row.number]
    numbers = [row.number for row in numbered if row.number]
    for place in date_serials(numbers):
        cause = "is probably a date that has lost its format. Type the step number again."
        table.refuse(numbered[place].line, column, f"{written(numbers[place])} {cause}")
    if counted_on := lost_zeros(numbers):
        place, meant = next(iter(counted_on.items()))
        answer = table.report.ask(
            "steps",
            table.place(numbered[place].line, column),
            f"{written(numbers[place])} stands where {written(meant)} would. A spreadsheet turns "
            "1.10 into 1.1 unless the column is formatted as text. Which is it?",
            {"count-on": f"It is {written(meant)}", "as-written": "It is as written"},
        )
        for place, meant in counted_on.items() if answer != "as-written" else ():
            numbered[place].number = meant
    by_number: dict[Number, TaskRow] = {}
    for row in rows:
        if row.number is None:
            table.refuse(row.line, column, "Other rows have a step number, but this has none.")
        elif (first := by_number.setdefault(row.number, row)) is not row:
            hint = " A spreadsheet turns 1.10 into 1.1 unless the column is formatted as text."
            cause = f"{written(row.number)} is also the number of row {first.line}."
            table.refuse(row.line, column, cause + hint * (len(row.number) == 2))
    return by_number
