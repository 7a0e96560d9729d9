"""What each JSON field may hold. A test asks for a line here, so that no id hides in a new one."""

from collections.abc import Callable, Iterator
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel, ValidationError

from apps.archives.contents import Contents
from apps.archives.problems import place_of
from apps.archives.tables import Column, input_tables, table_of, tables
from apps.archives.values import Reader, read_id, read_number, reader
from apps.common.stored_names import stored_name
from apps.experts.closed_rounds import KEPT_FIELDS
from apps.experts.models import Expert
from hra_core.ahp.inputs import check_value
from hra_core.errors import Problem
from hra_core.timing import RunOutcomes

Check = Callable[[Any], object]
"""Raises ValueError with the cause."""


def shaped_as(kind: type[BaseModel], value: Any) -> Any:
    try:
        return kind.model_validate(value)
    except ValidationError as error:
        first = error.errors()[0]
        within = ".".join(map(str, first["loc"]))
        raise ValueError(f"{within:.100}: {first['msg']}.".removeprefix(": ")) from None


def _numbers_by_name(value: Any) -> None:
    if not isinstance(value, dict):
        raise ValueError(_("This should be an object with named fields."))
    for number in value.values():
        read_number(number)


def _outcomes(value: Any) -> None:
    outcomes = shaped_as(RunOutcomes, value)
    if not len(set(outcomes.row_ids)) == len(outcomes.times) == len(outcomes.censored):
        raise ValueError(_("Each run needs an id of its own, a time, and whether it ended early."))
    if not all(0 <= time <= 1e30 for time in outcomes.times):
        raise ValueError(_("A time lies between 0 and 1E+30."))


def _pairs_of_ids(value: Any) -> None:
    names = {table.name for table in input_tables()}
    if not (isinstance(value, dict) and names >= value.keys()):
        raise ValueError(_("This should be an object whose names are those of tables."))
    for pairs in value.values():
        if type(pairs) is not list or not all(type(p) is list and len(p) == 2 for p in pairs):
            raise ValueError(_("Give pairs of ids."))
        for old, new in pairs:
            read_id(old)
            read_id(new)


def _says_by_round(value: Any) -> None:
    if not (isinstance(value, dict) and all(isinstance(say, dict) for say in value.values())):
        raise ValueError(_("This should be an object with an object for each closed round."))
    columns = table_of(Expert).columns
    for say in value.values():
        if say.keys() != set(KEPT_FIELDS):
            raise ValueError(_("Each closed round has these fields: %s.") % ", ".join(KEPT_FIELDS))
        for name, given in say.items():
            reader(columns[name])(given)


CHECKS: dict[str, Check | None] = {
    "experts.expert.closed_rounds": _says_by_round,  # By the rounds' numbers, which are no ids.
    "comparisons.judgment.value": check_value,
    "failure_events.screeningrun.run_with": _numbers_by_name,
    "failure_events.resultfile.outcomes": _outcomes,
    "reviews.renumbering.pairs": _pairs_of_ids,  # The review gives these their new ids.
    # The trees' columns hold only names, and have validators of their own.
    **{
        f"fault_trees.{name}": None
        for name in (
            *("node.inputs", "node.note", "treeparameter.note"),
            *("commoncause.members", "commoncause.note", "treesettings.caveats"),
            *("treesettings.notes", "eventtree.start", "eventtree.branches", "eventtree.note"),
            *("heading.note", "initiator.note", "sequence.instructions", "sequence.note"),
        )
    },
    # history.py and runs.py read these.
    "projects.change.before": None,
    "projects.change.after": None,
    "runs.run.input": None,
    "runs.run.result": None,
}


def name_of(column: Column) -> str:
    return f"{stored_name(column.model)}.{column.name}"


def json_check(column: Column, read: Reader) -> Reader:
    """`read`, followed by the column's own check if it has one."""
    check = CHECKS.get(name_of(column))
    return read if check is None else lambda value: read(value) is None or check(value)


def problems(contents: Contents) -> Iterator[Problem]:
    for table in tables().values():
        for name, column in table.columns.items():
            if check := CHECKS.get(name_of(column)):
                for row in contents.of(table.model).values():
                    try:
                        if (value := getattr(row, name)) is not None:
                            check(value)
                    except ValueError as error:
                        yield Problem(place_of(row, name), str(error))
