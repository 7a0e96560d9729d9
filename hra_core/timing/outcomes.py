"""The plant code's results: matched to a design's rows, and ranked against its parameters."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, StringConstraints, model_validator
from scipy.special import betainc

from hra_core.errors import InputError, Problem
from hra_core.inputs import Input, Number
from hra_core.notices import catalogue
from hra_core.results import Output, Result
from hra_core.timing.sampling import Design, standard_ranks

_warning = catalogue(
    runs_failed="{count} of {of} runs failed: {runs}. Runs often fail at extreme parameters, so "
    "the rest may give a biased picture.",
    runs_censored="{count} of {of} runs ended before the event: {runs}. Their times are lower "
    "bounds.",
    censored_ranked="Censored runs are ranked at the time when they ended.",
)

Time = Annotated[Number, Field(ge=0, le=1e30)]


class RunRow(Input):
    id: Annotated[str, StringConstraints(strip_whitespace=True, max_length=200)] = Field(
        description="The identifier of a row of the design."
    )
    time: Time | None = Field(None, description="Left out for a failed run.")
    status: Literal["ok", "censored", "failed"] = Field(
        "ok", description="censored: the run ended at this time, before the event."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.time is None and self.status != "failed":
            raise InputError.at("time", f"Row {self.id} has no time. Give one, or mark it failed.")
        return self


class RunOutcomes(Result):
    """The usable runs, in the design's order, and those that failed."""

    row_ids: tuple[str, ...]
    times: tuple[float, ...]
    censored: tuple[bool, ...]
    failed: tuple[str, ...]


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - 20:,} more" if len(names) > 20 else ""
    return ", ".join(name or "(blank)" for name in names[:20]) + more


def match_results(design: Design, rows: Sequence[RunRow]) -> RunOutcomes:
    """Match rows by identifier, in any order. Each row of the design must be there once."""
    counts, known = Counter(row.id for row in rows), set(design.row_ids)
    faults = {
        "Not in this design: {}.": [name for name in counts if name not in known],
        "Given more than once: {}.": [name for name, count in counts.items() if count > 1],
        "Missing: {}. If a run failed, keep its row and mark it failed.": [
            name for name in design.row_ids if name not in counts
        ],
    }
    if any(faults.values()):
        raise InputError(
            Problem("rows", cause.format(listed(names))) for cause, names in faults.items() if names
        )
    by_id = {row.id: row for row in rows}
    usable = [by_id[name] for name in design.row_ids if by_id[name].status != "failed"]
    failed = [name for name in design.row_ids if by_id[name].status == "failed"]
    censored = [row.id for row in usable if row.status == "censored"]
    warnings = []
    if failed:
        warnings.append(
            _warning("runs_failed", count=len(failed), of=len(rows), runs=listed(failed))
        )
    if censored:
        warnings.append(
            _warning("runs_censored", count=len(censored), of=len(rows), runs=listed(censored))
        )
    return RunOutcomes(
        row_ids=tuple(row.id for row in usable),
        times=tuple(row.time for row in usable),
        censored=tuple(row.status == "censored" for row in usable),
        failed=tuple(failed),
        warnings=tuple(warnings),
    )


class RankCorrelation(Output):
    name: str
    correlation: float | None = Field(description="Spearman's. Null if either side never varies.")
    p_value: float | None = Field(description="Two-sided, by the t approximation.")


class RankCorrelationResult(Result):
    parameters: tuple[RankCorrelation, ...] = Field(description="The strongest first.")


def rank_correlations(design: Design, outcomes: RunOutcomes) -> RankCorrelationResult:
    """Which parameters drive the time."""
    position = {name: index for index, name in enumerate(design.row_ids)}
    if unknown := [name for name in outcomes.row_ids if name not in position]:
        raise InputError.at("rows", f"Not in this design: {listed(unknown)}.")
    if (count := len(outcomes.times)) < 3:
        raise InputError.at("rows", f"Rank correlations need 3 runs with a time, not {count}.")
    times = standard_ranks(np.array(outcomes.times))
    values = design.values[[position[name] for name in outcomes.row_ids]]
    found = []
    for name, column in zip(design.names, values.T, strict=True):
        ranks = standard_ranks(column)
        correlation = p_value = None
        if ranks.any() and times.any():
            correlation = float(np.clip(ranks @ times, -1, 1))
            p_value = float(betainc(count / 2 - 1, 0.5, 1 - correlation**2))
        found.append(RankCorrelation(name=name, correlation=correlation, p_value=p_value))
    note = [_warning("censored_ranked")] * any(outcomes.censored)
    return RankCorrelationResult(
        parameters=tuple(sorted(found, key=lambda one: -abs(one.correlation or 0))),
        warnings=(*outcomes.warnings, *note),
    )
