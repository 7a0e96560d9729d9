"""For every operation, a request that succeeds. The others are variations on it.

A GET, PATCH or DELETE of a row needs no entry here. A POST that takes a body needs one.
"""

from base64 import b64encode

from hra_core.formats.team_methods import EXAMPLES
from hra_core.published_tables import published_tables
from tests.clients import StudyClient
from tests.reference import PHOTOGRAPH
from tests.site.fuzzing.calls import Call
from tests.site.fuzzing.method_inputs import method_inputs

_STUDY = "/api/v1/studies/{study_id}/"
_MODEL = b"""<opsa-mef><define-fault-tree name="New"><define-gate name="NEW-TOP"><or>
<basic-event name="NEW-A"/><basic-event name="NEW-B"/></or></define-gate></define-fault-tree>
<model-data><define-basic-event name="NEW-A"><float value="0.1"/></define-basic-event>
<define-basic-event name="NEW-B"><float value="0.2"/></define-basic-event>
</model-data></opsa-mef>"""
_TABLE = next(iter(published_tables()))
_ROWS_OF = {"cream-results": "tasks", "panel-results": "tasks"}
_OF_THE_ACCOUNT = {"/account/": {"name": "Analyst"}, "/notifications/preferences/": {"due": "list"}}
_TIMED, _SAMPLED, _CODED = "the paper's distribution", "synthetic sample", "made-up formula"


def route_of(template):
    """Like `tasks/{id}/` under a study, or `/teams/` elsewhere."""
    return template.removeprefix(_STUDY).removeprefix("/api/v1")


def rows_at(stage, template):
    """Those that may stand for `{id}`, as the API lists them."""
    listed, found, _rest = template.partition("{id}")
    if not found:
        return []
    for route, rows in _ROWS_OF.items():
        listed = listed.replace(route, rows)
    url = listed.format(study_id=stage.study.id, team_id=stage.team.id)
    return stage.study.client.get(url, {"page_size": 10_000}).json()["results"]


def sound_call(stage, method, template):
    """It may write what the request needs, so call it in a transaction that is taken back."""
    route, study = route_of(template), stage.study
    places = {"study_id": study.id, "team_id": stage.team.id, "form": "html", "name": "grinding"}
    if "{comparison}" in template:
        places["comparison"] = study.first("comparisons")["id"]
    if rows := rows_at(stage, template):
        places["id"] = rows[-1]["id"]
    call = Call(method, template, {n: v for n, v in places.items() if f"{{{n}}}" in template})
    if route.startswith("/questionnaire/"):
        call = call.but(sender="expert")

    if method == "POST" and route.startswith("/calculate/"):
        call = call.but(body=method_inputs(route.split("/")[2])[0])
    elif method == "POST" and route in _BODIES:
        call = call.but(body=_BODIES[route](study))
    elif method == "DELETE" and (listed := route.removesuffix("{id}/")) in _BODIES:
        # A new row, since the example's may all be in use.
        made = sound_call(stage, "POST", template.removesuffix("{id}/")).send(stage)
        assert made.status_code == 201, (listed, made.content)
        call = _at(call, made.json())
    call = _SPECIAL.get(f"{method} {route}".strip(), lambda stage, call: call)(stage, call)

    if route in _OF_THE_ACCOUNT:
        return call.but(body=_OF_THE_ACCOUNT[route]) if method == "PATCH" else call
    if method in ("PATCH", "DELETE") and route not in ("/tokens/{id}/", "/request-runs/{id}/"):
        version = {"version": call.but(method="GET").send(stage).json()["version"]}
        call = call.but(body=version) if method == "PATCH" else call.but(query=version)
    return call


def _at(call, row, **changes):
    return call.but(path=call.path | {"id": row["id"]}, **changes)


def _id(study, route, **values):
    return study.first(route, **values)["id"]


def _ticked(study, route):
    row = study.first(route)
    return [{"id": row["id"], "version": row["version"]}]


def _sheet(study, **values):
    return {"quantification": _id(study, "quantifications", **values)}


def _event(study):
    return {"event": _id(study, "failure-events")}


def _pair(study):
    items = study.first("comparisons")["items"]
    return {"first": items[0]["id"], "second": items[3]["id"]}


def _parameter(study, name):
    return _id(study, "code-parameters", name=name)


def _unrated_factor(study):
    sheet = _sheet(study, method="slim")
    return sheet | {"factor": study.post("slim-factors/", name="Noise", **sheet)["id"], "value": 4}


def _unpaired_parameters(study):
    sheet = _sheet(study, name=_TIMED)
    first, second, *_rest = (
        row["id"] for row in study.all("code-parameters/") if sheet.items() <= row.items()
    )
    return sheet | {"first": first, "second": second, "value": 0.2}


