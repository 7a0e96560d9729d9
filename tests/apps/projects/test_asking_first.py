"""A write from a page that changes which input is in force shows its effects first."""

from base64 import b64encode

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.onboarding.examples import add_example
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.fault_trees.trees import Trees
from tests.apps.scenes import (
    AS_RATED,
    ENOUGH,
    RUSHED,
    TIME,
    TOO_LITTLE,
    UNHURRIED,
    from_a_page,
    moves,
    question,
)
from tests.clients import StudyClient

JOB = "The whole job: at least one step fails"
LEFT_OUT = {"left_out_because": "New to the job"}


def test_nothing_moves_until_the_token_is_sent(scene, empty):
    path = f"experts/{scene.expert('Operator', TOO_LITTLE)}/"
    asked = question(empty, "patch", path, key="one", **LEFT_OUT)
    assert asked["detail"] == "This leaves the answers of “Operator” out of the results."
    assert asked["effects"] == [
        "For “A job” (available time), the analyst's ratings will be in force in place of the "
        "panel's answers."
    ]
    assert asked["results"][0] == {"name": JOB, "before": RUSHED, "after": AS_RATED}
    # The pool was worked out inside the write that was taken back, and must not be remembered.
    assert scene.probability() == pytest.approx(0.15)
    for _again in range(2):
        done = from_a_page(empty, "patch", path, asked["token"], key="one", **LEFT_OUT)
        assert done.status_code == 200
    assert scene.probability() == pytest.approx(0.03)
    assert empty.get(path)["version"] == 2


def test_a_token_stands_only_for_the_effects_that_were_shown(scene, empty):
    path = f"experts/{scene.expert('Operator', TOO_LITTLE)}/"
    token = question(empty, "patch", path, **LEFT_OUT)["token"]
    empty.patch(scene.time, level=ENOUGH)
    again = question(empty, "patch", path, seen=token, **LEFT_OUT)
    assert moves(again)[JOB] == (RUSHED, UNHURRIED)


def test_a_program_that_sends_no_header_is_asked_nothing(scene, empty):
    empty.patch(f"experts/{scene.expert('Operator', TOO_LITTLE)}/", **LEFT_OUT)
    assert scene.probability() == pytest.approx(0.03)


def test_an_ordinary_save_asks_nothing_and_costs_no_more(scene, empty):
    counts = []
    for seen, level in (("", ENOUGH), ("", TOO_LITTLE), ("yes", ENOUGH)):
        with CaptureQueriesContext(connection) as queries:
            assert from_a_page(empty, "patch", scene.time, seen, level=level).status_code == 200
        counts.append(len(queries))
    assert counts[2] == counts[1]


def test_what_moves_nothing_asks_nothing(scene, empty):
    scene.expert("Operator", TOO_LITTLE)
    silent = f"experts/{scene.expert('Fitter')}/"
    for method, path, body in (
        ("patch", silent, LEFT_OUT),
        ("delete", silent, {}),
        ("patch", f"tasks/{scene.goal}/", {"asked": True}),
        ("patch", scene.round(), {"closed": True}),
        ("patch", scene.round(), {"closed": False}),
        ("post", "rounds/", {"scale": "scores"}),
    ):
        assert from_a_page(empty, method, path, **body).status_code < 300, path
        assert scene.probability() == pytest.approx(0.15)


def test_deleting_a_task_with_all_that_it_holds_is_an_ordinary_edit(scene, empty):
    empty.post("counts/", task=scene.step, improved=1, reduced=1)
    deleted = from_a_page(empty, "delete", f"tasks/{scene.step}/")
    assert deleted.status_code == 204
    undo = f"history/{deleted['History-Entry']}/undo/"
    assert from_a_page(empty, "post", undo).status_code == 204


def test_an_experts_weight(scene, empty):
    scene.expert("Operator", TOO_LITTLE)
    asked = question(empty, "patch", f"experts/{scene.expert('Fitter', ENOUGH)}/", weight=2)
    # (0.15 + 0.015) / 2, and then (0.15 + 2 × 0.015) / 3.
    assert moves(asked)[JOB] == ("8.25E-02", "6.00E-02")


