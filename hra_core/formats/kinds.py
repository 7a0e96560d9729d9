"""The kinds of table that can be imported: how each is read, shown and written."""

import pkgutil
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from hra_core.formats.comparisons.cells import Comparisons
from hra_core.formats.comparisons.export import comparisons_table
from hra_core.formats.comparisons.layout import MatrixLayout
from hra_core.formats.errors.export import errors_json, errors_table
from hra_core.formats.errors.layout import ErrorLayout
from hra_core.formats.events import EventLayout, events_json, events_table
from hra_core.formats.ratings.export import ratings_table
from hra_core.formats.ratings.layout import RatingLayout
from hra_core.formats.ratings.rows import Rated, RatingRow, Ratings
from hra_core.formats.tables.export import Export
from hra_core.formats.tables.layout import Layout
from hra_core.formats.tables.reading import read_table
from hra_core.formats.tasks.export import tasks_table
from hra_core.formats.tasks.layout import TaskLayout, TaskList
from hra_core.formats.tasks.nesting import DETAILS, step_labels
from hra_core.formats.times.export import times_table
from hra_core.formats.times.layout import TimeLayout
from hra_core.formats.times.rows import Times

if TYPE_CHECKING:
    from hra_core.fault_trees.model import FaultTreeModel


class Kind(NamedTuple):
    layout: Callable[[], Layout[Any]]
    as_table: Callable[[Any], Export]
    as_json: Callable[[Any], dict[str, Any]]
    example: str
    """Made up, to show the form."""

    def template(self) -> Export:
        return self.as_table(read_table(self.layout(), self.example).result())


def _tasks(tasks: TaskList) -> dict[str, Any]:
    steps = step_labels(tasks.rows)
    rows = [
        {
            "step": step,
            "parent": None if row.parent is None else steps[row.parent],
            "title": row.title,
            "activity": row.activity or None,
            "failure": row.failure or None,
            "plan": row.plan or None,
        }
        | (
            {"own_nominal": row.own_nominal, "own_nominal_reason": row.own_nominal_reason}
            if row.own_nominal is not None
            else {}
        )
        | {name: getattr(row, name) for name in DETAILS if getattr(row, name)}
        for step, row in zip(steps, tasks.rows, strict=True)
    ]
    return {"tasks": rows}


def _rating(rated: Rated) -> str | float | None:
    return "unknown" if rated.unknown else rated.level or rated.score


def _rating_row(row: RatingRow) -> dict[str, Any]:
    return {
        "step": row.task.step or None,
        "task": row.task.title or None,
        "ratings": {name: _rating(each) for name, each in row.answers.items() if each.is_answer},
        "comments": {name: each.comment for name, each in row.answers.items() if each.comment},
    }


def _ratings(ratings: Ratings) -> dict[str, Any]:
    found = {
        "experts": [{"name": name, **about} for name, about in ratings.experts.items()],
        "rows": [{"expert": row.expert, **_rating_row(row)} for row in ratings.rows],
    }
    if ratings.analyst:
        own = ("overrules", "counts", "reason_for_counts")
        found["analyst"] = [
            _rating_row(row) | {name: getattr(row, name) for name in own} for row in ratings.analyst
        ]
    return found


def _comparisons(found: Comparisons) -> dict[str, Any]:
    """As `hra calc ahp` takes them."""
    experts = [
        ({"name": name} if name else {})
        | {"judgments": [(found.items[a], found.items[b], v) for (a, b), v in judgments.items()]}
        for name, judgments in found.judges
    ]
    return {"items": found.items, "experts": experts}


def _times(times: Times) -> dict[str, Any]:
    usable = [row for row in times.rows if row.status != "failed"]
    return {
        "unit": times.unit,
        "times": [row.time for row in usable],
        "censored": [row.status == "censored" for row in usable],
        "ids": [row.id for row in usable] if times.has_ids else None,
        "failed": [row.id for row in times.rows if row.status == "failed"],
    }


def _on_first_use(name: str) -> Callable[..., Any]:
    """The solver's model brings in NumPy, which takes longer than most tables take to read."""
    return lambda *arguments: pkgutil.resolve_name(f"hra_core.formats.{name}")(*arguments)


def _gates(model: "FaultTreeModel") -> dict[str, Any]:
    """With a `top`, as `hra calc fault-tree` takes it."""
    tops = model.top_gates()
    found = model.model_dump(mode="json", exclude_defaults=True)
    return {"top": tops[0]} | found if len(tops) == 1 else found


KINDS = {
    "tasks": Kind(
        TaskLayout,
        tasks_table,
        _tasks,
        "Step|Task|Activity|Failure|Plan\n"
        "1|Isolate the pump (a made-up example)|||Do 1.1, then 1.2\n"
        "1.1|Close the inlet valve|Execute|E3|\n"
        "1.2|Check that the pressure is zero|Verify|O3|\n"
        "2|Log the isolation|Record|E5|",
    ),
    "errors": Kind(
        ErrorLayout,
        errors_table,
        errors_json,
        "Step|Task|Guideword|Error|Consequence|Severity|Recovery|Action|Owner|Due\n"
        "1|Close the drain (a made-up example)|A9|It is left open|A spill|High|None|"
        "Fit a valve that closes itself|Plant engineer|2030-03-31\n"
        "||A7|The valve beside it is closed|A spill|High|Seen at the next round|||\n"
        "2|Log the job|No credible error|||||||",
    ),
    "ratings": Kind(
        RatingLayout,
        ratings_table,
        _ratings,
        "Expert|Step|CPC1|CPC2|CPC3|CPC4|CPC5|CPC6|CPC7|CPC8|CPC9\n"
        "Made-up operator|0|Efficient|Compatible|Tolerable|Acceptable|Matching capacity|Adequate|"
        "Day|High experience|Efficient\n"
        "Made-up supervisor|0|70|55|40|65|50|80|90|75|Don't know",
    ),
    "comparisons": Kind(
        MatrixLayout,
        comparisons_table,
        _comparisons,
        "|Made-up item A|Made-up item B|Made-up item C\n"
        "Made-up item A|1|2|4\nMade-up item B||1|2\nMade-up item C|||1",
    ),
    "times": Kind(
        TimeLayout,
        times_table,
        _times,
        "Run ID|Time (min)\nmade-up 1|42.5\nmade-up 2|51\nmade-up 3|47\nmade-up 4|>60",
    ),
    "events": Kind(
        EventLayout,
        events_table,
        events_json,
        "Identifier|What fails|Type|Tdelay (min)|Tcog (min)|Texe (min)|Tsw (min)\n"
        "HFE-1|The crew does not start the pump (a made-up example)|Post-initiator|10|12|8|60\n"
        "HFE-2|The valve is left shut after a test|Pre-initiator||||",
    ),
    "gates": Kind(
        _on_first_use("gates.layout:GateLayout"),
        _on_first_use("gates.export:gates_table"),
        _gates,
        "Name|Type|Inputs|Probability|Description\n"
        "NO-FLOW|OR|PUMPS, VALVE||No flow (a made-up example)\n"
        "PUMPS|AND|PUMP-A, PUMP-B||Both pumps fail\n"
        "PUMP-A|||0.003|Pump A fails to start\n"
        "PUMP-B|||0.003|Pump B fails to start\n"
        "VALVE|||lognormal(0.0005, 3)|The valve is left shut",
    ),
}
