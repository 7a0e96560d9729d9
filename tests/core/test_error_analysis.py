"""The checks and example chains of the two methods' descriptions."""

from collections import Counter

import pytest

from hra_core.cream import retrospective
from hra_core.cream.failures import FAILURE_TYPES
from hra_core.error_analysis.modes import MODES, counterpart, modes_of
from hra_core.error_analysis.ratings import FACTORS


def test_each_type_offers_its_modes():
    counts = {name: Counter(m.code[0] for m in modes_of(name)) for name in ("sherpa", "hse")}
    assert counts["sherpa"] == {"A": 10, "C": 6, "R": 3, "I": 3, "S": 2}
    assert counts["hse"] == {"A": 11, "C": 5, "R": 4, "I": 4, "S": 2, "P": 2, "V": 1}
    assert len(set(FACTORS)) == 26
    assert {mode.cream for mode in MODES.values()} <= {"", *FAILURE_TYPES}


def test_one_error_has_two_codes():
    assert MODES["SHERPA A8"].label == MODES["HSE A9"].label == "Action omitted"
    assert MODES["SHERPA A6"].label == MODES["HSE A7"].label == "Right action, wrong object"
    assert (counterpart("HSE A9", "sherpa"), counterpart("HSE V1", "sherpa")) == (
        "SHERPA A8",
        "HSE V1",
    )


def test_the_retrospective_table_is_whole():
    table = list(retrospective.consequents().values())
    found = {
        category: [
            len(rows),
            *(
                sum(len(getattr(r, f"{kind}_antecedents")) for r in rows)
                for kind in ("general", "specific")
            ),
        ]
        for category in {each.category for each in table}
        if (rows := [each for each in table if each.category == category])
    }
    assert found == {
        "error_mode": [8, 54, 16],
        "person": [21, 46, 56],
        "technology": [8, 12, 18],
        "organisation": [20, 16, 12],
    }
    assert sum(len(each.specific_consequents) for each in table) == 134
    assert sum(not each.has_antecedents for each in table) == 16


@pytest.mark.parametrize(
    ("path", "antecedent", "link", "words"),
    [
        ("timing", "memory_failure", "direct", "is an indirect antecedent"),
        ("timing", "design_failure", "direct", "does not lead"),
        ("timing", "design_failure", "indirect", "does not lead"),
        ("timing faulty_diagnosis wrong_identification", "faulty_diagnosis", "direct", "a loop"),
        ("timing faulty_diagnosis wrong_identification", "faulty_diagnosis", "off_table", "a loop"),
        ("timing", "Parallel tasks", "specific", "not a specific antecedent"),
    ],
)
def test_a_link_that_the_table_lacks_is_refused(path, antecedent, link, words):
    assert words in retrospective.why_not(path.split(), antecedent, link)


def test_indirect_links():
    assert retrospective.why_not(["timing"], "memory_failure", "indirect") == ""
    expected = ["distraction", "fatigue", "mislabelling", "missing_information"]
    assert retrospective.indirect_antecedents("observation_missed") == expected


def test_reduced_conditions_say_where_to_look():
    expected = {"person": 3, "technology": 2, "organisation": 2}
    assert retrospective.where_to_look(["interface", "available_time"]) == expected
