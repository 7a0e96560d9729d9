"""The judgments of dependence, and the joint probability that they give a combination."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hra_core.fault_trees.dependence_input import Rule
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.therp.dependence import DEPENDENCE_LEVELS, Dependence

Combination = tuple[int, ...]
"""The human failures of one cut set, by their places in the order of time."""


class Link(NamedTuple):
    """The event that the later failure is dragged along by the earlier."""

    before: int
    after: int
    level: Dependence

    @property
    def chance(self) -> float:
        return DEPENDENCE_LEVELS[self.level].value


@dataclass(frozen=True)
class Levels:
    between: Callable[[int, int], Dependence]
    """From the places of an earlier and a later failure."""
    rule: Rule
    floor: float

    def links(self, combination: Combination) -> list[Link]:
        """One for each member but the first."""
        found = []
        for place, after in enumerate(combination[1:]):
            # From the latest back, since `max` takes the first of equals.
            earlier = combination[place::-1] if self.rule == "strongest" else [combination[place]]
            offered = (Link(before, after, self.between(before, after)) for before in earlier)
            found.append(max(offered, key=lambda link: link.chance))
        return found


class Joints:
    """Many combinations at once. `p` has a row for each human failure, a column for each case."""

    def __init__(self, combinations: Sequence[Combination], levels: Levels) -> None:
        self.combinations, self.floor = combinations, levels.floor
        self.links = [levels.links(each) for each in combinations]
        shape = len(combinations), max(map(len, combinations), default=1)
        # Short ones are filled up with the row of ones that `_padded` adds.
        self.members, self._chances = np.full(shape, -1), np.zeros(shape)
        for row, (combination, links) in enumerate(zip(combinations, self.links, strict=True)):
            self.members[row, : len(combination)] = combination
            self._chances[row, 1 : len(combination)] = [link.chance for link in links]
        self.is_linked = self._chances.any(axis=1)

    def first(self, p: Floats) -> Floats:
        return np.take(p, self.members[:, 0], axis=0)

    def independent(self, p: Floats) -> Floats:
        return self._product(p, np.zeros_like(self._chances))

    def linked(self, p: Floats) -> Floats:
        """With THERP's conditional probabilities, and no floor."""
        return self._product(p, self._chances)

    def least(self, p: Floats) -> Floats:
        """The floor, but no more than the least likely member."""
        padded, found = _padded(p), np.full((len(self.members), p.shape[1]), self.floor, float)
        for column in self.members.T:
            np.minimum(found, padded[column], out=found)
        return found

    def joint(self, p: Floats) -> Floats:
        return np.maximum(self.linked(p), self.least(p))

    def floor_events(self, p: Floats) -> Floats:
        """The probability of the event that, with the first member, makes up for the floor."""
        linked, least = self.linked(p), self.least(p)
        short = least > linked
        return np.divide(
            least - linked, self.first(p) - linked, out=np.zeros_like(linked), where=short
        )

    def _product(self, p: Floats, chances: Floats) -> Floats:
        padded, found = _padded(p), np.ones((len(self.members), p.shape[1]))
        for column, chance in zip(self.members.T, chances.T, strict=True):
            own = padded[column]
            found *= own + (1 - own) * chance[:, np.newaxis]
        return found


def _padded(p: Floats) -> Floats:
    return np.vstack([p, np.ones(p.shape[1])])
