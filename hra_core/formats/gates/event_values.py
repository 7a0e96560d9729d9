"""A gate table's values: probabilities, rates, distributions and formulas."""

import math
import re
from statistics import NormalDist
from typing import get_args

from hra_core.fault_trees.definitions import CommonCauseModel, GateType
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction
from hra_core.fault_trees.notation import parse_expression, parse_expressions
from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.decimals import Decimals, Unsettled
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.units import (
    SECONDS_IN,
    as_headed,
    heading_unit,
    in_percent,
    percentile_in,
    unusable_unit,
)
from hra_core.formats.tables.wording import key, looks_like_date, quoted, wordings

_ROLES = ("probability", "frequency", "median", "error_factor", "rate", "time")
_GROUPS, _GATES = get_args(CommonCauseModel), (*get_args(GateType), "sum")
_TRUTHS = wordings(
    {"true": "true,1,1.0,yes,on,wahr,vrai", "false": "false,0,0.0,no,off,falsch,faux"}
)
_FORMULA = re.compile(r'^[^\W\d]|"|(?<!\^)\(|[*/+] *[^\W\d]')
_CONFIDENCE = 0.95
_PERCENTILES = {"median": "50", "error_factor": "95"}
"""What a heading may say of these, since it is how they are read."""
_of = FaultTreeFunction.of


