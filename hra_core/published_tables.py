"""Every published table and formula in use, for a team to check against its own books."""

from functools import cache
from typing import NamedTuple

from hra_core import combination, timeline
from hra_core.corrections import TableValue, table_key
from hra_core.cream import retrospective
from hra_core.error_analysis import modes, ratings
from hra_core.fault_trees.dependence_input import FLOOR_SOURCE
from hra_core.registry import METHODS
from hra_core.results import Source


class PublishedTable(NamedTuple):
    key: str
    method: str
    """Its key in the registry, if it has one."""
    used_by: str
    source: Source
    values: list[TableValue]
    """Those that can be corrected. A formula or a list of words has none."""


@cache
def published_tables() -> dict[str, PublishedTable]:
    qualitative = (*modes.SOURCES.values(), modes.PLANNING_SOURCE, ratings.MATRIX_SOURCE)
    groups = [
        *((key, each.title, each.tables()) for key, each in METHODS.items()),
        ("", "Failure events", (timeline.SOURCE, combination.SOURCE, FLOOR_SOURCE)),
        ("", "Error analysis", (*qualitative, retrospective.SOURCE)),
    ]
    found: dict[str, PublishedTable] = {}
    for method, title, parts in groups:
        for part in parts:
            source = part.source if isinstance(part, TableValue) else part
            key = table_key(source)
            table = found.setdefault(key, PublishedTable(key, method, title, source, []))
            if isinstance(part, TableValue):
                table.values.append(part)
    return found


@cache
def table_values() -> dict[str, TableValue]:
    return {each.key: each for table in published_tables().values() for each in table.values}
