import threading
from itertools import combinations
from math import exp, log

from apps.risk import solver_answers
from apps.runs.supervisor import carry_out
from hra_core.risk import questions
from tests.apps.fault_trees.trees import near, store
from tests.clients import ExpertClient
from tests.core.fault_trees.truth_table import gate, tangled_tree


def test_dependence_from_review_to_result(trees):
    first, second = trees.typed_human("H1", 0.001), trees.typed_human("H2", 0.001)
    trees.events(pump=0.01)
    trees.gate("top", "and", "pump, H1, H2")
    found = trees.ask("dependence")
    assert [found["exact"], found["dependent"]] == near([1e-8, 1e-7])
    assert "HFE-1 + HFE-2 : no level" in trees.study.page()

    row = trees.study.post("dependences/", first=second.event, second=first.event, level="high")
    assert trees.ask("dependence")["dependent"] == near(5.005e-6)
    assert "HFE-1 + HFE-2 : no reason" in trees.study.page()
    trees.study.post("dependences/", 409, first=first.event, second=second.event)
    trees.study.patch(f"dependences/{row['id']}/", reason="One crew.")
    assert "not reviewed" not in trees.study.page()
    assert "high, against complete" in trees.study.page()


def test_the_earlier_action_keeps_its_own_probability(trees):
    likely, rare = trees.typed_human("H1", 0.1), trees.typed_human("H2", 0.001)
    trees.gate("top", "and", "H1, H2")
    trees.study.post("dependences/", first=likely.event, second=rare.event, level="complete")
    for cue, expected in ((5, 0.1), (50, 0.001)):
        trees.study.patch(f"failure-events/{likely.event}/", cue_minutes=cue)
        trees.study.patch(f"failure-events/{rare.event}/", cue_minutes=20)
        assert trees.ask("dependence")["dependent"] == near(expected)


def test_a_member_below_the_floor_is_answered(trees):
    trees.typed_human("H1", 1e-6)
    trees.typed_human("H2", 0.001)
    trees.gate("top", "and", "H1, H2")
    [row] = trees.ask("dependence")["combinations"]
    assert row["at_floor"] is True and row["joint"] == near(1e-6)


def test_a_trees_warnings_have_codes(trees):
    trees.study.post("tree-nodes/", name="pump", kind="basic", value="1e-6", measure="rate")
    trees.gate("top", "or", "pump")
    [result] = trees.study.get("trees/")["results"]
    assert [(each["code"], each["values"]) for each in result["coded_warnings"]] == [
        ("default_mission_time", {"hours": 8760})
    ]


def test_two_occasions_of_one_failure_event_share_its_draw(trees):
    sheet = trees.typed_human("H1", 0.001, form="lognormal_mean", error_factor=2)
    trees.link("H2", sheet)
    trees.gate("top", "and", "H1, H2")
    sigma = log(2) / 1.645
    assert trees.ask("uncertainty")["summary"]["mean"] == near(1e-6 * exp(sigma**2), 0.01)
    assert trees.ask("dependence")["pairs"][0]["proposed"] == "complete"


def test_a_split_rating_moves_its_events_together_and_is_ranked(trees):
    study = trees.study
    trees.rate()
    trees.cream_human("H1", "E1")
    trees.cream_human("H2", "O1")
    trees.gate("top", "and", "H1, H2")
    study.patch(f"tasks/{study.task('0')}/", asked=True)
    for role, interface, time_of_day in (
        ("Fitter", "supportive", "day"),
        ("Driver", "inappropriate", "night"),
    ):
        levels = {"interface": interface, "time_of_day": time_of_day}
        ExpertClient(study, study.post("experts/", name=role)["id"]).answer(
            *(
                {"task": study.task("0"), "condition": key, "level": level}
                for key, level in levels.items()
            )
        )
    trees.settings(samples=100_000)
    found, nominal = trees.ask("uncertainty"), 0.003 * 0.001
    assert found["point"] == near(nominal * 2.75**2 * 1.1**2)
    assert found["summary"]["mean"] == near(nominal * (0.25 + 25) / 2 * (1 + 1.44) / 2, 0.03)
    first, second = found["split_ratings"]
    assert (first["condition"], second["condition"]) == ("interface", "time_of_day")
    assert [first["low"], first["high"]] == near([nominal * 1.21 * 0.25, nominal * 1.21 * 25])
    assert first["deviation"] == near((first["high"] - first["low"]) / 2)


