import math

import numpy as np
import pytest

from hra_core.cream.combinations import Rules
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.hierarchy import TaskInput, assess
from hra_core.cream.shares import level_shares, vote_shares
from hra_core.cream.spread import spread
from hra_core.errors import InputError

BEST = {key: level_shares(key, condition.levels[0].key) for key, condition in CONDITIONS.items()}
WORST = {key: level_shares(key, condition.levels[-1].key) for key, condition in CONDITIONS.items()}
SPLIT = {
    "available_time": vote_shares(
        "available_time", {"adequate": 0.8, "continuously_inadequate": 0.2}
    )
}


def spread_of(ratings, failures, own=None):
    tasks = [TaskInput(None, ratings), *(TaskInput(0, own, failure=key) for key in failures)]
    goal, *steps = assess(tasks, Rules())
    found = spread(goal, zip(failures, steps, strict=True))
    assert found.mean == goal.probability
    return found


def test_one_step_is_as_wide_as_its_bounds_and_so_are_steps_of_one_type():
    for failures in (["E3"], ["E3"] * 5):
        found = spread_of(BEST, failures)
        assert found.p95 / found.p05 == pytest.approx(5e-3 / 5e-5, rel=0.01)
        sigma = math.log(10) / 1.645
        assert found.median == pytest.approx(found.mean * math.exp(-(sigma**2) / 2), rel=0.01)


def test_different_types_partly_cancel():
    found = spread_of(BEST, ["E1", "E2", "E4"])
    assert 2 < found.p95 / found.p05 < 5  # Each alone spans a factor of 9.


def test_a_shared_dispute_does_not_average_out():
    # E5's own bounds span 1.6, and the disputed rating multiplies by 0.5 or by 5.
    shared, separate = spread_of(BEST | SPLIT, ["E5"] * 12), spread_of(BEST, ["E5"] * 12, SPLIT)
    assert shared.p95 / shared.p05 > 10
    assert separate.p95 / separate.p05 < 5


@pytest.mark.parametrize("failures", [["E3"], ["I1", "O2", "P1"] * 4, ["I1", "E5", "none"]])
@pytest.mark.parametrize("ratings", [BEST, BEST | SPLIT, WORST, WORST | SPLIT])
def test_draws_average_to_the_mean(ratings, failures):
    found = spread_of(ratings, failures)
    draws = found.quantile((np.arange(200_000) + 0.5) / 200_000)
    assert draws.mean() == pytest.approx(found.mean, rel=0.02)
    assert draws.max() <= 1


def test_an_unfinished_task_has_none():
    for ratings, failures in ((BEST, ["E1", None]), (SPLIT, ["E1"])):
        with pytest.raises(InputError):
            spread_of(ratings, failures)


def test_tasks_of_one_mean_do_not_get_each_others_spread():
    narrow = spread_of(BEST, ["E1"])
    goal, step = assess(
        [TaskInput(None, BEST), TaskInput(0, failure="E3", own_nominal=3e-3)], Rules()
    )
    wide = spread(goal, [("E3", step)])
    assert wide.mean == narrow.mean
    assert [x.p95 / x.p05 for x in (narrow, wide)] == pytest.approx([9, 100], rel=0.02)
