import pytest

from hra_core.ahp.by_hand import worked_matrix
from tests.apps.archives.files import exported, imported
from tests.apps.comparisons.test_comparisons import Compared
from tests.apps.reports.reading import results, said

# Saaty's choice of a leader, as Wikipedia's "Analytic hierarchy process – leader example" has it.
CRITERIA = ["Experience", "Education", "Charisma", "Age"]
AMONG_CRITERIA = [4, 3, 7, "1/3", 3, 5]
UNDER = {
    "Experience": ["1/4", 4, 9],
    "Education": [3, "1/5", "1/7"],
    "Charisma": [5, 9, 4],
    "Age": ["1/3", 5, 9],
}
PUBLISHED = {"B": 0.492, "A": 0.358, "C": 0.149}


def judge_all(study, comparison, values):
    ids = [item["id"] for item in study.get(f"comparisons/{comparison}/")["items"]]
    pairs = [(first, second) for at, first in enumerate(ids) for second in ids[at + 1 :]]
    for (first, second), value in zip(pairs, values, strict=True):
        study.post("judgments/", first=first, second=second, value=value)


@pytest.fixture
def leader(empty):
    top = Compared(empty, CRITERIA, method="eigenvector")
    top.under = empty.post(f"{top.path}alternatives/", 200, labels="A\nB\nC")["comparisons"]
    judge_all(empty, top.id, AMONG_CRITERIA)
    for criterion, values in UNDER.items():
        judge_all(empty, top.under[criterion], values)
    return top


def test_the_published_ranking_stands_in_the_api_the_page_the_report_and_a_copy(empty, leader):
    ranked = empty.get(f"{leader.path}ranking/")["priorities"]
    assert list(ranked) == list(PUBLISHED)
    assert ranked == pytest.approx(PUBLISHED, abs=1e-3)
    overall = " ".join(f"{value:.3f}" for value in ranked.values())
    assert f"Overall {overall}" in empty.page(f"weights/{leader.id}/")
    assert f"Overall {overall}" in said(empty)
    key = "comparison:A comparison:priority:B"
    assert results(imported(empty.client, exported(empty)))[key] == ranked["B"]


def test_a_new_criterion_withholds_the_ranking_until_it_is_judged_too(empty, leader):
    empty.post("items/", comparison=leader.id, label="Health")
    empty.post(
        "judgments/",
        first=leader.ids["Age"],
        second=empty.get(leader.path)["items"][-1]["id"],
        value=1,
    )
    found = empty.get(f"{leader.path}ranking/")
    assert found["priorities"] == {}
    assert found["lacks"] == ["The alternatives are not compared by “Health”."]
    added = empty.post(f"{leader.path}alternatives/", 200)
    assert added["lacks"] == ["“By Health” has no weights yet."]
    assert empty.post(f"{leader.path}alternatives/", 200) == added
    judge_all(empty, added["comparisons"]["Health"], [1, 1, 1])
    assert sum(empty.get(f"{leader.path}ranking/")["priorities"].values()) == pytest.approx(1)


def test_an_alternative_that_one_criterion_lacks_is_not_taken_as_zero(empty, leader):
    last = empty.get(f"comparisons/{leader.under['Age']}/")["items"][-1]
    empty.delete(f"items/{last['id']}/")
    found = empty.get(f"{leader.path}ranking/")
    assert found["priorities"] == {}
    assert found["lacks"][0].startswith("Age: Under this criterion, “C” is not weighed.")


def test_what_is_refused(empty, leader):
    below = f"comparisons/{leader.under['Age']}/alternatives/"
    assert "itself one of alternatives" in str(empty.post(below, 400, labels=["x", "y"]))
    other = empty.post(f"{leader.path}alternatives/", 400, labels=["x", "y"])
    assert "other alternatives" in str(other)
    fresh = Compared(empty, ["a", "b"])
    assert "listed twice" in str(empty.post(f"{fresh.path}alternatives/", 400, labels=["x", "X"]))


def test_setting_up_is_undone_as_one_step(empty):
    top = Compared(empty, ["a", "b"])
    empty.post(f"{top.path}alternatives/", 200, labels=["x", "y"])
    empty.undo()
    assert [each["id"] for each in empty.all("comparisons/")] == [top.id]


def test_a_matrix_worked_by_hand():
    worked = worked_matrix([[1, 2, 4], [1 / 2, 1, 4], [1 / 4, 1 / 4, 1]])
    means = [
        (4 / 7 + 8 / 13 + 4 / 9) / 3,
        (2 / 7 + 4 / 13 + 4 / 9) / 3,
        (1 / 7 + 1 / 13 + 1 / 9) / 3,
    ]
    first = means[0] + 2 * means[1] + 4 * means[2]
    assert worked.column_sums == [1.75, 3.25, 9]
    assert worked.normalised[0] == pytest.approx([4 / 7, 8 / 13, 4 / 9])
    assert worked.row_means == pytest.approx(means)
    assert worked.weighted_sums[0] == pytest.approx(first)
    assert worked.consistency_vector[0] == pytest.approx(first / means[0])
