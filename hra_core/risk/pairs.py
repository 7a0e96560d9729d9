"""The results with dependence, and the pairs and combinations of human failures behind them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple, cast

from hra_core.fault_trees.human_dependence.levels import Combination, Joints, Link
from hra_core.fault_trees.remarks import some_of
from hra_core.notices import catalogue
from hra_core.results import Warned
from hra_core.risk.inputs import SystemInput
from hra_core.risk.levels_in_force import LevelsInForce, Pair
from hra_core.risk.names import JOINT_HEPS_LISTED
from hra_core.risk.quantification import solved
from hra_core.risk.results import (
    CombinationInForce,
    CombinationList,
    DraggedAction,
    PairInForce,
    Solved,
    SolvedWithDependence,
    warned,
)
from hra_core.risk.system import Effort, System, require_exact

_warning = catalogue(
    counted_twice="These have a level of dependence on their worksheets too, so it is counted "
    "twice: {names}.",
)

_MOST_COUNTED = 1e15


class Met(NamedTuple):
    """A combination in the cut sets of some targets."""

    members: Combination
    links: list[Link]
    cut_sets: float
    rest: float
    """What its cut sets add up to with its members at 1."""
    independent: float
    linked: float
    joint: float
    factors: list[float]
    """For each link, the logarithm of how many times likelier it makes its action."""


def meetings(in_force: LevelsInForce, weights: Mapping[str, float]) -> Iterator[Met]:
    model, sums = in_force.solved, defaultdict[Combination, tuple[float, float]](lambda: (0, 0))
    for target, weight in weights.items():
        for combination, (count, rest) in model.combination_sums(target).items():
            sums[combination] = sums[combination][0] + count, sums[combination][1] + weight * rest
    joints = Joints(list(sums), in_force.levels[next(iter(weights))])
    p = model.event_probabilities(model.humans)
    figures = (each(p)[:, 0].tolist() for each in (joints.independent, joints.linked, joints.joint))
    own = p[:, 0].clip(1e-300).tolist()
    for (members, (count, rest)), links, *values in zip(
        sums.items(), joints.links, *figures, strict=True
    ):
        factors = [math.log1p(x.chance * (1 - own[x.after]) / own[x.after]) for x in links]
        yield Met(members, links, count, rest, values[0], values[1], values[2], factors)


def pairs_of(
    in_force: LevelsInForce, weights: Mapping[str, float]
) -> tuple[list[PairInForce], float]:
    """The pair in the likeliest combination comes first. With them goes what the floor adds."""
    target, names, floor_rise = next(iter(weights)), in_force.names, 0.0
    likeliest = {
        pair: 0.0
        for name in weights
        for combination in in_force.solved.combinations(name)
        for pair in in_force.pairs(combination)
    }
    if not likeliest:
        return [], 0.0
    rises: dict[Pair, float] = defaultdict(float)
    for met in meetings(in_force, weights):
        if math.isnan(met.rest * met.joint):
            continue
        for pair in in_force.pairs(met.members):
            likeliest[pair] = max(likeliest[pair], met.rest * met.joint)
        floor_rise += met.rest * (met.joint - met.linked)
        for link, factor in zip(met.links, met.factors, strict=True):
            share = factor and factor / sum(met.factors)
            rises[names[link.before], names[link.after]] += (
                share * met.rest * (met.linked - met.independent)
            )
    rows: list[PairInForce] = []
    for pair, value in likeliest.items():
        proposal = in_force.proposal(target, pair)
        rows.append(
            {
                "before": pair[0],
                "after": pair[1],
                "level": in_force.level(target, pair),
                "confirmed": frozenset(pair) in in_force.confirmed,
                "proposed": proposal.level,
                "reason": proposal.reason,
                "assumed": list(proposal.assumed),
                "likeliest": value,
                "rise": rises[pair],
            }
        )
    return sorted(rows, key=lambda row: (-row["likeliest"], -row["rise"])), floor_rise


def with_dependence(
    given: SystemInput[list[str]], effort: Effort
) -> dict[str, SolvedWithDependence]:
    """Of the top event, or of every sequence. A pair's figures are given the initiating event."""
    system = System(given, effort)
    in_force = system.in_force
    assert in_force
    found: dict[str, SolvedWithDependence] = {}
    for name, result in solved(system.compiled).items():
        effort.budget.check("Ranking combinations")
        pairs, floor_rise = pairs_of(in_force, {name: 1.0})
        dragged = {each["after"] for each in pairs if each["rise"]}
        if twice := {each for each in dragged if in_force.actions[each].get("conditional")}:
            added = _warning("counted_twice", names=some_of(twice))
            result = cast(
                Solved, {**result, **warned([*Warned.model_validate(result).warnings, added])}
            )
        exact = result["exact"] or in_force.solved.is_exact_without_dependence(name)
        more = {"pairs": pairs, "floor_rise": floor_rise, "exact_without_dependence": exact}
        found[name] = cast(SolvedWithDependence, {**result, **more})
    return found


def combinations(given: SystemInput[list[str]], effort: Effort) -> CombinationList:
    """The likeliest first."""
    system = System(given, effort)
    require_exact(system)
    in_force = system.in_force
    assert in_force
    found = sorted(meetings(in_force, system.weights), key=lambda met: -met.rest * met.joint)
    listed = [_listed(in_force, met) for met in found[:JOINT_HEPS_LISTED]]
    return {"count": len(found), "combinations": listed}


def _listed(in_force: LevelsInForce, met: Met) -> CombinationInForce:
    names = in_force.names
    actions = [DraggedAction(name=names[met.members[0]], after=None, level=None, confirmed=True)]
    for before, after, level in met.links:
        confirmed = frozenset((names[before], names[after])) in in_force.confirmed
        actions.append(
            DraggedAction(name=names[after], after=names[before], level=level, confirmed=confirmed)
        )
    return {
        "actions": actions,
        "cut_sets": int(met.cut_sets) if met.cut_sets < _MOST_COUNTED else None,
        "joint": met.joint,
        "at_floor": met.joint > met.linked,
        "independent": met.rest * met.independent,
        "dependent": met.rest * met.joint,
    }