def test_undoing_or_restoring_a_switch_is_one_too(scene, empty):
    expert = scene.expert("Operator")
    added = empty.entry
    empty.post("answers/", expert=expert, task=scene.goal, condition=TIME, level=TOO_LITTLE)
    version = empty.patch(f"experts/{expert}/", **LEFT_OUT)["version"]
    undo = question(empty, "post", f"history/{empty.entry}/undo/")
    item = {"model": "experts.expert", "id": expert, "version": version}
    restore = question(empty, "post", f"history/{added}/restore/", **item)
    assert moves(undo)[JOB] == moves(restore)[JOB] == (AS_RATED, RUSHED)


def test_overruling_the_panel_and_giving_that_up(scene, empty):
    scene.expert("Operator", TOO_LITTLE)
    assert moves(question(empty, "patch", scene.time, overrules=True))[JOB] == (RUSHED, AS_RATED)
    empty.patch(scene.time, overrules=True)
    assert moves(question(empty, "delete", scene.time))[JOB] == (AS_RATED, RUSHED)


def test_counts_in_place_of_ratings(scene, empty):
    asked = question(empty, "post", "counts/", task=scene.goal, improved=0, reduced=0)
    assert "and 6 more), the two counts will be in force in place of" in asked["effects"][0]
    assert moves(asked)[JOB][0] == AS_RATED


def test_a_keyed_answer_asks_only_where_it_displaces_a_rating(scene, empty):
    given = {"task": scene.goal, "condition": TIME, "level": TOO_LITTLE}
    first, second = scene.expert("Operator"), scene.expert("Fitter")
    asked = question(empty, "post", "answers/", expert=first, **given)
    assert moves(asked)[JOB] == (AS_RATED, RUSHED)
    path = f"answers/{empty.post('answers/', expert=first, **given)['id']}/"
    assert moves(question(empty, "patch", path, unknown=True))[JOB] == (RUSHED, AS_RATED)
    assert from_a_page(empty, "patch", path, level=ENOUGH).status_code == 200
    assert from_a_page(empty, "post", "answers/", expert=second, **given).status_code == 201


def test_the_tables_and_weights_of_cream(scene, empty):
    # Butmee's value for a missed action is a tenth of Hollnagel's.
    asked = question(empty, "patch", "cream-settings/", nominal_values="butmee")
    assert moves(asked)[JOB] == (AS_RATED, "3.00E-03")
    empty.patch(scene.time, level=TOO_LITTLE)
    # One condition weighs 9 and the rest 1, so time's exponent is 9/17: 0.03 × 5^(9/17) = 0.0703.
    weights = scene.weigh_conditions([9] * 8 + [1] * 28)
    asked = question(empty, "patch", "cream-settings/", weights_from=weights)
    assert moves(asked)[JOB] == (RUSHED, "7.03E-02")


def test_whose_judgments_give_the_weights(scene, empty):
    path = scene.comparison(labels=["A", "B", "C"], method="eigenvector")
    scene.judge([1, 1, 1])
    (a, b, c), expert = scene.items, scene.expert("Operator")
    pair = {"expert": expert, "value": 2}
    assert from_a_page(empty, "post", "judgments/", first=a, second=b, **pair).status_code == 201
    asked = question(empty, "post", "judgments/", first=b, second=c, **pair)
    assert moves(asked)["Measures: weight of A"] == ("0.333", "0.571")
    empty.post("judgments/", first=b, second=c, **pair)
    asked = question(empty, "patch", path, overruled_because="Misread the scale")
    assert "the analyst's matrix will be in force in place of the panel's" in asked["effects"][0]


def test_pooling_the_weights_names_who_is_passed_over(scene, empty):
    asked = question(empty, "patch", scene.with_a_partial_matrix(), aggregation="priorities")
    assert asked["effects"] == [
        "For “Measures” (Fitter), an expert's judgments will no longer be in force."
    ]
    assert moves(asked)["Measures: weight of A"][1] == "0.571"


@pytest.fixture
def tree(empty):
    trees = Trees(empty)
    sheet = trees.typed_human("H", 0.01)
    trees.events(P=0.5)
    trees.gate("TOP", "and", ["H", "P"])
    return sheet


