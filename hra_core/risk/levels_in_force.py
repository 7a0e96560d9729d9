"""The level of every pair that meets: the confirmed one, or else the proposed one."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache
from itertools import combinations, pairwise

from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.human_dependence.levels import Combination, Levels
from hra_core.fault_trees.human_dependence.model import DependentModel
from hra_core.risk.inputs import Action, StudyDependence
from hra_core.risk.proposals import Proposal, propose
from hra_core.therp.dependence import Dependence

Pair = tuple[str, str]
"""The names of an earlier and a later action."""


class LevelsInForce:
    """A proposal rises with the place that the later action can have in a run of failures.

    That place is taken over all sequences together, so that they add up to their end states.
    """

    def __init__(
        self,
        judged: StudyDependence,
        model: DependentModel,
        budget: Budget,
        targets: Collection[str] | None = None,
    ) -> None:
        self.judged, self.rule = judged, judged["rule"]
        self.actions: dict[str, Action] = {each["name"]: each for each in judged["actions"]}
        self.names = [each["name"] for each in judged["actions"] for _ in each["events"]]
        """The action that each of the model's human failures stands for."""
        self.confirmed: dict[frozenset[str], Dependence] = {
            frozenset(pair): level for *pair, level in judged["levels"]
        }
        shared = self._places(each for name in model.sequences for each in model.combinations(name))
        self._positions = {
            name: shared if name in model.sequences else self._places(model.combinations(name))
            for name in model.targets
        }
        self.levels = {name: self._levels(name) for name in targets or model.targets}
        self.solved = model.with_levels(self.levels, budget)

    def _places(self, found: Iterable[Combination]) -> dict[Pair, int]:
        places: dict[Pair, int] = {}
        for combination in found:
            names = (self.names[each] for each in combination)
            for place, pair in enumerate(pairwise(names), 2):
                places[pair] = max(places.get(pair, 0), place)
        return places

    def _levels(self, target: str) -> Levels:
        @cache
        def between(before: int, after: int) -> Dependence:
            return self.level(target, (self.names[before], self.names[after]))

        return Levels(between, self.rule, self.judged["floor"])

    def level(self, target: str, pair: Pair) -> Dependence:
        return self.confirmed.get(frozenset(pair)) or self.proposal(target, pair).level

    def proposal(self, target: str, pair: Pair, **changed: bool) -> Proposal:
        before, after = map(self.actions.__getitem__, pair)
        place = self._positions[target].get(pair, 2)
        return propose(before, after, place, self.judged["close_minutes"], **changed)

    def pairs(self, combination: Combination) -> Iterable[Pair]:
        """Those whose levels bear on it."""
        names = [self.names[each] for each in combination]
        return combinations(names, 2) if self.rule == "strongest" else pairwise(names)

    def changed(
        self,
        gone: Collection[str],
        levels: Mapping[Pair, Dependence],
        targets: Collection[str],
        budget: Budget,
    ) -> "LevelsInForce":
        """With these events no human failures any more, and these levels confirmed."""
        actions = [
            each | {"events": [name for name in each["events"] if name not in gone]}
            for each in self.judged["actions"]
        ]
        confirmed = [*self.judged["levels"], *([*pair, level] for pair, level in levels.items())]
        model = self.solved
        if gone:
            model = model.with_humans([name for name in model.humans if name not in gone], budget)
        judged = self.judged | {"actions": actions, "levels": confirmed}
        return LevelsInForce(judged, model, budget, targets)
