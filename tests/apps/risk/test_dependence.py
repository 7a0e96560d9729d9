"""Dependence in the figure that a study shows."""

import threading

import pytest

from apps.risk import solver_answers
from apps.runs.supervisor import carry_out
from hra_core.risk import questions
from tests.apps.fault_trees.trees import near
from tests.apps.reviews.steps import numbers, submit

MODERATE, HIGH = (1 + 6 * 0.01) / 7, (1 + 0.01) / 2


@pytest.fixture
def events(trees):
    """top = pump and H1 and H2, or valve."""
    found = [trees.typed_human(name, 0.01).event for name in ("H1", "H2")]
    trees.events(pump=0.1, valve=1e-4)
    trees.gate("both", "and", "pump, H1, H2")
    trees.gate("top", "or", "both, valve")
    return found


def top(second):
    return 1 - (1 - 0.1 * 0.01 * second) * (1 - 1e-4)


def judge(trees, events, level):
    return trees.study.post("dependences/", first=events[0], second=events[1], level=level)


def confirm(trees, status, *pairs):
    rows = [dict(zip(("first", "second", "level"), pair, strict=True)) for pair in pairs]
    return trees.study.post("dependences/confirm/", status, pairs=rows)


def test_an_unreviewed_pair_counts_as_proposed_until_it_is_confirmed(trees, events):
    [found] = trees.headlines()
    assert (found["value"], found["provisional"]) == (near(top(1)), True)
    assert "Provisional" in trees.study.page() and "is provisional" in trees.study.page("report/")
    judge(trees, events, "moderate")
    [found] = trees.headlines()
    assert (found["value"], found["provisional"]) == (near(top(MODERATE)), False)
    assert found["without_dependence"] == near(top(0.01)) == trees.value()
    assert "Provisional" not in trees.study.page() + trees.study.page("report/")


def test_cut_sets_importance_and_gates_have_it_only_when_asked(trees, events):
    judge(trees, events, "high")
    for full, second, first in ((0, 0.01, ["valve"]), (1, HIGH, ["H1", "H2", "pump"])):
        sets = trees.ask("cut-sets", full_dependence=full)["sets"]
        assert sorted(sets[0]["events"]) == first
        assert sorted(each["value"] for each in sets) == near(sorted([1e-3 * second, 1e-4]))
        rows = {
            row["event"]: row for row in trees.ask("importance", full_dependence=full)["events"]
        }
        assert rows["H2"]["fussell_vesely"] == near(1 - 1e-4 / top(second), 1e-8)
        assert rows["H2"]["raw"] == near(top(1) / top(second))
        assert trees.ask("gates", full_dependence=full)["both"] == near(1e-3 * second)


def test_the_samples_have_it(trees, events):
    judge(trees, events, "high")
    trees.change("pump", error_factor=2)
    [found] = trees.headlines()
    assert found["p05"] < found["value"] < found["p95"]
    assert found["mean"] == near(top(HIGH), 0.01)


def test_the_rule_chooses_what_a_third_failure_depends_on(trees):
    a, b, c = (trees.typed_human(name, 0.01).event for name in ("H1", "H2", "H3"))
    trees.gate("top", "and", "H1, H2, H3")
    confirm(trees, 200, (a, b, "zero"), (b, c, "zero"), (a, c, "high"))
    trees.settings(floor=0)
    assert trees.shown() == near(1e-4 * HIGH)
    trees.settings(dependence_rule="previous")
    assert trees.shown() == near(1e-6)
    trees.settings(floor=1e-5)
    assert trees.shown() == near(1e-5)


def test_levels_are_confirmed_together_or_not_at_all(trees, events):
    a, b, c = *events, trees.typed_human("H3", 0.01).event
    judge(trees, events, "low")
    assert "another level" in confirm(trees, 409, (a, c, "low"), (b, a, "high"))["detail"]
    confirm(trees, 400, (a, c, "low"), (a, 10**6, "low"))
    assert len(trees.study.all("dependences/")) == 1
    confirm(trees, 200, (a, b, "low"), (a, c, "high"), (c, b, "zero"))
    assert [row["level"] for row in trees.study.all("dependences/")] == ["low", "high", "zero"]
    trees.study.undo()
    assert len(trees.study.all("dependences/")) == 1


def test_while_it_waits_for_a_run_the_independent_figure_does_not_stand_in(
    trees, events, monkeypatch
):
    def without_dependence(given, quick=questions.at_once):
        return None if "full_dependence" in given else quick(given)

    monkeypatch.setattr(questions, "at_once", without_dependence)
    monkeypatch.setattr(solver_answers, "_kept", {})
    [found] = trees.headlines()
    assert (found["value"], found["needs_run"]) == (None, True)
    assert "top Needs a run" in trees.study.page()
    run = trees.study.post("trees/run/?of=gate:top", 202, kind="tree-with-dependence")
    carry_out(run["id"], threading.Event())
    assert trees.headlines()[0]["value"] == near(top(1))


def test_compare_follows_the_figure_with_dependence(trees, events):
    pair, revision = judge(trees, events, "moderate"), submit(trees.study)
    recorded = numbers(trees.study, revision)
    assert recorded["top: probability"] == near(top(MODERATE))
    assert recorded["top: probability, without dependence"] == near(top(0.01))
    trees.study.patch(f"dependences/{pair['id']}/", level="high")
    [change] = trees.study.get(f"revisions/{revision}/changes/")["results"]
    assert [change["before"], change["after"]] == near([top(MODERATE), top(HIGH)])
