import re
from itertools import combinations
from math import exp

import pytest
from django.db import transaction

from hra_core.cream.conditions import CONDITIONS
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.fault_trees.trees import Trees, near
from tests.clients import ExpertClient

RELEASE = "end:Release from the site"
SPAR_H_ACTION = {
    "time": ["inadequate", "barely_adequate", "nominal", "extra", "expansive"],
    "stress": ["extreme", "high", "nominal"],
    "complexity": ["high", "moderate", "nominal"],
    "experience": ["low", "nominal", "high"],
    "procedures": ["none", "incomplete", "poor", "nominal"],
    "ergonomics": ["misleading", "poor", "nominal", "good"],
    "work_processes": ["poor", "nominal", "good"],
}


def raised(levels, now, extent):
    """`levels` run from the worst to the best."""
    return levels[-1 if extent == "best" else min(levels.index(now) + 1, len(levels) - 1)]


class Hands:
    """Makes a change of the tanker study as its users would."""

    def __init__(self, trees):
        self.trees, self.study = trees, trees.study
        self.experts = {
            row["id"]: ExpertClient(self.study, row["id"]) for row in self.study.all("experts/")
        }

    def make(self, key):
        about, name, lever = key.split("/")
        getattr(self, about)(name, *lever.split("."))

    def task(self, number, condition, extent):
        task, levels = self.study.task(number), [*reversed(CONDITIONS[condition].by_key)]
        for row in self.study.all("answers/"):
            if (row["task"], row["condition"]) == (task, condition) and row["level"]:
                self.study.patch(
                    f"answers/{row['id']}/", level=raised(levels, row["level"], extent)
                )

    def event(self, name, lever, extent=""):
        if lever.startswith("after:"):
            return self.weaken(lever.removeprefix("after:"), name, extent)
        if name == "HFE-STOP" and lever == "faster":
            path = self.trees.path(8, "time-phases", "mean")
            return self.study.patch(path, mean=8 * 0.8, sd=5 * 0.8)
        if name == "HFE-STOP":
            return pytest.fail("A Weibull cannot be shifted by hand.")
        path = self.trees.path(f"action.{lever}", "worksheet-answers", "question")
        return self.study.patch(
            path, value=raised(SPAR_H_ACTION[lever], self.study.get(path)["value"], extent)
        )

    def weaken(self, before, after, way):
        """Another crew or cue comes with the level that is then proposed."""
        ids = [self.trees.path(each, "failure-events", "identifier") for each in (before, after)]
        first, second = (self.study.get(path)["id"] for path in ids)
        for row in self.study.all("dependences/"):
            if {row["first"], row["second"]} == {first, second}:
                self.study.delete(f"dependences/{row['id']}/")
        if way == "zero":
            self.study.post("dependences/", first=first, second=second, level="zero")
        else:
            self.study.patch(ids[1], **{way: "Another"})

    def group(self, name, _lever):
        for row in self.study.all("scenarios/"):
            self.study.delete(f"scenarios/{row['id']}/")
        self.study.delete(self.trees.path(name, "common-cause-groups"))

    def own(self, name, _lever):
        row = self.study.get(self.trees.path(name, "own-changes"))
        self.study.patch(f"tree-nodes/{row['node']}/", value=row["probability"])

    def results_after(self, keys):
        with transaction.atomic():
            for key in keys:
                self.make(key)
            found = self.trees.ask("dependence", RELEASE)
            transaction.set_rollback(True)
        return found["exact"], found["dependent"]

    def headline_after(self, keys):
        with transaction.atomic():
            for key in keys:
                self.make(key)
            found = self.trees.shown(RELEASE)
            transaction.set_rollback(True)
        return found


def test_each_ranked_change_equals_really_making_it(tanker):
    hands, ranked = Hands(tanker), tanker.improvements()
    dependent = {row["key"]: row["value"] for row in tanker.improvements(dependence=1)["results"]}
    assert ranked["base"] == near(tanker.value(RELEASE))
    assert {row["key"].split("/")[0] for row in ranked["results"]} == {
        "task",
        "event",
        "group",
        "own",
    }
    assert [row["value"] for row in ranked["results"]] == sorted(
        row["value"] for row in ranked["results"]
    )
    for row in ranked["results"]:
        if row["key"] != "event/HFE-STOP/more_time":
            expected = hands.results_after([row["key"]])
            assert (row["value"], dependent[row["key"]]) == near(expected, 1e-7), row["key"]
    for scenario in ranked["scenarios"]:
        assert scenario["value"] == near(hands.results_after(scenario["changes"])[0], 1e-7)
    assert tanker.improvements() == ranked


