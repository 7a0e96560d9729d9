"""Each kind of table: `read` it, `plan` what storing it would do, and give what is `stored`."""

from types import ModuleType

from apps.imports.kinds import comparisons, errors, events, gates, ratings, tasks, times

IMPORTERS: dict[str, ModuleType] = {
    "tasks": tasks,
    "errors": errors,
    "ratings": ratings,
    "comparisons": comparisons,
    "times": times,
    "events": events,
    "gates": gates,
}
