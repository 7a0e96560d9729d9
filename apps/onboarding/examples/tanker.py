"""A made-up study that uses the whole chain, from a panel's answers to what to fix first."""

from typing import Any

from apps.experts.models import Expert, Finish, current_round
from apps.failure_events.methods.time_reliability.models import Phase
from apps.failure_events.models import FailureEvent
from apps.fault_trees import forks
from apps.fault_trees.models import CommonCause, Initiator, Kind, Node, TreeParameter, TreeSettings
from apps.fault_trees.plant_model import PlantModel
from apps.onboarding.examples.builder import Example, Worksheet, add_answers, add_tasks
from apps.onboarding.examples.tanker_errors import add_the_analysis
from apps.projects.edits import Edit
from apps.risk.change_keys import ChangeKeys
from apps.risk.models import (
    ChangeCost,
    Dependence,
    OwnChange,
    PinnedResult,
    Scenario,
    ScenarioChange,
)
from apps.risk.subjects import Subjects
from apps.task_analyses.models import Task
from hra_core import spar_h

_MADE_UP = "Made up for this example."
_BUND, _RELEASE = "Spill held in the bund", "Release from the site"

_TASKS = """
0 | Tanker unloading | | | Do 1 to 4 in order
1 | Check that the load fits
1.1 | Read the tank's level gauge | observe | O1
1.2 | Compare the free room with the delivery note | compare | I2
2 | Connect the tanker
2.1 | Attach the earthing clamp | execute | none
2.2 | Couple the hose and lock the coupling | execute | E1
3 | Transfer the solvent | | | Repeat 3.2 until the tank is full or the tanker empty
3.1 | Open the valves and start the pump | execute | none
3.2 | Watch the level rise | monitor | I3
3.3 | Stop the pump at the agreed level | execute | E2
4 | Drain and stow the hose | execute | none
"""
_EXPERTS = [
    ("Shift supervisor", "Runs the tank farm", 15, 1),
    ("Yard operator", "Unloads tankers daily", 9, 2),
    ("Tanker driver", "Delivers weekly", 12, 1),
    ("Safety adviser", "Audits the site", 6, 1),
]
_ANSWERS = {
    "0": "222221122 323321122 2233211?2 323221132",
    "3": "223222122 334332122 233232123 334332132",
}
_COMMENTS = {
    (1, "0", "Yard operator", "procedures"): "The instruction still describes the old tank.",
    (1, "0", "Safety adviser", "training"): "Agency staff unload after one shift's training.",
    (1, "3", "Yard operator", "interface"): "The gauge cannot be seen from the pump.",
    (1, "3", "Tanker driver", "goals"): "The operator is often called away to the gate.",
}

# What fails, its type, cue, crew and place, and the minutes of its cue and action.
_HUMANS = {
    "HFE-ROOM": (
        "Operator accepts a load that does not fit",
        "causing",
        "The delivery note",
        "Yard operator",
        "Tank farm",
        0,
        5,
    ),
    "HFE-HOSE": (
        "Driver leaves the coupling unlocked",
        "causing",
        "The operator's go-ahead",
        "Driver",
        "Unloading bay",
        10,
        5,
    ),
    "HFE-WATCH": (
        "Operator does not stop at the agreed level",
        "after",
        "The level gauge",
        "Yard operator",
        "Unloading bay",
        45,
        2,
    ),
    "HFE-ALARM": (
        "Control room does not act on the high level alarm",
        "after",
        "The alarm",
        "Control room",
        "Control room",
        48,
        3,
    ),
    "HFE-STOP": (
        "Nobody stops the flow before the bund overflows",
        "after",
        "Solvent on the ground",
        "Yard operator",
        "Unloading bay",
        70,
        8,
    ),
}
_GATES = {
    "TOO-MUCH": ("or", "H-ROOM GAUGE", "Load is more than the tank can take"),
    "OVERFILL": ("and", "BY-HAND BY-ALARM BY-TRIP", "Filling is not stopped"),
    "BY-HAND": ("or", "H-WATCH GAUGE", "Operator does not stop it"),
    "BY-ALARM": ("or", "H-ALARM ALARM", "Control room does not stop it"),
    "BY-TRIP": ("or", "SWITCHES VALVE", "High level trip fails"),
    "SWITCHES": ("and", "SWITCH-A SWITCH-B", "Both level switches fail"),
    "LEAK": ("or", "HOSE PARTS", "Solvent escapes from the hose"),
    "PARTS": ("and", "H-HOSE BREAKAWAY", "Coupling comes apart"),
    "ESCAPE": ("or", "H-STOP DRAIN", "Spill leaves the bund"),
}
_EQUIPMENT = {
    "GAUGE": ("Level gauge reads low", "2e-3", 3),
    "ALARM": ("High level alarm fails", "0.01", 3),
    "SWITCH-A": ("Level switch A fails", "switch", None),
    "SWITCH-B": ("Level switch B fails", "switch", None),
    "VALVE": ("Shut-off valve sticks open", "0.01", 3),
    "HOSE": ("Hose bursts", "4e-6", 10),
    "BREAKAWAY": ("Self-sealing coupling does not close", "1e-3", 3),
    "DRAIN": ("Bund's drain is left open", "0.02", 3),
}
_COSTS = {
    "task/0/procedures.better": 4000,
    "task/0/training.better": 9000,
    "task/3/interface.best": 12000,
    "task/3/goals.better": 15000,
    "event/HFE-STOP/faster": 3000,
    "event/HFE-STOP/more_time": 20000,
    "event/HFE-ALARM/ergonomics.better": 5000,
    "group/Level switches/": 8000,
    "own/A tested shut-off valve/": 10000,
    "own/A drain that closes by itself/": 6000,
}
_SCENARIOS = {
    "Procedures and drills": (
        "task/0/procedures.better",
        "task/0/training.better",
        "event/HFE-STOP/faster",
    ),
    "New equipment": (
        "group/Level switches/",
        "own/A tested shut-off valve/",
        "own/A drain that closes by itself/",
    ),
}


