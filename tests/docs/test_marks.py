"""The tables that docs/reference/validation.md lists are those that the code marks."""

import ast
import re
from collections.abc import Mapping
from functools import cache
from importlib import import_module

import pytest
from pydantic import BaseModel

from apps.reports.findings import USUAL_FLOOR
from hra_core import hcr, therp
from hra_core.ahp.tables import random_index
from hra_core.cream.conditions import DEPENDENCIES
from hra_core.cream.failures import FAILURE_TYPES
from hra_core.results import MARK_MEANINGS, Source
from tests.docs.pages import tables
from tests.servers import ROOT

TABLES = tables(ROOT / "docs" / "reference" / "validation.md")
DOUBTFUL = ("unverified", "secondary")

# A source that a function makes is in no module's names, so each such function is called here.
MADE_BY_FUNCTIONS = {
    "hra_core.ahp.tables.random_index": lambda: [random_index(count) for count in range(3, 31)],
    "hra_core.hcr._factor": lambda: hcr.FACTORS,
}


@cache
def modules_that_mark():
    """Their syntax trees, by name."""
    files = (file for package in ("hra_core", "apps") for file in (ROOT / package).rglob("*.py"))
    return {
        ".".join(file.relative_to(ROOT).with_suffix("").parts): ast.parse(text)
        for file in files
        if re.search("|".join(DOUBTFUL), text := file.read_text(encoding="utf-8"))
    }


def sources_in(value):
    if isinstance(value, Source):
        yield value
    elif isinstance(value, BaseModel):
        yield from sources_in(dict(value))
    elif isinstance(value, Mapping | list | tuple):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from sources_in(part)


def makes_a_doubtful_source(node):
    name = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
    return name == "_source" or (name == "Source" and any(m in ast.unparse(node) for m in DOUBTFUL))


def test_every_function_that_marks_a_table_is_called():
    found = {
        f"{module}.{function.name}"
        for module, tree in modules_that_mark().items()
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef) and function.name != "_source"
        if any(map(makes_a_doubtful_source, ast.walk(function)))
    }
    assert found == set(MADE_BY_FUNCTIONS)


def marked_sources():
    held = [
        value
        for module in modules_that_mark()
        for name, value in vars(import_module(module)).items()
        if not name.startswith("__")
    ]
    return set(sources_in([held, [make() for make in MADE_BY_FUNCTIONS.values()]]))


@pytest.mark.parametrize("mark", DOUBTFUL)
def test_the_list_is_whole(mark):
    sources = marked_sources()
    [listed] = TABLES[mark.capitalize()]
    assert sorted((row["Table"], row["Attributed to"]) for row in listed) == sorted(
        (source.table, source.citation) for source in sources if source.mark == mark
    )


def test_every_mark_is_explained():
    [listed] = TABLES["Tables that are not verified"]
    assert [row["Mark"] for row in listed] == list(MARK_MEANINGS)


def unverified_values():
    rows = [
        *((row.source, (row.value, row.error_factor)) for row in therp.ERRORS.values()),
        *((row.source, (row.value, row.error_factor)) for row in therp.CHECKS.values()),
        *((row.source, (row.value,)) for row in therp.STRESS.values()),
        *((therp.diagnosis_entry(30).source, point) for point in therp.DIAGNOSIS_CURVE),
        *((row.source, (row.gamma, row.eta, row.beta)) for row in hcr.BEHAVIOURS.values()),
        *((row.source, (row.value,)) for each in hcr.FACTORS.values() for row in each.values()),
    ]
    found = {
        "Dependencies between conditions": [
            figure for parents, needed in DEPENDENCIES.values() for figure in (needed, len(parents))
        ],
        "Bounds of the nominal values": [
            end
            for bounds in dict.fromkeys(kind.bounds for kind in FAILURE_TYPES.values())
            for end in bounds
        ],
        "SLIM's rescaling of ratings": [],
        "Matrix for screening tasks": [],
        "HCR/ORE's lognormal curve": [],
        "IDHEAS-ECA's sum of modes": [],
        "The timeline and feasibility": [],
        "Diagnosis and execution combined": [],
        "HSE's guidewords P1 and P2": [],
        "Floor on joint human failure": [USUAL_FLOOR],
    }
    for source, figures in rows:
        if source.mark == "unverified":
            found.setdefault(source.table, []).extend(figures)
    return found


def test_the_unverified_values_are_those_in_use():
    printed = {
        row["Table"]: [float(each) for each in re.findall(r"(?<!\w)-?\d+(?:\.\d+)?", row["Values"])]
        for row in TABLES["Unverified"][0]
    }
    assert printed == unverified_values()
