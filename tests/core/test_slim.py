import numpy as np
import pytest

from hra_core.errors import InputError
from hra_core.registry import calculate


def slim(*tasks, ideal=9):
    rows = [
        {"id": str(index), "ratings": [rating], "known_probability": known}
        for index, (rating, known) in enumerate(tasks)
    ]
    factors = [{"name": "training", "weight": 3, "ideal": ideal}]
    return calculate("slim", {"factors": factors, "tasks": rows})


def test_three_anchors_give_least_squares():
    result = slim((1, 0.1), (5, 0.001), (9, 0.001))
    line = result["calibration"]
    assert [line["slope"], line["intercept"]] == pytest.approx(
        np.polyfit([0, 0.5, 1], [-1, -3, -3], 1)
    )
    assert any("Task 1: the line misses" in warning for warning in result["warnings"])


def test_extrapolation_and_the_cap():
    result = slim((5, 0.1), (7, 0.01), (1, None), (6, None))
    assert [task["extrapolated"] for task in result["tasks"]] == [False, False, True, False]
    assert np.array(result["calibration"]["line"]) == pytest.approx(
        np.array([[0, 1], [0.25, 1], [1, 0.001]])
    )


def test_a_rising_line_is_flagged():
    assert "wrong way" in slim((1, 0.001), (9, 0.1))["warnings"][0]


def test_anchors_with_one_index_are_refused():
    with pytest.raises(InputError, match="same index"):
        slim((3, 0.1), (7, 0.01), ideal=5)


def test_a_line_that_passes_1_between_the_anchors_says_that_it_is_capped():
    # Through logarithms of 0, 0 and −6 at indices 0, ½ and 1, the best line starts at +1.
    result = slim((1, 1), (5, 1), (9, 1e-6))
    assert "Task 0: the line gives more than 1, and is capped at 1." in result["warnings"]
