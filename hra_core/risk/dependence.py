"""The min-cut upper bound with dependence, as tools that edit a list of cut sets find it.

No page shows it. The API offers it, and revisions that recorded it are verified against it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

import numpy as np

from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.diagrams.sums import CutSetSums
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.remarks import some_of
from hra_core.notices import catalogue
from hra_core.risk.inputs import DependenceInput, Judgments
from hra_core.risk.names import COMBINATIONS_LISTED
from hra_core.risk.proposals import Proposal, propose
from hra_core.risk.results import Cases, CombinationRow, PairRow, Requantified, warned
from hra_core.risk.system import Effort, System, require_exact
from hra_core.therp.dependence import DEPENDENCE_LEVELS, Dependence, failure_after_failure

_warning = catalogue(
    level_passed_over="Where another action comes between them, these pairs count at its lower "
    "level and not at their own, so the result may be too low: {names}.",
    counted_twice="These have a level of dependence on their worksheets too, so it is counted "
    "twice: {names}.",
)

Combination = tuple[int, ...]
"""Places among the marked events, in time order."""
LevelOf = Callable[[int, int, int], Dependence]
"""From two marked events, and the later one's position in its combination."""


class Requantifier:
    """The min-cut upper bound of a system, for any values of its human failures."""

    def __init__(
        self, given: Judgments, system: System, compiled: CompiledModel | None = None
    ) -> None:
        require_exact(system)
        self.actions = [each for each in given["actions"] for _ in each["events"]]
        self.events = [name for each in given["actions"] for name in each["events"]]
        self.floor = given["floor"]
        self.levels: dict[frozenset[str], Dependence] = {
            frozenset(pair): level for *pair, level in given["levels"]
        }
        self.paths: list[tuple[float, dict[Combination, CutSetSums]]] = [
            (weight * factor, {_places(key): each for key, each in sums.items()})
            for target, weight in system.weights.items()
            for factor, sums in (compiled or system.compiled).cut_set_sums(
                target, self.events, budget=system.budget
            )
        ]
        self._budget = system.budget

    def confirmed(self, before: int, after: int) -> Dependence | None:
        return self.levels.get(frozenset(self.actions[each]["name"] for each in (before, after)))

    def in_force(self, before: int, after: int, _position: int) -> Dependence:
        return self.confirmed(before, after) or "zero"

    def joint(self, combination: Combination, p: Floats, level_of: LevelOf | None) -> Floats:
        """Without `level_of` the failures are independent, and there is no floor."""
        members = p[list(combination)]
        if level_of is None or len(combination) < 2:
            return np.asarray(members.prod(axis=0))
        joint = members[0]
        for position, (before, after) in enumerate(pairwise(combination), 2):
            joint = joint * failure_after_failure(p[after], level_of(before, after, position))
        return np.asarray(np.maximum(joint, np.minimum(self.floor, members.min(axis=0))))

    def bound(self, p: Floats, level_of: LevelOf | None) -> Floats:
        """`p` has a row for each marked event, and a column for each case."""
        total = np.zeros(p.shape[1])
        for weight, groups in self.paths:
            hazard = np.zeros(p.shape[1])
            for combination, sums in groups.items():
                self._budget.check("Requantifying")
                hazard += sums.hazard(self.joint(combination, p, level_of))
            total -= weight * np.expm1(-hazard)
        return total


def _places(key: int) -> Combination:
    return tuple(place for place in range(key.bit_length()) if key >> place & 1)


@dataclass
class _Pair:
    stake: float = 0.0
    combinations: int = 0
    proposals: list[Proposal] = field(default_factory=list)


def _cases(independent: float, dependent: float, proposed: float) -> Cases:
    return {"independent": independent, "dependent": dependent, "proposed": proposed}


