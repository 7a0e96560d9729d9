"""What to find, and within which limits."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hra_core.errors import InputError, Problem
from hra_core.fault_trees.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS
from hra_core.fault_trees.dependence_input import HumanDependence
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.inputs import Flag, Input, Positive, Probability, Whole

MOST_CUT_SETS = 100_000
MOST_SAMPLES = 1_000_000

Switches = Literal["auto", "keep", "fold"]
_Count = Annotated[Whole, Field(ge=0, le=MOST_CUT_SETS)]


class CutSetFilter(Input):
    min_order: _Count = Field(default=0, description="The fewest events in a listed set.")
    max_order: _Count | None = Field(default=None, description="The most events in a listed set.")
    min_probability: Probability = Field(default=0.0, description="The list stops below this.")
    containing: tuple[str, ...] = Field(
        default=(),
        description="Events that a set must all hold. A member of a common cause group is held "
        "through any event that fails it.",
    )
    offset: _Count = Field(default=0, description="How many of the likeliest to skip, for paging.")

    @model_validator(mode="after")
    def _check_orders(self) -> Self:
        if self.max_order is not None and self.max_order < self.min_order:
            raise InputError.at("max_order", "This is below min_order.")
        return self


class FaultTreeOptions(Input):
    cut_sets: _Count | None = Field(
        default=10, description="How many minimal cut sets to list. With null they are not counted."
    )
    cut_set_filter: CutSetFilter = CutSetFilter()
    importance: Flag = Field(default=False, description="Find five measures for every event.")
    gate_probabilities: Flag = Field(default=False, description="Find every gate's probability.")
    samples: Annotated[Whole, Field(ge=2, le=MOST_SAMPLES)] | None = Field(
        default=None, description="Latin hypercube samples, for the uncertainty."
    )
    seed: Annotated[Whole, Field(ge=0)] = 0
    switches: Switches = Field(
        default="auto",
        description="Events of probability 0 or 1: `keep` them in cut sets and importance, `fold` "
        "them into constants, or (`auto`) keep them unless that makes the diagram large.",
    )
    time_limit: Positive = Field(default=DEFAULT_SECONDS, description="In seconds.")
    memory_limit: Annotated[Whole, Field(ge=16)] = Field(
        default=DEFAULT_MEGABYTES, description="In megabytes, for the diagrams."
    )
    dependence: HumanDependence | None = Field(
        default=None, description="Between human failures. Every figure then includes it."
    )


class FaultTreeInput(FaultTreeOptions, FaultTreeModel):
    """A model, the top event to solve, and what to find."""

    top: str = Field(description="The gate, event or sequence to solve.")

    def _problems(self) -> list[Problem]:
        problems = super()._problems()
        problems += self.dependence.problems(self) if self.dependence else ()
        # Which sequences there are is known only once the event trees have been followed.
        if not self.event_trees and self.top not in self.node_names():
            problems.append(Problem("top", f"{self.top!r} is not a gate or an event."))
        return problems
