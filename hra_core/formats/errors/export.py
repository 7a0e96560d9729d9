"""An error worksheet as the rows of a table that reads back the same, and as JSON."""

from typing import Any

from hra_core.error_analysis.modes import MODES, NO_ERROR
from hra_core.error_analysis.ratings import CONTROLS, GRADES, KINDS, STATUSES
from hra_core.formats.errors.rows import ERROR_FIELDS, ActionRow, ErrorRow
from hra_core.formats.sheets.writer import Written
from hra_core.formats.tables.export import Export

_MODES = {key: f"{key} {mode.label}" for key, mode in MODES.items()} | {
    NO_ERROR: "No credible error"
}
_HEADINGS = (
    "Step|Task|Error mode|Error|Kind|Consequence|Severity|Likelihood|Recovery|Influencing factors|"
    "Existing controls|Action|Rank of control|Owner|Due|Status|Reason for rejection"
)
_ERROR_COLUMNS = 11


def _action_cells(row: ActionRow) -> list[Written]:
    due, status = row.due.isoformat() if row.due else None, STATUSES.get(row.status)
    return [row.action, CONTROLS.get(row.control), row.owner, due, status, row.rejected_because]


def errors_table(errors: list[ErrorRow]) -> Export:
    rows: list[list[Written]] = [[*_HEADINGS.split("|")]]
    for row in errors:
        own: list[Written] = [
            *(row.step, row.task, _MODES.get(row.mode, row.mode), row.error, KINDS.get(row.kind)),
            *(row.consequence, GRADES.get(row.severity), GRADES.get(row.likelihood)),
            *(row.recovery, row.factors, row.controls),
        ]
        first, *more = [*map(_action_cells, row.actions)] or [[]]
        rows += [own + first, *([None] * _ERROR_COLUMNS + each for each in more)]
    lists = {2: _MODES, 4: KINDS, 6: GRADES, 7: GRADES, 12: CONTROLS, 15: STATUSES}
    return Export(rows, (0, 1, 14), {at: [*each.values()] for at, each in lists.items()})


def errors_json(errors: list[ErrorRow]) -> dict[str, Any]:
    def action(row: ActionRow) -> dict[str, Any]:
        return {name: str(value) if value else None for name, value in vars(row).items()}

    def error(row: ErrorRow) -> dict[str, Any]:
        found = {name: getattr(row, name) or None for name in ("step", "task", *ERROR_FIELDS)}
        mode = MODES.get(row.mode)
        coded = {"mode": mode.code, "list": mode.list_key} if mode else {"list": None}
        return found | coded | {"actions": list(map(action, row.actions))}

    return {"errors": [error(row) for row in errors if row.is_filled]}