def test_each_change_with_dependence_equals_really_making_it(tanker):
    hands, ranked = Hands(tanker), tanker.improvements(full_dependence=1)
    assert ranked["base"] == near(tanker.headlines()[0]["value"])
    tried = [row for row in ranked["results"] if row["key"] != "event/HFE-STOP/more_time"]
    assert "event/HFE-STOP/after:HFE-ALARM.zero" in [row["key"] for row in tried[:3]]
    for row in tried:
        assert row["value"] == near(hands.headline_after([row["key"]]), 1e-7), row["key"]
    for scenario in ranked["scenarios"]:
        assert scenario["value"] == near(hands.headline_after(scenario["changes"]), 1e-7)


def test_another_crew_or_cue_equals_really_having_it(trees):
    for name in ("H1", "H2"):
        event = trees.typed_human(name, 0.01).event
        same = {"crew": "A", "place": "Pump house", "cue": "The alarm", "type": "after"}
        times = {"cue_minutes": 60 * int(name[1]), "action_minutes": 1}
        trees.study.patch(f"failure-events/{event}/", **same, **times)
    trees.gate("top", "and", "H1, H2")
    found = trees.improvements(full_dependence=1)
    # SPAR-H: high; moderate with added cues; low with another crew.
    expected = {"zero": 0.01, "crew": (1 + 19 * 0.01) / 20, "cue": (1 + 6 * 0.01) / 7}
    assert found["base"] == near(0.01 * 0.505)
    values = {row["key"].rpartition(".")[2]: row["value"] for row in found["results"]}
    assert values == near({way: 0.01 * second for way, second in expected.items()})
    for way, value in values.items():
        with transaction.atomic():
            Hands(trees).weaken("HFE-1", "HFE-2", way)
            assert trees.shown() == near(value)
            transaction.set_rollback(True)


@pytest.mark.parametrize("dependent", [0, 1])
def test_the_best_set_agrees_with_really_making_every_set(tanker, dependent):
    costs = {"event/HFE-STOP/after:HFE-ALARM.zero": 2} if dependent else {}
    costs |= {
        "task/0/procedures.better": 3,
        "task/0/procedures.best": 5,
        "task/0/training.better": 3,
        "own/A drain that closes by itself/": 4,
        "group/Level switches/": 1,
    }
    study, hands = tanker.study, Hands(tanker)
    for row in study.all("change-costs/"):
        study.delete(f"change-costs/{row['id']}/")
    for key, cost in costs.items():
        study.post("change-costs/", change=key, cost=cost)
    tanker.settings(budget=8)
    sets = [
        keys
        for size in range(4)
        for keys in combinations(costs, size)
        if sum(map(costs.get, keys)) <= 8 and sum("procedures" in key for key in keys) < 2
    ]
    after = hands.headline_after if dependent else lambda keys: hands.results_after(keys)[0]
    value, keys = min((after(keys), keys) for keys in sets)
    best = tanker.improvements(full_dependence=dependent)["best_set"]
    assert (best["value"], {*best["changes"]}, best["proven"]) == (near(value), {*keys}, True)


def test_many_options_are_not_called_proven(tanker):
    for row in tanker.improvements()["results"]:
        if row["cost"] is None:
            tanker.study.post("change-costs/", change=row["key"], cost=4000)
    assert tanker.improvements()["best_set"]["proven"] is False
    assert "Not proven best" in tanker.study.page("improvements/")


def test_a_study_without_trees_ranks_its_task(grinding):
    ranked = Trees(grinding).improvements()
    assert (ranked["of"], ranked["base"]) == ("task:0", near(grinding.result()["probability"]))
    row = next(row for row in ranked["results"] if row["key"] == "task/0/procedures.better")
    grinding.patch(grinding.rating("procedures"), level="acceptable")
    assert row["value"] == near(grinding.result()["probability"])
    percent = round(100 * (1 - row["value"] / ranked["base"]))
    assert (
        row["recommendation"] == f"Better procedures for “Grind a workpiece”: risk down {percent}%"
    )


def test_an_empty_study_says_what_it_lacks(trees):
    found = trees.improvements()
    assert (found["results"], found["base"], found["lacks"]) == (
        [],
        None,
        ["No step has a failure type yet."],
    )
    assert "no result to improve yet" in trees.study.page("improvements/")


def changes_of(trees):
    return {
        row["key"].split("/")[2]: row["value"]
        for row in trees.improvements(of="event:HFE-1")["results"]
    }


