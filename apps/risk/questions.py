"""What can be asked about a subject, with the input that each question takes."""

from dataclasses import dataclass
from operator import mul
from typing import Literal

from django.utils.translation import gettext as _

from apps.common.templatetags.components import probability
from apps.failure_events.models import FailureEvent
from apps.failure_events.sheets import Lack
from apps.fault_trees.solver_input import Scope
from apps.risk.models import Dependence
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject, Subjects
from hra_core.fault_trees.common_cause import write_out
from hra_core.fault_trees.options import CutSetFilter
from hra_core.results import Line, Warned
from hra_core.risk.inputs import (
    CutSetsInput,
    DependenceInput,
    HumanFailure,
    Judgments,
    SystemInput,
    UncertaintyInput,
)
from hra_core.risk.results import (
    CutSetList,
    ImportanceList,
    Requantified,
    Solved,
    SplitRating,
    Spread,
)

_Summed = Literal["probability", "lower", "probability_without_common_cause"]
_STAGES = {"before": 0, "causing": 1}


def _system(scope: Scope, targets: list[str], frequencies: bool = False) -> SystemInput[list[str]]:
    humans = sorted(scope.humans)
    return {"model": scope.json, "targets": targets, "frequencies": frequencies, "humans": humans}


def system_of(subject: Subject) -> SystemInput[list[str]]:
    assert subject.scope
    return _system(subject.scope, subject.targets, subject.frequencies)


def detailed_system_of(subject: Subject) -> SystemInput[dict[str, HumanFailure]]:
    """With each human failure's spread and inputs, and not only its name."""
    assert subject.scope
    humans, events = subject.plant.humans, sorted(subject.scope.humans.items())
    found = {name: each.core for name, event in events if (each := humans.result(event))}
    return {**system_of(subject), "humans": found}


def _in_trees(subject: Subject, lacks: list[Lack]) -> list[Lack]:
    return (
        lacks if subject.scope else [Lack(_("This is not a result of a tree."), subject.home_url)]
    )


def probabilities(subject: Subject) -> Answer[dict[str, Solved]]:
    """Of the top event, or of all sequences that are solved along with it."""
    lacks, targets = _in_trees(subject, subject.faults), subject.targets * (subject.kind == "gate")
    given = _system(subject.scope, targets) if subject.scope and not lacks else None
    return Answer(subject, "probabilities", given, lacks)


def gates(subject: Subject) -> Answer[dict[str, float]]:
    """Of an unfinished tree, the gates that are finished."""
    plant, scope = subject.plant, subject.scope
    if scope and scope.faults:
        blocked = plant.above(scope.faulty)
        sound = [name for name in scope.json["gates"] if name not in blocked]
        roots = [name for name in sound if blocked.intersection(plant.parents.get(name, ()))]
        scope = Scope(plant, roots)
    else:
        roots = subject.targets
    if not scope or not roots or scope.faults or subject.kind != "gate":
        return Answer(subject, "gates", None, subject.lacks)
    return Answer(subject, "gates", _system(scope, roots))


def cut_sets(subject: Subject, only: CutSetFilter | None = None) -> Answer[CutSetList]:
    options = (only or CutSetFilter()).model_dump(mode="json", exclude_defaults=True)
    lacks = _in_trees(subject, subject.faults)
    given = None if lacks else CutSetsInput(**system_of(subject), filter=options)
    return Answer(subject, "cut-sets", given, lacks, options)


def importance(subject: Subject) -> Answer[ImportanceList]:
    lacks = _in_trees(subject, subject.lacks)
    return Answer(subject, "importance", None if lacks else system_of(subject), lacks)


def uncertainty(subject: Subject) -> Answer[Spread]:
    if lacks := _in_trees(subject, subject.lacks):
        return Answer(subject, "uncertainty", None, lacks)
    system, settings = detailed_system_of(subject), subject.plant.settings
    given = UncertaintyInput(**system, samples=settings.samples, seed=settings.seed)
    return Answer(subject, "uncertainty", given)


def telling_splits(found: Spread) -> list[SplitRating]:
    """The split ratings whose settling would move the result."""
    return [each for each in found["split_ratings"] if each["high"] > each["low"] * (1 + 1e-9)]


def causes_of(scope: Scope) -> dict[str, list[str]]:
    """The members that each written-out common cause event fails."""
    found: dict[str, list[str]] = {}
    for group in scope.model.common_cause if scope.model else ():
        for member, causes in write_out(group, dict.fromkeys(group.members)).causes.items():
            for cause in causes:
                found.setdefault(cause, []).append(member)
    return found


def _in_time_order(events: list[FailureEvent]) -> list[FailureEvent]:
    """By type, then by the time of the cue. Those with no time come last, as they were added."""
    return sorted(
        events,
        key=lambda e: (_STAGES.get(e.type, 2), e.cue_minutes is None, e.cue_minutes or 0, e.pk),
    )


