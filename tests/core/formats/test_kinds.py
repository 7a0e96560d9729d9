"""Every kind of table, in every form."""

import json

import pytest

from hra_core.formats.kinds import KINDS
from hra_site.commands.read import _KINDS
from tests.core.formats.files import FORMS, read


def task(step, parent, title, activity=None, failure=None, plan=None):
    named = {"title": title, "activity": activity, "failure": failure, "plan": plan}
    return {"step": step, "parent": parent, **named}


TABLES = {
    "tasks": [
        ["Step", "Task", "Activity", "Failure", "Plan"],
        [1, "Préparer, then isolate", "", "", "In order; no skipping"],
        [1.1, 'Shut the 2" valve', "Execute", "E5", ""],
        [1.2, "Read 90 °C", "verify", "Observation not made", ""],
        [2, "Log it", "Record", "none", ""],
    ],
    "errors": [
        ["Step", "Task", "Guideword", "Error", "Severity"],
        [1.1, "Préparer", "A9", 'The 2" valve is left; open', "High"],
        [2, "Log it", "C1", "Not checked, or late", "low"],
    ],
    "events": [
        ["HFE", "Description", "Type", "Texe (min)", "Tsw (h)"],
        ["HFE-é", "Not started, or late", "Post-initiator", 2.5, 1],
    ],
    "ratings": [
        ["Expert", "Task", "Adequacy of organisation", "Available time", "Training and experience"],
        ["Opérateur", 1.1, "Very efficient", 72.5, "Adequate, high experience"],
        ["Fitter", 2, "inefficient", "Don't know", ""],
    ],
    "comparisons": [
        ["", "Noise", "Température", "Dust"],
        ["Noise", 1, 3, 0.5],
        ["Température", 0.33, 1, "1/7"],
        ["Dust", 2, 7, 1],
    ],
    "times": [
        ["Run", "Time (min)"],
        ["a", 96.5],
        ["é", "3×10^2"],
        ["c", ">120"],
        ["d", "failed"],
    ],
    "gates": [
        ["Name", "Type", "Inputs", "Probability", "Description"],
        ["TOP", "or", "PUMPS, V", "", "Pas de débit"],
        ["PUMPS", "2oo3", "A B C", "", ""],
        ["A", "basic", "", 0.003, ""],
        ["B", "", "", "3E-3", ""],
        ["C", "Basic event", "", "0.3%", ""],
        ["V", "", "", "1/4", ""],
    ],
}
_NO_MORE = {"list": "hse", "actions": []} | dict.fromkeys(
    ("kind", "likelihood", "consequence", "recovery", "factors", "controls")
)
MEANT = {
    "events": {
        "events": [
            {"identifier": "HFE-é", "description": "Not started, or late", "type": "after"}
            | {"action_minutes": 2.5, "deadline_minutes": 60}
        ]
    },
    "errors": {
        "errors": [
            dict(zip(("step", "task", "mode", "error", "severity"), row, strict=True)) | _NO_MORE
            for row in (
                ("1.1", "Préparer", "A9", 'The 2" valve is left; open', "high"),
                ("2", "Log it", "C1", "Not checked, or late", "low"),
            )
        ]
    },
    "tasks": {
        "tasks": [
            task("1", None, "Préparer, then isolate", plan="In order; no skipping"),
            task("1.1", "1", 'Shut the 2" valve', "execute", "E5"),
            task("1.2", "1", "Read 90 °C", "verify", "O3"),
            task("2", None, "Log it", "record", "none"),
        ]
    },
    "ratings": {
        "experts": [{"name": "Opérateur"}, {"name": "Fitter"}],
        "rows": [
            {
                "expert": "Opérateur",
                "step": "1.1",
                "task": None,
                "ratings": {
                    "organisation": "very_efficient",
                    "available_time": 72.5,
                    "training": "high_experience",
                },
                "comments": {},
            },
            {
                "expert": "Fitter",
                "step": "2",
                "task": None,
                "ratings": {"organisation": "inefficient", "available_time": "unknown"},
                "comments": {},
            },
        ],
    },
    "comparisons": {
        "items": ["Noise", "Température", "Dust"],
        "experts": [
            {
                "judgments": [
                    ["Noise", "Température", 3],
                    ["Noise", "Dust", 0.5],
                    ["Température", "Dust", 1 / 7],
                ]
            }
        ],
    },
    "times": {
        "unit": "minutes",
        "times": [96.5, 300, 120],
        "censored": [False, False, True],
        "ids": ["a", "é", "c"],
        "failed": ["d"],
    },
    "gates": {
        "top": "TOP",
        "gates": {
            "TOP": {"type": "or", "inputs": ["PUMPS", "V"]},
            "PUMPS": {"type": "atleast", "inputs": ["A", "B", "C"], "min": 2},
        },
        "events": {"A": 0.003, "B": 0.003, "C": 0.003, "V": 0.25},
        "notes": {"event": {"TOP": {"label": "Pas de débit"}}},
    },
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", KINDS)
def test_as_people_save_it(kind, form):
    assert json.loads(json.dumps(read(kind, FORMS[form](TABLES[kind])))) == MEANT[kind]


@pytest.mark.parametrize("kind", KINDS)
def test_a_template_imports_and_says_that_it_is_made_up(kind):
    template = KINDS[kind].template()
    found = read(kind, template.as_csv())
    assert found == read(kind, template.as_xlsx(kind))
    assert "made-up" in json.dumps(found).lower()


@pytest.mark.parametrize("sign", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("kind", "heading", "role", "table"),
    [
        ("times", "Core slump", "time", "Run|%s\n1|61\n2|62"),
        ("tasks", "What happens", "task", "Made up\n\nNr|%s\n1|Open\n2|Close"),
        ("gates", "Fails with", "probability", "Tag|%s\nA|0.1\nB|0.2"),
    ],
)
def test_naming_a_column_by_its_heading_also_finds_the_header(kind, heading, role, table, sign):
    table, answers = table.replace("|", sign), {"unit": "minutes"}
    named = read(kind, table % heading, columns={heading: role}, **answers)
    assert named == read(kind, table % role, **answers)


def test_the_command_reads_every_kind():
    assert set(_KINDS) == set(KINDS)
