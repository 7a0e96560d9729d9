"""A made-up response with its whole record."""

from datetime import date

from apps.failure_events.methods.combined.models import CombinedPart
from apps.failure_events.methods.therp.models import TherpStep
from apps.failure_events.models import ChecklistAnswer, FailureEvent, Interview, Observation
from apps.onboarding.examples.builder import Example, Worksheet
from apps.projects.edits import Edit
from apps.projects.models import Purpose

_MADE_UP = "Made up."
_RECORD = {
    "identifier": "HFE-BLEED",
    "description": "The crew does not start feed and bleed in time",
    "type": "after",
    "scenario": "All feedwater is lost at full power, and the reactor has tripped.",
    "success": "One injection pump runs and both relief valves are open before the steam "
    "generators dry out.",
    "lost": "Removal of decay heat",
    "cue": "The wide-range level of both steam generators falls below its limit",
    "indications": "The level channels have battery power, and are not affected.",
    "procedures": "Loss of heat sink, revision 4, steps 2 and 10 to 14",
    "training": "In the simulator, once a year",
    "crew": "Control room crew",
    "place": "Control room",
    "cue_minutes": 10,
    "diagnosis_minutes": 12,
    "action_minutes": 8,
    "deadline_minutes": 60,
    "window_basis": "plant",
    "crew_time_basis": "measured",
    "depth": "detailed",
    "assumptions": "Attempts to restore feedwater do not hold the crew up.",
}
_BY_IDHEAS = {
    "task.1": "See the need",
    "task.1.understanding": "yes",
    "task.1.understanding.SF1": "yes",
    "task.1.understanding.MF2": "yes",
    "task.2": "Start the pump and open the valves",
    "task.2.action": "yes",
    "task.2.action.C31": "yes",
    "time": "timeline",
    "required_spread": 2,
    "available_spread": 1.2,
    "error_factor": 5,
}


def _fill(edit: Edit) -> None:
    event = edit.create(FailureEvent(study=edit.study, **_RECORD))
    whole = Worksheet(edit, event, "combined")
    diagnosis = Worksheet(edit, event, "hcr-ore", name="diagnosis")
    diagnosis.answer(_MADE_UP, {"sigma": 0.57, "median_time": 12, "error_factor": 5})
    execution = Worksheet(edit, event, "therp", name="execution")
    for position, title in enumerate(("Start an injection pump", "Open the relief valves"), 1):
        reasons = dict.fromkeys(("reason", "dependence_reason"), _MADE_UP)
        execution.add(
            TherpStep, position=position, title=title, error="omission_short_checklist", **reasons
        )
    whole.add(CombinedPart, role="diagnosis", worksheet=diagnosis.row)
    whole.add(CombinedPart, role="execution", worksheet=execution.row)
    Worksheet(edit, event, "idheas-eca").answer(_MADE_UP, dict(_BY_IDHEAS))
    of_event = {"study": edit.study, "event": event}
    source = "Made-up simulator drills, over six years"
    edit.create(Observation(**of_event, failures=1, opportunities=36, source=source))
    edit.create(
        Interview(
            **of_event,
            kind="simulator",
            day=date(2025, 3, 4),
            roles="Shift supervisor, two reactor operators",
            findings="Made up: the crew began after 11 minutes, and had finished 7 later.",
            bears_out="yes",
        )
    )
    edit.create_many([ChecklistAnswer(**of_event, item=item, answer="yes") for item in range(1, 6)])


FEED_AND_BLEED = Example(
    "Feed and bleed (made up)",
    "One failure event with its whole record: timeline, HCR/ORE with THERP, IDHEAS-ECA, evidence.",
    "Everything here is made up: the plant, its times, the ratings and the drills. The adopted "
    "worksheet takes its diagnosis from HCR/ORE and its execution from THERP, and the drills "
    "update it. IDHEAS-ECA stands beside it.",
    _fill,
    Purpose.PLANT_MODEL,
)
