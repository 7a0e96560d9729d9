"""An id from another study, in a body or a query, is answered just like one that no row has.

The schema says which inputs there are. One that could hold an id must be an `InStudy` field,
which is tried by itself, or be named in one of the tables here.
"""

import re

import pytest

from apps.projects.models import Team
from apps.runs.models import Run
from tests.site.fuzzing.calls import Call
from tests.site.fuzzing.description import described_api, inputs, operations, resolved
from tests.site.fuzzing.sound import route_of, sound_call
from tests.site.fuzzing.stage import taken_back

pytestmark = pytest.mark.django_db

STUDY = "/api/v1/studies/{study_id}/"
MISSING = 987_654_321
NO_IDS = {
    *("version", "page", "page_size", "days", "beneath", "improved", "reduced", "header_row"),
    *("least", "place", "address", "samples", "seed", "item", "failures", "opportunities"),
    *("min_order", "max_order", "offset", "thorough", "dependence", "full_dependence"),
    "columns",  # An import's, by heading.
    *(f"POST {route} answers" for route in ("imports/", "imports/preview/")),
    # Bounds on the caller's own notifications.
    *(f"POST /notifications/read/ {bound}" for bound in ("up_to", "down_to")),
}
TRIED_BELOW = {
    *(
        f"{operation} team"
        for operation in ("GET /studies/", "POST /studies/", "PATCH ", "POST move/")
    ),
    *(f"GET report.{form} run" for form in ("pdf", "docx", "xlsx")),
    "POST dependences/confirm/ pairs",
    "POST failure-events/change/ events",
    "POST sequences/set-end-state/ sequences",
    # These two in tests/apps/handbooks.
    "POST study-methods/start/ team_method",
    *(
        f"{x} method"
        for x in ("POST /teams/{team_id}/method-rows/", "PATCH /teams/{team_id}/method-rows/{id}/")
    ),
    "GET history/ id",
    "POST history/{id}/restore/ id",
    "POST /questionnaire/answers/ round",
    "POST /questionnaire/answers/ answers",
    "POST /questionnaire/finish/ round",
}


def could_hold_an_id(described, shape):
    shape = resolved(described, shape)
    inner = [
        *shape.get("anyOf", ()),
        *shape.get("oneOf", ()),
        *shape.get("properties", {}).values(),
    ]
    inner += [shape["items"]] if "items" in shape else []
    if inner:
        return any(could_hold_an_id(described, each) for each in inner)
    return bool(re.search("integer|object|array", str(shape.get("type", "object"))))


def every_input():
    described = described_api()
    for method, template, definition in operations(described):
        if "/calculate/" not in template:  # It reads no row.
            for (where, name), shape in inputs(described, definition).items():
                if could_hold_an_id(described, shape):
                    yield method, template, where, name, shape.get("x-id-of")


def answer(stage, call, given):
    """All that the caller learns, with the id that they sent left out."""
    with taken_back():
        response = call.send(stage)
    text = response.content.decode(errors="replace")
    return response.status_code, re.sub(rf"\b{given}\b", "ID", text)


def assert_held(stage, call_with, own, foreign, status, missing=MISSING):
    """`own` shows that the request gets as far as looking at the id."""
    refusal = answer(stage, call_with(missing), missing)
    assert refusal[0] == status, f"{call_with(missing)} gets {refusal}"
    assert answer(stage, call_with(own), own) != refusal, call_with(own)
    for each in foreign:
        assert answer(stage, call_with(each), each) == refusal, call_with(each)


def setting(call, where, name, **more):
    return lambda value: call.but(**{where: getattr(call, where) | more | {name: value}})


def test_every_input_that_could_hold_an_id_is_tried():
    loose = {
        f"{method} {route_of(template)} {name}": name
        for method, template, _where, name, model in every_input()
        if not model
    }
    unknown = [key for key, name in loose.items() if not {key, name} & (NO_IDS | TRIED_BELOW)]
    assert not unknown, "Make these InStudy fields, or list them in NO_IDS or TRIED_BELOW."
    assert not (NO_IDS | TRIED_BELOW) - {*loose, *loose.values()}, "These no longer exist."


def test_fields_that_refer_to_a_row(stage, twins):
    fields = [each for each in every_input() if each[-1]]
    assert len(fields) > 100
    for method, template, where, name, model in fields:
        with taken_back():
            call_with = setting(sound_call(stage, method, template), where, name)
            foreign = [twin.ids(model)[0] for twin in twins]
            assert_held(stage, call_with, stage.study.ids(model)[0], foreign, 400)
            assert name in call_with(foreign[0]).send(stage).json()


@pytest.mark.parametrize(
    ("method", "template", "where", "status"),
    [
        ("GET", "/api/v1/studies/", "query", 200),
        ("POST", "/api/v1/studies/", "body", 400),
        ("PATCH", STUDY, "body", 400),
        ("POST", f"{STUDY}move/", "body", 400),
    ],
)
def test_a_team_of_others(stage, twins, method, template, where, status):
    theirs = twins[1].client.post("/api/v1/teams/", {"name": "Theirs"}).json()["id"]
    twins[1].post("move/", 200, team=theirs)
    stage.study.post("move/", 200, team=stage.team.id)
    call_with = setting(sound_call(stage, method, template), where, "team")
    assert Team.objects.filter(pk=theirs).exists()
    assert_held(stage, call_with, stage.team.id, [theirs], status)


