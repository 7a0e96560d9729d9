"""What every question is about: a model, and the results of it that are added up."""

import copy
import json
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from hashlib import sha256
from threading import Lock
from typing import Any, TypeVar, cast

import numpy as np
from cachetools import LRUCache

from hra_core.errors import InputError
from hra_core.fault_trees.batched import BatchedModel
from hra_core.fault_trees.batches import MOST_STARTS_WITH_SWITCHES, by_start
from hra_core.fault_trees.budget import Budget, OutOfTime, OverBudget
from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.human_dependence.model import DependentModel
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import Switches
from hra_core.fault_trees.targets import choose_targets
from hra_core.risk.inputs import Json, SystemInput
from hra_core.risk.levels_in_force import LevelsInForce
from hra_core.risk.names import human_parameter

T = TypeVar("T")
CompiledT = TypeVar("CompiledT", bound=CompiledModel)

_MOST_STARTS_TOGETHER = 4

_kept: LRUCache[str, object] = LRUCache(maxsize=16)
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
    """With `full_dependence` among what is given, all its results include that."""

    def __init__(
        self,
        given: SystemInput[Any],
        effort: Effort,
        switches: Switches = "auto",
        varying: Iterable[str] = (),
    ) -> None:
        self.targets, self.frequencies = given["targets"], given["frequencies"]
        self.budget = effort.budget
        self.exact = True
        """False once an evaluation has given an upper bound."""
        varying = sorted({*map(human_parameter, given["humans"]), *varying})
        # All sequences are built together, so that one diagram serves each of their pages.
        built = None if given["model"].get("event_trees") else self.targets
        options: dict[str, Any] = {
            "varying": varying,
            "budget": effort.budget,
            "most_work": effort.most_work,
        }
        self.in_force: LevelsInForce | None = None
        model, values = given["model"], {}
        if is_plant := is_whole_plant(model):
            # Its diagrams take long to build, so they are kept while only the HEPs change.
            values = {n: model["parameters"][n] for n in map(human_parameter, given["humans"])}
            model = model | {"parameters": model["parameters"] | dict.fromkeys(values)}
        if len(model.get("initiating_events", ())) > MOST_STARTS_WITH_SWITCHES:
            options["switches"] = switches = "fold"
        recall = partial(_recall, effort=effort)

        def compile_with(make: Callable[[FaultTreeModel, Any], CompiledT]) -> CompiledT:
            read = FaultTreeModel.read(given["model"])
            if not is_plant:
                return make(read, built)
            batches = by_start(chosen := choose_targets(read, None))
            return cast(CompiledT, BatchedModel(chosen, [make(read, each) for each in batches]))

        if not (judged := given.get("full_dependence")):
            options["switches"] = switches
            make = partial(CompiledModel, **options)
            self.compiled: CompiledModel = recall(
                [model, built, switches, varying], lambda: compile_with(make)
            )
            self.compiled = self.compiled.requantified(None, values) if values else self.compiled
            return
        # Folding a switch changes the cut sets, so every question must decide on that alike.
        events = [name for action in judged["actions"] for name in action["events"]]
        key = [model, built, events, varying]
        dependent = partial(DependentModel, humans=events, **options)
        bare = recall(key, lambda: compile_with(dependent))
        in_force = recall([*key, judged], lambda: LevelsInForce(judged, bare, effort.budget))
        if values:
            in_force = copy.copy(in_force)
            in_force.solved = in_force.solved.requantified(None, values)
        self.in_force, self.compiled = in_force, in_force.solved

    @cached_property
    def weights(self) -> dict[str, float]:
        if not self.frequencies:
            return dict.fromkeys(self.targets, 1.0)
        return {name: self.compiled.initiating_frequency(name) for name in self.targets}

    def evaluate(
        self, parameters: Mapping[str, Floats], count: int, compiled: CompiledModel | None = None
    ) -> Floats:
        """The total for each of `count` columns of these values."""
        found, exact = (compiled or self.compiled).evaluate_or_bound(
            None, parameters, self.targets, self.budget
        )
        self.exact &= exact
        return np.zeros(count) + sum(self.weights[name] * each for name, each in found.items())


def is_whole_plant(model: Json | None) -> bool:
    return len((model or {}).get("initiating_events", ())) > _MOST_STARTS_TOGETHER


def _recall(given: list[Any], build: Callable[[], T], effort: Effort) -> T:
    key = sha256(json.dumps([*given, effort.is_strict]).encode()).hexdigest()
    with _lock:
        found = _kept.get(key)
    if found is None:
        try:
            found = build()
        except OverBudget as reason:
            # A busy machine may do better next time; too many steps stay too many.
            if not effort.is_strict or isinstance(reason, OutOfTime):
                raise
            found = OverBudget(str(reason))
        with _lock:
            _kept[key] = found
    if isinstance(found, OverBudget):
        raise OverBudget(str(found))
    return cast(T, found)


def require_exact(system: System) -> None:
    for name in system.targets:
        if not system.compiled.has_diagram(name):
            cause = "This needs an exact result, and within the limits there are only bounds."
            raise InputError.at(name, cause)