def _panel(edit: Edit, tasks: dict[str, Task]) -> None:
    study, asked_in = edit.study, current_round(edit.study)
    for number in _ANSWERS:
        edit.update(tasks[number], asked=True)
    experts = [
        Expert(study=study, name=name, role=role, years=years, weight=weight)
        for name, role, years, weight in _EXPERTS
    ]
    edit.create_many(experts)
    add_answers(edit, asked_in, experts, tasks, _ANSWERS, _COMMENTS)
    edit.create_many([Finish(study=study, round=asked_in, expert=expert) for expert in experts])


def _humans(edit: Edit, tasks: dict[str, Task]) -> dict[str, FailureEvent]:
    fields = ("description", "type", "cue", "crew", "place", "cue_minutes", "action_minutes")
    events = {
        name: edit.create(
            FailureEvent(study=edit.study, identifier=name, **dict(zip(fields, row, strict=True)))
        )
        for name, row in _HUMANS.items()
    }
    for name, number in (("HFE-ROOM", "1"), ("HFE-HOSE", "2"), ("HFE-WATCH", "3")):
        Worksheet(edit, events[name], "cream", task=tasks[number])
    levels = dict.fromkeys(spar_h.FACTORS, "nominal") | {"stress": "high", "ergonomics": "poor"}
    Worksheet(edit, events["HFE-ALARM"], "spar-h").answer(
        _MADE_UP, {"parts": "action"} | {f"action.{key}": level for key, level in levels.items()}
    )
    timed = Worksheet(edit, events["HFE-STOP"], "time-reliability")
    timed.answer(_MADE_UP, {"source": "distribution", "error_factor": 3})
    minutes: dict[str, Any] = {"unit": "minutes", "reason": _MADE_UP}
    edit.update(
        Phase.objects.get(quantification=timed.row), form="weibull", scale=22, shape=5, **minutes
    )
    timed.add(
        Phase,
        name="Notice, and reach the stop button",
        form="weibull_moments",
        mean=8,
        sd=5,
        pace="crew",
        **minutes,
    )
    return events


def _fault_trees(edit: Edit, events: dict[str, FailureEvent]) -> dict[str, Node]:
    study, basic = edit.study, Kind.BASIC.value
    edit.create(
        TreeParameter(
            study=study,
            name="switch",
            label="A level switch fails on demand",
            value="0.03",
            error_factor=3,
            reason=_MADE_UP,
        )
    )
    nodes = [
        Node(study=study, name=name, kind=kind, inputs=inputs.split(), label=label)
        for name, (kind, inputs, label) in _GATES.items()
    ]
    nodes += [
        Node(
            study=study,
            name=name.replace("HFE", "H"),
            kind=basic,
            label=event.description,
            failure_event=event,
        )
        for name, event in events.items()
    ]
    nodes += [
        Node(
            study=study,
            name=name,
            kind=basic,
            label=label,
            value=value,
            error_factor=factor,
            reason=_MADE_UP,
        )
        for name, (label, value, factor) in _EQUIPMENT.items()
    ]
    edit.create_many(nodes)
    edit.create(
        CommonCause(
            study=study,
            name="Level switches",
            members=["SWITCH-A", "SWITCH-B"],
            factors="0.1",
            reason=f"One make, calibrated together. {_MADE_UP}",
        )
    )
    return {node.name: node for node in nodes}