_LOGO = {"name": "logo.png", "file": PHOTOGRAPH}
_TASKS = {"kind": "tasks", "text": "Number\tTask\n1\tOpen the valve\n2\tStart the pump"}
_BODIES = {
    "/studies/": lambda s: {"name": "A job"},
    "/teams/": lambda s: {"name": "Maintenance"},
    "/teams/{team_id}/invitations/": lambda s: {"role": "viewer"},
    "/teams/{team_id}/members/": lambda s: {"email": "outsider@example.org", "role": "viewer"},
    "/teams/{team_id}/methods/": lambda s: {"name": "Ours", "shape": "conditions"},
    "/teams/{team_id}/methods/{id}/upload/": lambda s: {"text": EXAMPLES["multipliers"]},
    "/teams/{team_id}/method-rows/": lambda s: {"method": s.team_method, "part": "cap", "value": 1},
    "/teams/{team_id}/table-notes/": lambda s: {"table": _TABLE, "edition": "First", "page": "3"},
    "/teams/{team_id}/report-files/": lambda s: {"kind": "logo"} | _LOGO,
    "/account/confirm/": lambda s: {},
    "/notifications/read/": lambda s: {"up_to": 1},
    "report-logo/": lambda s: _LOGO,
    "comments/{id}/correct/": lambda s: {"text": "Why that level?"},
    "revisions/{id}/withdraw/": lambda s: {"note": "Not ready."},
    "attachments/": lambda s: _event(s) | {"name": "b.txt", "file": "Yg=="},
    "checklist-answers/": lambda s: _event(s) | {"item": 1, "answer": "yes"},
    "combined-parts/": lambda s: (
        _sheet(s, method="combined") | {"role": "execution", "new_method": "heart"}
    ),
    "interviews/": _event,
    "observations/": lambda s: _event(s) | {"failures": 1, "opportunities": 9, "source": "Drills"},
    "/tokens/": lambda s: {"name": "A script"},
    "/questionnaire/answers/": lambda s: {
        "round": _id(s, "rounds"),
        "answers": [
            {"task": _id(s, "tasks", asked=True), "condition": "training", "score": 40, "age": 1},
            {**_pair(s), "value": 3, "comment": "By far."},
        ],
    },
    "/questionnaire/finish/": lambda s: {"round": _id(s, "rounds")},
    "/questionnaire/language/": lambda s: {"language": "th"},
    "wordings/": lambda s: {
        "language": "fa",
        "part": "title",
        "task": _id(s, "tasks"),
        "text": "کار",
    },
    "action-origins/": lambda s: {"action": _id(s, "actions"), "error": _id(s, "errors")},
    "actions/": lambda s: {"text": "Fit a guard", "due": "2031-01-31"},
    "causes/": lambda s: {"incident": _id(s, "incidents"), "antecedent": "timing"},
    "errors/": lambda s: {"task": s.task("1"), "mode": "A9", "error": "Left open"},
    "incidents/": lambda s: {"title": "A spill"},
    "photographs/": lambda s: {"task": s.task("2"), "content": PHOTOGRAPH},
    "registered-tasks/": lambda s: {"title": "Take a sample", "consequence": "high"},
    "answers/": lambda s: {
        "expert": _id(s, "experts"),
        "task": s.task("1"),
        "condition": "training",
    },
    "change-costs/": lambda s: {"change": "event/HFE-ALARM/faster", "cost": 500},
    "code-parameters/": lambda s: _sheet(s, name=_CODED) | {"name": "leak", "low": 1, "high": 2},
    "comments/": lambda s: {"text": "Is this checked?"},
    "common-cause-groups/": lambda s: {"members": ["ALARM", "VALVE"], "factors": "0.1"},
    "exclusions/": lambda s: {"members": ["SPARE", "RIVAL"]},
    "comparisons/": lambda s: {"name": "Measures", "labels": ["Guard", "Sign", "Drill"]},
    "comparisons/{id}/alternatives/": lambda s: {"labels": ["Guard", "Drill"]},
    "copy/": lambda s: {"name": "A copy"},
    "counts/": lambda s: {"task": s.task("1"), "improved": 1, "reduced": 3},
    "dependences/": lambda s: {
        "first": _id(s, "failure-events", identifier="HFE-HOSE"),
        "second": _id(s, "failure-events", identifier="HFE-STOP"),
    },
    "dependences/confirm/": lambda s: {"pairs": [_BODIES["dependences/"](s) | {"level": "low"}]},
    "event-tree-headings/": lambda s: {"tree": _id(s, "event-trees"), "label": "Pump stops"},
    "event-trees/": lambda s: {"name": "A fire"},
    "experts/": lambda s: {"name": "Fitter"},
    "experts/{id}/link/": lambda s: {},
    "experts/paste/": lambda s: {"text": "Fitter\tMaintenance\t12"},
    "failure-events/": lambda s: {"identifier": "HFE-NEW"},
    "failure-events/change/": lambda s: {
        "events": _ticked(s, "failure-events"),
        "values": {"crew": "Night shift"},
    },
    "failure-events/{id}/copy/": lambda s: {"identifier": "HFE-VARIANT"},
    "imports/": lambda s: _TASKS,
    "imports/preview/": lambda s: _TASKS,
    "initiating-events/": lambda s: {"value": "0.1"},
    "invitations/": lambda s: {"role": "viewer"},
    "items/": lambda s: {"comparison": _id(s, "comparisons"), "label": "Cold"},
    "judgments/": lambda s: _pair(s) | {"value": 3},
    "judgments/paste/": lambda s: {
        "comparison": _id(s, "comparisons"),
        "text": "1\t2\t3\t4\n1/2\t1\t2\t3\n1/3\t1/2\t1\t2\n1/4\t1/3\t1/2\t1",
    },
    "members/": lambda s: {"email": "outsider@example.org", "role": "viewer"},
    "own-changes/": lambda s: {
        "name": "A better gauge",
        "node": _id(s, "tree-nodes", name="GAUGE"),
        "probability": 1e-4,
    },
    "parameter-correlations/": _unpaired_parameters,
    "pinned-results/": lambda s: {"of": "gate:LEAK", "target": 1e-5},
    "quantifications/": lambda s: {"event": _id(s, "failure-events"), "method": "heart"},
    "ratings/": lambda s: {"task": s.task("3"), "condition": "training", "level": "inadequate"},
    "revision-links/": lambda s: {"revision": _id(s, "revisions"), "label": "An inspector"},
    "rounds/": lambda s: {},
    "scenarios/": lambda s: {"name": "Drills", "changes": ["task/0/training.better"]},
    "screening-runs/": lambda s: (
        _sheet(s, name=_CODED) | {"parameter": _parameter(s, "fuel"), "bound": "low", "time": 90}
    ),
    "sequences/": lambda s: {"end_state": "OK"},
    "sequences/rename-end-state/": lambda s: {"end_state": "OK", "name": "Safe"},
    "sequences/set-end-state/": lambda s: {"sequences": _ticked(s, "sequences"), "end_state": "A"},
    "slim-anchors/": lambda s: _sheet(s, method="slim") | {"name": "Drill", "probability": 0.01},
    "slim-factors/": lambda s: _sheet(s, method="slim") | {"name": "Noise"},
    "slim-ratings/": _unrated_factor,
    "tasks/": lambda s: {"title": "Close the valve"},
    "tasks/ask/": lambda s: {"which": "top"},
    "tasks/paste/": lambda s: {"text": "Open the valve\nStart the pump"},
    "therp-steps/": lambda s: _sheet(s, method="therp") | {"title": "Check the line"},
    "time-phases/": lambda s: _sheet(s, name=_TIMED) | {"name": "Walk", "unit": "minutes"},
    "tree-nodes/": lambda s: {"kind": "basic", "value": "0.01"},
    "tree-parameters/": lambda s: {"value": "0.01"},
    "trees/make-failure-events/": lambda s: {"pattern": "DRAIN"},
    "trees/run/": lambda s: {"kind": "tree-importance"},
    "trees/upload/": lambda s: {
        "files": [{"name": "a.xml", "content": b64encode(_MODEL).decode()}]
    },
    "worksheet-answers/": lambda s: (
        _sheet(s, method="heart") | {"question": "condition.3", "value": "0.5"}
    ),
}


