"""A study's human failures in the order of time, and its judgments of their dependence."""

from collections.abc import Mapping

from apps.failure_events.models import FailureEvent
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import Scope
from apps.risk.models import Dependence
from apps.risk.subjects import Subject
from hra_core.fault_trees.common_cause import write_out
from hra_core.risk.inputs import Action, Circumstances, Judgments, StudyDependence

_STAGES = {"before": 0, "causing": 1}


def causes_of(scope: Scope) -> dict[str, list[str]]:
    """The members that each written-out common cause event fails."""
    found: dict[str, list[str]] = {}
    for group in scope.model.common_cause if scope.model else ():
        for member, causes in write_out(group, dict.fromkeys(group.members)).causes.items():
            for cause in causes:
                found.setdefault(cause, []).append(member)
    return found


def failures_of(scope: Scope, linked: Mapping[str, FailureEvent]) -> dict[str, list[FailureEvent]]:
    """The human failures that each event of the cut sets brings about, in the order of time."""
    events = {name: [name] for name in linked if name not in scope.plant.group_of}
    return {
        name: _in_time_order(failed)
        for name, members in (events | causes_of(scope)).items()
        if (failed := [linked[each] for each in members if each in linked])
    }


def _in_time_order(events: list[FailureEvent]) -> list[FailureEvent]:
    """By type, then by the time of the cue. Those with no time come last, as they were added."""
    return sorted(
        events,
        key=lambda e: (_STAGES.get(e.type, 2), e.cue_minutes is None, e.cue_minutes or 0, e.pk),
    )


def may_have_dependence(subject: Subject) -> bool:
    return len(subject.linked) > 1


def judgments_of(scope: Scope, linked: Mapping[str, FailureEvent]) -> Judgments:
    standing: dict[FailureEvent, list[str]] = {}
    for name, failed in failures_of(scope, linked).items():
        # A cause that fails several actions stands for the last, which later ones depend on.
        standing.setdefault(failed[-1], []).append(name)
    names = {event.pk: event.identifier for event in standing}
    rows = Dependence.objects.filter(study=scope.plant.study).exclude(level="")
    return {
        "actions": [
            {"name": event.identifier, "events": sorted(standing[event])}
            for event in _in_time_order(list(standing))
        ],
        "levels": sorted(
            [*sorted((names[row.first_id], names[row.second_id])), row.level]
            for row in rows
            if row.first_id in names and row.second_id in names
        ),
        "floor": scope.plant.settings.floor,
    }


def with_circumstances(plant: PlantModel, actions: list[Action]) -> list[Action]:
    def circumstances(event: FailureEvent) -> Circumstances:
        found = plant.humans.result(event)
        level = found.core["inputs"].get("dependence", "zero") if found else "zero"
        needed = [x for x in (event.diagnosis_minutes, event.action_minutes) if x is not None]
        return {
            "crew": event.crew,
            "place": event.place,
            "cue": event.cue,
            "type": event.type,
            "start": event.cue_minutes,
            "minutes": sum(needed) if needed else None,
            "conditional": level != "zero",
        }

    return [{**each, **circumstances(plant.humans.by_name[each["name"]])} for each in actions]


def study_dependence(scope: Scope) -> StudyDependence:
    judged, settings = judgments_of(scope, scope.linked), scope.plant.settings
    return {
        **judged,
        "actions": with_circumstances(scope.plant, judged["actions"]),
        "close_minutes": settings.close_minutes,
        "rule": "previous" if settings.dependence_rule == "previous" else "strongest",
    }


def reviewed_pairs(plant: PlantModel) -> dict[frozenset[str], Dependence]:
    events = plant.humans.events
    return {
        frozenset(events[key].identifier for key in (row.first_id, row.second_id)): row
        for row in Dependence.objects.filter(study=plant.study)
    }
