from pathlib import Path

import pytest

from hra_core.errors import InputError
from hra_core.formats.errors.layout import ErrorLayout
from hra_core.formats.kinds import KINDS
from hra_core.formats.tables.options import Options
from hra_core.formats.tables.reading import read_table

SAMPLE = (Path(__file__).parents[2] / "inputs/error-worksheet.csv").read_bytes()


def errors(source, usual=None, **answers):
    reading = read_table(ErrorLayout(usual), source, Options(answers=answers))
    return KINDS["errors"].as_json(reading.result())["errors"]


def test_the_sample():
    found = errors(SAMPLE)
    assert [(e["step"], e["mode"], e["severity"]) for e in found] == [
        ("1", "A5", "high"),
        ("1", "A9", "medium"),
        ("2", "C1", "high"),
    ]
    assert [(a["owner"], a["due"]) for e in found for a in e["actions"]] == [
        ("Plant engineer", "2027-03-31"),
        ("Site services", "2027-06-30"),
    ]
    assert found[1]["task"] == "Connect the hose" and found[1]["list"] == "hse"
    export = KINDS["errors"].as_table(read_table(ErrorLayout(), SAMPLE).result())
    assert errors(export.as_csv()) == errors(export.as_xlsx("Errors")) == found


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("Error mode", "A8 Operation omitted", ("sherpa", "A8")),
        ("Error mode", "Operation omitted (A9)", ("hse", "A9")),
        ("Error mode", "V1", ("hse", "V1")),
        ("SHERPA code", "a8", ("sherpa", "A8")),
        ("Guideword", "Right operation on wrong object", ("hse", "A7")),
        ("Error mode", "A8", (None, "A8")),
    ],
)
def test_a_mode_and_its_list(heading, cell, expected):
    [found] = errors(f"Step\t{heading}\n1\t{cell}")
    assert (found["list"], found["mode"]) == expected


@pytest.mark.parametrize(
    ("text", "answers", "name", "expected"),
    [
        ("Mode\n1\tx\tA8", {"modes": "sherpa"}, "list", "sherpa"),
        ("Severity\n1\tx\t3", {"grades": "1-5"}, "severity", "medium"),
        ("Action\tDue\n1\tx\tFix\t01/02/2027", {"dates": "month-first"}, "actions", "2027-01-02"),
        ("Kind\n1.9\tx\t\n1.1\ty\t", {"steps": "count-on"}, "step", "1.10"),
    ],
)
def test_what_could_mean_two_things_is_asked(text, answers, name, expected):
    text = f"Step\tError\t{text}"
    assert [q.option for q in read_table(ErrorLayout("hse"), text).report.unanswered] == [*answers]
    assert expected in str(errors(text, "hse", **answers)[-1][name])


def test_a_row_with_only_an_action_belongs_to_the_error_above():
    [found] = errors("Step,Error,Action\n1.2 Open it,Left shut,Label it\n,,Interlock it")
    assert (found["step"], found["task"]) == ("1.2", "Open it")
    assert [each["action"] for each in found["actions"]] == ["Label it", "Interlock it"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Mode\n1,x,A12", "not an error mode"),
        ("Mode\n1,x,A7 or A9", "several codes"),
        ("Severity\n1,x,Huge", "not a known severity"),
        ("Action,Due\n1,x,Fix,31/02/2027", "not a date"),
        ("Owner\n1,x,Fitter", "the row has none"),
        ("Action,Status\n1,x,Fix,Rejected", "A rejection needs"),
        ("Kind\n,x,", "no step"),
        ("Task\n1,x,Open\n1,y,Close", "further up"),
    ],
)
def test_a_fault_is_named(text, words):
    with pytest.raises(InputError, match=words):
        errors(f"Step,Error,{text}")
