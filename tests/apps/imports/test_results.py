"""An import shows what it does to the results, and an export of ratings holds the analyst's."""

import pytest

from tests.apps.scenes import AS_RATED, ENOUGH, RUSHED, TIME, TOO_LITTLE, from_a_page, moves
from tests.clients import StudyClient

ANSWER = {
    "kind": "ratings",
    "text": "Expert,Step,Available time\nOperator,0,Continuously inadequate",
}
JOB = "The whole job: at least one step fails"
OWN = "Expert,Step,Available time,Given as,Count of improved,Count of reduced\nThe analyst,0,"


def previewed(study, **order):
    return from_a_page(study, "post", "imports/preview/", **order).json()


def test_the_preview_shows_the_results_and_the_import_asks_no_more(scene, empty):
    shown = previewed(empty, **ANSWER)
    assert moves(shown)[JOB] == (AS_RATED, RUSHED)
    assert "the panel's answers will be in force in place of the analyst's" in shown["displaces"][0]
    assert (empty.all("experts/"), scene.probability()) == ([], pytest.approx(0.03))
    assert from_a_page(empty, "post", "imports/", **ANSWER, plan=shown["plan"]).status_code == 201
    assert scene.probability() == pytest.approx(0.15)


def test_it_asks_if_the_results_were_not_shown_or_have_changed_since(scene, empty):
    assert from_a_page(empty, "post", "imports/", **ANSWER).status_code == 428
    plan = previewed(empty, **ANSWER)["plan"]
    empty.patch(scene.time, level=ENOUGH)
    assert from_a_page(empty, "post", "imports/", **ANSWER, plan=plan).status_code == 428


def test_a_matrix_and_a_table_of_gates_are_previewed_alike(scene, empty, imports):
    path = scene.comparison(labels=["A", "B"], method="eigenvector")
    scene.judge([1])
    place = {"comparison": empty.get(path)["id"], "expert": scene.expert("Operator")}
    shown = previewed(empty, kind="comparisons", text=",A,B\nA,1,3\nB,,1", **place)
    assert moves(shown)["Measures: weight of A"] == ("0.500", "0.750")
    gates = "Name,Type,Inputs,Probability\nTOP,AND,X Y,\nX,Basic,,0.1\nY,Basic,,%s"
    imports(empty).send("gates", gates % 0.2)
    order = {"kind": "gates", "text": gates % 0.5, "mode": "replace"}
    shown = previewed(empty, **order)
    assert moves(shown) == {"TOP: probability": ("2.00E-02", "5.00E-02")}
    assert from_a_page(empty, "post", "imports/", **order, plan=shown["plan"]).status_code == 201


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_round_trip_into_another_study_changes_no_result(api, scene, empty, imports, ending):
    scene.expert("The analyst", TOO_LITTLE)
    empty.patch(scene.time, overrules=True, reason="Timed it. " * 500 + "Twice.")
    empty.post("ratings/", task=scene.step, condition="training", level="inadequate")
    empty.post("ratings/", task=scene.step, condition="goals", reason="To be asked")
    counted = empty.post("tasks/", title="Log it")["id"]
    empty.post("counts/", task=counted, improved=0, reduced=3, reason="From the paper")
    other = StudyClient(api, api.post("/api/v1/studies/", {"name": "A job"}).json()["id"])
    for kind in ("tasks", "ratings"):
        imports(other).send(kind, imports(empty).download("export", kind, ending))

    def held(study, route):
        rows = study.all(route)
        return sorted(str(row | {"id": 0, "version": 0, "task": 0}) for row in rows)

    assert other.result()["probability"] == pytest.approx(0.06)
    for route in ("ratings/", "counts/"):
        assert held(other, route) == held(empty, route)
    assert [expert["name"] for expert in other.all("experts/")] == ["The analyst"]
    imports(empty).assert_export_changes_nothing("ratings")


def test_only_a_file_that_can_hold_the_analysts_ratings_replaces_them(scene, empty, imports):
    imports(empty).send("ratings", ANSWER["text"], mode="replace")
    assert len(empty.all("ratings/")) == 9
    done = imports(empty).send("ratings", f"{OWN}Adequate,Analyst's rating,,", mode="replace")
    assert "The analyst's ratings and counts that are overwritten: 1." in done["effects"]
    [kept] = empty.all("ratings/")
    assert (kept["condition"], kept["level"], kept["reason"]) == (TIME, ENOUGH, "Seen")


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("70,Analyst's rating,,", "The analyst's rating is one of the levels."),
        ("Adequate,Overrules the panel,,", "Say why the panel is overruled"),
        ("Adequate,Hearsay,,", "not “Hearsay”"),
        (",Analyst's rating,2,", "Give both counts"),
        (",Analyst's rating,2,12", "Give both counts"),
        ("Adequate,,2,1", "has counts"),
    ],
)
def test_a_bad_row_of_the_analysts_is_refused(empty, imports, rest, cause):
    assert cause in imports(empty).refusal("ratings", OWN + rest)