def test_adopting_or_deleting_a_worksheet_shows_the_event_and_the_tree(empty, tree):
    other = Worksheet(empty, "typed", tree.event, name="Plant data")
    other.answer(form="point", probability=0.2, source="Made up")
    assert moves(question(empty, "post", f"{other.path}adopt/")) == {
        "TOP: probability": ("5.00E-03", "1.00E-01"),
        "HFE-1: mean": ("1.00E-02", "2.00E-01"),
    }
    assert moves(question(empty, "delete", tree.path))["HFE-1: mean"] == ("1.00E-02", "No result")
    assert from_a_page(empty, "delete", other.path).status_code == 204


def test_linking_a_basic_event_to_a_failure_event(empty, tree):
    [node] = [each["id"] for each in empty.all("tree-nodes/") if each["name"] == "P"]
    other = Worksheet(empty, "typed").answer(form="point", probability=0.2, source="Made up")
    asked = question(empty, "patch", f"tree-nodes/{node}/", failure_event=other.event)
    assert "“HFE-2” will be in force in place of the typed value" in asked["effects"][0]
    assert moves(asked) == {"TOP: probability": ("5.00E-03", "1.00E-02")}


def test_an_events_first_task_asks_nothing_and_another_does(scene, empty):
    sheet = Worksheet(empty, "cream")
    assert from_a_page(empty, "patch", sheet.path, task=scene.step).status_code == 200
    other = empty.post("tasks/", title="Wrong object", failure="E3")["id"]
    asked = question(empty, "patch", sheet.path, task=other)
    assert moves(asked) == {"HFE-1: mean": (AS_RATED, "5.00E-04")}


def test_a_total_that_lacks_a_step_is_marked_as_on_its_page(scene, empty):
    empty.post("tasks/", title="Not assessed")
    asked = question(empty, "patch", "cream-settings/", nominal_values="butmee")
    assert moves(asked)[JOB] == ("≥ 3.00E-02", "≥ 3.00E-03")


def test_the_source_of_the_time_available_and_its_times(api, owner):
    study = StudyClient(api, add_example(owner, "cavity-flooding").pk)
    rows = study.all("worksheet-answers/")
    source = next(row for row in rows if row["value"] == "distribution")
    asked = question(study, "patch", f"worksheet-answers/{source['id']}/", value="sample")
    assert moves(asked)["FLOOD-LATE: mean"][1] == "No result"

    path = f"quantifications/{source['quantification']}/times/"
    given = {"stage": "sample", "unit": "minutes"}
    soon, late = ("Time\n" + "\n".join(str(at + 7 * n) for n in range(30)) for at in (60, 200))
    study.post(path, 200, **given, text=soon)
    study.patch(f"worksheet-answers/{source['id']}/", value="sample")
    before, after = moves(question(study, "post", path, **given, text=late))["FLOOD-LATE: mean"]
    assert float(after) < float(before)


def test_a_typed_values_source_is_not_that_of_a_time_available(empty, tree):
    source = next(row for row in tree.rows("worksheet-answers") if row["question"] == "source")
    path = f"worksheet-answers/{source['id']}/"
    assert from_a_page(empty, "patch", path, value="").status_code == 200
    assert tree.lacks() == "Source"


def test_uploading_a_model_over_the_trees(empty):
    trees = Trees(empty)
    trees.events(A=0.1, B=0.2)
    trees.gate("TOP", "and", ["A", "B"])
    model = empty.client.get(f"{empty.url}trees/download/").content.replace(b"0.2", b"0.5")
    files = [{"name": "model.xml", "content": b64encode(model).decode()}]
    asked = question(empty, "post", "trees/upload/", files=files, replace=True)
    assert moves(asked) == {"TOP: probability": ("2.00E-02", "5.00E-02")}


def test_a_long_list_is_cut_and_the_rest_counted(scene, empty):
    for number in range(20):
        empty.post("tasks/", title=f"Step {number}", failure="E5")
    asked = question(empty, "patch", "cream-settings/", nominal_values="butmee")
    assert len(asked["results"]) == 8
    assert asked["effects"] == ["14 more results change, besides those listed."]


def test_the_schema_describes_the_header_and_its_answer(api):
    paths = api.get("/api/v1/schema/?format=json").json()["paths"]
    operation = paths["/api/v1/studies/{study_id}/experts/{id}/"]["patch"]
    assert "Ask-First" in [each["name"] for each in operation["parameters"]]
    assert "428" in operation["responses"]