class EventValues:
    def __init__(self, table: Table) -> None:
        self.table, self.at = table, table.columns_by_role()
        cells = table.cells(*(self.at[role] for role in _ROLES))
        self.decimals = Decimals(table, (cell for cell in cells if not re.search("[(;]", cell)))
        self.headings = {role: table.heading(self.at[role]) for role in _ROLES}
        self.percentages = {role for role in _ROLES if in_percent(self.headings[role])}
        for role, heading in self.headings.items():
            is_frequency = role in ("probability", "median") and heading_unit(heading)[1]
            if odd := unusable_unit(heading) or is_frequency:
                cause = f"{quoted(odd)} in this heading would be lost. "
                cause += "Give plain probabilities, or rates under “Rate (per hour)”, or the "
                cause += "frequencies of initiators under “Frequency (per year)”."
                table.refuse(table.header_row, self.at[role], cause)
            elif (said := percentile_in(heading)) and said[1] != _PERCENTILES.get(role):
                cause = f"{quoted(said[0])} in this heading would be lost. "
                cause += "Give means or medians, and error factors for the 95th percentile."
                table.refuse(table.header_row, self.at[role], cause)

    def of(self, row: Row, kind: str) -> Expression | bool | list[Expression] | None:
        cells = {
            role: cell for role in _ROLES if (cell := row.at(self.at[role])) not in ("", "-", "–")
        }
        role = "probability"
        if not cells:
            return None
        if refusal := self._misplaced(kind, cells):
            self.table.refuse(row.number, self.at[refusal[0]], refusal[1])
            return None
        self._note_unread(kind, cells)
        try:
            if kind == "house":
                if (truth := _TRUTHS.get(key(cells.get(role, "")))) is None:
                    raise ValueError("A house event is true or false.")
                return truth == "true"
            if kind in _GROUPS:
                factors = cells.get(role, "")
                return parse_expressions(factors) if factors else None
            values = {}
            for role, cell in cells.items():
                values[role] = self._expression(row, role, cell)
            if "frequency" in values:
                unit = heading_unit(self.headings["frequency"])[1] or self._frequency_unit(row)
                factor = SECONDS_IN["years"] / SECONDS_IN[unit]
                values["probability"] = _scaled(values.pop("frequency"), factor)
            return self._combined(row, values)
        except Unsettled:
            return None
        except ValueError as error:
            self.table.refuse(row.number, self.at[role], str(error))
            return None

    def _misplaced(self, kind: str, cells: dict[str, str]) -> tuple[str, str] | None:
        """A cell that its column would turn into something else, and why."""
        if "frequency" in cells and kind not in ("initiator", "", *_GATES):
            return "frequency", "Only an initiator has a frequency. Set the type to Initiator."
        if kind == "initiator" and (other := {"rate", "median"} & cells.keys()):
            return min(other), "Give an initiator's mean under “Frequency (per year)”."
        if kind == "initiator" and self.at["frequency"] is not None and "probability" in cells:
            return "probability", "An initiator has a frequency, and no probability."
        if kind == "parameter" and "rate" in cells:
            return "rate", "Put a parameter's value under Probability, even if it is a rate."
        is_other = kind in ("parameter", "mission_time", *_GROUPS)
        for role in self.percentages.intersection(cells) if kind != "house" else ():
            if is_other or _is_formula(cells[role]):
                cause = "This column is in percent, which suits only an event's plain number."
                return role, f"{cause} Write the column without percentages."
        return None

    def _note_unread(self, kind: str, cells: dict[str, str]) -> None:
        if kind in ("house", *_GROUPS):
            unread = [role for role in cells if role != "probability"]
        else:
            unread = ["time"] * ("time" in cells and "rate" not in cells)
        for role in unread:
            column = self.table.column_name(self.table.columns(role)[0])
            self.table.report.note(f"Where its row has no use for it, {column} was left out.")

    def _expression(self, row: Row, role: str, cell: str) -> Expression:
        if _is_formula(cell):
            if re.search(r"(?<![\d.])0,\d", cell):
                raise ValueError("In a formula, write decimals with a point.")
            return parse_expression(cell)
        value = self.decimals.read(cell, row.number, self.at[role])
        return as_headed(value, cell, self.headings[role]) if role in self.percentages else value

    def _combined(self, row: Row, values: dict[str, Expression]) -> Expression | None:
        given = [role for role in ("probability", "median", "rate") if role in values]
        if given == ["probability", "median"]:
            given.pop()
            self.table.report.note("Where a mean and a median are given, the mean was taken.")
        if len(given) > 1:
            raise ValueError("Give a probability or a rate, not both. Leave one column out.")
        if not given:
            return None
        value = values[given[0]]
        is_median = given == ["median"] or _is_headed_median(self.headings[given[0]])
        if (factor := values.get("error_factor", 1.0)) != 1:
            if is_median:
                if not (isinstance(factor, float) and 1 < factor < 1e6):
                    raise ValueError("The error factor should be a number of 1 or more.")
                value = _scaled(
                    value, math.exp((math.log(factor) / NormalDist().inv_cdf(_CONFIDENCE)) ** 2 / 2)
                )
                self.table.report.note("Medians were turned into means, by their error factors.")
            value = _of("lognormal", value, factor, _CONFIDENCE)
        elif is_median and "error_factor" not in values:
            raise ValueError("A median needs an error factor.")
        if given != ["rate"]:
            return value
        rate = _scaled(value, 1 / self._hours_in(row, "rate"))
        time = (
            _scaled(values["time"], self._hours_in(row, "time"))
            if "time" in values
            else _of("mission_time")
        )
        return _of("exponential", rate, time)

    def _frequency_unit(self, row: Row) -> str:
        unit = self.table.report.ask(
            "frequency_unit",
            self.table.place(row.number, self.at["frequency"]),
            "This heading has no unit. What are the frequencies per?",
            {unit: f"Per {unit[:-1]}" for unit in ("years", "days", "hours")},
        )
        if not unit:
            raise Unsettled
        return unit

    def _hours_in(self, row: Row, role: str) -> float:
        unit = heading_unit(self.headings[role])[1] or self.table.report.ask(
            "unit",
            self.table.place(row.number, self.at[role]),
            "This heading has no unit. Which holds for rates and times that name none?",
            {unit: f"{unit.capitalize()}, and rates per {unit[:-1]}" for unit in SECONDS_IN},
        )
        if not unit:
            raise Unsettled
        if unit != "hours":
            self.table.report.note(f"Rates or times in {unit} were converted to hours.")
        return SECONDS_IN[unit] / 3600


def _is_headed_median(heading: str) -> bool:
    return "median" in key(heading).split()


def _is_formula(cell: str) -> bool:
    return type(cell) is str and bool(_FORMULA.search(cell)) and not looks_like_date(cell)


def _scaled(value: Expression, factor: float) -> Expression:
    if factor == 1:
        return value
    return value * factor if isinstance(value, float) else _of("mul", value, factor)
