"""SLIM, the success likelihood index method: log10 HEP = a × index + b.

The index is the weighted mean of 1 − |rating − ideal| / (4 + |5 − ideal|).
"""

import math
from collections.abc import Iterator
from statistics import linear_regression
from typing import Annotated, Self

from pydantic import Field, model_validator

from hra_core.description import Description
from hra_core.errors import InputError, Problem
from hra_core.inputs import Input, Number, Probability
from hra_core.levers import Json, Lever, Sizes, key_part
from hra_core.notices import Notice, catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Output, Result, Source
from hra_core.translatable import gettext_noop as _
from hra_core.uncertainty import ErrorFactor, Hep, without_published_spread
from hra_core.worksheets import Name, unverified_warnings

_warning = catalogue(
    line_reversed="The line runs the wrong way: better conditions give more errors. Check the "
    "anchors and each factor's ideal rating.",
    line_level="The line is level, so the ratings make no difference. Check the anchors.",
    capped="{task}: the line gives more than 1, and is capped at 1.",
    anchor_missed="{task}: the line misses its known probability more than twofold.",
    extrapolated="{task} lies outside the anchors, so it is extrapolated.",
    capped_outside="{task} lies outside the anchors, so it is extrapolated. It is capped at 1.",
)

Rating = Annotated[Number, Field(ge=1, le=9)]

_METHOD = Source(table="SLIM", citation="Jae, A New Dynamic HRA Method", mark="paper")
_RESCALING = Source(
    table="SLIM's rescaling of ratings", citation="NUREG/CR-3518", mark="unverified"
)


class SlimFactor(Input):
    name: Name
    weight: Annotated[Number, Field(ge=0, le=1e9)] = Field(
        description="Relative to the other factors. AHP weights can be used as they are."
    )
    ideal: Rating = Field(description="The rating, from 1 to 9, at which people do best.")


class SlimTask(Input):
    id: Name
    ratings: tuple[Rating, ...] = Field(max_length=50, description="1 to 9, one for each factor.")
    known_probability: Annotated[Probability, Field(gt=0)] | None = Field(
        None, description="Makes this task an anchor. Two or more are needed."
    )