def _on(route, body=None, **values):
    """An action on the first row with these values."""

    def aimed(stage, call):
        call = _at(call, stage.study.first(route, **values))
        return call if body is None else call.but(body=body)

    return aimed


def _only_one(route):
    def after_deleting(stage, call):
        stage.study.delete(f"{route}/{_id(stage.study, route)}/")
        return call.but(body={})

    return after_deleting


def _fork(**body):
    def at_the_first_fork(stage, call):
        tree = stage.study.first("event-trees")
        return _at(call, tree, body={"shape": tree["shape"], "address": [], **body})

    return at_the_first_fork


def _split(stage, call):
    tree = stage.study.first("event-trees")
    heading = stage.study.post("event-tree-headings/", tree=tree["id"], label="Pump", fork=False)
    return _at(call, tree, body={"shape": tree["shape"], "address": [0], "heading": heading["id"]})


def _move_left(stage, call):
    tree = _id(stage.study, "event-trees")
    return _at(call, stage.study.post("event-tree-headings/", tree=tree, label="Pump", fork=False))


def _move_input(stage, call):
    body = {"name": "DRAIN", "to": _id(stage.study, "tree-nodes", name="LEAK")}
    return _on("tree-nodes", body, name="ESCAPE")(stage, call)


def _make_change(stage, call):
    planned = {"change": "own/A drain that closes by itself/", "status": "done"}
    return _at(call, stage.study.post("actions/", text="Fit it", **planned))


