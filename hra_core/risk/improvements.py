"""What to fix first: single changes ranked, scenarios compared, and the best set for a budget."""

from itertools import islice
from typing import cast

from hra_core.fault_trees.budget import OverBudget
from hra_core.risk.best_set import Option, affordable_sets, best_set
from hra_core.risk.changes import Changes
from hra_core.risk.inputs import BestSetInput, RankingInput
from hra_core.risk.names import SETS_AT_ONCE, SETS_IN_A_RUN
from hra_core.risk.results import BestSetEffect, Effect, RankedChange, Ranking, warned
from hra_core.risk.system import Effort

_SAME = 1e-12


def _effect(base: float, value: float) -> Effect:
    share = (base - value) / base if base else 0.0
    return {"value": value, "reduction": share if abs(share) > _SAME else 0.0}


def improvements(given: RankingInput, effort: Effort) -> Ranking:
    changes = Changes(given, effort)
    scenarios = [[key for key in keys if key in changes.all] for keys in given["scenarios"]]
    base, *values = changes.values([[], *([key] for key in changes.all), *scenarios]).tolist()
    found = (_effect(base, value) for value in values)
    ranked = [RankedChange(**change, **next(found)) for change in changes.all.values()]
    return {
        "base": base,
        "exact": changes.are_exact,
        **warned(changes.warnings),
        "changes": sorted(ranked, key=lambda row: -row["reduction"]),
        "scenarios": [{"keys": keys, **next(found)} for keys in scenarios],
    }


def best_within_budget(given: BestSetInput, effort: Effort) -> BestSetEffect:
    if effort.is_strict and given["most_sets"] > SETS_AT_ONCE:
        raise OverBudget("there are too many sets to try at once")
    changes = Changes(given, effort)
    options = {
        key: Option(cost, changes.all[key]["family"])
        for key, cost in given["costs"].items()
        if key in changes.all
    }
    best = best_set(options, given["budget"], changes.values, given["most_sets"])
    [base] = changes.values([[]]).tolist()
    beyond = islice(affordable_sets(options, given["budget"]), SETS_IN_A_RUN, None)
    found = best._asdict() | {"keys": list(best.keys), "base": base, **_effect(base, best.value)}
    provable = changes.are_exact and (best.proven or next(beyond, None) is None)
    return cast(BestSetEffect, found | {"provable": provable, "proven": best.proven and provable})
