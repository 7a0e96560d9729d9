"""The timeline, combined parts, evidence, and a distribution as a model's expression."""

import numpy as np
import pytest
from scipy import stats

from hra_core import hep_update
from hra_core.combination import combine
from hra_core.errors import InputError
from hra_core.fault_trees.functions import FUNCTIONS, check_ranges
from hra_core.fault_trees.written_spreads import expression_for
from hra_core.registry import METHODS
from hra_core.timeline import Timeline
from hra_core.uncertainty import TypedProbability


def timeline(*times):
    return Timeline.read(
        dict(zip(("window", "delay", "diagnosis", "execution"), times, strict=True))
    )


def typed(**given):
    return TypedProbability.read(given).result().uncertainty


def updated(mean, failures, opportunities):
    given = {"prior_mean": mean, "failures": failures, "opportunities": opportunities}
    return hep_update.DESCRIPTION.calculate(given)


@pytest.mark.parametrize(
    ("times", "figures", "levels"),
    [
        ((60, 10, 12, 8), (50, 20, 1.5, 42), ("expansive", "nominal")),
        ((60, 10, 25, 8), (50, 33, 0.515, 42), ("extra", "nominal")),
        ((30, 5, 10, 5), (25, 15, 0.667, 20), ("nominal", "nominal")),
        ((30, 10, 12, 8), (20, 20, 0, 12), ("barely_adequate", "barely_adequate")),
        ((25, 10, 12, 8), (15, 20, -0.25, 7), ("inadequate", "inadequate")),
        ((60, 10, 0, 8), (50, 8, 5.25, 42), (None, "extra")),
        ((0.3, 0, 0.1, 0.2), (0.3, 0.3, 0, 0.1), ("barely_adequate", "barely_adequate")),
    ],
)
def test_a_timeline(times, figures, levels):
    found = timeline(*times)
    ours = found.available, found.required, found.margin, found.for_diagnosis
    assert ours == pytest.approx(figures, abs=5e-4)
    assert (found.diagnosis_level(), found.action_level()) == levels
    assert found.is_feasible == (figures[2] >= 0)


@pytest.mark.parametrize("times", [(60, -1, 5, 5), (60, 10, 0, 0)])
def test_times_that_are_refused(times):
    with pytest.raises(InputError):
        timeline(*times)


def test_two_parts_combine_with_their_spreads():
    points = [typed(type="point", value=value) for value in (0.01, 0.003)]
    assert combine(points).probability == pytest.approx(0.01297)
    assert combine(points, adds=True).probability == pytest.approx(0.013)
    found = combine([typed(type="beta", alpha=2, beta=50), typed(type="beta", alpha=0.5, beta=20)])
    generator = np.random.default_rng(1)
    drawn = 1 - generator.beta(50, 2, 400_000) * generator.beta(20, 0.5, 400_000)
    spread = found.uncertainty
    assert [spread.mean, spread.p05, spread.p95] == pytest.approx(
        [drawn.mean(), *np.quantile(drawn, [0.05, 0.95])], rel=0.02
    )


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ((0.01, 0, 0), (0.5, 49.5, 0.01, 3.992e-5, 0.03825)),
        ((0.01, 1, 103), (1.5, 151.5, 0.009804, 0.001159, 0.02542)),
        ((0.001, 2, 10), (2.5, 507.5, 0.004902)),
    ],
)
def test_updating(given, expected):
    found = updated(*given)
    ours = found.alpha, found.beta, found.probability, found.uncertainty.p05, found.uncertainty.p95
    assert ours[: len(expected)] == pytest.approx(expected, rel=5e-4)
    assert bool(found.warnings) == (given[1] == 2)


def test_the_priors_chance_of_the_data():
    assert updated(0.001, 2, 10).prior_chance == pytest.approx(1.3e-4, rel=0.03)
    for mean, failures, trials in ((0.3, 5, 12), (0.01, 40, 3000), (0.9, 3, 3), (1e-4, 4, 20)):
        expected = stats.betabinom.sf(failures - 1, trials, 0.5, 0.5 * (1 - mean) / mean)
        assert updated(mean, failures, trials).prior_chance == pytest.approx(
            expected, rel=1e-3, abs=1e-11
        )
    assert updated(1e-20, 1, 100).prior_chance == pytest.approx(1e-18, rel=1e-6, abs=0)


@pytest.mark.parametrize("given", [(0, 0, 5), (1, 0, 5), (0.1, 0.5, 5), (0.1, -1, 5)])
def test_evidence_that_is_refused(given):
    with pytest.raises(InputError):
        updated(*given)


def by(method, **given):
    return METHODS[method].calculate(given).uncertainty


@pytest.mark.parametrize(
    "spread",
    [
        typed(type="lognormal", mean=1e-3, error_factor=5),
        typed(type="lognormal", mean=0.3, error_factor=10),
        typed(type="lognormal", median=1e-6, error_factor=300),
        by("spar-h", action={}),
        by("heart", task_type="G"),
        by("heart", task_type="A", conditions=[{"number": 1, "proportion": 0.1}]),
        by("therp", diagnosis={"minutes": 60}, steps=[{"id": "1", "entry": "reading_graph"}]),
    ],
)
def test_an_expression_has_the_mean_and_the_percentiles(spread):
    found = expression_for(spread)
    function, given = FUNCTIONS[found.function], found.arguments
    check_ranges(found.function, list(given))
    assert function.value(*given) == pytest.approx(spread.mean, rel=1e-9)
    ends = function.quantile(np.array([0.05, 0.5, 0.95]), *given)
    assert ends == pytest.approx([spread.p05, spread.median, spread.p95], rel=0.01)
