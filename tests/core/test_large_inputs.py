import json

import pytest

from hra_core import large_inputs
from hra_core.cream.conditions import CONDITIONS
from hra_core.errors import InputError, Problem, not_one_of
from hra_core.formats import json_text
from hra_core.formats.json_text import read_json
from hra_core.formats.model_files import read_model_files
from hra_core.registry import METHODS, calculate
from tests.core.fault_trees.public_models import MODELS, needs_models
from tests.reference import every_case

COUNTS = {"counts": {"improved": 1, "reduced": 1}}


def refusal(method, data):
    with pytest.raises(InputError) as raised:
        calculate(method, data)
    return raised.value


@pytest.mark.parametrize(("method", "case"), [x for x in every_case() if "expect" in x.values[1]])
def test_the_quick_check_passes_every_sound_case(monkeypatch, method, case):
    monkeypatch.setattr(large_inputs, "_LARGE", 0)
    assert (
        large_inputs.refuse_if_large_and_faulty(METHODS[method].input_type, case["input"]) is None
    )


@needs_models
@pytest.mark.parametrize("name", ["aralia/das9601.xml", "pwr/SLOCA.xml"])
def test_it_passes_a_plants_model(name):
    model = read_model_files({name: (MODELS / name).read_bytes()}).model
    given = model.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    given = {name: part for name, part in given.items() if name != "tops"}
    given["top"] = next(iter(model.gates))
    kind = METHODS["fault-tree"].input_type
    large_inputs.refuse_if_large_and_faulty(kind, given)
    assert kind.read(given).gates.keys() == model.gates.keys()


def test_a_large_list_is_read_up_to_its_first_fault_and_a_small_one_whole():
    steps = [{"id": str(number), "failure": "E1"} for number in range(3000)]
    steps[2000]["failure"] = steps[2001]["failure"] = "E9"
    assert [x.place for x in refusal("cream", COUNTS | {"steps": steps}).problems] == [
        "",
        "steps[2000].failure",
    ]
    assert len(refusal("cream", COUNTS | {"steps": steps[1990:2010]}).problems) == 2
    steps[2000]["failure"] = steps[2001]["failure"] = "E2"
    rated = {"conditions": {key: each.levels[0].key for key, each in CONDITIONS.items()}}
    assert len(calculate("cream", rated | {"steps": steps})["steps"]) == 3000


@pytest.mark.parametrize(("count", "rest"), [(25, "5"), (6000, "5,982")])
def test_unknown_names_are_counted_past_the_first_few(count, rest):
    lines = str(refusal("cream", COUNTS | {f"k{n}": 1 for n in range(count)})).splitlines()
    assert "k0: There is no such field." in lines
    assert lines[-1] == f"There are {rest} more problems."
    assert len(lines) <= 21


def test_what_is_echoed_is_cut_and_keeps_its_cure():
    error = InputError([Problem("ก" * 10**6, not_one_of("ก" * 10**6, ["a", "b"]))] * 50)
    assert len(str(error).encode()) < 10_000
    assert error.briefly()[0].cause.endswith("is not one of a, b.")
    assert len(error.problems) == 50


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_json_is_counted_before_it_is_parsed_but_not_inside_its_texts(monkeypatch, encoding):
    monkeypatch.setattr(json_text, "MOST_VALUES", 50)
    monkeypatch.setattr(json_text, "MOST_NAMES", 10)
    pasted = {"text": 'a,b: [{"\\' * 100, "more": [1] * 40}
    assert read_json(json.dumps(pasted).encode(encoding), "body") == pasted
    for large in ([1] * 52, dict.fromkeys("abcdefghijk"), [pasted, pasted]):
        with pytest.raises(InputError, match="more than the limit of 50 values, or 10 names"):
            read_json(json.dumps(large).encode(encoding), "body")
