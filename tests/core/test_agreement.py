import pytest

from hra_core.agreement import fleiss_kappa, krippendorff_alpha
from hra_core.cream.pooling import tally

# Krippendorff, "Computing Krippendorff's Alpha-Reliability" (2011): four observers, twelve units.
OBSERVERS = ("123321412...", "1233224125.3", ".3332342251.", "12332441251.")
UNITS = [[unit.count(value) for value in "12345"] for unit in zip(*OBSERVERS, strict=True)]
# The worked example of Wikipedia's "Fleiss' kappa": ten subjects, fourteen raters.
SUBJECTS = [
    *([0, 0, 0, 0, 14], [0, 2, 6, 4, 2], [0, 0, 3, 5, 6], [0, 3, 9, 2, 0], [2, 2, 8, 1, 1]),
    *([7, 7, 0, 0, 0], [3, 2, 6, 3, 0], [2, 5, 3, 2, 2], [6, 5, 2, 1, 0], [0, 2, 2, 3, 7]),
]


@pytest.mark.parametrize(("ordered", "published"), [(False, 0.743), (True, 0.815)])
def test_krippendorffs_own_example_with_missing_answers(ordered, published):
    assert krippendorff_alpha(UNITS, ordered=ordered) == pytest.approx(published, abs=5e-4)


def test_the_published_example_of_kappa():
    assert fleiss_kappa(SUBJECTS) == pytest.approx(0.210, abs=5e-4)


def test_kappa_is_not_given_where_answers_are_missing():
    assert fleiss_kappa(UNITS) is None


@pytest.mark.parametrize("measure", [fleiss_kappa, krippendorff_alpha])
def test_full_agreement_is_1_and_answers_that_are_all_alike_give_nothing(measure):
    assert measure([[3, 0], [0, 3]]) == 1
    assert [measure(rows) for rows in ([], [[3, 0], [3, 0]], [[1, 0], [0, 1]])] == [None] * 3


def test_a_score_counts_for_its_nearest_level_or_the_worse_of_two():
    # The three levels stand at 90, 50 and 10.
    assert tally("working_conditions", [100, 71, 70, "compatible", 29]) == (2, 2, 1)
