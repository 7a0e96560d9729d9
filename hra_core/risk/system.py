"""What every question is about: a model, and the results of it that are added up."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from threading import Lock
from typing import Any

import numpy as np
from cachetools import LRUCache

from hra_core.errors import InputError
from hra_core.fault_trees.budget import Budget, OutOfTime, OverBudget
from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import Switches
from hra_core.risk.inputs import Json, SystemInput
from hra_core.risk.names import human_parameter

_kept: LRUCache[str, CompiledModel | OverBudget] = LRUCache(maxsize=8)
_lock = Lock()


@dataclass(frozen=True)
class Effort:
    budget: Budget
    most_work: float = math.inf
    """Steps for one diagram. With a limit, running out raises OverBudget and gives no bounds."""

    @property
    def is_strict(self) -> bool:
        return self.most_work < math.inf


class System:
    def __init__(
        self,
        given: SystemInput[Any],
        effort: Effort,
        switches: Switches = "auto",
        varying: Iterable[str] = (),
    ) -> None:
        self.targets, self.frequencies = given["targets"], given["frequencies"]
        self.budget = effort.budget
        varying = sorted({*map(human_parameter, given["humans"]), *varying})
        # All sequences are built together, so that one diagram serves each of their pages.
        built = None if given["model"].get("event_trees") else self.targets
        self.compiled = _compiled(given["model"], built, switches, varying, effort)

    @cached_property
    def weights(self) -> dict[str, float]:
        if not self.frequencies:
            return dict.fromkeys(self.targets, 1.0)
        return {name: self.compiled.initiating_frequency(name) for name in self.targets}

    def evaluate(self, parameters: Mapping[str, Floats], count: int) -> Floats:
        """The exact total for each of `count` columns of these values."""
        found = self.compiled.evaluate(None, parameters, targets=self.targets, budget=self.budget)
        return np.zeros(count) + sum(self.weights[name] * each for name, each in found.items())


def _compiled(
    model: Json, targets: list[str] | None, switches: Switches, varying: list[str], effort: Effort
) -> CompiledModel:
    text = json.dumps([model, targets, switches, varying, effort.is_strict])
    key = sha256(text.encode()).hexdigest()
    with _lock:
        found = _kept.get(key)
    if found is None:
        try:
            found = CompiledModel(
                FaultTreeModel.read(model),
                targets,
                switches=switches,
                varying=varying,
                budget=effort.budget,
                most_work=effort.most_work,
            )
        except OverBudget as reason:
            # A busy machine may do better next time; too many steps stay too many.
            if not effort.is_strict or isinstance(reason, OutOfTime):
                raise
            found = OverBudget(str(reason))
        with _lock:
            _kept[key] = found
    if isinstance(found, OverBudget):
        raise OverBudget(str(found))
    return found


def require_exact(system: System) -> None:
    for name in system.targets:
        if not system.compiled.has_diagram(name):
            cause = "This needs an exact result, and within the limits there are only bounds."
            raise InputError.at(name, cause)
