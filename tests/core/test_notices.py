import ast
import pickle
from pathlib import Path
from string import Formatter

import pytest

import hra_core
from hra_core import heart
from hra_core.notices import Notice, catalogue
from hra_core.registry import calculate
from hra_core.results import Result

# 0.55 × (16 × 1 + 1)
OVER_ONE = {"task_type": "A", "conditions": [{"number": 1, "proportion": 1}]}


def test_a_result_gives_each_warning_with_its_code_and_values():
    result = calculate("heart", OVER_ONE)
    assert result["warnings"] == ["The product, 9.35, is capped at 1."]
    assert result["coded_warnings"] == [
        {
            "code": "capped",
            "values": {"product": pytest.approx(9.35)},
            "text": result["warnings"][0],
        }
    ]


def test_codes_outlast_json_and_pickling():
    result = heart.calculate(heart.HeartInput.read(OVER_ONE))
    stored = Result.model_validate(result.model_dump(mode="json"))
    for again in (stored, pickle.loads(pickle.dumps(result))):
        assert [each.code for each in again.coded_warnings] == ["capped"]


def test_a_result_stored_without_codes_keeps_its_text():
    [warning] = Result.model_validate({"warnings": ["Old words."]}).coded_warnings
    assert (warning.code, warning.text) == ("uncoded", "Old words.")


def test_users_text_is_never_read_as_a_pattern():
    warning = Notice.about(
        "{a}", catalogue(odd="{name} at {p:probability}")("odd", name="{p}", p=0.5)
    )
    assert (warning, warning.code) == ("{a}: {p} at 5.0E-01", "odd")


def _calls(tree, name):
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if getattr(call.func, "id", "") == name]


def test_every_warning_is_given_the_values_that_its_text_names():
    """A rare warning may have no test of its own, and would fail only in a user's hands."""
    checked = 0
    for file in Path(hra_core.__file__).parents[1].glob("[ah]*/**/*.py"):
        tree = ast.parse(file.read_text(encoding="utf-8"))
        texts = {k.arg: k.value for call in _calls(tree, "catalogue") for k in call.keywords}
        for call in _calls(tree, "_warning"):
            given = {keyword.arg for keyword in call.keywords}
            codes = [n.value for n in ast.walk(call.args[0]) if isinstance(n, ast.Constant)]
            for code in (code for code in codes if isinstance(code, str)):
                text = next(n for n in ast.walk(texts[code]) if isinstance(n, ast.Constant)).value
                named = {name for _, name, _, _ in Formatter().parse(text) if name}
                assert None in given or named <= given, f"{file.name}: {code}"
                checked += 1
    assert checked > 60
