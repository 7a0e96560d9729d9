"""A column that is left out, and that could change what the others mean, is a question."""

import re
from collections.abc import Sequence

from hra_core.formats.tables.table import Table
from hra_core.formats.tables.units import unit_named
from hra_core.formats.tables.wording import key, wordings
from hra_core.numbers import parse_number

YES_OR_NO = wordings(
    {
        "yes": "yes,y,true,1,1.0,x,ja,oui,sí,ya,wahr,vrai,verdadero,بله",
        "no": "no,n,false,0,0.0,nein,non,tidak,falsch,faux,falso,خیر",
    }
)
_CHOOSING_ROWS = re.compile(
    r"\b(?:exclu|inclu|invalid|valid\b|obsolete|deleted|withdrawn|ignore|outlier|discard|omit"
    r"|superseded|active\b|in scope|use\b|finished)"
)
_SCALING = re.compile(r"\b(?:multiplier|multiply|exponent|scaling|scale factor|per demand)\b")


def is_flag(table: Table, column: int) -> bool:
    """Whether it says yes of some rows, and no or nothing of the others."""
    found = {YES_OR_NO.get(key(cell)) if cell else "no" for cell in _distinct(table, column)}
    return found == {"yes", "no"}


def _distinct(table: Table, column: int) -> set[str]:
    return {row.at(column) for row in table.rows}


def numbers_in(cells: Sequence[str]) -> list[float]:
    """Empty unless all are numbers."""
    try:
        return [parse_number(cell) for cell in cells]
    except ValueError:
        return []


def are_counts(cells: Sequence[str]) -> bool:
    """Whole numbers that do not merely number the rows."""
    found = numbers_in(cells)
    rises = found and all(map(float.__lt__, found, found[1:]))
    is_running = rises and found[-1] - found[0] < 1.5 * len(found) - 1
    return len(set(found)) > 1 and not is_running and all(x >= 0 and x.is_integer() for x in found)


def chooses_rows(table: Table, column: int) -> str:
    heading = key(table.heading(column))
    varies = _CHOOSING_ROWS.search(heading) and len(heading) < 40 and is_flag(table, column)
    return "may say which rows count" if varies else ""


def scales_figures(table: Table, column: int) -> str:
    cells = table.specimen(column)
    if cells and _SCALING.search(key(table.heading(column))):
        return "may scale the figures"
    are_units = all(unit_named(re.sub(r"(?i)^(?:per |1?/)", "", cell)) for cell in cells)
    # One letter alone is more often a shift or a day.
    is_headed = "unit" in key(table.heading(column))
    return "may hold units" if cells and are_units and (is_headed or len(cells[0]) > 1) else ""


def ask_about(table: Table, doubts: dict[int, str]) -> None:
    if said := [f"{table.column_name(at)} {why}" for at, why in list(doubts.items())[:10]]:
        table.report.ask(
            "other-columns",
            table.place(),
            f"What is not read could change the rest: {'; '.join(said)}. Say what such a column "
            "holds, or leave out the rows that do not count.",
            {"leave-out": "It changes nothing: leave it out"},
        )
