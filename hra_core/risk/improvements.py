"""What to fix first: single changes ranked, scenarios compared, and the best set for a budget."""

from itertools import islice

from hra_core.fault_trees.budget import OverBudget
from hra_core.risk.best_set import Option, affordable_sets, best_set
from hra_core.risk.changes import Changes
from hra_core.risk.names import SETS_AT_ONCE, SETS_IN_A_RUN
from hra_core.risk.system import Effort, Json

_SAME = 1e-12


def _reduction(base: float, value: float) -> float:
    share = (base - value) / base if base else 0.0
    return share if abs(share) > _SAME else 0.0


def improvements(given: Json, effort: Effort) -> Json:
    """`given["scenarios"]` is a list of lists of keys."""
    changes = Changes(given, effort)
    scenarios = [[key for key in keys if key in changes.all] for keys in given["scenarios"]]
    base, *values = changes.values([[], *([key] for key in changes.all), *scenarios]).tolist()
    found = iter({"value": value, "reduction": _reduction(base, value)} for value in values)
    ranked: list[Json] = [change._asdict() | next(found) for change in changes.all.values()]
    return {
        "base": base,
        "warnings": changes.warnings,
        "changes": sorted(ranked, key=lambda row: -row["reduction"]),
        "scenarios": [{"keys": keys} | next(found) for keys in scenarios],
    }


def best_within_budget(given: Json, effort: Effort) -> Json:
    """`given` has `costs` by key, the `budget`, and the `most_sets` to try one by one."""
    if effort.is_strict and given["most_sets"] > SETS_AT_ONCE:
        raise OverBudget("there are too many sets to try at once")
    changes = Changes(given, effort)
    options = {
        key: Option(cost, changes.all[key].family)
        for key, cost in given["costs"].items()
        if key in changes.all
    }
    best = best_set(options, given["budget"], changes.values, given["most_sets"])
    [base] = changes.values([[]]).tolist()
    found = {"keys": list(best.keys), "base": base, "reduction": _reduction(base, best.value)}
    beyond = islice(affordable_sets(options, given["budget"]), SETS_IN_A_RUN, None)
    return best._asdict() | found | {"provable": best.proven or next(beyond, None) is None}
