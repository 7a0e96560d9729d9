"""The values of expressions: point values, or arrays of them with distributions drawn."""

import math
from collections.abc import Callable, Iterator, Mapping
from itertools import count

import numpy as np

from hra_core.fault_trees.definitions import Definitions
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction, parts
from hra_core.fault_trees.failure_models import Value, weibull_hazard
from hra_core.fault_trees.functions import DISTRIBUTIONS, FUNCTIONS, check_ranges

HOURS_IN_A_YEAR = 8760.0


def parameters_in(expression: Expression | None) -> list[str]:
    return [part for part in parts(expression) if isinstance(part, str)]


def parameter_order(model: Definitions) -> tuple[list[str], list[list[str]]]:
    return in_dependency_order(
        {name: parameters_in(value) for name, value in model.parameters.items()}
    )


def depends_on(expression: Expression | None, parameters: set[str], drawn: bool = True) -> bool:
    """Whether it uses one of these parameters or, if `drawn`, a distribution."""
    return not isinstance(expression, float) and any(
        part in parameters
        if isinstance(part, str)
        else drawn and isinstance(part, FaultTreeFunction) and part.function in DISTRIBUTIONS
        for part in parts(expression)
    )


def uncertain_parameters(model: Definitions, varying: frozenset[str] = frozenset()) -> set[str]:
    """Those that depend on a distribution, or on one of `varying`."""
    found = set(varying)
    for name in parameter_order(model)[0]:
        if depends_on(model.parameters[name], found):
            found.add(name)
    return found


def with_histograms(model: Definitions) -> list[str]:
    """The events and parameters that have one of their own."""
    return [
        name
        for name, value in (*model.events.items(), *model.parameters.items())
        if not isinstance(value, float)
        and any(
            isinstance(x, FaultTreeFunction) and x.function == "histogram" for x in parts(value)
        )
    ]


class Values:
    """Evaluates a model's expressions. What is unknown is NaN.

    `draw` gives the fractions at which to read a distribution, from a key that names it. Without
    it a distribution stands for its mean. An argument out of range raises ValueError.
    """

    def __init__(self, model: Definitions, draw: Callable[[str], Value] | None = None) -> None:
        self.model, self._draw = model, draw
        self.parameters: dict[str, Value] = {}
        self.used_mission_time = False

    def of(self, expression: Expression | None, owner: str = "") -> Value:
        if isinstance(expression, float):
            return expression
        with np.errstate(all="ignore"):
            return self._evaluate(expression, (f"{owner} {index}" for index in count()))

    def complement(self, expression: Expression | None, probability: Value) -> Value:
        """1 - probability. For a failure that is all but certain, subtracting would leave 0."""
        if isinstance(expression, FaultTreeFunction) and not self._draw:
            if expression.function == "exponential":
                rate, time = map(self.of, expression.arguments)
                return np.exp(-rate * time)
            if expression.function == "weibull":
                with np.errstate(all="ignore"):
                    return np.exp(-weibull_hazard(*map(self.of, expression.arguments)))
        return 1 - probability

    def set_parameters(self, given: Mapping[str, Value]) -> None:
        for name in parameter_order(self.model)[0]:
            self.parameters[name] = (
                given[name]
                if name in given
                else self.of(self.model.parameters[name], f"parameter {name}")
            )

    def _evaluate(self, expression: Expression | None, keys: Iterator[str]) -> Value:
        if expression is None:
            return math.nan
        if isinstance(expression, str):
            return self.parameters.get(expression, math.nan)
        if not isinstance(expression, FaultTreeFunction):
            return expression
        if expression.function == "mission_time":
            self.used_mission_time = True
            return HOURS_IN_A_YEAR if self.model.mission_time is None else self.model.mission_time
        definition = FUNCTIONS[expression.function]
        arguments = [self._evaluate(argument, keys) for argument in expression.arguments]
        points = [argument for argument in arguments if isinstance(argument, float)]
        if len(points) == len(arguments):
            check_ranges(expression.function, points)
        elif not self._draw:
            # Values that a caller supplied: unlike the tail of a distribution, all must make sense.
            for extreme in (np.min, np.max):
                check_ranges(expression.function, [float(extreme(each)) for each in arguments])
        if self._draw and definition.quantile:
            value = definition.quantile(self._draw(next(keys)), *arguments)
        else:
            value = definition.value(*arguments)
        return np.asarray(value, float) if np.ndim(value) else float(value)