def _event_tree(
    edit: Edit, label: str, start: str, headings: dict[str, str], ends: list[str]
) -> None:
    """Each heading is asked only once the one before it has failed."""
    tree = forks.add_event_tree(edit, label=label)
    edit.update(Initiator.objects.get(tree=tree), label=start, value="150", reason=_MADE_UP)
    for place, (node, question) in enumerate(headings.items()):
        heading = forks.add_heading(edit, tree, fork=False, label=question, node=node)
        forks.split(forks.Draft(edit, tree, [1] * place), heading)
    for sequence, end_state in zip(PlantModel(edit.study).sequences_of(tree), ends, strict=True):
        edit.update(sequence, end_state=end_state)


def _improvements(edit: Edit, nodes: dict[str, Node]) -> None:
    study = edit.study
    edit.create(TreeSettings(study=study, budget=25000, currency="EUR", subject=f"end:{_RELEASE}"))
    edit.create(PinnedResult(study=study, position=1, end_state=_RELEASE, target=1e-4))
    edit.create(PinnedResult(study=study, position=2, end_state=_BUND))
    for name, node, probability in (
        ("A tested shut-off valve", "VALVE", 0.002),
        ("A drain that closes by itself", "DRAIN", 0.002),
    ):
        edit.create(
            OwnChange(
                study=study, name=name, node=nodes[node], probability=probability, reason=_MADE_UP
            )
        )
    keys = ChangeKeys(Subjects(study))
    edit.create_many(
        [ChangeCost(study=study, cost=cost, **keys.fields(key)) for key, cost in _COSTS.items()]
    )
    for name, changes in _SCENARIOS.items():
        scenario = edit.create(Scenario(study=study, name=name))
        edit.create_many(
            [
                ScenarioChange(
                    study=study, scenario=scenario, **keys.for_a_scenario(keys.fields(key))
                )
                for key in changes
            ]
        )


def _fill(edit: Edit) -> None:
    tasks = add_tasks(edit, _TASKS)
    _panel(edit, tasks)
    events = _humans(edit, tasks)
    nodes = _fault_trees(edit, events)
    contained = {"ESCAPE": "Spill stays in the bund"}
    filling = {"TOO-MUCH": "Load fits the tank", "OVERFILL": "Filling is stopped in time"}
    _event_tree(
        edit,
        "Overfilling the tank",
        "A tanker delivers",
        filling | contained,
        ["OK", "OK", _BUND, _RELEASE],
    )
    _event_tree(
        edit,
        "A leak at the hose",
        "A hose is put under pressure",
        {"LEAK": "Hose and coupling hold"} | contained,
        ["OK", _BUND, _RELEASE],
    )
    for first, second, level, reason in (
        (
            "HFE-ROOM",
            "HFE-WATCH",
            "moderate",
            "An operator who believes that the load fits watches less closely.",
        ),
        ("HFE-WATCH", "HFE-ALARM", "moderate", "Another crew, but only minutes later."),
        ("HFE-WATCH", "HFE-STOP", "moderate", "An operator who has left the bay misses both."),
        ("HFE-ALARM", "HFE-STOP", "high", "It can be the fourth failure in a row."),
    ):
        edit.create(
            Dependence(
                study=edit.study,
                first=events[first],
                second=events[second],
                level=level,
                reason=reason,
            )
        )
    _improvements(edit, nodes)
    add_the_analysis(edit, tasks, events)


TANKER = Example(
    "Unloading a road tanker (made up)",
    "The whole chain: errors, a panel, failure events, trees, what to fix first, and actions.",
    "Everything here is made up: the site, the experts, their answers, the failure data and the "
    "costs. No figure describes a real plant.\n\n"
    "A panel's ratings give three human failures by CREAM, and two more come from SPAR-H and from "
    "time-based HRA. Fault trees and two event trees carry them to the frequency of a release. "
    "Make a link on the Panel page and change an answer to see the results follow. Some pairs of "
    "human failures are left unreviewed, for you to try.",
    _fill,
    purpose="",
)
