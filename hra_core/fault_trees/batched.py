"""A whole plant, with a diagram for each initiating event, which answers as one model does."""

import copy
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.human_dependence.levels import Levels
from hra_core.fault_trees.human_dependence.model import DependentModel
from hra_core.fault_trees.targets import Chosen

_OF_ONE_TARGET = (
    *("result", "cut_sets", "importance", "given", "cut_set_sums", "has_diagram", "gates_under"),
    *("path_factors", "initiating_frequency", "combinations", "combination_sums"),
    "is_exact_without_dependence",
)


class BatchedModel(DependentModel):
    """It has the methods for dependence only if its parts have."""

    def __init__(self, chosen: Chosen, parts: Sequence[Any]) -> None:
        self.targets, self.sequences = tuple(chosen.targets), chosen.sequences
        self._take(parts)

    def _take(self, parts: Sequence[Any]) -> Self:
        self._parts = list(parts)
        self._owners = {name: part for part in parts for name in part.targets}
        for name in ("model", "humans", "_plain", "_changes", "_point", "_structure"):
            setattr(self, name, getattr(parts[0], name, None))
        return self

    def _owner(self, target: str) -> CompiledModel:
        # The first part refuses a name that none has.
        found: CompiledModel = self._owners.get(target, self._parts[0])
        return found

    def _with_each(self, change: Callable[[Any], CompiledModel]) -> Self:
        return copy.copy(self)._take([*map(change, self._parts)])

    def requantified(
        self,
        events: Mapping[str, float] | None = None,
        parameters: Mapping[str, float] | None = None,
    ) -> Self:
        return self._with_each(lambda part: part.requantified(events, parameters))

    def with_humans(self, humans: Sequence[str], budget: Budget) -> Self:
        return self._with_each(lambda part: part.with_humans(humans, budget))

    def with_levels(self, levels: Mapping[str, Levels], budget: Budget) -> Self:
        return self._with_each(
            lambda part: part.with_levels(
                {n: levels[n] for n in part.targets if n in levels}, budget
            )
        )


def _passed_on(method: str) -> Callable[..., Any]:
    def ask(self: BatchedModel, target: str, *arguments: Any, **options: Any) -> Any:
        return getattr(self._owner(target), method)(target, *arguments, **options)

    return ask


for _method in _OF_ONE_TARGET:
    setattr(BatchedModel, _method, _passed_on(_method))
