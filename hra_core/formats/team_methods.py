"""A team's method as a table: Part, Name, Option, Value, and a task type's percentiles."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from hra_core.formats.sheets.cells import Row
from hra_core.formats.sheets.writer import Written
from hra_core.formats.tables.decimals import Decimals
from hra_core.formats.tables.export import Export
from hra_core.formats.tables.layout import Layout
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.units import as_headed
from hra_core.formats.tables.wording import key, one_line, unknown, wordings
from hra_core.team_method.definition import (
    CERTAIN,
    LONGEST_WORDS,
    MOST_ROWS,
    PARTS,
    PARTS_OF,
    Shape,
    TeamMethodRow,
)

_PARTS = {key(label): part for part, label in PARTS.items()} | wordings(
    {
        "nominal": "nominal,nominal hep,task type,generic task type,gtt",
        "factor": "psf,pif",
        "condition": "epc,error producing condition",
        "floor": "minimum",
        "cap": "maximum",
    }
)
CERTAIN_WORDS = (CERTAIN, "fails", "certain", "certain failure", "failure is certain", "hep 1")
_FIGURES = ("value", "p05", "p95")
EXAMPLES: dict[Shape, str] = {
    "multipliers": "Part|Name|Option|Value\nNominal value|Any task (made up)||0.01\n"
    "Factor|Time|Too little|fail\nFactor|Time|Just enough|10\nFactor|Time|Ample|1\nFloor|||1E-05",
    "conditions": "Part|Name|Value|5th percentile|95th percentile\n"
    "Nominal value|Routine work (made up)|0.002|0.0005|0.008\nCondition|A noisy place|3||",
    "decision_trees": "Part|Name|Option|Value\nQuestion|Cue missed (made up)|Is there an alarm?|\n"
    "Question|Cue missed (made up)|Is the workload high?|\n"
    "Branch|Cue missed (made up)|yes; -|0.0005\nBranch|Cue missed (made up)|no; no|0.004\n"
    "Branch|Cue missed (made up)|no; yes|0.02\nRecovery|Cue missed (made up)|A second crew|0.5",
}


class TeamMethodLayout(Layout[list[TeamMethodRow]]):
    roles = {
        "part": "Part",
        "name": "Name",
        "option": "Option",
        "value": "Value",
        "p05": "5th percentile",
        "p95": "95th percentile",
    }
    headings = wordings(
        {
            "part": "part,kind,row type",
            "name": "name",
            "option": "option,level,answers,level or answers",
            "value": "value,multiplier,probability,maximum",
            "p05": "5th percentile,p05,5th,lower bound",
            "p95": "95th percentile,p95,95th,upper bound",
        }
    )
    lacking = "The columns Part, Name and Value are needed. Start from the template."

    def __init__(self, shape: Shape) -> None:
        self.shape = shape

    def suffices(self, roles: Collection[str]) -> bool:
        return {"part", "name", "value"} <= set(roles)

    def read(self, tables: Sequence[Table]) -> list[TeamMethodRow]:
        [table] = tables
        if len(table.rows) > MOST_ROWS:
            table.refuse(None, None, f"A method has room for {MOST_ROWS} rows.")
            return []
        at, rows = table.columns_by_role(), list[TeamMethodRow]()
        decimals = Decimals(table, table.cells(*(at[name] for name in _FIGURES)))
        for row in table.rows:
            if found := self._row(table, row, decimals, rows[-1] if rows else None):
                for name, cause in found.problems(self.shape) if table.report.is_clear else ():
                    table.refuse(row.number, at[name], cause)
                rows.append(found)
        return rows

    def _row(
        self, table: Table, row: Row, decimals: Decimals, above: TeamMethodRow | None
    ) -> TeamMethodRow | None:
        """A blank part is the one above, and so is a blank name beside an option."""
        at = table.columns_by_role()
        given: dict[str, Any] = {n: one_line(row.at(at[n])) for n in ("part", "name", "option")}
        for name in (n for n, text in given.items() if len(text) > LONGEST_WORDS):
            table.refuse(row.number, at[name], f"This has more than {LONGEST_WORDS} characters.")
            return None
        part = _PARTS.get(key(given["part"])) if given["part"] else above and above.part
        if not part:
            known = (PARTS[each] for each in PARTS_OF[self.shape])
            table.refuse(row.number, at["part"], unknown(given["part"], "a part", known))
            return None
        if above and given["option"] and not given["name"]:
            given["name"] = above.name
        for name in _FIGURES:
            if name == "value" and key(row.at(at[name])) in CERTAIN_WORDS:
                given[name] = CERTAIN
            elif (cell := row.at(at[name])) and (
                value := decimals.take(cell, row.number, at[name])
            ) is not None:
                given[name] = as_headed(value, cell, table.heading(at[name]))
        return TeamMethodRow.read(given | {"part": part})


def method_table(shape: Shape, rows: Iterable[TeamMethodRow]) -> Export:
    written: list[list[Written]] = [
        [PARTS[row.part], row.name, row.option, row.value, row.p05, row.p95] for row in rows
    ]
    parts = [PARTS[part] for part in PARTS_OF[shape]]
    return Export([[*TeamMethodLayout.roles.values()], *written], (1, 2), {0: parts})
