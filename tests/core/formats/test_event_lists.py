"""Lists of failure events, and the tables of a team's method."""

import pytest

from hra_core.errors import InputError
from hra_core.formats.tables.reading import read_table
from hra_core.formats.team_methods import EXAMPLES, TeamMethodLayout, method_table
from hra_core.team_method import TeamMethodDefinition
from tests.core.formats.files import read, refusal

TREE = "Part|Name|Option|Value\nQuestion|T|A?|\n||B?|\n"


def defined(shape, text):
    rows = read_table(TeamMethodLayout(shape), text).result()
    return TeamMethodDefinition.read({"name": "M", "source": "S", "shape": shape, "rows": rows})


def test_times_take_the_unit_of_the_cell_or_of_the_heading():
    [event] = read("events", "HFE;Cue (s);Texe (min);Tsw (h)\nA;90;30 s;1,5")["events"]
    assert event == {
        "identifier": "A",
        "cue_minutes": 1.5,
        "action_minutes": 0.5,
        "deadline_minutes": 90,
    }
    assert "In which unit" in refusal("events", "HFE,Tsw\nA,60")
    assert read("events", "HFE,Tsw\nA,2", unit="hours")["events"][0]["deadline_minutes"] == 120


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("HFE,Type\nA,sideways", "Row 2, column B (Type)"),
        ("HFE,Crew\nA,x\na,y", "Row 2 has this identifier too"),
        ("HFE,Texe (min)\nA,-4", "cannot be negative"),
        ("HFE,Tdelay (min),Tsw (min)\nA,20,10", "before the cue"),
        ("HFE,Tcog (min),Texe (min)\nA,0,0", "above 0"),
        ("HFE,Tsw (ms)\nA,10", "Give minutes"),
    ],
)
def test_an_event_that_is_refused(text, words):
    assert words in refusal("events", text)


@pytest.mark.parametrize("shape", EXAMPLES)
def test_a_methods_table_reads_back_the_same(shape):
    method = defined(shape, EXAMPLES[shape])
    table = method_table(shape, method.rows)
    assert defined(shape, table.as_csv()).model_dump() == method.model_dump()
    assert defined(shape, table.as_xlsx("Method")).model_dump() == method.model_dump()


@pytest.mark.parametrize(
    ("shape", "text", "words"),
    [
        ("decision_trees", TREE + "Branch|T|yes; yes|0.1\n||yes; no|0.1\n||no; no|0.1", "no; yes"),
        ("decision_trees", TREE + "Branch|T|yes; -|0.1\n||-; no|0.1\n||no; yes|0.1", "also lead"),
        ("decision_trees", TREE + "Branch|T|yes|0.1", "Give 2 answers"),
        ("multipliers", "Part|Name|Option|Value\nNominal|A||2", r"Row 2, column D.*to 1"),
        ("multipliers", "Part|Name|Option|Value\nFactor|A|Low|2", "at least one nominal"),
        ("multipliers", "Part|Name|Value\nCondition|A|2", "has no condition"),
        ("conditions", "Part|Name|Value\nNominal|A|0.1\nNominal|a|0.2", "in the table already"),
        ("conditions", "Part|Name|Value|p05|p95\nNominal|A|0.1|0.2|0.3", "each side"),
    ],
)
def test_a_method_that_is_refused(shape, text, words):
    with pytest.raises(InputError, match=words):
        defined(shape, text)