def test_more_time_and_a_faster_crew_by_the_closed_form(trees):
    sheet = Worksheet(trees.study, "time-reliability").answer(source="distribution", unit="seconds")
    sheet.change(
        "time-phases", sheet.rows("time-phases")[0], form="constant", value=1, unit="hours"
    )
    sheet.add("time-phases", form="weibull", scale=20, shape=2, unit="minutes", pace="crew")
    sheet.add("time-phases", form="constant", value=30, unit="minutes", pace="process")
    assert changes_of(trees) == near({"more_time": exp(-4), "faster": exp(-((30 / 16) ** 2))}, 1e-7)


@pytest.mark.parametrize(
    ("method", "answers", "expected"),
    [
        (
            "hcr",
            {"unit": "seconds", "median_time": 600, "available_time": 1800, "behaviour": "rule"}
            | {"experience": "expert", "stress": "grave_emergency", "interface": "good"},
            {
                "more_time": {"available_time": 2400},
                "faster": {"median_time": 480},
                "stress.better": {"stress": "potential_emergency"},
                "stress.best": {"stress": "optimal"},
                "interface.better": {"interface": "excellent"},
            },
        ),
        ("heart", {"task_type": "F", "condition.2": 0.4}, {"condition_2": {"condition.2": 0}}),
        ("therp", {"diagnosis_minutes": 15}, {"more_time": {"diagnosis_minutes": 25}}),
    ],
)
def test_a_worksheets_changes_equal_editing_it(trees, method, answers, expected):
    sheet = Worksheet(trees.study, method).answer(**answers)
    found = changes_of(trees)
    assert found.keys() == expected.keys()
    for lever, edits in expected.items():
        assert found[lever] == near(sheet.answer(**answers | edits).result()["mean"]), lever


def test_an_own_value_goes_with_its_level(trees):
    answers = {f"action.{key}": "nominal" for key in (*SPAR_H_ACTION, "fitness")}
    sheet = Worksheet(trees.study, "spar-h").answer(
        parts="action", **answers | {"action.stress": "high"}
    )
    sheet.say("action.stress", own_value=4, reason="Measured.")
    assert sheet.result()["mean"] == near(0.004)
    assert changes_of(trees)["stress.better"] == near(0.001)
    assert sheet.say("action.stress", value="nominal")["own_value"] is None
    assert sheet.result()["mean"] == near(0.001)


def test_a_cost_stays_with_its_task_when_the_numbers_change(tanker):
    study = tanker.study
    study.delete(f"tasks/{study.task('1.1')}/")
    study.post("tasks/", title="Park", parent=study.task("0"), after=study.task("1"))
    costs = {row["key"]: row["cost"] for row in tanker.improvements()["results"]}
    assert costs["task/4/goals.better"] == 15000


def spar_h_action(trees, **levels):
    answers = dict.fromkeys((*SPAR_H_ACTION, "fitness"), "nominal") | levels
    sheet = Worksheet(trees.study, "spar-h")
    return sheet.answer(parts="action", **{f"action.{key}": v for key, v in answers.items()})


def costs_of(trees):
    rows = trees.improvements(of="event:HFE-1")["results"]
    return {row["key"].split("/")[2]: row["cost"] for row in rows if row["cost"]}


def test_a_cost_and_a_scenario_stay_with_the_level_that_they_lead_to(trees):
    sheet, key = spar_h_action(trees, procedures="none"), "event/HFE-1/procedures.better"
    trees.study.post("change-costs/", change=key, cost=500)
    trees.study.post("scenarios/", name="Write one", changes=[key])
    assert costs_of(trees) == {"procedures.better": 500}

    sheet.answer(**{"action.procedures": "incomplete"})
    [scenario] = trees.improvements(of="event:HFE-1")["scenarios"]
    assert (costs_of(trees), scenario["changes"], scenario["reduction"]) == ({}, [], 0)
    assert "Costs that are not in use" in trees.study.page("improvements/")
    trees.study.post("change-costs/", change=key, cost=70)

    sheet.answer(**{"action.procedures": "none"})
    assert costs_of(trees) == {"procedures.better": 500}


def test_a_cost_of_more_time_is_for_so_many_minutes(trees):
    Worksheet(trees.study, "therp").answer(diagnosis_minutes=15)
    trees.study.post("change-costs/", change="event/HFE-1/more_time", cost=500)
    trees.settings(extra_minutes=60)
    assert costs_of(trees) == {}
    trees.settings(extra_minutes=10)
    assert costs_of(trees) == {"more_time": 500}


