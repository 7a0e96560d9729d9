"""What a result is about: a sum over paths, each a conjunction of formulas with some factors."""

from dataclasses import dataclass, field

from hra_core.fault_trees.expressions import Expression

Settings = frozenset[tuple[str, bool]]
"""The events that are set otherwise than in the model."""


@dataclass(frozen=True)
class Path:
    formulas: tuple[tuple[str, bool, Settings], ...] = ()
    """Each gate or event, whether it is negated, and the house events then in force."""
    factors: tuple[tuple[str, Expression], ...] = ()
    """Each collected probability, with its place: paths through one place share its draw."""
    settings: Settings = frozenset()
    initiator: str | None = None
    """The one that has occurred. Its share of the target's frequency is the last factor."""


@dataclass
class Target:
    """A sequence, or a top event, which has one formula."""

    paths: list[Path] = field(default_factory=list)
    initiating_event: str | None = None
    frequency: Expression | None = None
    sequence: str | None = None
    withheld: str | None = None
    """Why it gets no result."""
    idle_initiators: tuple[str, ...] = ()
    """Those beneath it, if it needs none and is solved without them."""

    @property
    def initiators(self) -> list[str]:
        return list(dict.fromkeys(path.initiator for path in self.paths if path.initiator))

    def formula_names(self) -> set[str]:
        return {name for path in self.paths for name, _, _ in path.formulas}
