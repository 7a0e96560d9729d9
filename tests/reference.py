"""The reference cases in `cases/`: inputs with answers from a separate implementation."""

import json
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"
_METHODS = {"dependence": "fault-tree"}


def load_cases(method):
    return json.loads((CASES / f"{method}.json").read_text(encoding="utf-8"))


def case_named(method, name):
    return next(case for case in load_cases(method) if case["name"] == name)


def every_case():
    return [
        pytest.param(_METHODS.get(path.stem, path.stem), case, id=f"{path.stem}: {case['name']}")
        for path in sorted(CASES.glob("*.json"))
        for case in load_cases(path.stem)
    ]


def assert_holds(result, expected, tolerance, place="result"):
    """Every expected value is in the result, which may hold more."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert key in result, f"{place} lacks {key}"
            assert_holds(result[key], value, tolerance, f"{place}.{key}")
    elif isinstance(expected, list):
        assert len(result) == len(expected), place
        for index, value in enumerate(expected):
            assert_holds(result[index], value, tolerance, f"{place}[{index}]")
    elif isinstance(expected, bool | str) or expected is None:
        assert result == expected, place
    else:
        assert result == pytest.approx(expected, rel=tolerance, abs=0 if expected else 1e-12), place


PHOTOGRAPH = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAA"
    "DUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
"""One pixel, as a PNG in Base64."""
