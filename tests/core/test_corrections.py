import pytest

from hra_core.errors import InputError
from hra_core.published_tables import published_tables, table_values
from hra_core.registry import METHODS
from tests.docs.test_marks import marked_sources

_HCR = {"behaviour": "rule", "median_time": 10, "available_time": 16, "stress": "optimal"}
_STEP = {"id": "1", "entry": "reading_graph"}
_STRESS = {"level": "optimum", "work": "dynamic", "experience": "novice"}
_MODE = {"tasks": [{"modes": [{"function": "action", "attributes": ["HSI9"]}]}]}


def corrected(method, given, key, value):
    return METHODS[method].calculate(
        given | {"corrections": {key: {"value": value, "reason": "Page 3"}}}
    )


@pytest.mark.parametrize(
    ("method", "given", "key", "value", "expected"),
    [
        ("heart", {"task_type": "F"}, "heart/type/F", 0.004, 0.004),
        (
            "heart",
            {"task_type": "F", "conditions": [{"number": 2, "proportion": 1}]},
            "heart/condition/2",
            5,
            0.015,
        ),
        ("spar-h", {"action": {"stress": "high"}}, "spar-h/action/stress/high", 3, 0.003),
        ("spar-h", {"diagnosis": {}}, "spar-h/nominal/diagnosis", 0.02, 0.02),
        ("therp", {"steps": [_STEP]}, "therp/reading_graph", 0.02, 0.02),
        (
            "therp",
            {"steps": [_STEP | {"stress": _STRESS}]},
            "therp/optimum/dynamic/novice",
            4,
            0.04,
        ),
        ("therp", {"diagnosis": {"minutes": 20}}, "therp/diagnosis/20", 0.05, 0.05),
        ("hcr", _HCR, "hcr/rule/eta", 1, 0.36787944),
        ("hcr", _HCR, "hcr/stress/optimal", 2, 1),
        ("idheas-eca", _MODE, "idheas-eca/HSI9/action", 7, 7e-4),
        ("idheas-eca", _MODE, "idheas-eca/lowest/action", 1e-3, 2e-3),
    ],
)
def test_a_correction_is_used_and_cited(method, given, key, value, expected):
    result = corrected(method, given, key, value)
    assert result.probability == pytest.approx(expected)
    assert any(
        x.source and x.source.mark == "team" and "Page 3" in x.source.citation
        for x in result.working
    )


def test_a_corrected_error_factor_widens_the_spread():
    spread = corrected("therp", {"steps": [_STEP]}, "therp/reading_graph/ef", 10).uncertainty
    assert spread.p95 == pytest.approx(0.1, rel=0.02)


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("heart/type/Z", 0.1, "no such value"),
        ("heart/type/F", 2, "to 1"),
        ("heart/type/F", 0.5, "outside its percentiles"),
    ],
)
def test_a_correction_that_cannot_hold(key, value, words):
    with pytest.raises(InputError, match=words):
        corrected("heart", {"task_type": "F"}, key, value)


def test_every_table_is_listed_with_values_that_it_would_take():
    listed = {table.source for table in published_tables().values()}
    assert {x for x in marked_sources() if x.mark in ("unverified", "secondary", "paper")} <= listed
    assert sum(len(table.values) for table in published_tables().values()) == len(table_values())
    assert not [each.key for each in table_values().values() if each.why_not(each.value)]
