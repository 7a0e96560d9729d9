"""The results that a study leads with: those that are pinned, or else the likely ones."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.failure_events.sheets import Lack
from apps.fault_trees.solver_input import Scope
from apps.risk import questions
from apps.risk.models import PinnedResult
from apps.risk.outcomes import Outcome, outcomes
from apps.risk.subjects import Subject, Subjects

_BY_DEFAULT = 3
Verdict = Literal["met", "missed", "undecided"]
_VERDICTS = {
    "met": gettext_lazy("Met"),
    "missed": gettext_lazy("Missed"),
    "undecided": gettext_lazy("Too close to tell"),
}


class Range(NamedTuple):
    p05: float
    mean: float
    p95: float


@dataclass
class Headline:
    outcome: Outcome
    pin: PinnedResult | None = None

    @property
    def subject(self) -> Subject:
        return self.outcome.subject

    @property
    def target(self) -> float | None:
        return self.pin.target if self.pin else None

    @property
    def verdict(self) -> Verdict | None:
        found = self.outcome
        if self.target is None or found.value is None:
            return None
        if found.value <= self.target:
            return "met"
        return "missed" if found.exact or (found.lower or 0) > self.target else "undecided"

    @property
    def verdict_label(self) -> str:
        return str(_VERDICTS[self.verdict]) if self.verdict else ""

    @cached_property
    def spread(self) -> Range | None:
        """None without one, and while its samples wait for a run."""
        subject = self.subject
        if self.outcome.value is None:
            return None
        if subject.human:
            own = subject.human.get("uncertainty")
            return (
                Range(*map(own.__getitem__, Range._fields))
                if own and own["type"] != "point"
                else None
            )
        found = questions.uncertainty(subject).result
        if not found or not (summary := found["summary"])["standard_deviation"]:
            return None
        return Range(summary["percentiles"]["5"], summary["mean"], summary["percentiles"]["95"])


def links_to(subject: Subject) -> dict[str, Any]:
    """The fields of a pin, which outlast every renaming."""
    plant = subject.plant
    if subject.kind == "sequence":
        assert subject.scope
        target = subject.scope.sequences[subject.name]
        start = plant.initiators.get(target.initiating_event or "")
        return {"sequence": plant.sequences[target.sequence or ""], "start": start}
    if subject.kind == "gate":
        return {"node": plant.nodes[subject.name]}
    if subject.kind == "event":
        return {"event": plant.humans.by_name[subject.name]}
    return {"end_state": subject.name * (subject.kind == "end")}


def subject_of(subjects: Subjects, pin: PinnedResult) -> Subject:
    plant = subjects.plant
    if pin.node:
        return subjects.gate(plant.nodes[pin.node.name])
    if pin.event:
        return subjects.event(plant.humans.events[pin.event.pk])
    if pin.sequence:
        alone, started = pin.sequence.name, f"{pin.start}.{pin.sequence}"
        return subjects.find(f"sequence:{started}") or _found(subjects, f"sequence:{alone}")
    return _found(subjects, f"end:{pin.end_state}") if pin.end_state else subjects.task


def _found(subjects: Subjects, key: str) -> Subject:
    """What was chosen and has gone says so. Another result must not slip into its place."""
    if found := subjects.find(key):
        return found
    plant, (kind, _colon, name) = subjects.plant, key.partition(":")
    url = reverse("headlines", args=[plant.study.pk])
    gone = Lack(_("The study no longer has this result. Choose another headline."), url)
    if kind in ("end", "sequence"):
        return Subject(
            plant,
            "end" if kind == "end" else "sequence",
            name,
            name,
            url,
            Scope(plant),
            faults=[gone],
        )
    return Subject(plant, "gate" if kind == "gate" else "event", name, name, url, faults=[gone])


def pins_of(subjects: Subjects) -> list[tuple[Subject, PinnedResult]]:
    rows = PinnedResult.objects.filter(study=subjects.plant.study)
    related = rows.select_related("node", "event", "sequence", "start")
    return [(subject_of(subjects, pin), pin) for pin in related]


def _chosen(subjects: Subjects) -> dict[str, tuple[Subject, PinnedResult | None]]:
    """The settings' `subject`, which a program may have set, and then the pins."""
    found: dict[str, tuple[Subject, PinnedResult | None]] = {}
    if key := subjects.plant.settings.subject:
        found[key] = _found(subjects, key), None
    for subject, pin in pins_of(subjects):
        if not found.get(subject.key, (None, None))[1]:
            found[subject.key] = subject, pin
    return found


def _likely(subjects: Subjects) -> list[Outcome]:
    """Harmful end states; else sequences; else top events. The largest come first."""
    every = subjects.results
    return largest_first(outcomes(each for each in every if each.kind == every[0].kind))


def largest_first(found: list[Outcome]) -> list[Outcome]:
    return sorted(found, key=lambda each: (each.value is None, -(each.value or 0)))


def headlines(subjects: Subjects) -> list[Headline]:
    """Empty for a study with no trees and no pins."""
    chosen = _chosen(subjects).values()
    solved = outcomes(subject for subject, _pin in chosen)
    found = [Headline(each, pin) for each, (_s, pin) in zip(solved, chosen, strict=True)]
    if not any(each.pin for each in found):
        keys = {each.subject.key for each in found}
        found += [Headline(each) for each in _likely(subjects) if each.subject.key not in keys]
        del found[_BY_DEFAULT:]
    return found


def main_subject(subjects: Subjects) -> Subject:
    """The first headline. Without trees, the job itself or else the first failure event."""
    for subject, _pin in _chosen(subjects).values():
        return subject
    for found in _likely(subjects):
        return found.subject
    events = map(subjects.event, subjects.plant.humans.events.values())
    ready = (each for each in events if not each.faults)
    return next(ready, subjects.task) if subjects.task.faults else subjects.task


def reported_subjects(subjects: Subjects) -> list[Subject]:
    """Every result of the trees that the report covers. The chosen ones come first."""
    chosen = (subject for subject, _pin in _chosen(subjects).values() if subject.scope)
    return list({each.key: each for each in (*chosen, *subjects.results)}.values())


def reported_outcomes(subjects: Subjects) -> list[Outcome]:
    """The chosen ones; then end states and sequences; then top events. Largest first."""
    places = {key: place for place, key in enumerate(_chosen(subjects))}
    return sorted(
        largest_first(outcomes(reported_subjects(subjects))),
        key=lambda each: (places.get(each.subject.key, len(places)), each.subject.kind == "gate"),
    )
