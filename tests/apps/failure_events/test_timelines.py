import pytest

from hra_core import spar_h
from tests.apps.error_analyses.conftest import bring, findings
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.fault_trees.conftest import trees
from tests.apps.fault_trees.trees import near

__all__ = ["trees"]

AMPLE = {"cue_minutes": 10, "diagnosis_minutes": 12, "action_minutes": 8, "deadline_minutes": 60}
LATE = {"cue_minutes": 20, "action_minutes": 25, "deadline_minutes": 30}
WHY = "it takes 25 minutes, and only 10 are available"
CONTRADICTS = "1 failure event has a worksheet that contradicts its timeline"


def event(study, **values):
    return study.post("failure-events/", identifier="HFE", **values)["id"]


def by_spar_h(study, event_id, time="extra"):
    levels = dict.fromkeys(spar_h.FACTORS, "nominal") | {"time": time}
    answers = {f"action.{name}": level for name, level in levels.items()}
    return Worksheet(study, "spar-h", event_id).answer(parts="action", **answers)


def answers(sheet):
    return {row["question"]: row["value"] for row in sheet.rows("worksheet-answers")}


def test_an_action_that_is_not_feasible_has_1_everywhere_and_says_why(trees):
    study = trees.study
    sheet = by_spar_h(study, event(study, **LATE))
    trees.link("A", sheet)
    trees.events(B="0.5")
    trees.gate("top", "and", ["A", "B"])
    path = f"failure-events/{sheet.event}/"
    for result in (sheet.result(), study.get(f"{path}result/")):
        assert (result["mean"], result["mean_by_method"]) == (1, near(1e-4))
        assert WHY in result["warnings"][0]
    assert trees.shown() == 0.5
    for page in ("", path, f"failure-events/{sheet.path}", "report/"):
        assert WHY in study.page(page), page
    [change] = trees.improvements(full_dependence=1)["results"]
    assert (change["key"], change["value"]) == ("event/HFE/feasible", near(0.5e-4))

    study.patch(path, feasible_because="A second crew shares the work.")
    assert trees.shown() == near(0.5e-4) and "A second crew" in sheet.result()["warnings"][0]
    assert CONTRADICTS in findings(study)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (LATE, 1),
        ({"lacks_means": "access"}, 1),
        ({"action_minutes": 40, "deadline_minutes": 30}, 1),
        ({"cue_minutes": -20, "action_minutes": 40, "deadline_minutes": 30}, None),
        (LATE | {"deadline_minutes": 45}, None),
        (LATE | {"type": "before"}, None),
    ],
)
def test_it_needs_no_worksheet_for_that(empty, values, expected):
    path = f"failure-events/{event(empty, **values)}/"
    assert empty.get(f"{path}result/")["mean"] == expected
    for page in ("failure-events/", path, "report/", *[f"{path}working/"] * bool(expected)):
        assert ("Not feasible" in empty.page(page)) == bool(expected), page


def test_a_page_asks_before_a_time_makes_it_1(empty):
    sheet = by_spar_h(empty, event(empty, **AMPLE))
    url, body = f"{empty.url}failure-events/{sheet.event}/", {"version": 1, "deadline_minutes": 25}
    asked = empty.client.patch(url, body, headers={"Ask-First": "yes"})
    assert asked.status_code == 428 and "not feasible" in asked.json()["detail"]


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("spar-h", {"diagnosis.time": "expansive", "action.time": "nominal"}),
        ("hcr", {"unit": "minutes", "available_time": "42", "median_time": "12"}),
        ("hcr-ore", {"median_time": "12"}),
        ("therp", {"diagnosis_minutes": "42"}),
    ],
)
def test_a_worksheet_starts_from_the_timeline(empty, method, expected):
    made = event(empty, **AMPLE)
    assert answers(Worksheet(empty, method, made)) == {}
    assert answers(Worksheet(empty, method, made, from_timeline=True)) == expected


def test_a_contradiction_is_a_finding_until_the_times_are_taken(empty):
    sheet = Worksheet(empty, "therp", event(empty, **AMPLE), from_timeline=True)
    assert CONTRADICTS not in findings(empty)
    empty.patch(f"failure-events/{sheet.event}/", deadline_minutes=38)
    assert CONTRADICTS in findings(empty) and "42 here, and 20 by the timeline" in sheet.page()
    empty.post(f"{sheet.path}take-times/", 200)
    assert CONTRADICTS not in findings(empty) and sheet.result()["probability"] == near(0.01)


def test_a_time_based_worksheet_starts_from_it_and_is_held_to_it(empty):
    sheet = Worksheet(empty, "time-reliability", event(empty, **AMPLE), from_timeline=True)
    assert [row["median"] for row in sheet.rows("time-phases")] == [50, 12, 8]
    for row in sheet.rows("time-phases"):
        sheet.change("time-phases", row, error_factor=1.2)
    assert sheet.answer(source="distribution").result()["mean"] and CONTRADICTS not in findings(
        empty
    )
    empty.patch(f"failure-events/{sheet.event}/", deadline_minutes=35)
    assert CONTRADICTS in findings(empty)


def test_hcr_ore_follows_the_timeline(empty):
    sheet = Worksheet(empty, "hcr-ore").answer(sigma=0.57, median_time=12)
    assert "timeline" in sheet.lacks()
    empty.patch(f"failure-events/{sheet.event}/", **AMPLE)
    assert sheet.result()["mean"] == near(0.013981, 5e-5)
    sheet.answer(spread="times", recorded_times="10.5, 21, 42", median_time="")
    assert sheet.result()["mean"] == near(0.15865525, 1e-7)


def test_events_are_imported_with_their_timelines(empty):
    sheet = by_spar_h(empty, event(empty, crew="Day shift", cue_minutes=20))
    text = "HFE,Tdelay (min),Texe (min),Tsw (min)\nhfe,,25,30\nNEW,5,5,60"
    said = bring(empty, "events", text)["effects"]
    assert "Not feasible by these times, so with an HEP of 1: HFE." in said
    assert sheet.result()["mean"] == 1
    assert [(x["identifier"], x["crew"]) for x in empty.all("failure-events/")] == [
        ("HFE", "Day shift"),
        ("NEW", ""),
    ]
    export = empty.client.get(f"{empty.url}imports/export/?kind=events").content
    assert bring(empty, "events", export, mode="replace")["effects"] == ["Nothing changes."]
    assert "before the cue" in bring(empty, "events", "HFE,Tsw (min)\nHFE,5", 400)["file"][0]
