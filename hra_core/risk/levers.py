"""The single changes that a worksheet allows, and its probability once some are made."""

import copy
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from hra_core import hcr, heart, slim, spar_h, therp
from hra_core.numbers import format_number
from hra_core.timing.distributions import convert_time
from hra_core.timing.what_if import TimeChangeInput, probability_after

Json = dict[str, Any]
Path = tuple[str | int, ...]


class Sizes(NamedTuple):
    extra_minutes: float
    faster: float
    """The share of the crew's time that is saved."""


class Lever(NamedTuple):
    key: str
    """Levers that agree up to the first dot are alternatives."""
    title: str
    detail: str
    values: dict[Path, Any]
    """What to put in the method's input. None takes a field out."""


def _more_time(sizes: Sizes, values: dict[Path, Any]) -> Lever:
    return Lever(
        "more_time", "More time", f"{format_number(sizes.extra_minutes)} minutes more", values
    )


def _faster(sizes: Sizes, values: dict[Path, Any]) -> Lever:
    return Lever(
        "faster", "A faster crew", f"{format_number(100 * sizes.faster)}% less time", values
    )


def _words(key: str) -> str:
    return key.replace("_", " ")


def _graded(
    factor: str, wording: tuple[str, str], ladders: Mapping[Path, tuple[str, list[str]]]
) -> Iterator[Lever]:
    """One level better, and the best. Each ladder has the level now and the better ones, rising."""
    ladders = {path: ladder for path, ladder in ladders.items() if ladder[1]}
    for extent, title, rung in zip(("better", "best"), wording, (0, -1), strict=True):
        if any(len(better) > -rung for _, better in ladders.values()):
            values: dict[Path, Any] = {path: better[rung] for path, (_, better) in ladders.items()}
            moves = (f"from {_words(now)} to {_words(up[rung])}" for now, up in ladders.values())
            # An own value stood for the level that is left.
            values |= {(*path[:-1], "overrides", factor): None for path in ladders}
            detail = "; ".join(dict.fromkeys(moves)).capitalize()
            yield Lever(f"{factor}.{extent}", title, detail, values)


_WORDING = {
    "time": ("More time", "Ample time"),
    "stress": ("Less stress", "The least stress"),
    "complexity": ("A simpler task", "The simplest task"),
    "experience": ("Better training", "The best training"),
    "procedures": ("Better procedures", "The best procedures"),
    "ergonomics": ("A better interface", "The best interface"),
    "interface": ("A better interface", "The best interface"),
    "fitness": ("Better fitness for duty", "Full fitness for duty"),
    "work_processes": ("Better work processes", "The best work processes"),
}


def _spar_h(given: Json, sizes: Sizes) -> Iterator[Lever]:
    for name, factor in spar_h.FACTORS.items():
        ladders: dict[Path, tuple[str, list[str]]] = {}
        for part in spar_h.NOMINAL:
            if given.get(part):
                levels = [key for key, level in factor.levels.items() if part in level.multipliers]
                now = given[part][name]
                ladders[part, name] = now, levels[levels.index(now) + 1 :]
        yield from _graded(name, _WORDING[name], ladders)


def _hcr(given: Json, sizes: Sizes) -> Iterator[Lever]:
    extra = convert_time(sizes.extra_minutes, "minutes", given["unit"])
    yield _more_time(sizes, {("available_time",): given["available_time"] + extra})
    yield _faster(sizes, {("median_time",): given["median_time"] * (1 - sizes.faster)})
    for name, table in hcr.FACTORS.items():
        # Low vigilance is too little stress, so it is no step on the way down from an emergency.
        better = [
            key
            for key, row in table.items()
            if row.value < table[given[name]].value and key != "low_vigilance"
        ]
        better.sort(key=lambda key: -table[key].value)
        wording = ("Stress nearer its optimum", "Optimal stress")
        yield from _graded(
            name, wording if name == "stress" else _WORDING[name], {(name,): (given[name], better)}
        )


def _heart(given: Json, sizes: Sizes) -> Iterator[Lever]:
    for index, each in enumerate(given["conditions"]):
        if each["proportion"]:
            label = heart.CONDITIONS[each["number"]].label
            yield Lever(
                f"condition_{each['number']}",
                f"An end to “{label}”",
                f"From a proportion of {format_number(each['proportion'])} to 0",
                {("conditions", index, "proportion"): 0.0},
            )


def _slim(given: Json, sizes: Sizes) -> Iterator[Lever]:
    for index, factor in enumerate(given["factors"]):
        now, ideal = given["tasks"][0]["ratings"][index], factor["ideal"]
        step = now + max(-1, min(1, ideal - now))
        name = re.sub("[/.%]", lambda sign: f"%{ord(sign[0]):X}", factor["name"])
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
                )


def _therp(given: Json, sizes: Sizes) -> Iterator[Lever]:
    if (diagnosis := given.get("diagnosis")) and not diagnosis.get("override"):
        yield _more_time(
            sizes, {("diagnosis", "minutes"): diagnosis["minutes"] + sizes.extra_minutes}
        )
    for key, title, field, best in (
        ("stress", "Optimal stress", "level", "optimum"),
        ("experience", "Skilled people", "experience", "skilled"),
    ):
        values: dict[Path, Any] = {}
        for index, step in enumerate(given["steps"]):
            if step.get("stress") and step["stress"][field] != best:
                values["steps", index, "stress", field] = best
                values["steps", index, "stress", "override"] = None
        if values:
            yield Lever(key, title, "In every step", values)


def _timed(given: Json, sizes: Sizes) -> Iterator[Lever]:
    extra = convert_time(sizes.extra_minutes, "minutes", given["times"]["unit"])
    yield _more_time(sizes, {("extra_time",): extra})
    if given["crew_phases"]:
        yield _faster(sizes, {("time_factor",): 1 - sizes.faster})


def _hcr_mean(given: Json) -> float:
    del given["unit"]
    return hcr.calculate(hcr.HcrInput.read(given)).uncertainty.mean


class _Method(NamedTuple):
    levers: Callable[[Json, Sizes], Iterator[Lever]]
    mean: Callable[[Json], float]


METHODS = {
    "spar-h": _Method(
        _spar_h, lambda given: spar_h.calculate(spar_h.SparHInput.read(given)).uncertainty.mean
    ),
    "hcr": _Method(_hcr, _hcr_mean),
    "heart": _Method(
        _heart, lambda given: heart.calculate(heart.HeartInput.read(given)).uncertainty.mean
    ),
    "slim": _Method(
        _slim, lambda given: slim.calculate(slim.SlimInput.read(given)).tasks[0].uncertainty.mean
    ),
    "therp": _Method(
        _therp, lambda given: therp.calculate(therp.TherpInput.read(given)).uncertainty.mean
    ),
    "time-reliability": _Method(
        _timed, lambda given: probability_after(TimeChangeInput.read(given))
    ),
}


def mean_after(method: str, given: Json, levers: Iterable[Lever]) -> float:
    given = copy.deepcopy(given)
    for lever in levers:
        for (*path, last), value in lever.values.items():
            part: Any = given
            for step in path:
                part = part[step]
            if value is None:
                part.pop(last, None)
            else:
                part[last] = value
    return METHODS[method].mean(given)
