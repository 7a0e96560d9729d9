"""One human failure's mean and samples, from its parts and its evidence."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from hra_core import combination
from hra_core.cream.shares import Shares
from hra_core.description import Description
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.hep_update import posterior_mean
from hra_core.levers import Json, Lever, Sizes, pulled
from hra_core.registry import METHODS
from hra_core.risk.cream_tasks import CreamTask, Question, Rated
from hra_core.risk.inputs import NOT_FEASIBLE, HumanFailure
from hra_core.uncertainty import Uncertainty

Draw = Callable[[str], Floats]


class Part(NamedTuple):
    name: str
    """Empty if it is the whole event."""
    human: HumanFailure
    mean: float
    method: Description | None
    """A typed value has none."""
    task: CreamTask | None

    def changed(self, levers: list[Lever], ratings: Mapping[Question, Shares]) -> float:
        if self.task and (own := {q: x for q, x in ratings.items() if q in self.task.ratings}):
            return self.task.probability(own)
        inputs: Json = self.human["inputs"]
        if not levers:
            return self.mean
        if not self.method:
            return float(inputs["feasible_mean"])
        after = self.method.mean(pulled(inputs, levers))
        if not self.human["scaled"]:
            return after
        before = self.method.mean(inputs)
        return min(1.0, self.mean * after / before) if before else self.mean

    def samples(self, key: str, draw: Draw) -> Floats:
        spread, task = Uncertainty.model_validate(self.human["uncertainty"]), self.task
        if task is None or spread.type == "point":
            return spread.quantile(draw(f"{key} {self.name}".strip()))
        # Keyed by what is drawn and not by the event, so that events which share it move together.
        return task.samples(
            spread.mean,
            lambda place, of: draw(f"[cream] {'' if place is None else task.numbers[place]} {of}"),
        )


def _part(name: str, human: HumanFailure, mean: float) -> Part:
    method = METHODS.get(human["method"])
    task = CreamTask(human["inputs"]) if method and method.rating_levers else None
    return Part(name, human, mean, method, task)


class HumanModel:
    def __init__(self, human: HumanFailure) -> None:
        self.human, self._evidence = human, human.get("evidence")
        self._adds = bool(human["inputs"].get("adds"))
        if human["method"] == combination.KEY:
            parts = human["inputs"]["parts"].items()
            self.parts = [_part(name, each, each["mean"]) for name, each in parts]
        else:
            mean = self._evidence["prior"] if self._evidence else human["mean"]
            self.parts = [_part("", human, mean)]
        self.ratings: dict[Question, Rated] = {
            question: rated
            for part in self.parts
            for question, rated in (part.task.ratings.items() if part.task else ())
        }

    @property
    def is_slow(self) -> bool:
        return any(x.method and x.method.is_slow(x.human["inputs"]) for x in self.parts)

    def levers(self, sizes: Sizes) -> Iterator[tuple[Part, Lever]]:
        for part in self.parts:
            inputs = part.human["inputs"]
            if part.human["method"] == NOT_FEASIBLE and inputs["feasible_mean"] is not None:
                detail = "With the time and means that its worksheet takes for granted"
                yield part, Lever("feasible", "A feasible action", detail, {("feasible",): 1})
            for lever in part.method.levers(inputs, sizes) if part.method else ():
                if part.name:
                    key, detail = f"{part.name}_{lever.key}", f"{lever.detail}, in the {part.name}"
                    lever = lever._replace(key=key.replace(" ", "_"), detail=detail)
                yield part, lever

    def mean(
        self, levers: Iterable[tuple[Part, Lever]], ratings: Mapping[Question, Shares]
    ) -> float:
        made = list(levers)
        means = [p.changed([x for of, x in made if of is p], ratings) for p in self.parts]
        mean = float(combination.any_fails(means, self._adds))
        if seen := self._evidence:
            return posterior_mean(mean, seen["failures"], seen["opportunities"])
        return mean

    def samples(self, key: str, draw: Draw) -> Floats:
        if self._evidence:
            return Uncertainty.model_validate(self.human["uncertainty"]).quantile(draw(key))
        found: Floats = combination.any_fails(
            [x.samples(key, draw) for x in self.parts], self._adds
        )
        return found
