"""The comparisons tell a break from an addition. Else the tests beside this could never fail."""

from copy import deepcopy

import pytest

from tests.releases.differences import differences
from tests.releases.kept import RELEASES, read
from tests.releases.schemas import Comparison
from tests.releases.signatures import command_breaks, name_breaks

GONE = object()
TASKS = ("paths", "/api/v1/studies/{study_id}/tasks/")
SENT, READ = (("components", "schemas", name) for name in ("TaskRequest", "Task"))
SOLVE, HEART = "hra_core.fault_trees.solve", "hra_core.heart.Heart"
FLAG = {"required": False, "values": None, "type": None, "default": None, "choices": None}


def changed(value, steps, to):
    value = inner = deepcopy(value)
    for step in steps[:-1]:
        inner = inner[step]
    if to is GONE:
        del inner[steps[-1]]
    else:
        inner[steps[-1]] = to
    return value


def assert_finds(breaks, expected):
    found = "\n".join(breaks)
    assert expected in found if expected else not found


@pytest.fixture(scope="module")
def schema():
    whole = read(RELEASES[0], "schema")
    return whole | {"paths": {TASKS[1]: whole["paths"][TASKS[1]]}}


@pytest.fixture(scope="module")
def surface():
    return read(RELEASES[0], "surface")


@pytest.mark.parametrize(
    ("steps", "to", "expected"),
    [
        (TASKS, GONE, "tasks/ is gone"),
        ((*TASKS, "post"), GONE, "POST /api/v1/studies/{study_id}/tasks/ is gone"),
        ((*TASKS, "get", "parameters"), [], "page_size is gone"),
        ((*TASKS, "get", "security"), [], "no longer takes {'token'"),
        ((*TASKS, "post", "responses", "201"), GONE, "no longer answers 201"),
        ((*TASKS, "post", "responses", "201", "headers"), GONE, "lacks the header History-Entry"),
        ((*SENT, "properties", "title"), GONE, "request.title is gone"),
        ((*SENT, "properties", "title", "maxLength"), 5, "title has maxLength 5"),
        ((*SENT, "properties", "title", "type"), "integer", "title no longer takes string"),
        ((*SENT, "properties", "failure"), {"type": "string", "enum": ["E1"]}, "takes 'E2'"),
        ((*SENT, "required"), ["plan"], "plan is now required"),
        ((*READ, "properties", "title"), GONE, "200.results[].title is gone"),
        ((*READ, "properties", "title", "type"), ["string", "null"], "title may now be null"),
        ((*READ, "required"), [], "id may now be absent"),
        ((*SENT, "properties", "title", "maxLength"), GONE, None),
        ((*SENT, "properties", "failure"), {"type": "string"}, None),
        ((*SENT, "properties", "colour"), {"type": "string"}, None),
        ((*READ, "properties", "colour"), {"type": "string"}, None),
    ],
)
def test_a_change_to_the_api(schema, steps, to, expected):
    assert_finds(Comparison(schema, changed(schema, steps, to)).of_the_api(), expected)


@pytest.mark.parametrize(
    ("steps", "to", "expected"),
    [
        (("--demo",), GONE, "--demo is gone"),
        (("--port", "default"), 80, "--port has default 80, not 8000"),
        (("--host", "choices"), ["localhost"], "--host takes only"),
        (("--colour",), FLAG | {"required": True}, "--colour is now required"),
        (("--colour",), FLAG, None),
    ],
)
def test_a_change_to_a_command(surface, steps, to, expected):
    then = surface["commands"]["hra serve"]
    assert_finds(command_breaks(then, changed(then, steps, to)), expected)


@pytest.mark.parametrize(
    ("name", "steps", "to", "expected"),
    [
        (SOLVE, ("parameters", 0), GONE, "options has moved"),
        (SOLVE, ("parameters", 0, "name"), "tree", "model is gone"),
        (SOLVE, ("parameters", 0, "kind"), "KEYWORD_ONLY", "model is now KEYWORD_ONLY"),
        (SOLVE, ("parameters", -1, "required"), True, "is now required"),
        (f"{HEART}Input", ("members", "read"), GONE, ".read is gone"),
        (f"{HEART}Input", ("takes", "properties", "conditions"), GONE, ".conditions is gone"),
        (f"{HEART}Result", ("gives", "properties", "warnings", "items"), {}, "warnings[] may"),
        ("hra_core.formats.kinds.KINDS", ("items",), ["tasks"], "lacks times"),
        (f"{HEART}Result", ("members", "colour"), [], None),
    ],
)
def test_a_change_to_a_name(surface, name, steps, to, expected):
    then = surface["names"][name]
    assert_finds(name_breaks(then, changed(then, steps, to)), expected)


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        ({"rows": [{"value": 3.001e-9}]}, ".rows[0].value was 3e-09"),
        ({"rows": [{}]}, ".rows[0].value is gone"),
        ({"rows": []}, ".rows had 1 items"),
        ({"rows": [{"value": 3.000000001e-9, "colour": "red"}]}, None),
    ],
)
def test_a_change_to_an_answer(now, expected):
    assert_finds(differences({"rows": [{"value": 3e-9}]}, now), expected)
