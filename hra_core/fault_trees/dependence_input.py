"""Dependence as `hra calc fault-tree` is given it."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from hra_core.errors import Problem
from hra_core.fault_trees.common_cause import write_out
from hra_core.fault_trees.definitions import Definitions
from hra_core.inputs import DependenceLevel, Input, Probability
from hra_core.results import Source

Rule = Literal["strongest", "previous"]
FLOOR_SOURCE = Source(
    table="Floor on joint human failure", citation="NUREG-1792", mark="unverified"
)
USUAL_FLOOR = 1e-5
MOST_HUMAN_FAILURES = 2000


class HumanDependence(Input):
    order: tuple[str, ...] = Field(
        max_length=MOST_HUMAN_FAILURES,
        description="The basic events that are human failures, in the order in which they happen.",
    )
    levels: tuple[tuple[str, str, DependenceLevel], ...] = Field(
        default=(),
        max_length=200_000,
        description="Two events and the level between them. Any other pair is at zero.",
    )
    rule: Rule = Field(
        default="strongest",
        description="Which earlier failure of a cut set a later one depends on: the one with the "
        "`strongest` level towards it, or the `previous` one.",
    )
    floor: Probability = Field(
        default=USUAL_FLOOR, description="On the joint probability of a cut set's human failures."
    )

    def problems(self, model: Definitions) -> Iterator[Problem]:
        listed: set[str] = set()
        for index, name in enumerate(self.order):
            if name not in model.events:
                yield Problem(f"dependence.order[{index}]", f"{name!r} is not a basic event.")
            elif name in listed:
                yield Problem(f"dependence.order[{index}]", f"{name!r} is listed twice.")
            listed.add(name)
        pairs: set[frozenset[str]] = set()
        for index, (first, second, _level) in enumerate(self.levels):
            place, pair = f"dependence.levels[{index}]", frozenset((first, second))
            if unlisted := sorted(pair - listed):
                yield Problem(place, f"{unlisted[0]!r} is not in the order of human failures.")
            elif first == second:
                yield Problem(place, f"{first!r} cannot depend on itself.")
            elif pair in pairs:
                yield Problem(place, f"{first!r} and {second!r} have a level already.")
            pairs.add(pair)

    def actions(self, model: Definitions) -> dict[str, str]:
        """The written-out events in the order of time, each with the failure that it stands for.

        A common cause that fails several stands for the last, which later ones depend on.
        """
        causes = {name: [name] for name in self.order}
        for group in model.common_cause:
            if not causes.keys().isdisjoint(group.members):
                causes |= write_out(group, dict.fromkeys(group.members)).causes
        last = {cause: name for name in self.order for cause in causes[name]}
        places = {name: place for place, name in enumerate(self.order)}
        return dict(sorted(last.items(), key=lambda each: (places[each[1]], each[0])))
