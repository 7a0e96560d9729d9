"""The made-up tanker study's register, error worksheet and actions."""

from datetime import date

from apps.actions.models import ActionOrigin, PlannedChange
from apps.actions.register import add_actions
from apps.error_analyses.models import StepError
from apps.failure_events.models import FailureEvent
from apps.projects.edits import Edit
from apps.risk.change_keys import ChangeKeys
from apps.risk.subjects import Subjects
from apps.task_analyses.models import RegisteredTask, Task

_REGISTER = """
Unload a road tanker | Solvent leaves the site | initiating | high | high | Done by hand, daily.
Test the high level trip | Solvent leaves the site | maintaining | high | low | Mostly automatic.
Sweep the unloading bay | | | low | low | It touches no barrier.
"""
# Step, mode, error, consequence, severity, recovery, factors, controls and failure event.
_ERRORS = """
1.1 | HSE R2 | The gauge of the next tank is read | A load that does not fit is accepted | high \
| The level is watched at 3.2 | Clarity of signs and instructions | Tank numbers on the gauges |
1.2 | HSE C1 | The free room is not worked out | The tank overfills | high \
| The level is watched at 3.2 | Time available; Work pressures | A box on the form | HFE-ROOM
2.1 | HSE A9 | The clamp is left off | The pump will not start | low \
| The interlock shows it at 3.1 | Routine or unusual | An earthing interlock |
2.2 | HSE A10 | The coupling is not locked | Solvent escapes from the hose | high \
| None before the pump starts | Working environment | A self-sealing coupling | HFE-HOSE
3.1 | none | | | | | | |
3.2 | HSE C2 | The operator leaves the gauge | The tank overfills | high \
| The high level alarm | Divided attention; Equipment interface | A high level trip | HFE-WATCH
3.3 | HSE A11 | The pump is stopped too late | The tank overfills | high \
| The high level alarm | Divided attention | A high level trip |
4 | HSE A10 | The hose is not drained fully | A few litres spill in the bay | low \
| Seen at once | Time available | A drip tray |
"""
_FIELDS = ("mode", "error", "consequence", "severity", "recovery", "factors", "controls")


def _cells(table: str) -> list[list[str]]:
    return [[cell.strip() for cell in line.split("|")] for line in table.strip().splitlines()]


def add_the_analysis(edit: Edit, tasks: dict[str, Task], events: dict[str, FailureEvent]) -> None:
    study, names = edit.study, ("title", "hazard", "role", "consequence", "involvement", "reason")
    edit.create_many(
        [
            RegisteredTask(
                study=study, screened_out=not row[1], **dict(zip(names, row, strict=True))
            )
            for row in _cells(_REGISTER)
        ]
    )
    edit.update(tasks["2.2"], who="Driver", place="Unloading bay", notes="WARNING: Wear goggles.")
    errors = {
        step: StepError(
            study=study,
            task=tasks[step],
            event=events.get(event),
            **dict(zip(_FIELDS, row, strict=True)),
        )
        for step, *row, event in _cells(_ERRORS)
    }
    edit.create_many(list(errors.values()))
    accepted = {"status": "accepted", "due": date(2031, 3, 31)}
    valve, coupling, gauge, escort = add_actions(
        edit,
        [
            {
                "text": "Fit a shut-off valve that is tested monthly",
                "control": "engineer",
                "owner": "Plant engineer",
                **accepted,
            },
            {
                "text": "Fit a coupling that passes no flow until it is locked",
                "control": "engineer",
                "owner": "Plant engineer",
            },
            {
                "text": "Repeat the level gauge beside the pump",
                "control": "facilitate",
                "owner": "Instrument technician",
                **accepted,
            },
            {
                "text": "Have a second person watch each transfer",
                "control": "administer",
                "status": "rejected",
                "rejected_because": "The repeated gauge does more, and does not tire.",
            },
        ],
    )
    answers = [(valve, "3.2"), (valve, "3.3"), (coupling, "2.2"), (gauge, "3.2"), (escort, "3.2")]
    edit.create_many(
        [ActionOrigin(study=study, action=a, error=errors[step]) for a, step in answers]
    )
    change = ChangeKeys(Subjects(study)).fields("own/A tested shut-off valve/")
    edit.create(PlannedChange(study=study, action=valve, of="end:Release from the site", **change))
