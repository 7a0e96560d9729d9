import re

import pytest

from apps.risk import solver_answers
from hra_core.reports.model import Figure
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.reports.reading import built, download, results, said
from tests.report_files import FORMS, everything_in


def node(study, name, kind="basic", **values):
    return study.post("tree-nodes/", name=name, kind=kind, **values)


@pytest.fixture
def two_people(empty):
    """TOP needs the valve, at 0.1, and two human failures, at 0.002 and 0.001."""
    empty.events = []
    for name, probability in (("FIRST", "0.002"), ("SECOND", "0.001")):
        sheet = Worksheet(empty, "typed").answer(form="point", probability=probability, source="x")
        node(empty, name, failure_event=sheet.event)
        empty.events.append(sheet.event)
    empty.valve = node(empty, "VALVE", value="0.1", label="The valve sticks")["id"]
    node(empty, "TOP", "and", inputs=["FIRST", "SECOND", "VALVE"], label="A spill")
    return empty


def test_unreviewed_dependence_is_a_problem_that_the_summary_owns_up_to(two_people):
    found = results(two_people)
    assert found["gate:TOP"] == pytest.approx(0.002 * 0.001 * 0.1)
    assert found["gate:TOP:with-dependence"] == pytest.approx(0.002 * 0.1)
    text = said(two_people)
    assert "A spill 2.00E-04 1 in 5,000. Provisional Probability, with human dependence." in text
    assert "it uses 1 proposed level of dependence that nobody has confirmed." in text
    for page in (text, two_people.page()):
        assert "1 pair of human failures meets in a cut set" in page
        assert "Without dependence 2.00E-07" in page
        assert "The job has no steps yet" not in page


def test_a_result_at_the_floor_says_that_the_floor_is_not_verified(two_people):
    first, second = two_people.events
    two_people.post("dependences/", first=first, second=second, level="zero")
    assert results(two_people)["gate:TOP:with-dependence"] == pytest.approx(1e-5 * 0.1)
    text = said(two_people)
    assert "Floor on joint human failure NUREG-1792 unverified" in text
    assert "1 result uses the floor on joint human failure, which is not verified" in text


def test_confirmed_dependence_cut_sets_and_importance(two_people):
    first, second = two_people.events
    two_people.post("dependences/", first=first, second=second, level="high", reason="One crew.")
    expected = pytest.approx(0.002 * 1.001 / 2 * 0.1)
    assert results(two_people)["gate:TOP:with-dependence"] == expected
    text = said(two_people)
    assert "A spill 1.00E-04 1 in 10,000 Probability" in text
    assert "mostly from HFE-2 after HFE-1 (high)." in text
    assert "High One crew." in text
    assert "FIRST (H) SECOND (H) VALVE: The valve sticks 1.00E-04" in text
    assert "VALVE: The valve sticks 1.00E-01 1.00 10.0 Infinite 1.00E-03" in text
    assert "its dependence is not reviewed" not in text


def test_uncertainty_appears_with_a_spread_and_states_its_seed(two_people):
    assert "uncertainty" not in [section.key for section in built(two_people).sections]
    two_people.patch(f"tree-nodes/{two_people.valve}/", value="0.01", error_factor=3)
    two_people.post("tree-settings/", seed=4711)
    assert results(two_people)["gate:TOP:with-dependence:mean"] == pytest.approx(2e-5, rel=0.01)
    text = said(two_people)
    low, high = map(float, re.search(r"5th to 95th percentile (\S+) to (\S+)", text).groups())
    assert high / low == pytest.approx(3**2, rel=0.02)
    assert "Uncertainty, 10,000 samples 4711" in text
    assert "Human failures with no spread HFE-1, HFE-2" in text


def test_a_recommendation_comes_before_the_conclusions(two_people):
    two_people.post("own-changes/", name="A better valve", node=two_people.valve, probability=0.025)
    two_people.post("report-text/", conclusions="Buy it.")
    text = said(two_people)
    assert text.index("risk down 75% 5.00E-05") < text.index("Buy it.")


def test_an_unfinished_or_unsolved_tree_has_no_number(two_people, monkeypatch):
    two_people.patch(f"tree-nodes/{two_people.valve}/", value="")
    assert results(two_people)["gate:TOP"] is None
    text = said(two_people)
    assert "To be settled first: VALVE has no probability" in text
    assert "The shortest cut sets" in text

    two_people.patch(f"tree-nodes/{two_people.valve}/", value="0.0123")
    monkeypatch.setattr(solver_answers, "_kept", {})
    monkeypatch.setattr("hra_core.risk.questions.at_once", lambda given: None)
    assert results(two_people)["gate:TOP"] is None
    text = said(two_people)
    assert "A spill Needs a run" in text
    assert "1 tree result waits for a run" in text


def test_a_wide_tree_is_cut_into_figures_that_draw_every_event(empty):
    for branch in "ABCD":
        for number in range(8):
            node(empty, f"{branch}{number}", value="0.1")
        node(empty, branch, "or", inputs=[f"{branch}{number}" for number in range(8)])
    node(empty, "TOP", "and", inputs=list("ABCD"))
    [tree] = [part for part in built(empty).parts() if part.key == "fault-tree:TOP"]
    figures = [block for block in tree.blocks if isinstance(block, Figure)]
    assert len(figures) > 1
    assert all(figure.size[0] <= 1000 for figure in figures)
    drawn = re.findall(r"<title>([A-D]\d)</title>", "".join(figure.svg for figure in figures))
    assert sorted(drawn) == [f"{branch}{number}" for branch in "ABCD" for number in range(8)]


def test_a_drawing_has_the_alias_in_place_of_a_name(two_people):
    two_people.post("experts/", name="Zzqa Xxvu")
    label = "The valve that Zzqa Xxvu saw <b>\x07 stick"
    two_people.patch(f"tree-nodes/{two_people.valve}/", label=label, name="Zzqa-valve-number-1")
    assert "Xxvu saw &lt;b&gt;" in built(two_people).model_dump_json()
    two_people.post("report-text/", hide_names=True)
    assert "[Expert 1]" in " ".join(getattr(b, "svg", "") for b in built(two_people).blocks())
    contents = [everything_in(download(two_people, form), form) for form in FORMS]
    for content in (built(two_people).model_dump_json(), *contents):
        assert not re.search("Zzqa|Xxvu", content)


def test_the_tankers_summary_leads_with_the_result_that_it_improves(example):
    report = built(example("tanker"))
    assert report.sections[0].blocks[1].figures[0].label == "Release from the site"
    assert [section.key for section in report.sections] == [
        *("summary", "scope", "register", "tasks", "errors", "panel", "conditions", "events"),
        *("trees", "cut-sets", "importance", "dependence", "uncertainty", "improvements"),
        *("actions", "findings", "sources", "software"),
    ]