def test_a_cost_of_breaking_a_dependence_follows_a_renamed_event(tanker):
    tanker.study.post("change-costs/", change="event/HFE-STOP/after:HFE-ALARM.zero", cost=700)
    tanker.study.patch(tanker.path("HFE-ALARM", "failure-events", "identifier"), identifier="BELL")
    costs = {r["key"]: r["cost"] for r in tanker.improvements(full_dependence=1)["results"]}
    assert costs["event/HFE-STOP/after:BELL.zero"] == 700


def test_the_sizes_of_a_change_stand_together_and_few_lead(tanker):
    leading, _, others = tanker.study.page("improvements/").partition("other changes")
    assert leading.index("The best training") < leading.index("Better training")
    assert leading.count("risk down") <= 8 < others.count("risk down")
    assert "for 22,000 EUR" in others
    tanker.settings(currency="£")
    assert "£22,000" in tanker.study.page("report/")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([], "at least one"),
        (["task/9/goals.better"], "not a change of this study"),
        (["task/0/procedures.better", "task/0/procedures.best"], "the same thing"),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused(tanker, changes, words):
    assert words in tanker.study.post("scenarios/", 400, name="A", changes=changes)["changes"][0]


def test_a_change_that_cannot_be_tried_is_named(tanker):
    node = tanker.nodes()["SWITCH-A"]["id"]
    tanker.study.post("own-changes/", name="Better switches", node=node, probability=0.001)
    row = next(row for row in tanker.improvements()["results"] if row["title"] == "Better switches")
    assert row["detail"] == "SWITCH-A, SWITCH-B at 0.001"
    group = tanker.path("Level switches", "common-cause-groups")
    tanker.study.patch(group, model="basic_parameter", factors="0.027 0.003")
    assert "“Better switches” is left out" in tanker.improvements()["warnings"][0]


def test_replacing_a_human_action_ends_its_dependence(trees):
    first, second = trees.typed_human("H1", 0.01), trees.typed_human("H2", 0.01)
    trees.gate("top", "and", "H1, H2")
    trees.study.post("dependences/", first=first.event, second=second.event, level="high")
    trees.study.post(
        "own-changes/", name="A trip", node=trees.nodes()["H2"]["id"], probability=1e-5
    )
    for found in (trees.improvements(dependence=1), trees.improvements(full_dependence=1)):
        assert [found["base"], found["results"][0]["value"]] == near([0.00505, 1e-7])


def test_dependence_decides_which_change_comes_first(trees):
    first, second = trees.typed_human("H1", 0.01), trees.typed_human("H2", 0.01)
    trees.events(pump=0.001)
    trees.gate("both", "and", "H1, H2")
    trees.gate("top", "or", "both, pump")
    for name, node in (("A trip", "H2"), ("A spare pump", "pump")):
        trees.study.post(
            "own-changes/", name=name, node=trees.nodes()[node]["id"], probability=1e-5
        )
    pair = trees.study.post("dependences/", first=first.event, second=second.event, level="zero")
    pages = ("improvements/", "improvements/first/", "report/")

    def first_on(page):
        return re.search("A trip|A spare pump", trees.study.page(page))[0]

    assert [*map(first_on, pages)] == ["A spare pump"] * 3

    trees.study.patch(f"dependences/{pair['id']}/", level="complete")
    assert [*map(first_on, pages)] == ["A trip"] * 3
    # From 0.01 + 0.001 to the pump's 0.001.
    assert "A trip : risk down 91%" in trees.study.page("improvements/first/")


def test_a_change_that_an_exclusive_gate_refuses_spoils_no_other(trees):
    trees.events(a=0.4, b=0.5)
    trees.gate("top", "or", "a, b", exclusive=True)
    for name, probability in (("Worse", 0.9), ("Better", 0.1)):
        trees.study.post(
            "own-changes/", name=name, node=trees.nodes()["a"]["id"], probability=probability
        )
    found = trees.improvements()
    assert [(row["title"], row["value"]) for row in found["results"]] == [("Better", near(0.6))]
    assert "“Worse” is left out" in found["warnings"][0]


def test_an_event_with_an_own_change_outlasts_its_tree(trees):
    trees.events(valve=0.01, pump=0.02)
    trees.gate("top", "or", "valve, pump")
    trees.study.post("own-changes/", name="New", node=trees.nodes()["valve"]["id"], probability=0)
    trees.study.delete(trees.path("top"))
    assert list(trees.nodes()) == ["valve"]