def _start_by_the_team(stage, call):
    stage.study.post("move/", 200, team=stage.team.id)
    return call.but(body=_event(stage.study) | {"team_method": stage.study.team_method})


def _later_version(stage, call):
    made = stage.study.post("study-methods/start/", **_start_by_the_team(stage, call).body)
    stage.team.post("method-rows/", method=stage.study.team_method, part="cap", value=0.9)
    stage.team.post(f"methods/{stage.study.team_method}/publish/", 200)
    return _at(call, {"id": made["study_method"]})


def _undo(stage, call):
    stage.study.patch(f"tasks/{stage.study.task('1')}/", title="Renamed")
    return _at(call, {"id": int(stage.study.entry)})


def _restore_task(stage, call):
    call = _undo(stage, call)
    task = stage.study.patch(f"tasks/{stage.study.task('1')}/", title="Renamed again")
    return call.but(body={"model": "task_analyses.task", **{n: task[n] for n in ("id", "version")}})


def _restore_study(stage, call):
    stage.study.delete("")
    return call


def _small_study(stage):
    """For what takes long in the full one, and works alike in any."""
    api = stage.study.client
    return StudyClient(api, api.post("/api/v1/examples/control-room/").json()["id"])


def _import(stage, call):
    archive = stage.study.client.get(f"{_small_study(stage).url}archive/")
    return call.but(body=archive.content, media_type=archive["Content-Type"])


def _submit(stage, call):
    return call.but(path={"study_id": _small_study(stage).id}, body={})


def _second_round(stage, call):
    """So that it holds the first round's spread, as well as answers."""
    stage.study.post("rounds/")
    answers = sound_call(stage, "POST", "/api/v1/questionnaire/answers/")
    second = {"round": stage.study.all("rounds/")[-1]["id"]}
    assert answers.but(body=answers.body | second).send(stage).json() == {"refused": []}
    return call


_TIMES = {"stage": "sample", "unit": "minutes", "text": "61\n75\n88\n93\n104\n120"}
_CHANGES = {"outcome": "changes_requested", "note": "Say more."}
_SPECIAL = {
    "POST /join/": lambda stage, call: call.but(
        body={"secret": stage.invitation}, sender="outsider"
    ),
    "GET /questionnaire/": _second_round,
    "POST /studies/import/": _import,
    "POST actions/{id}/make-change/": _make_change,
    "POST study-methods/start/": _start_by_the_team,
    "POST study-methods/{id}/take-up/": _later_version,
    "POST quantifications/{id}/take-times/": _on("quantifications", method="hcr-ore"),
    "POST error-settings/": _only_one("error-settings"),
    "POST screening-matrix/": _only_one("screening-matrix"),
    "POST event-tree-headings/{id}/move-left/": _move_left,
    "POST event-trees/{id}/accept/": _on("event-trees", {"accepted": True}),
    "POST event-trees/{id}/add-path/": _fork(state="partly", probability="0.1"),
    "POST event-trees/{id}/change-path/": _fork(address=[0], state="holds", outcome="success"),
    "POST event-trees/{id}/join/": _fork(),
    "POST event-trees/{id}/name-branch/": _fork(name="Shared"),
    "POST event-trees/{id}/remove-path/": _fork(address=[0]),
    "POST event-trees/{id}/split/": _split,
    "POST event-trees/{id}/use-node/": _fork(node="LEAK"),
    "POST history/{id}/restore/": _restore_task,
    "POST history/{id}/undo/": _undo,
    "POST move/": lambda stage, call: call.but(body={"team": stage.team.id}),
    "POST quantifications/{id}/confirm-screening/": _on("quantifications", name=_TIMED),
    "GET quantifications/{id}/download/": _on("quantifications", name=_TIMED),
    "POST quantifications/{id}/run/": _on("quantifications", {"kind": "bootstrap"}, name=_SAMPLED),
    "POST quantifications/{id}/times/": _on("quantifications", _TIMES, name=_SAMPLED),
    "POST report-text/": _only_one("report-text"),
    "POST restore/": _restore_study,
    "POST revisions/": _submit,
    "POST revisions/{id}/decide/": lambda stage, call: call.but(body=_CHANGES, sender="partner"),
    "POST tree-nodes/{id}/add-input/": _on("tree-nodes", {"name": "SPARE"}, name="LEAK"),
    "POST tree-nodes/{id}/move-input/": _move_input,
    "POST tree-nodes/{id}/remove-input/": _on("tree-nodes", {"name": "HOSE"}, name="LEAK"),
    "POST tree-settings/": _only_one("tree-settings"),
}
