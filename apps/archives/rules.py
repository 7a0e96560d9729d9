"""Holding an archive to the apps' rules, and to those that hold for any table."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext as _

from apps.archives.limits import DEEPEST_TREE
from apps.archives.tables import input_tables, tables
from apps.common.stored_names import stored_name
from apps.projects.archive.rules import JSON_CHECKS, RULES, Rows, place_of, refuse_any
from apps.projects.archive.values import Column, Reader
from hra_core.errors import Problem

_FARTHEST_POSITION = 1e9

# history.py and runs.py read these.
JSON_CHECKS.update(
    (name, None)
    for name in (
        *("projects.change.before", "projects.change.after"),
        *("runs.run.input", "runs.run.result"),
    )
)


def check_rules(contents: Rows) -> None:
    autodiscover_modules("archive")
    refuse_any(_json_fields(contents))
    refuse_any(problem for rule in (_trees, _positions, *RULES) for problem in rule(contents))


def name_of(column: Column) -> str:
    return f"{stored_name(column.model)}.{column.name}"


def json_check(column: Column, read: Reader) -> Reader:
    """`read`, followed by the column's own check if it has one."""
    check = JSON_CHECKS.get(name_of(column))
    return read if check is None else lambda value: read(value) is None or check(value)


def _json_fields(contents: Rows) -> Iterator[Problem]:
    for table in tables().values():
        for name, column in table.columns.items():
            if check := JSON_CHECKS.get(name_of(column)):
                for row in contents.of(table.model).values():
                    try:
                        if (value := getattr(row, name)) is not None:
                            check(value)
                    except ValueError as error:
                        yield Problem(place_of(row, name), str(error))


def _trees(contents: Rows) -> Iterator[Problem]:
    """For every table whose rows point to a parent in the same table."""
    for table in input_tables():
        if table.references.get("parent") is not table.model:
            continue
        rows: dict[int, Any] = contents.of(table.model)
        children: dict[int | None, list[int]] = defaultdict(list)
        for row in rows.values():
            children[row.parent_id].append(row.pk)
        level = children.pop(None, [])
        for _depth in range(DEEPEST_TREE + 1):
            level = [child for parent in level for child in children.pop(parent, ())]
        if level:
            cause = _("A hierarchy may be at most %d levels deep.") % DEEPEST_TREE
            yield Problem(place_of(rows[level[0]], "parent"), cause)
        elif children:
            stray = rows[min(child for left in children.values() for child in left)]
            yield Problem(place_of(stray, "parent"), _("Its parents go round in a loop."))


def _positions(contents: Rows) -> Iterator[Problem]:
    """A new row is placed by counting on from these."""
    for table in input_tables():
        rows: Any = contents.of(table.model).values() if "position" in table.columns else ()
        for row in rows:
            if abs(row.position) > _FARTHEST_POSITION:
                yield Problem(place_of(row, "position"), _("Give at most 1E+09 either way."))
