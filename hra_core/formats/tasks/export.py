"""A task list as the rows of a table that reads back the same."""

from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES, NO_FAILURE
from hra_core.formats.sheets.writer import Written
from hra_core.formats.tables.export import Export
from hra_core.formats.tasks.layout import TaskLayout, TaskList
from hra_core.formats.tasks.nesting import DETAILS, step_labels
from hra_core.formats.tasks.rows import UNTITLED

_FAILURES = {code: kind.label for code, kind in FAILURE_TYPES.items()}
_FAILURES[NO_FAILURE] = "No credible failure"


def tasks_table(tasks: TaskList) -> Export:
    own = any(row.own_nominal is not None for row in tasks.rows)
    rows: list[list[Written]] = [["Step", "Task", "Activity", "Failure", "Plan"]]
    details = [name for name in DETAILS if any(getattr(row, name) for row in tasks.rows)]
    rows[0] += [TaskLayout.roles[name] for name in details]
    rows[0] += ["Own nominal value", "Reason for own value"] * own
    for step, row in zip(step_labels(tasks.rows), tasks.rows, strict=True):
        activity = row.activity and ACTIVITIES[row.activity].label
        rows.append(
            [step, row.title.strip() or UNTITLED, activity, _FAILURES.get(row.failure), row.plan]
        )
        rows[-1] += [getattr(row, name) for name in details]
        if own and row.own_nominal is not None:
            rows[-1] += [row.own_nominal, row.own_nominal_reason]
    activities = [activity.label for activity in ACTIVITIES.values()]
    return Export(rows, (0, 1, 4), {2: activities, 3: list(_FAILURES.values())})