class SlimInput(Input):
    factors: tuple[SlimFactor, ...] = Field(max_length=50, description="At most 50.")
    tasks: tuple[SlimTask, ...] = Field(max_length=500, description="At most 500.")
    error_factor: ErrorFactor | None = Field(None, description="The analyst's; SLIM has none.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        problems = []
        if not any(factor.weight for factor in self.factors):
            problems.append(Problem("factors", "Give at least one factor a weight above 0."))
        for place, names in (
            ("factors[{}].name", [factor.name for factor in self.factors]),
            ("tasks[{}].id", [task.id for task in self.tasks]),
        ):
            problems += [
                Problem(place.format(index), f"{name!r} is used twice.")
                for index, name in enumerate(names)
                if name in names[:index]
            ]
        problems += [
            Problem(f"tasks[{index}].ratings", f"Give {len(self.factors)}, one for each factor.")
            for index, task in enumerate(self.tasks)
            if len(task.ratings) != len(self.factors)
        ]
        if sum(task.known_probability is not None for task in self.tasks) < 2:
            problems.append(Problem("tasks", "Give at least two tasks a known_probability."))
        if problems:
            raise InputError(problems)
        return self


class SlimTaskResult(Hep):
    """The probability is read from the calibration line, for anchors too."""

    id: str
    index: float
    rescaled_ratings: tuple[float, ...]
    known_probability: float | None
    extrapolated: bool = Field(description="Whether the index lies outside the anchors'.")


class SlimCalibration(Output):
    slope: float = Field(description="a in log10 HEP = a × index + b.")
    intercept: float = Field(description="b.")
    line: tuple[tuple[float, float], ...] = Field(
        description="[index, probability]: the capped line's corners, straight on a log axis."
    )


class SlimResult(Result):
    weights: dict[str, float] = Field(description="By factor; they add up to 1.")
    tasks: tuple[SlimTaskResult, ...]
    calibration: SlimCalibration


def calculate(inputs: SlimInput) -> SlimResult:
    total = math.fsum(factor.weight for factor in inputs.factors)
    weights = {factor.name: factor.weight / total for factor in inputs.factors}
    rescaled = {
        task.id: tuple(
            1 - abs(rating - factor.ideal) / (4 + abs(5 - factor.ideal))
            for rating, factor in zip(task.ratings, inputs.factors, strict=True)
        )
        for task in inputs.tasks
    }
    rule = "1 − |rating − ideal| / (4 + |5 − ideal|)"
    working = [Line(label="Rescaled rating", formula=rule, source=_RESCALING)]
    indices = {}
    for name, ratings in rescaled.items():
        terms = list(zip(weights.values(), ratings, strict=True))
        indices[name] = math.fsum(weight * rating for weight, rating in terms)
        formula = " + ".join(f"{format_number(w)} × {format_number(r)}" for w, r in terms)
        working.append(Line(label=f"Task {name}: index", formula=formula, value=indices[name]))

    anchors = {t.id: math.log10(t.known_probability) for t in inputs.tasks if t.known_probability}
    anchored = [indices[name] for name in anchors]
    if max(anchored) - min(anchored) < 1e-9:
        raise InputError.at(
            "tasks", "The tasks with a known_probability have the same index, so they fix no line."
        )
    slope, intercept = linear_regression(anchored, list(anchors.values()))
    for label, value in (("Slope a", slope), ("Intercept b", intercept)):
        formula = f"least squares through {len(anchors)} anchors"
        working.append(Line(label=label, formula=formula, value=value, source=_METHOD))

    def on_line(index: float) -> float:
        return math.pow(10, min(0, slope * index + intercept))

    warnings = []
    if slope > 1e-9:
        warnings.append(_warning("line_reversed"))
    elif slope > -1e-9:
        warnings.append(_warning("line_level"))
    tasks = []
    for task in inputs.tasks:
        index, label = indices[task.id], f"Task {task.id}"
        probability, exponent = on_line(index), slope * index + intercept
        outside = not min(anchored) - 1e-9 <= index <= max(anchored) + 1e-9
        if outside:
            warnings.append(
                _warning("capped_outside" if exponent > 0 else "extrapolated", task=label)
            )
        elif exponent > 1e-9:
            warnings.append(_warning("capped", task=label))
        if task.id in anchors and abs(exponent - anchors[task.id]) > math.log10(2):
            warnings.append(_warning("anchor_missed", task=label))
        a, x, b = map(format_number, (slope, index, intercept))
        formula = f"min(1, 10^({a} × {x} + {b}))"
        working.append(Line(label=f"{label}: probability", formula=formula, value=probability))
        tasks.append(
            SlimTaskResult(
                **dict(without_published_spread("SLIM", probability, inputs.error_factor)),
                id=task.id,
                index=index,
                rescaled_ratings=rescaled[task.id],
                known_probability=task.known_probability,
                extrapolated=outside,
            )
        )
    if inputs.error_factor is None:
        warnings.append(Notice(tasks[0].uncertainty.basis, "no_spread"))
    corners = {0.0, 1.0, min(1, max(0, -intercept / slope)) if slope else 0}
    line = tuple((index, on_line(index)) for index in sorted(corners))
    return SlimResult(
        weights=weights,
        tasks=tuple(tasks),
        calibration=SlimCalibration(slope=slope, intercept=intercept, line=line),
        warnings=(*warnings, *unverified_warnings(working)),
        working=tuple(working),
    )


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    for index, factor in enumerate(given["factors"]):
        now, ideal = given["tasks"][0]["ratings"][index], factor["ideal"]
        step = now + max(-1, min(1, ideal - now))
        name = key_part(factor["name"])
        for extent, word, start, rating in (
            ("better", "Better", now, step),
            ("best", "Ideal", step, ideal),
        ):
            if rating != start:
                yield Lever(
                    f"{name}.{extent}",
                    f"{word} “{factor['name']}”",
                    f"From a rating of {format_number(now)} to {format_number(rating)}",
                    {("tasks", 0, "ratings", index): rating},
                    f"to {format_number(rating)}",
                )


DESCRIPTION = Description(
    key="slim",
    title=_("SLIM"),
    in_full=_("Success likelihood index method"),
    calculation=calculate,
    sources=("Jae, A New Dynamic HRA Method", "NUREG/CR-3518"),
    levers=_levers,
    tables=lambda: [_METHOD, _RESCALING],
    event_mean=lambda given: calculate(SlimInput.read(given)).tasks[0].uncertainty.mean,
)
