import pytest

from hra_core.corrections import table_key
from hra_core.published_tables import table_values
from tests.apps.archives.files import exported, imported
from tests.apps.error_analyses.conftest import findings
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.fault_trees.trees import Trees, near

UNVERIFIED = "1 failure event uses tables that are not verified"
GRAPH = "therp/reading_graph"


def note(team, of, status=201, **values):
    table = table_key(table_values()[of].source)
    return team.post(
        "table-notes/", status, table=table, edition="The 1983 edition", page="20-26", **values
    )


@pytest.fixture
def reading(study):
    sheet = Worksheet(study, "therp")
    sheet.add("therp-steps", error="reading_graph")
    return sheet


def test_a_report_says_who_checked_a_table(study, team, reading, owner):
    assert UNVERIFIED in findings(study)
    check = note(team, GRAPH)
    assert UNVERIFIED not in findings(study) and not reading.result()["warnings"]
    said = f"Checked by {owner}, on {check['day']}, from The 1983 edition, page 20-26"
    assert said in study.page("report/")
    note(team, GRAPH, 409)


def test_a_correction_reaches_a_study_only_when_it_is_taken_up(study, team, reading):
    note(team, GRAPH, 400, entry=GRAPH, value=2)
    correction = note(team, GRAPH, entry=GRAPH, value=0.02)
    note(team, GRAPH)
    assert reading.result()["probability"] == 0.01
    assert {UNVERIFIED, "The team has corrected 1 value of a method that this study uses"} <= set(
        findings(study)
    )
    asked = study.client.post(f"{study.url}corrections/take-up/", headers={"Ask-First": "yes"})
    assert asked.status_code == 428 and asked.json()["results"]
    study.post("corrections/take-up/", 204)
    assert reading.result()["probability"] == 0.02 and UNVERIFIED not in findings(study)
    assert "with 0.01 corrected" in study.page("report/") and "Graph (0.02, EF 3)" in reading.page()

    team.delete(f"table-notes/{correction['id']}/")
    copy = imported(study.client, exported(study))
    assert (
        copy.get(f"quantifications/{copy.all('quantifications/')[0]['id']}/result/")["probability"]
        == 0.02
    )
    study.post("corrections/take-up/", 204)
    assert reading.result()["probability"] == 0.01


def test_a_worksheet_offers_the_corrected_figures(study, team):
    wanted = {"spar-h/action/stress/high": 3, "heart/condition/2": 9, "hcr/stress/optimal": 0.1}
    for key, value in (wanted | {"idheas-eca/HSI9/action": 7}).items():
        note(team, key, entry=key, value=value)
    study.post("corrections/take-up/", 204)
    for method, value in (("spar-h", 3), ("heart", 9), ("hcr", 0.1), ("idheas-eca", 7)):
        assert f"corrected to {value}" in Worksheet(study, method).page()


def test_creams_corrections_reach_its_results_its_spread_and_its_improvements(study, team):
    trees = Trees(study)
    trees.cream_human("A", "E5")
    trees.rate()
    wanted = {"nominal/E5": 0.01, "p95/E5": 0.4, "procedures/acceptable/execution": 3}
    for key, value in wanted.items():
        note(team, f"cream/{key}", entry=f"cream/{key}", value=value)
    study.post("corrections/take-up/", 204)
    assert study.result()["probability"] == near(0.03)
    spread = study.get(f"quantifications/{study.all('quantifications/')[0]['id']}/result/")[
        "uncertainty"
    ]
    assert spread["p95"] / spread["p05"] == near(0.4 / 0.025, 0.06)
    ranked = {x["key"]: x["value"] for x in trees.improvements(of="event:HFE-1")["results"]}
    assert ranked["task/0/procedures.better"] == near(0.008)
