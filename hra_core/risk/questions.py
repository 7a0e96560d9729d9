"""Each question is answered at once if it fits a strict budget, and otherwise by a run."""

import pkgutil
from collections.abc import Callable

import numpy as np

from hra_core.errors import InputError
from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.kernels import ordering
from hra_core.fault_trees.kernels.jit import compile_from_now
from hra_core.risk.inputs import Json
from hra_core.risk.system import Effort, is_whole_plant

_QUESTIONS = {
    "probabilities": "quantification:probabilities",
    "gates": "quantification:gate_probabilities",
    "cut-sets": "quantification:cut_sets",
    "importance": "quantification:importance",
    "dependence": "dependence:dependence",
    "with-dependence": "pairs:with_dependence",
    "combinations": "pairs:combinations",
    "event-importance": "quantification:event_importance",
    "uncertainty": "spread:uncertainty",
    "improvements": "improvements:improvements",
    "best-set": "improvements:best_within_budget",
}
# Steps decide, so that a busy machine gives the same answers. The clock is only a backstop.
_QUICK_STEPS, _QUICK_SECONDS, _QUICK_MEGABYTES = 5_000_000, 5, 256
_PLANT_SECONDS = 20
_RUN_SECONDS, _RUN_MEGABYTES = 300, 1024


def _asked(given: Json) -> Callable[[Json, Effort], Json]:
    """Imported on first use, and before a budget starts to run."""
    path = f"hra_core.risk.{_QUESTIONS[given['question']]}"
    found: Callable[[Json, Effort], Json] = pkgutil.resolve_name(path)
    return found


def at_once(given: Json) -> Json | None:
    """None if it needs a run."""
    answer = _asked(given)
    # A plant's diagrams are worth a wait, since they serve every later change of a HEP.
    is_first = given["question"] in ("probabilities", "with-dependence")
    seconds = _PLANT_SECONDS if is_first and is_whole_plant(given["model"]) else _QUICK_SECONDS
    try:
        return answer(given, Effort(Budget(seconds, _QUICK_MEGABYTES), _QUICK_STEPS))
    except OverBudget:
        return None


def job(given: Json, _seed: int | None, progress: Callable[[float], None]) -> Json:
    answer = _asked(given)
    budget = Budget(_RUN_SECONDS, _RUN_MEGABYTES, progress=lambda _stage, share: progress(share))
    try:
        return answer(given, Effort(budget))
    except OverBudget as reason:
        raise InputError.at("", f"The model is too large for this: {reason}.") from None


def warm_up() -> None:
    """Compiles the kernels, which takes seconds on the first start, before a page needs them."""
    compile_from_now()
    gates = {
        "top": {"type": "atleast", "min": 2, "inputs": ["left", "right", "c"]},
        "left": {"type": "and", "inputs": ["a", "b"]},
        "right": {"type": "or", "inputs": ["b", "c"]},
    }
    model = {"gates": gates, "events": dict.fromkeys("abc", 0.1)}
    given = {"model": model, "targets": ["top"], "frequencies": False, "humans": {}}
    unknown = dict.fromkeys(("crew", "place", "cue", "type"), "")
    actions = [{"name": name, "events": [name], **unknown, "start": None} for name in "ab"]
    judged = {"actions": actions, "levels": [], "floor": 0, "close_minutes": 0, "rule": "previous"}
    more = {"filter": {}, "samples": 100, "seed": 0, "full_dependence": judged}
    for question in ("with-dependence", "cut-sets", "importance", "uncertainty"):
        at_once(given | more | {"question": question})
    # Only a hard tree tries a second order, which has kernels of its own.
    one, both = np.array([0, 2], np.int32), np.array([0, 1], np.int32)
    ordering.heaviest_first(one, both, np.ones(3), 2)
    ordering.width(one, both, both)
