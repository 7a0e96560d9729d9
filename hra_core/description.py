"""What a method says of itself. Its module exports one of these as `DESCRIPTION`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_type_hints

from hra_core.corrections import TableValue
from hra_core.inputs import Input
from hra_core.levers import Json, Lever, Sizes
from hra_core.results import Result, Source


@dataclass(frozen=True, kw_only=True)
class Description:
    key: str
    title: str
    in_full: str
    calculation: Callable[[Any], Result]
    """A function `(inputs: SomeInput) -> SomeResult`, whose annotations give both types."""
    sources: tuple[str, ...] = ()
    """The publications that its working cites."""
    revision: int = 1
    """Raise it when the same input comes to give another result. Stored runs go out of date."""
    levers: Callable[[Json, Sizes], Iterable[Lever]] = lambda given, sizes: ()
    """The changes that can improve one event, given its worksheet's input."""
    rating_levers: Callable[[str, tuple[float, ...]], Iterable[Lever]] | None = None
    """Instead, where the input is a task whose ratings events share: those of one rating."""
    untried: Callable[[str, Json], Iterable[str]] = lambda event, given: ()
    """Warnings of the changes that this input does not allow."""
    is_slow: Callable[[Json], bool] = lambda given: False
    """Whether trying its changes needs a run."""
    event_mean: Callable[[Json], float] | None = None
    """Only where the worksheet's input is not the method's, or the result not one event's."""
    tables: Callable[[], Iterable[Source | TableValue]] = tuple
    """What it takes from publications: each value that a team may correct, or else the table."""

    @property
    def module(self) -> str:
        """The one that exports it, directly beneath `hra_core`."""
        return ".".join(self.calculation.__module__.split(".")[:2])

    @cached_property
    def input_type(self) -> type[Input]:
        found: type[Input] = get_type_hints(self.calculation)["inputs"]
        return found

    @property
    def result_type(self) -> type[Result]:
        found: type[Result] = get_type_hints(self.calculation)["return"]
        return found

    def calculate(self, data: Any) -> Any:
        return self.calculation(self.input_type.read(data))

    def mean(self, given: Json) -> float:
        return self.event_mean(given) if self.event_mean else self.calculate(given).uncertainty.mean
