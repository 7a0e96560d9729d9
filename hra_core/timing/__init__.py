"""Time-based HRA, after Jae: the chance that the time required exceeds the time available."""

from collections.abc import Iterator

from hra_core.description import Description
from hra_core.levers import Json, Lever, Sizes, faster, more_time
from hra_core.notices import catalogue
from hra_core.time_units import convert_time
from hra_core.timing.curves import DensityCurve, DensityCurves, density_curves
from hra_core.timing.distributions import DISTRIBUTION_FIELDS, Distribution, TimeDistribution
from hra_core.timing.fitting import TimeFitInput, TimeFitResult, fit_times
from hra_core.timing.formula import check_formula, times_from_formula
from hra_core.timing.jobs import QUICK_INTEGRAL, effort
from hra_core.timing.outcomes import (
    RankCorrelationResult,
    RunOutcomes,
    RunRow,
    listed,
    match_results,
    rank_correlations,
)
from hra_core.timing.reliability import (
    EQUATION,
    TimeReliabilityInput,
    TimeReliabilityResult,
    calculate,
)
from hra_core.timing.resampling import BootstrapInput, BootstrapResult, bootstrap
from hra_core.timing.sampling import Design, LatinHypercubeInput, latin_hypercube
from hra_core.timing.screening import (
    OneAtATimeInput,
    ScreeningInput,
    ScreeningResult,
    one_at_a_time,
    screen,
)
from hra_core.timing.what_if import (
    CrewSpeedInput,
    CrewSpeedResult,
    SweepInput,
    SweepResult,
    TimeChangeInput,
    crew_speed_for,
    probability_after,
    sweep,
)
from hra_core.translatable import gettext_noop as _

_warning = catalogue(
    no_crew_phases="A faster crew is not tried for {event}. Under “What if” in its worksheet, mark "
    "the phases whose pace the crew sets.",
)

__all__ = [
    "DESCRIPTION",
    "DISTRIBUTION_FIELDS",
    "BootstrapInput",
    "BootstrapResult",
    "CrewSpeedInput",
    "CrewSpeedResult",
    "DensityCurve",
    "DensityCurves",
    "Design",
    "Distribution",
    "LatinHypercubeInput",
    "OneAtATimeInput",
    "RankCorrelationResult",
    "RunOutcomes",
    "RunRow",
    "ScreeningInput",
    "ScreeningResult",
    "SweepInput",
    "SweepResult",
    "TimeChangeInput",
    "TimeDistribution",
    "TimeFitInput",
    "TimeFitResult",
    "TimeReliabilityInput",
    "TimeReliabilityResult",
    "bootstrap",
    "calculate",
    "check_formula",
    "convert_time",
    "crew_speed_for",
    "density_curves",
    "fit_times",
    "latin_hypercube",
    "listed",
    "match_results",
    "one_at_a_time",
    "probability_after",
    "rank_correlations",
    "screen",
    "sweep",
    "times_from_formula",
]


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    extra = convert_time(sizes.extra_minutes, "minutes", given["times"]["unit"])
    yield more_time(sizes, {("extra_time",): extra})
    if given["crew_phases"]:
        yield faster(sizes, {("time_factor",): 1 - sizes.faster})


def _untried(event: str, given: Json) -> Iterator[str]:
    if not given["crew_phases"]:
        yield (_warning("no_crew_phases", event=event))


DESCRIPTION = Description(
    key="time-reliability",
    title=_("Time-based HRA"),
    in_full=_("The probability that the time required exceeds the time available"),
    calculation=calculate,
    sources=("Jae, A New Dynamic HRA Method",),
    levers=_levers,
    tables=lambda: [EQUATION],
    untried=_untried,
    is_slow=lambda given: effort(given["times"]) > QUICK_INTEGRAL,
    event_mean=lambda given: probability_after(TimeChangeInput.read(given)),
)
