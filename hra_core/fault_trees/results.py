"""What the solver reports."""

from typing import Literal

from pydantic import Field

from hra_core import __version__
from hra_core.results import Output, Result, Warned


class CutSet(Output):
    events: tuple[str, ...]
    probability: float | None = Field(
        description="The product of its events' probabilities. With `dependence`, its human "
        "failures count at their joint probability."
    )


class CutSets(Output):
    """Counts are null unless the diagram is exact."""

    cut_set_count: int | None = Field(default=None, description="Of all minimal cut sets.")
    cut_sets_by_order: dict[int, int] | None = Field(default=None, description="The same, by size.")
    matching_cut_set_count: int | None = Field(
        default=None, description="Of those that pass the filters by order and event."
    )
    cut_sets: tuple[CutSet, ...] | None = Field(
        default=None,
        description="The likeliest, or the shortest if an event has no probability. If the result "
        "is not exact each is still minimal, but likelier ones may be missing.",
    )


class EventImportance(Output):
    """P1 and P0 are the probability given the event true and false. 0/0 is null."""

    probability: float = Field(description="p, the event's own.")
    birnbaum: float = Field(description="P1 - P0")
    fussell_vesely: float | None = Field(description="(P - P0)/P, which equals criticality")
    diagnosis: float | None = Field(description="p P1/P")
    raw: float | Literal["inf"] | None = Field(description="Risk achievement worth, P1/P")
    rrw: float | Literal["inf"] | None = Field(description="Risk reduction worth, P/P0")


class FaultTreeHistogram(Output):
    edges: tuple[float, ...] = Field(description="One more than there are counts.")
    counts: tuple[int, ...]
    logarithmic: bool = Field(description="Whether the bins are even on a logarithmic axis.")


class FaultTreeUncertainty(Warned):
    samples: int
    seed: int
    mean: float
    standard_deviation: float
    standard_error: float = Field(
        description="Of the mean, as for independent samples. A hypercube usually does better."
    )
    percentiles: dict[str, float] = Field(description="By percentage: 1, 5, 25, 50, 75, 95, 99.")
    histogram: FaultTreeHistogram


class InitiatorResult(Output):
    initiating_frequency: float = Field(description="The initiator's own, per year.")
    probability: float = Field(description="Of the top event, given this initiator.")
    frequency: float = Field(description="Their product.")


class FaultTreeResult(CutSets, Result):
    probability: float | None = Field(
        description="Null if an event has none. If `exact` is false, this is the upper bound."
    )
    exact: bool
    lower: float | None = Field(description="A proven bound; the probability itself if exact.")
    upper: float | None
    probability_without_common_cause: float | None = Field(
        default=None, description="With the members of every group independent. Only if exact."
    )
    probability_without_dependence: float | None = Field(
        default=None, description="With `dependence`: the probability, or its upper bound, without."
    )
    initiating_event: str | None = None
    frequency: float | None = Field(
        default=None, description="`probability` times the initiating event's frequency."
    )
    initiators: dict[str, InitiatorResult] | None = Field(
        default=None,
        description="Of a tree that gives a frequency, which is the sum over these. With several, "
        "`probability` is given that one of them has occurred. Only if exact.",
    )
    stored_figure: float | None = Field(
        default=None, description="What the model's file holds as this result: an approximation."
    )
    switches: dict[str, bool] = Field(
        default={},
        description="Events of probability 0 or 1 that were taken as constants. They are in no "
        "cut set and have no importance.",
    )
    gates: dict[str, float] | None = Field(
        default=None, description="Exact probabilities; above initiators, frequencies."
    )
    importance: dict[str, EventImportance] | None = None
    uncertainty: FaultTreeUncertainty | None = None
    version: str = Field(default=__version__, description="Of the software.")


class EndStateResult(Warned):
    frequency: float | None = Field(
        description="Summed over its sequences. Null if one has none; if not exact, an upper bound."
    )
    exact: bool
    sequences: tuple[str, ...]
    importance: dict[str, EventImportance] | None = None


class FaultTreeSolution(Output):
    tops: dict[str, FaultTreeResult]
    sequences: dict[str, FaultTreeResult]
    end_states: dict[str, EndStateResult] = {}