def _actions(subject: Subject) -> dict[FailureEvent, list[str]]:
    """The events that stand for each human failure in the cut sets."""
    assert subject.scope
    grouped = subject.plant.group_of
    events = {name: [name] for name in subject.linked if name not in grouped}
    found: dict[FailureEvent, list[str]] = {}
    for name, members in (events | causes_of(subject.scope)).items():
        # A cause that fails several actions stands for the last, which later ones depend on.
        if failed := [subject.linked[each] for each in members if each in subject.linked]:
            found.setdefault(_in_time_order(failed)[-1], []).append(name)
    return {event: found[event] for event in _in_time_order(list(found))}


def may_have_dependence(subject: Subject) -> bool:
    return len(subject.linked) > 1


def judgments_of(subject: Subject) -> Judgments:
    actions = _actions(subject)
    names = {event.pk: event.identifier for event in actions}
    rows = Dependence.objects.filter(study=subject.plant.study).exclude(level="")
    return {
        "actions": [
            {"name": event.identifier, "events": sorted(each)} for event, each in actions.items()
        ],
        "levels": sorted(
            [*sorted((names[row.first_id], names[row.second_id])), row.level]
            for row in rows
            if row.first_id in names and row.second_id in names
        ),
        "floor": subject.plant.settings.floor,
    }


def dependence(subject: Subject) -> Answer[Requantified]:
    if lacks := _in_trees(subject, subject.lacks):
        return Answer(subject, "dependence", None, lacks)
    humans, close = subject.plant.humans, subject.plant.settings.close_minutes
    given = DependenceInput(**system_of(subject), **judgments_of(subject), close_minutes=close)
    for action in given["actions"]:
        found = humans.result(event := humans.by_name[action["name"]])
        action |= {"crew": event.crew, "place": event.place, "cue": event.cue, "type": event.type}
        action |= {"start": event.cue_minutes, "minutes": event.action_minutes}
        level = found.core["inputs"].get("dependence", "zero") if found else "zero"
        action["conditional"] = level != "zero"
    return Answer(subject, "dependence", given)


@dataclass
class Outcome:
    """A subject's headline figure. If it is not `exact`, `value` is the upper bound."""

    subject: Subject
    answer: Answer[dict[str, Solved]] | None
    lacks: list[Lack]
    value: float | None = None
    exact: bool = True
    lower: float | None = None
    without_common_cause: float | None = None
    warnings: tuple[str, ...] = ()
    working: tuple[Line, ...] = ()

    @property
    def figure(self) -> str:
        return "" if self.value is None else ("" if self.exact else "≤ ") + probability(self.value)


def outcome(subject: Subject, solved: Answer[dict[str, Solved]] | None = None) -> Outcome:
    """`solved` is the `probabilities` of a subject with the same scope, if that is at hand."""
    if subject.scope is None:
        value = None if subject.faults or not subject.human else subject.human["mean"]
        return Outcome(subject, None, subject.faults, value, warnings=tuple(subject.warnings))
    if lacks := subject.lacks:
        return Outcome(subject, None, lacks)
    answer = solved or probabilities(subject)
    if answer.result is None:
        return Outcome(subject, answer, answer.lacks)
    results = [answer.result[name] for name in subject.targets]

    def total(key: _Summed) -> float | None:
        values = [each[key] for each in results]
        weights = (each["initiating_frequency"] if subject.frequencies else 1 for each in results)
        return None if None in values else sum(map(mul, values, weights))

    grouped = not subject.beneath.isdisjoint(subject.plant.group_of)
    warnings = [*subject.warnings, *subject.doubts]
    warnings += (text for each in results for text in Warned.model_validate(each).warnings)
    lines = (Line.model_validate(line) for each in results for line in each["working"])
    return Outcome(
        subject,
        answer,
        [],
        total("probability"),
        all(each["exact"] for each in results),
        total("lower"),
        total("probability_without_common_cause") if grouped else None,
        tuple(dict.fromkeys(warnings)),
        tuple(dict.fromkeys(lines)),
    )


def outcomes(subjects: list[Subject]) -> list[Outcome]:
    """Sequences that are solved together are asked for once."""
    solved: dict[int, Answer[dict[str, Solved]]] = {}
    found = []
    for subject in subjects:
        found.append(outcome(subject, solved.get(id(subject.scope))))
        if answer := found[-1].answer:
            solved[id(subject.scope)] = answer
    return found


def leading_outcomes(subjects: Subjects) -> list[Outcome]:
    """The one chosen to be improved; end states and sequences; top events. Largest first."""
    chosen = subjects.plant.settings.subject
    return sorted(
        outcomes(subjects.headlines),
        key=lambda each: (
            each.subject.key != chosen,
            each.subject.kind == "gate",
            each.value is None,
            -(each.value or 0),
        ),
    )


def with_dependence(found: Outcome) -> Requantified | None:
    """The requantified figures, if human failures meet in a cut set."""
    if found.value is None or not found.exact or not may_have_dependence(found.subject):
        return None
    result = dependence(found.subject).result
    return result if result and result["combination_count"] else None
