"""The probabilities, cut sets and importance of a top event, or of a sum of sequences."""

from collections import Counter
from typing import cast

import numpy as np

from hra_core.fault_trees.common_cause import write_out_common_cause
from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.human_dependence.gates import gates_joining, with_exact_results
from hra_core.fault_trees.importance import ratio, summed
from hra_core.fault_trees.options import CutSetFilter
from hra_core.notices import catalogue
from hra_core.risk.inputs import CutSetsInput, EventsInput, SystemInput
from hra_core.risk.names import CUT_SETS_LISTED
from hra_core.risk.results import (
    CutSetList,
    EventWorth,
    Importance,
    ImportanceList,
    ListedCutSet,
    Solved,
    warned,
)
from hra_core.risk.system import Effort, System, require_exact

_warning = catalogue(
    switches="{count:,} events of probability 0 or 1 were taken as switches, since keeping them "
    "makes the tree much harder. They are in no cut set and have no importance.",
    factors_left_out="The paths to {sequence} collect different factors, which are left out.",
    cut_sets_uncounted="The tree is too large to count its cut sets. Those listed are minimal, but "
    "likelier ones may be missing.",
)


def probabilities(given: SystemInput[list[str]], effort: Effort) -> dict[str, Solved]:
    """Of the top event, or of every sequence."""
    return solved(System(given, effort, "fold").compiled)


def solved(compiled: CompiledModel) -> dict[str, Solved]:
    found = {name: compiled.result(name).model_dump(mode="json") for name in compiled.targets}
    for name, result in found.items():
        known = result["frequency"] is not None
        result["initiating_frequency"] = compiled.initiating_frequency(name) if known else None
        if result["probability_without_common_cause"] is not None:
            result["probability_by_implicit_model"] = compiled.implicit_common_cause(name)
    return cast(dict[str, Solved], found)


def gate_probabilities(given: SystemInput[list[str]], effort: Effort) -> dict[str, float]:
    compiled = System(given | {"full_dependence": None}, effort, "fold").compiled
    found = compiled.gate_probabilities(budget=effort.budget)
    if not (judged := given.get("full_dependence")):
        return found
    plain = write_out_common_cause(compiled.model)
    humans = [name for action in judged["actions"] for name in action["events"]]
    if not (joining := gates_joining(plain, humans, found)):
        return found
    return with_exact_results(found, System(given | {"targets": joining}, effort).compiled)


def _switch_warnings(system: System) -> list[str]:
    folded = {name for each in system.targets for name in system.compiled.result(each).switches}
    return [_warning("switches", count=len(folded))] if folded else []


def cut_sets(given: CutSetsInput, effort: Effort) -> CutSetList:
    """The counts, and the next likeliest sets that pass the `filter`, from its offset on."""
    system, only = System(given, effort), CutSetFilter.read(given["filter"])
    by_order: Counter[int] = Counter()
    listed: list[ListedCutSet] = []
    matching, counted = 0, True
    # Several targets are merged, so none of them can skip its own first sets.
    skipped = only.offset if len(system.targets) > 1 else 0
    warnings = _switch_warnings(system)
    for name, weight in system.weights.items():
        factor, *others = set(system.compiled.path_factors(name))
        if others:
            warnings.append(_warning("factors_left_out", sequence=name))
        else:
            weight *= factor
        changes = {"offset": only.offset - skipped, "min_probability": 0.0}
        found = system.compiled.cut_sets(
            name, skipped + CUT_SETS_LISTED, only.model_copy(update=changes), budget=effort.budget
        )
        counted &= found.cut_set_count is not None
        by_order.update(found.cut_sets_by_order or {})
        matching += found.matching_cut_set_count or 0
        for each in found.cut_sets or ():
            value = None if each.probability is None else weight * each.probability
            listed.append({"events": list(each.events), "value": value, "target": name})
    if all(each["value"] is not None for each in listed):
        listed.sort(key=lambda each: -(each["value"] or 0))
    else:
        listed.sort(key=lambda each: len(each["events"]))
    listed = listed[skipped : skipped + CUT_SETS_LISTED]
    least = only.min_probability * (1 - 1e-12)
    kept = [each for each in listed if each["value"] is None or each["value"] >= least]
    if not counted:
        warnings.append(_warning("cut_sets_uncounted"))
    return {
        "count": by_order.total() if counted else None,
        "by_order": sorted(map(list, by_order.items())),
        "matching": matching if counted and not least else None,
        "sets": kept,
        "more": len(kept) == CUT_SETS_LISTED
        and (not counted or matching > only.offset + CUT_SETS_LISTED),
        **warned(warnings),
    }


def importance(given: SystemInput[list[str]], effort: Effort) -> ImportanceList:
    """The greatest Fussell-Vesely first."""
    system = System(given, effort)
    require_exact(system)
    parts = [
        (
            weight,
            system.compiled.result(name).probability or 0.0,
            system.compiled.importance(name, budget=effort.budget),
        )
        for name, weight in system.weights.items()
    ]
    rows = [cast(Importance, {"event": name, **dict(x)}) for name, x in summed(parts).items()]
    return {"events": rows, **warned(_switch_warnings(system))}


def event_importance(given: EventsInput, effort: Effort) -> dict[str, EventWorth]:
    """Of each failure event as a whole, since it may stand in the trees more than once."""
    system = System(given, effort)
    require_exact(system)
    groups, total, (true, false) = (
        list(given["events"].values()),
        0.0,
        np.zeros((2, len(given["events"]))),
    )
    for name, weight in system.weights.items():
        own, if_true, if_false = system.compiled.given(name, groups, budget=effort.budget)
        total, true, false = (
            total + weight * own,
            true + weight * if_true,
            false + weight * if_false,
        )
    return {
        name: {"fussell_vesely": (total - p0) / total if total else None, "raw": ratio(p1, total)}
        for name, p1, p0 in zip(given["events"], true.tolist(), false.tolist(), strict=True)
    }
