"""Events that never occur together, each with its own probability kept.

The events are taken in the order in which they are first mentioned. One occurs if a variable of its
own is true and no earlier rival has occurred. The variable's probability is the event's, divided by
the chance that no such rival has. The variables are independent, so a diagram solves this exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from hra_core.errors import InputError
from hra_core.fault_trees.definitions import Definitions, Exclusion
from hra_core.fault_trees.kernels.jit import Floats

MOST_EXCLUDED = 2000
_MOST_STATES = 2000
_ROUNDING = 1e-9


def rivals_of(exclusions: Iterable[Exclusion]) -> dict[str, set[str]]:
    """In the order of first mention."""
    found: dict[str, set[str]] = {}
    for each in exclusions:
        for name in each.events:
            found.setdefault(name, set()).update(each.events)
    return {name: others - {name} for name, others in found.items()}


def clusters_of(rivals: Mapping[str, set[str]]) -> list[list[str]]:
    """The events that bear on each other through any chain of exclusions."""
    first: dict[str, str] = {}
    found: dict[str, list[str]] = defaultdict(list)
    for name in rivals:
        pending = [name]
        while pending:
            if (each := pending.pop()) not in first:
                first[each] = name
                pending += rivals[each]
        found[first[name]].append(name)
    return list(found.values())


class Exclusions:
    """Events go by their numbers. Raises InputError if the rules are too entangled to follow."""

    def __init__(self, model: Definitions) -> None:
        self._model, self._names = model, list(model.events)
        numbers = {name: index for index, name in enumerate(self._names)}
        named = rivals_of(model.exclusions)
        self.rivals = {numbers[n]: {numbers[x] for x in others} for n, others in named.items()}
        self._clusters = [[numbers[name] for name in each] for each in clusters_of(named)]
        self.earlier: dict[int, list[int]] = {}
        """For each event, the rivals that come before it. They are keys before it is."""
        self._barred: dict[int, int] = {}
        """For each event, a bit for each later rival, by its place in the cluster."""
        for cluster in self._clusters:
            for place, event in enumerate(cluster):
                others = self.rivals[event]
                self.earlier[event] = [each for each in cluster[:place] if each in others]
                later = (at for at in range(place + 1, len(cluster)) if cluster[at] in others)
                self._barred[event] = sum(1 << at for at in later)

    def of_variables(self, p: Floats, q: Floats, capped: bool) -> tuple[Floats, Floats]:
        """From the events' probabilities. Those that cannot hold are refused, unless `capped`."""
        true, false = p.copy(), q.copy()
        for cluster in self._clusters:
            # The chance of each set of later events being barred.
            states: dict[int, Floats] = {0: np.ones(p.shape[1:])}
            for place, event in enumerate(cluster):
                bit = 1 << place
                if self.earlier[event]:
                    free = sum((x for bars, x in states.items() if not bars & bit), np.float64(0))
                    if not capped and np.any(p[event] > free + _ROUNDING):
                        raise self._refusal(event, p.ndim > 1)
                    true[event] = np.minimum(p[event] / np.maximum(free, 1e-300), 1)
                    # Four events of 0.25 leave nothing over, whatever rounding says.
                    true[event] = np.where(true[event] > 1 - 1e-14, 1.0, true[event])
                    false[event] = 1 - true[event]
                following: dict[int, Floats] = defaultdict(lambda: np.zeros(p.shape[1:]))
                for bars, chance in states.items():
                    if bars & bit:
                        following[bars ^ bit] += chance
                    else:
                        following[bars] += chance * false[event]
                        following[bars | self._barred[event]] += chance * true[event]
                if len(states := following) > _MOST_STATES:
                    cause = f"The exclusions around {self._names[event]} are too entangled: more "
                    raise InputError.at(self._place(event), f"{cause}than {_MOST_STATES:,} cases.")
        return true, false

    def _place(self, event: int) -> str:
        holds = (self._names[event] in each.events for each in self._model.exclusions)
        return f"exclusions[{list(holds).index(True)}]"

    def _refusal(self, event: int, sampled: bool) -> InputError:
        names = ", ".join(self._names[each] for each in [*self.earlier[event][:7], event])
        some = " in some of the cases tried" if sampled else ""
        cause = (
            f"These never occur together, but their probabilities come to more than 1{some}: "
            f"{names}."
        )
        return InputError.at(self._place(event), cause)