@pytest.mark.parametrize(
    ("route", "rows", "name", "listed", "status"),
    [
        ("dependences/confirm/", "pairs", "first", "failure-events", 400),
        ("dependences/confirm/", "pairs", "second", "failure-events", 400),
        ("failure-events/change/", "events", "id", "failure-events", 409),
        ("sequences/set-end-state/", "sequences", "id", "sequences", 409),
    ],
)
def test_ids_among_ticked_rows(stage, twins, route, rows, name, listed, status):
    call = sound_call(stage, "POST", STUDY + route)
    [row] = call.body[rows]

    def call_with(value):
        return call.but(body=call.body | {rows: [row | {name: value}]})

    assert_held(stage, call_with, row[name], [twin.first(listed)["id"] for twin in twins], status)


@pytest.mark.parametrize("form", ["pdf", "docx", "xlsx"])
def test_a_reports_run(stage, twins, form):
    own, *foreign = (
        Run.objects.create(
            study_id=s.id, kind="report-file", subject=f"report.{form} ", input={}
        ).pk
        for s in (stage.study, *twins)
    )
    call_with = setting(sound_call(stage, "GET", f"{STUDY}report.{form}"), "query", "run")
    assert_held(stage, call_with, own, foreign, 404)


@pytest.mark.parametrize("model", ["task_analyses.task", "projects.study"])
def test_an_item_of_the_history(stage, twins, model):
    stage.study.patch("", name="Renamed")
    own, *foreign = (s.id if "study" in model else s.task("1") for s in (stage.study, *twins))
    listing = sound_call(stage, "GET", f"{STUDY}history/")
    assert_held(stage, setting(listing, "query", "id", model=model), own, foreign, 200)
    restoring = sound_call(stage, "POST", f"{STUDY}history/{{id}}/restore/")
    assert_held(stage, setting(restoring, "body", "id", model=model), own, foreign, 409)


def test_a_person_of_the_history(stage, twins):
    call_with = setting(sound_call(stage, "GET", f"{STUDY}history/"), "query", "person")
    assert_held(stage, call_with, stage.users["owner"].pk, [stage.users["outsider"].pk], 200)


@pytest.mark.parametrize("route", ["answers", "finish"])
def test_the_questionnaires_round(stage, twins, route):
    call = sound_call(stage, "POST", f"/api/v1/questionnaire/{route}/")
    own, *foreign = (study.first("rounds")["id"] for study in (stage.study, *twins))
    assert_held(stage, setting(call, "body", "round"), own, foreign, 409)


@pytest.mark.parametrize("name", ["task", "first", "second"])
def test_ids_inside_an_experts_answers(stage, twins, name):
    call = sound_call(stage, "POST", "/api/v1/questionnaire/answers/")
    [given] = (each for each in call.body["answers"] if name in each)
    foreign = [
        twin.first("tasks", asked=True)["id"] if name == "task" else twin.first("items")["id"]
        for twin in twins
    ]

    def call_with(value):
        return call.but(body=call.body | {"answers": [given | {name: value}]})

    assert_held(stage, call_with, given[name], foreign, 200)
    assert name in call_with(foreign[0]).send(stage).json()["refused"][0]["causes"]


@pytest.mark.parametrize("name", ["expert", "round"])
def test_an_expert_cannot_answer_for_another_or_in_another_round(stage, twins, name):
    call = sound_call(stage, "POST", "/api/v1/questionnaire/answers/")
    given = call.body["answers"][0] | {name: twins[0].first(f"{name}s")["id"]}
    before = twins[0].all("answers/")
    [refused] = call.but(body=call.body | {"answers": [given]}).send(stage).json()["refused"]
    assert list(refused["causes"]) == [name]
    assert twins[0].all("answers/") == before


def test_the_questionnaires_comparison(stage, twins):
    call = Call("GET", "/api/v1/questionnaire/consistency/{comparison}/", sender="expert")
    own, *foreign = (study.first("comparisons")["id"] for study in (stage.study, *twins))
    assert_held(stage, setting(call, "path", "comparison"), own, foreign, 404)


@pytest.mark.parametrize(
    ("method", "route", "name", "key", "own", "status"),
    [
        ("GET", "trees/answer/", "of", "gate:{}", "LEAK", 404),
        ("GET", "improvements/", "of", "event:{}", "HFE-STOP", 404),
        ("PATCH", "tree-settings/{id}/", "subject", "gate:{}", "LEAK", 400),
        ("POST", "change-costs/", "change", "event/{}/faster", "HFE-ALARM", 400),
        ("POST", "scenarios/", "changes", ["event/{}/faster"], "HFE-ALARM", 400),
        ("POST", "comments/", "part", "event:{}", "HFE-STOP", 400),
        ("POST", "common-cause-groups/", "members", ["{}"], "SPARE", 400),
        ("POST", "event-tree-headings/", "node", "{}", "SPARE", 400),
        ("POST", "event-trees/{id}/use-node/", "node", "{}", "SPARE", 400),
        ("POST", "tree-nodes/{id}/add-input/", "name", "{}", "SPARE", 400),
        ("POST", "tree-nodes/", "value", "{}", "switch", 400),
        ("POST", "trees/make-failure-events/", "pattern", "{}", "SPARE", 400),
    ],
)
def test_a_name_that_only_another_study_has(stage, twins, method, route, name, key, own, status):
    for twin in twins:
        twin.post("tree-nodes/", name="Theirs", kind="basic", value="0.1")
        twin.post("tree-parameters/", name="Theirs", value="0.1")
        twin.post("failure-events/", identifier="Theirs")
    call = sound_call(stage, method, STUDY + route)
    call_with = setting(call, "query" if method == "GET" else "body", name)

    def naming(text):
        return call_with([key[0].format(text)] if isinstance(key, list) else key.format(text))

    assert_held(stage, naming, own, ["Theirs"], status, missing="Nobodys")
