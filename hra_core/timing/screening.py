"""Screening: move each parameter to its bounds, one at a time, and keep those that matter."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from hra_core.errors import InputError, not_one_of
from hra_core.inputs import Flag, Input
from hra_core.notices import catalogue
from hra_core.results import Line, Output, Result
from hra_core.timing.distributions import Value
from hra_core.timing.outcomes import RunRow, Time, match_results
from hra_core.timing.sampling import MOST_PARAMETERS, Design, ParameterName, check_names
from hra_core.worksheets import Reason

_warning = catalogue(
    base_outside_range="The base value of {parameter} lies outside its range.",
)

_BASE = "base"


class ScreenedParameter(Input):
    name: ParameterName
    base: Value
    low: Value
    high: Value

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.low >= self.high:
            raise InputError.at("high", "This should be above low.")
        return self


class OneAtATimeInput(Input):
    parameters: tuple[ScreenedParameter, ...] = Field(max_length=MOST_PARAMETERS)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_names([parameter.name for parameter in self.parameters])
        return self


def _row_id(parameter: ScreenedParameter, bound: str) -> str:
    return _BASE if getattr(parameter, bound) == parameter.base else f"{parameter.name}-{bound}"


def one_at_a_time(inputs: OneAtATimeInput) -> Design:
    """Rows `base`, `NAME-low` and `NAME-high`. A bound equal to the base needs no run."""
    base = [parameter.base for parameter in inputs.parameters]
    rows = {_BASE: base}
    for index, parameter in enumerate(inputs.parameters):
        for bound in ("low", "high"):
            moved = [*base[:index], getattr(parameter, bound), *base[index + 1 :]]
            rows[_row_id(parameter, bound)] = moved
    return Design(
        names=tuple(parameter.name for parameter in inputs.parameters),
        row_ids=tuple(rows),
        values=np.array(list(rows.values()), dtype=float),
        warnings=tuple(
            _warning("base_outside_range", parameter=parameter.name)
            for parameter in inputs.parameters
            if not parameter.low <= parameter.base <= parameter.high
        ),
    )


class ScreeningOverride(Input):
    keep: Flag
    reason: Reason


class ScreeningInput(OneAtATimeInput):
    rows: tuple[RunRow, ...] = Field(max_length=1000, description="The design's outcomes.")
    threshold: Time = Field(description="Keep what shifts the time by more, in the rows' unit.")
    overrides: dict[str, ScreeningOverride] = Field(
        {}, max_length=MOST_PARAMETERS, description="The analyst's decisions, by parameter."
    )


class ScreeningBar(Output):
    """One bar of the tornado chart. Shifts are from the base time; null where the run failed."""

    name: str
    low_shift: float | None
    high_shift: float | None
    largest_shift: float | None = Field(description="In absolute value.")
    kept_by_rule: bool
    kept: bool
    reason: str


class ScreeningResult(Result):
    base_time: float
    parameters: tuple[ScreeningBar, ...] = Field(description="The largest shift first.")


def screen(inputs: ScreeningInput) -> ScreeningResult:
    design = one_at_a_time(inputs)
    for name in inputs.overrides:
        if name not in design.names:
            raise InputError.at("overrides", not_one_of(name, design.names))
    outcomes = match_results(design, inputs.rows)
    times = dict(zip(outcomes.row_ids, outcomes.times, strict=True))
    complete = {row.id for row in inputs.rows if row.status == "ok"}
    if _BASE not in complete:
        raise InputError.at("rows", "The base run must reach the event: every shift is from it.")

    bars = []
    for parameter in inputs.parameters:
        rows = [_row_id(parameter, bound) for bound in ("low", "high")]
        shifts = [times[row] - times[_BASE] if row in times else None for row in rows]
        largest = max((abs(shift) for shift in shifts if shift is not None), default=None)
        # The margin keeps rounding from lifting a shift that equals the threshold above it.
        if largest is not None and largest > inputs.threshold + 1e-12 * times[_BASE]:
            by_rule, reason = True, "It shifts the time by more than the threshold."
        elif not complete.issuperset(rows):
            by_rule, reason = True, "A run failed or ended early, so it cannot be ruled out."
        else:
            by_rule, reason = False, "It shifts the time by no more than the threshold."
        own = inputs.overrides.get(parameter.name)
        bars.append(
            ScreeningBar(
                name=parameter.name,
                low_shift=shifts[0],
                high_shift=shifts[1],
                largest_shift=largest,
                kept_by_rule=by_rule,
                kept=own.keep if own else by_rule,
                reason=own.reason if own else reason,
            )
        )
    bars.sort(key=lambda bar: -(bar.largest_shift or 0))
    return ScreeningResult(
        base_time=times[_BASE],
        parameters=tuple(bars),
        warnings=(*design.warnings, *outcomes.warnings),
        working=tuple(
            Line(label=bar.name, formula=bar.reason, value="kept" if bar.kept else "left out")
            for bar in bars
        ),
    )