def dependence(given: DependenceInput, effort: Effort) -> Requantified:
    system = System(given, effort)
    found = Requantifier(given, system)
    p = system.compiled.event_probabilities(found.events)

    @cache
    def proposal(before: int, after: int, position: int) -> Proposal:
        return propose(
            found.actions[before], found.actions[after], position, given["close_minutes"]
        )

    def if_confirmed(before: int, after: int, position: int) -> Dependence:
        return found.confirmed(before, after) or proposal(before, after, position).level

    levels_of = None, found.in_force, if_confirmed
    rows: list[CombinationRow] = []
    pairs: dict[tuple[str, str], _Pair] = defaultdict(_Pair)
    for combination, sets, rest in _combinations(found):
        effort.budget.check("Ranking combinations")
        alone, joint, proposed = (float(found.joint(combination, p, of)[0]) for of in levels_of)
        steps = [(*pair, position) for position, pair in enumerate(pairwise(combination), 2)]
        names = [found.actions[each]["name"] for each in combination]
        for pair, step in zip(pairwise(names), steps, strict=True):
            pairs[pair].stake += rest * proposed
            pairs[pair].combinations += 1
            pairs[pair].proposals.append(proposal(*step))
        levels = [found.confirmed(before, after) for before, after, _ in steps]
        rows.append(
            {
                "actions": names,
                "levels": levels,
                "cut_sets": sets,
                "rest": rest,
                "joint": joint,
                "at_floor": joint == min(found.floor, float(p[list(combination)].min())),
                **_cases(rest * alone, rest * joint, rest * proposed),
            }
        )
    rows.sort(key=lambda row: (-row["proposed"], -row["rest"]))
    return {
        "exact": float(system.evaluate({}, 1)[0]),
        **_cases(*(float(found.bound(p, of)[0]) for of in levels_of)),
        "combination_count": len(rows),
        "unreviewed_count": sum(None in row["levels"] for row in rows),
        "combinations": rows[:COMBINATIONS_LISTED],
        "pairs": _ranked(pairs),
        **warned(_warnings(found)),
    }


def _warnings(found: Requantifier) -> list[str]:
    rank, skipped, conditional = list(DEPENDENCE_LEVELS).index, set(), set()
    for combination, _sets, _rest in _combinations(found):
        names = [found.actions[each]["name"] for each in combination]
        for at, after in enumerate(combination[1:], 1):
            used = rank(found.in_force(combination[at - 1], after, at + 1))
            for name, before in zip(names[: at - 1], combination, strict=False):
                if rank(found.in_force(before, after, at + 1)) > used:
                    skipped.add(f"{name} + {names[at]}")
            if used and found.actions[after].get("conditional"):
                conditional.add(names[at])
    named = {"level_passed_over": skipped, "counted_twice": conditional}
    return [_warning(code, names=some_of(names)) for code, names in named.items() if names]


def _combinations(found: Requantifier) -> Iterator[tuple[Combination, int, float]]:
    """Each with its number of cut sets, and what those add up to with its members at 1."""
    sets: dict[Combination, int] = defaultdict(int)
    rest: dict[Combination, float] = defaultdict(float)
    for weight, groups in found.paths:
        for combination, sums in groups.items():
            if len(combination) > 1:
                sets[combination] += sums.sets
                rest[combination] += weight * float(sums.powers[0])
    return ((each, sets[each], rest[each]) for each in sorted(sets))


def _ranked(pairs: dict[tuple[str, str], _Pair]) -> list[PairRow]:
    """One level serves a pair in all its combinations, so the highest proposal is given."""
    rank = list(DEPENDENCE_LEVELS).index
    rows: list[PairRow] = []
    for (before, after), pair in pairs.items():
        highest = max(pair.proposals, key=lambda each: rank(each.level))
        rows.append(
            {
                "before": before,
                "after": after,
                "stake": pair.stake,
                "combinations": pair.combinations,
                "proposed": highest.level,
                "reason": highest.reason,
                "assumed": list(highest.assumed),
            }
        )
    return sorted(rows, key=lambda row: -row["stake"])
