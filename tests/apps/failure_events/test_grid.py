import re

import pytest

from apps.onboarding.examples import add_example
from tests.apps.fault_trees.conftest import tanker, trees
from tests.apps.fault_trees.trees import near
from tests.clients import StudyClient

__all__ = ["tanker", "trees"]


def listed(study, query=""):
    table = study.page(f"failure-events/?{query}").partition("Add event")[0]
    return re.findall(r"HFE-([\w-]+)", table)


def named(study):
    return {row["identifier"]: row for row in study.all("failure-events/")}


def test_an_event_has_its_importance_and_its_trees(trees):
    trees.typed_human("H1", 0.1)
    trees.typed_human("H2", 0.01)
    trees.gate("top", "or", "H1")
    page = trees.study.page("failure-events/")
    assert "1.00E-01 no spread 1.00 10.0 top" in page
    assert "1.00E-02 no spread — — Reaches no result" in page
    assert listed(trees.study, "only=unused") == ["2"]
    assert "1 failure event reaches no result HFE-2 : in no tree" in trees.study.page()


def test_an_event_in_two_places_is_true_or_false_in_both(trees):
    sheet = trees.typed_human("H1", 0.1)
    trees.link("H2", sheet)
    trees.events(a=0.5, b=0.5)
    trees.gate("left", "and", "H1, a")
    trees.gate("right", "and", "H2, b")
    trees.gate("top", "or", "left, right")
    found = trees.ask("event-importance")["HFE-1"]
    assert found == near({"fussell_vesely": 1, "raw": 0.75 / (1 - 0.95**2)})


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("by=event", "ALARM HOSE ROOM STOP WATCH"),
        ("by=-hep", "WATCH STOP ALARM ROOM HOSE"),
        ("by=-fv&q=yard+bay", "STOP WATCH"),
        ("q=overfill&by=raw", "WATCH ALARM"),
        ("only=spar-h", "ALARM"),
        ("only=causing&by=nonsense", "ROOM HOSE"),
        ("q=nothing", ""),
    ],
)
def test_it_is_sorted_and_filtered(tanker, query, expected):
    assert listed(tanker.study, query) == expected.split()


def test_events_are_changed_together_or_not_at_all(tanker):
    study = tanker.study

    def ticked():
        return [{"id": e["id"], "version": e["version"]} for e in named(study).values()][:2]

    stale = ticked()
    study.patch(f"failure-events/{stale[1]['id']}/", cue="A shout")
    study.post("failure-events/change/", 409, events=stale, values={"crew": "Night shift"})
    for values in ({}, {"type": "sometime"}, {"identifier": "X"}):
        study.post("failure-events/change/", 400, events=ticked(), values=values)
    before = [row["crew"] for row in named(study).values()]
    study.post("failure-events/change/", 204, events=ticked(), values={"crew": "Night shift"})
    assert [row["crew"] for row in named(study).values()] == ["Night shift"] * 2 + before[2:]
    study.undo()
    assert [row["crew"] for row in named(study).values()] == before


@pytest.mark.parametrize("example", ["tanker", "cavity-flooding"])
def test_a_variant_starts_with_the_results_of_its_original(api, owner, example):
    study = StudyClient(api, add_example(owner, example).pk)

    def means(event):
        sheets = [row for row in study.all("quantifications/") if row["event"] == event["id"]]
        return [
            (s["adopted"], study.get(f"quantifications/{s['id']}/result/")["mean"]) for s in sheets
        ]

    for name, event in named(study).items():
        before, variant = means(event), study.post(f"failure-events/{event['id']}/copy/")
        assert (variant["identifier"], variant["crew"]) == (f"{name}-2", event["crew"])
        assert means(variant) == before
        study.undo()
        assert means(event) == before and f"{name}-2" not in named(study)
    refusal = study.post(f"failure-events/{event['id']}/copy/", 400, identifier=name)
    assert "identifier" in refusal
