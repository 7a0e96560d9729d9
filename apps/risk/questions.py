"""What can be asked about a subject, with the input that each question takes.

Answers include dependence between human failures. Only the API asks for `independent` ones.
"""

from typing import Any

from django.utils.translation import gettext as _

from apps.failure_events.sheets import Lack
from apps.fault_trees.solver_input import Scope
from apps.risk.judgments import (
    failures_of,
    judgments_of,
    may_have_dependence,
    study_dependence,
    with_circumstances,
)
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject
from hra_core.fault_trees.options import CutSetFilter
from hra_core.risk.inputs import (
    CutSetsInput,
    DependenceInput,
    EventsInput,
    HumanFailure,
    SystemInput,
    UncertaintyInput,
)
from hra_core.risk.results import (
    CombinationList,
    CutSetList,
    EventWorth,
    ImportanceList,
    Requantified,
    Solved,
    SolvedWithDependence,
    SplitRating,
    Spread,
)

FULL_DEPENDENCE = "full_dependence"
"""The query parameter that asks for the figures that pages show."""


def _system(scope: Scope, targets: list[str], frequencies: bool = False) -> SystemInput[list[str]]:
    humans = sorted(scope.humans)
    return {"model": scope.json, "targets": targets, "frequencies": frequencies, "humans": humans}


def options_of(subject: Subject, independent: bool) -> dict[str, Any]:
    """None where dependence cannot arise, so that one run serves both ways of asking."""
    return {} if independent or not may_have_dependence(subject) else {FULL_DEPENDENCE: 1}


def system_of(subject: Subject, independent: bool = False) -> SystemInput[list[str]]:
    assert subject.scope
    if not options_of(subject, independent):
        return _system(subject.scope, subject.targets, subject.frequencies)
    system = _system(subject.shared_scope, subject.targets, subject.frequencies)
    system["full_dependence"] = study_dependence(subject.shared_scope)
    return system


def detailed_system_of(
    subject: Subject, independent: bool = False
) -> SystemInput[dict[str, HumanFailure]]:
    """With each human failure's spread and inputs, and not only its name."""
    assert subject.scope
    humans, events = subject.plant.humans, sorted(subject.scope.humans.items())
    found = {name: each.core for name, event in events if (each := humans.result(event))}
    return {**system_of(subject, independent), "humans": found}


def _in_trees(subject: Subject, lacks: list[Lack]) -> list[Lack]:
    return (
        lacks if subject.scope else [Lack(_("This is not a result of a tree."), subject.home_url)]
    )


def probabilities(subject: Subject) -> Answer[dict[str, Solved]]:
    """Without dependence: of the top event, or of all sequences that are solved along with it."""
    lacks, targets = _in_trees(subject, subject.faults), subject.targets * (subject.kind == "gate")
    given = _system(subject.scope, targets) if subject.scope and not lacks else None
    return Answer(subject, "probabilities", given, lacks)


def _of_meetings(subject: Subject, lacks: list[Lack]) -> list[Lack]:
    if lacks := _in_trees(subject, lacks):
        return lacks
    few = Lack(_("It has fewer than two human failures."), subject.home_url)
    return [] if may_have_dependence(subject) else [few]


def with_dependence(subject: Subject) -> Answer[dict[str, SolvedWithDependence]]:
    """The same with dependence, and with the pairs of each."""
    if lacks := _of_meetings(subject, subject.faults):
        return Answer(subject, "with-dependence", None, lacks)
    targets = subject.targets * (subject.kind == "gate")
    given = system_of(subject) | {"targets": targets, "frequencies": False}
    return Answer(subject, "with-dependence", given)


def combinations(subject: Subject) -> Answer[CombinationList]:
    lacks = _of_meetings(subject, subject.lacks)
    return Answer(subject, "combinations", None if lacks else system_of(subject), lacks)


def gates(subject: Subject, independent: bool = False) -> Answer[dict[str, float]]:
    """Of an unfinished tree, the gates that are finished."""
    plant, scope = subject.plant, subject.scope
    if scope and subject.faults:
        mixed = (
            {name for name in scope.json["gates"] if scope.top(name).withheld}
            if scope.model
            else ()
        )
        blocked = plant.above({*scope.faulty, *mixed})
        sound = [name for name in scope.json["gates"] if name not in blocked]
        roots = [name for name in sound if blocked.intersection(plant.parents.get(name, ()))]
        scope = Scope(plant, roots)
    else:
        roots = subject.targets
    if not scope or not roots or scope.faults or subject.kind != "gate":
        return Answer(subject, "gates", None, subject.lacks)
    given = _system(scope, roots)
    if options := options_of(subject, independent):
        given["full_dependence"] = study_dependence(scope)
    return Answer(subject, "gates", given, options=options)


def cut_sets(
    subject: Subject, only: CutSetFilter | None = None, independent: bool = False
) -> Answer[CutSetList]:
    options = (only or CutSetFilter()).model_dump(mode="json", exclude_defaults=True)
    lacks = _in_trees(subject, subject.faults)
    given = None if lacks else CutSetsInput(**system_of(subject, independent), filter=options)
    return Answer(subject, "cut-sets", given, lacks, options | options_of(subject, independent))


def importance(subject: Subject, independent: bool = False) -> Answer[ImportanceList]:
    lacks = _in_trees(subject, subject.lacks)
    given = None if lacks else system_of(subject, independent)
    return Answer(subject, "importance", given, lacks, options_of(subject, independent))


def event_importance(subject: Subject) -> Answer[dict[str, EventWorth]]:
    if lacks := _in_trees(subject, subject.lacks):
        return Answer(subject, "event-importance", None, lacks)
    assert subject.scope
    events: dict[str, list[str]] = {}
    for name, failed in failures_of(subject.scope, subject.linked).items():
        for event in failed:
            events.setdefault(event.identifier, []).append(name)
    return Answer(subject, "event-importance", EventsInput(**system_of(subject), events=events))


def uncertainty(subject: Subject, independent: bool = False) -> Answer[Spread]:
    if lacks := _in_trees(subject, subject.lacks):
        return Answer(subject, "uncertainty", None, lacks)
    system, settings = detailed_system_of(subject, independent), subject.plant.settings
    given = UncertaintyInput(**system, samples=settings.samples, seed=settings.seed)
    return Answer(subject, "uncertainty", given, options=options_of(subject, independent))


def telling_splits(found: Spread) -> list[SplitRating]:
    """The split ratings whose settling would move the result."""
    return [each for each in found["split_ratings"] if each["high"] > each["low"] * (1 + 1e-9)]


def cut_set_bound(subject: Subject) -> Answer[Requantified]:
    """The min-cut upper bound with the confirmed levels, which no page shows."""
    if lacks := _in_trees(subject, subject.lacks):
        return Answer(subject, "dependence", None, lacks)
    assert subject.scope
    judged, close = (
        judgments_of(subject.scope, subject.linked),
        subject.plant.settings.close_minutes,
    )
    judged["actions"] = with_circumstances(subject.plant, judged["actions"])
    given = DependenceInput(**system_of(subject, independent=True), **judged, close_minutes=close)
    return Answer(subject, "dependence", given)
