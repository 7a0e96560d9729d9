"""A CREAM task with all that is above and beneath it, to be assessed again with other ratings."""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

from hra_core.cream.combinations import Floats, Rules
from hra_core.cream.hierarchy import Assessment, TaskInput, assess
from hra_core.cream.shares import Shares, is_certain
from hra_core.cream.spread import Levels, samples

Question = tuple[str, str]
"""A task's number and a condition."""


class Rated(NamedTuple):
    title: str
    shares: Shares


class CreamTask:
    """`given` has `rules`, the `place` of the task, and `tasks` in reading order."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        weights = given["rules"]["weights"]
        corrections = tuple(map(tuple, given["rules"].get("corrections", ())))
        held = {"weights": weights and tuple(weights), "corrections": corrections}
        self.rules = Rules(**given["rules"] | held)
        self.place: int = given["place"]
        self.numbers: list[str] = [task["number"] for task in given["tasks"]]
        self.titles: list[str] = [task["title"] for task in given["tasks"]]
        self._places = {number: place for place, number in enumerate(self.numbers)}
        self.tasks = [
            TaskInput(
                task["parent"],
                {key: tuple(shares) for key, shares in task["ratings"].items()},
                task["counts"] and tuple(task["counts"]),
                task["failure"],
                task["own_nominal"],
            )
            for task in given["tasks"]
        ]

    @cached_property
    def _results(self) -> list[Assessment]:
        return assess(self.tasks, self.rules)

    @cached_property
    def _steps(self) -> list[tuple[str, Assessment]]:
        results = zip(self.tasks, self._results, strict=True)
        return [(task.failure or "", result) for task, result in results if result.nominal]

    @cached_property
    def ratings(self) -> dict[Question, Rated]:
        """Those in force for a step that can fail."""
        situations = {step.situation.origin: step.situation for _, step in self._steps}
        return {
            (self.numbers[place], key): Rated(self.titles[place], situation.ratings[key])
            for situation in situations.values()
            for key, place in situation.rated_at.items()
        }

    @cached_property
    def _children(self) -> dict[int | None, list[int]]:
        found: dict[int | None, list[int]] = defaultdict(list)
        for place, task in enumerate(self.tasks):
            found[task.parent].append(place)
        return found

    def _line(self, place: int) -> list[int]:
        """From the goal down to the task."""
        line = [place]
        while (parent := self.tasks[line[-1]].parent) is not None:
            line.append(parent)
        return line[::-1]

    def probability(self, changed: Mapping[Question, Shares]) -> float:
        """Only the branches that hold a change are assessed again, since a job can be long."""
        ratings: dict[int, dict[str, Shares]] = defaultdict(dict)
        for (number, key), shares in changed.items():
            ratings[self._places[number]][key] = shares
        # Branches are independent, unless they inherit one split rating.
        heads = {
            next(at for at in self._line(place) if at in ratings or self._is_split(at))
            for place in ratings
        }
        if not heads or min(heads) <= self.place:
            return self._branch(self.place, ratings)
        above = {at for head in heads for at in self._line(head)[self.place : -1]}
        chances = [
            self._branch(at, ratings) if at in heads else self._results[at].low
            for parent in sorted(above)
            for at in self._children[parent]
            if at not in above
        ]
        return 1.0 if 1 in chances else -math.expm1(math.fsum(math.log1p(-p) for p in chances))

    def _is_split(self, place: int) -> bool:
        return not all(map(is_certain, (self.tasks[place].ratings or {}).values()))

    def _branch(self, head: int, ratings: Mapping[int, Mapping[str, Shares]]) -> float:
        last = head
        while self._children[last]:
            last = self._children[last][-1]
        kept = [*self._line(head), *range(head + 1, last + 1)]
        places: dict[int | None, int] = {old: new for new, old in enumerate(kept)}
        tasks = []
        for old in kept:
            parent, own, *rest = self.tasks[old]
            own = {**(own or {}), **ratings[old]} if old in ratings else own
            tasks.append(TaskInput(places.get(parent), own, *rest))  # type: ignore[arg-type]
        return assess(tasks, self.rules)[places[head]].low

    def samples(self, mean: float, levels: Levels) -> Floats:
        return samples(mean, self._steps, levels)