def test_the_working_of_a_result_leads_to_the_ratings(tanker):
    assert "Ratings and reasons" in tanker.study.page("trees/working/?of=gate:OVERFILL")


def test_an_initiating_frequency_is_drawn_too(tanker):
    tanker.study.patch(tanker.path("IE1", "initiating-events"), error_factor=10)
    percentiles = tanker.ask("uncertainty", "sequence:S1")["summary"]["percentiles"]
    assert percentiles["95"] / percentiles["50"] == near(10, 0.02)


def test_cut_sets_are_paged_and_filtered(trees):
    events = {f"e{n}": 0.001 * 1.07**n for n in range(40)}
    store(trees, {"top": gate("atleast", *events, min=2)}, events)
    expected = sorted((a * b for a, b in combinations(events.values(), 2)), reverse=True)
    first, second = trees.ask("cut-sets"), trees.ask("cut-sets", offset=500)
    assert [each["value"] for each in first["sets"] + second["sets"]] == near(expected)
    assert (first["count"], first["more"], second["more"]) == (780, True, False)
    assert trees.ask("cut-sets", containing="e3")["matching"] == 39
    assert len(trees.ask("cut-sets", min_probability="1e-4")["sets"]) == sum(
        p >= 1e-4 for p in expected
    )
    page = trees.study.page("trees/results/?of=gate:top&page=16")
    assert " 780 e0 e1 " in page and "Next" not in page
    slip = trees.study.page("trees/results/?of=gate:top&containing=e3,ee39")
    assert "No event is named “ee39”. Did you mean e39?" in slip and "not defined" not in slip
    assert "not a number" in trees.study.page("trees/results/?of=gate:top&max_order=two")


def test_a_hard_tree_takes_a_run_that_goes_out_of_date(trees, monkeypatch):
    events, gates = tangled_tree(3, events=36, gates=60).values()
    sheet = trees.typed_human("H", 0.001)
    store(
        trees,
        {
            f"t.{name}": each | {"inputs": [f"t.{n}" for n in each["inputs"]]}
            for name, each in gates.items()
        },
        {f"t.{name}": p for name, p in events.items()},
    )
    trees.gate("top", "and", "t.top, H")
    expected = trees.value()
    monkeypatch.setattr(questions, "_QUICK_STEPS", 1)
    monkeypatch.setattr(solver_answers, "_kept", {})
    sheet.answer(probability=0.002)
    assert (trees.outcome("gate:top")["needs_run"], trees.outcome("gate:top")["value"]) == (
        True,
        None,
    )
    assert "Start the run" in trees.study.page(f"trees/{trees.nodes()['top']['id']}/")

    run = trees.study.post("trees/run/?of=gate:top", 202, kind="tree-probabilities")
    carry_out(run["id"], threading.Event())
    assert trees.value() == near(2 * expected)

    sheet.answer(probability=0.004)
    trees.change(f"t.{next(iter(events))}", value=0.123)
    found = trees.answer("probabilities")
    assert found["result"] is None
    assert found["changed_since_run"] == [
        "HFE-1, from 2.00E-03 to 4.00E-03",
        f"the events t.{next(iter(events))}",
    ]
    assert "1 run of a tree is out of date" in trees.study.page()


def test_importance_beneath_an_exclusive_gate(trees):
    trees.events(a=0.4, b=0.5)
    trees.gate("top", "or", "a, b", exclusive=True)
    shares = {row["event"]: row["fussell_vesely"] for row in trees.ask("importance")["events"]}
    assert shares == near({"a": 4 / 9, "b": 5 / 9})


def test_the_order_of_a_groups_members_changes_no_dependence(trees):
    _first, second, third = (trees.typed_human(name, 0.01) for name in ("H1", "H2", "H3"))
    trees.gate("top", "and", "H1, H2, H3")
    trees.study.post("dependences/", first=second.event, second=third.event, level="complete")
    group = trees.study.post("common-cause-groups/", members="H1, H2", model="square_root")
    found = trees.ask("dependence")["dependent"]
    trees.study.patch(f"common-cause-groups/{group['id']}/", members="H2, H1")
    assert [found, trees.ask("dependence")["dependent"]] == near([0.001, 0.001], 1e-3)
