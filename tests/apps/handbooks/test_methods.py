from tests.apps.archives.files import exported, imported
from tests.apps.error_analyses.conftest import findings
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.fault_trees.trees import Trees, near
from tests.apps.handbooks.conftest import published


def started(study, method):
    sheet = Worksheet(study, "typed")
    sheet.id = study.post("study-methods/start/", event=sheet.event, team_method=method)["id"]
    sheet.path = f"quantifications/{sheet.id}/"
    study.post(f"{sheet.path}adopt/", 200)
    return sheet


def change(team, option, /, **values):
    [row] = (each for each in team.all("method-rows/") if each["option"] == option)
    team.patch(f"method-rows/{row['id']}/", **values)


def test_a_study_keeps_its_version_until_it_takes_up_the_next(study, team):
    method = published(team, "multipliers")
    sheet = started(study, method).answer(**{"factor.time": "Just enough"})
    change(team, "Just enough", value=20)
    team.post(f"methods/{method}/publish/", 200)
    assert sheet.result()["mean"] == near(0.1)
    assert "The team has a later version of 1 method" in findings(study)
    take_up = f"study-methods/{study.all('study-methods/')[0]['id']}/take-up/"
    asked = study.client.post(study.url + take_up, headers={"Ask-First": "yes"}).json()
    assert [(x["before"], x["after"]) for x in asked["results"]] == [("1.00E-01", "2.00E-01")]
    study.post(take_up, 200)
    assert sheet.result()["mean"] == near(0.2) and "version 2 of Made up" in study.page("report/")

    change(team, "Just enough", option="Tight")
    team.post(f"methods/{method}/publish/", 200)
    study.post(take_up, 200)
    assert sheet.lacks() == "Time"
    study.undo()
    team.delete(f"methods/{method}/")
    copy = imported(study.client, exported(study))
    assert copy.get(f"failure-events/{copy.all('failure-events/')[0]['id']}/result/")[
        "mean"
    ] == near(0.2)


def test_a_decision_tree_asks_only_what_it_reaches_and_has_improvements(study, team):
    sheet = started(study, published(team, "decision_trees"))
    alarm, busy, _recovery, _factor = (
        x["key"] for x in study.get(f"{sheet.path}questions/")["results"]
    )
    assert "alarm" in sheet.lacks() and "workload" not in sheet.lacks()
    assert "workload" in sheet.answer(**{alarm: "no"}).lacks()
    assert sheet.answer(**{busy: "yes"}).result()["mean"] == 0.02
    best, other = Trees(study).improvements(of="event:HFE-1")["results"]
    assert (best["value"], other["value"]) == (near(0.0005), near(0.004))
    action = study.post(
        "actions/", text="Fit one", change=best["key"], of="event:HFE-1", status="done"
    )
    study.post(f"actions/{action['id']}/make-change/", 200)
    assert sheet.result()["mean"] == 0.0005


def test_a_draft_is_checked_before_any_study_gets_it(study, team):
    method = team.post("methods/", name="Own", shape="multipliers", source="A book")["id"]
    team.post("method-rows/", 400, method=method, part="nominal", value="lots")
    team.post("method-rows/", method=method, part="nominal", name="Any", value=3)
    assert "Row 1" in team.post(f"methods/{method}/publish/", 409)["detail"]
    event = Worksheet(study, "typed").event
    study.post("study-methods/start/", 400, event=event, team_method=method)
    bad = "Part,Name,Value\nNominal,Other,x"
    assert "Row 2" in team.post(f"methods/{method}/upload/", 400, text=bad, replace=True)["file"][0]
    assert len(team.all("method-rows/")) == 1


def test_another_teams_method_is_like_none(api, empty, team):
    method, event = published(team, "conditions"), Worksheet(empty, "typed").event
    assert (
        "has no method"
        in empty.post("study-methods/start/", 400, event=event, team_method=method)["team_method"][
            0
        ]
    )
    other = api.post("/api/v1/teams/", {"name": "Others"}).json()["id"]
    assert (
        api.post(
            f"/api/v1/teams/{other}/method-rows/", {"method": method, "part": "cap"}
        ).status_code
        == 400
    )
    assert api.get(f"/api/v1/teams/{other}/methods/{method}/").status_code == 404
