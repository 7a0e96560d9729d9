"""Uncertainty from end to end, and which split rating matters most."""

import math
from collections import defaultdict
from functools import cache

import numpy as np

from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.shares import is_certain, level_shares
from hra_core.fault_trees.budget import OverBudget
from hra_core.fault_trees.uncertainty import latin_hypercube, summarise
from hra_core.risk.cream_tasks import Question
from hra_core.risk.human_models import HumanModel
from hra_core.risk.inputs import UncertaintyInput
from hra_core.risk.names import human_parameter
from hra_core.risk.results import SettledLevel, SplitRating, Spread
from hra_core.risk.system import Effort, System, require_exact

_MOST_VALUES = 50_000_000


def uncertainty(given: UncertaintyInput, effort: Effort) -> Spread:
    system = System(given, effort)
    require_exact(system)
    count, seed, humans = given["samples"], given["seed"], given["humans"]
    if effort.is_strict and count * (len(given["model"]["events"]) + len(humans)) > _MOST_VALUES:
        raise OverBudget("there are too many values to draw at once")
    effort.budget.require(24 * count * len(humans))
    draw = cache(latin_hypercube(seed, 0, count))
    models = {name: HumanModel(human) for name, human in humans.items()}
    drawn = {}
    for name, model in models.items():
        effort.budget.check("Drawing human failures")
        drawn[human_parameter(name)] = model.samples(human_parameter(name), draw)
    found, warnings = system.compiled.samples(
        count,
        seed,
        parameters=drawn,
        targets=system.targets,
        frequencies=system.frequencies,
        budget=effort.budget,
    )
    total = np.sum(list(found.values()), axis=0)
    if effort.is_strict and len(total) < count:
        raise OverBudget("the samples take too long")
    return {
        "point": float(system.evaluate({}, 1)[0]),
        "summary": summarise(total, seed, warnings).model_dump(mode="json"),
        "without_spread": [
            n for n, each in humans.items() if each["uncertainty"]["type"] == "point"
        ],
        "split_ratings": _split_ratings(system, {n: x for n, x in models.items() if x.ratings}),
    }


def _split_ratings(system: System, tasks: dict[str, HumanModel]) -> list[SplitRating]:
    """The result if each were settled at each of its levels. The widest scatter comes first."""
    users: dict[Question, list[str]] = defaultdict(list)
    for name, task in tasks.items():
        for question, rated in task.ratings.items():
            if not is_certain(rated.shares):
                users[question].append(name)
    if not users:
        return []
    shares_of: dict[Question, dict[str, float]] = {}
    settled: list[dict[str, float]] = []
    for (number, key), names in users.items():
        system.budget.check("Settling ratings")
        given = zip(
            CONDITIONS[key].levels, tasks[names[0]].ratings[number, key].shares, strict=True
        )
        shares_of[number, key] = {level.key: share for level, share in given if share}
        for level in shares_of[number, key]:
            changed = {(number, key): level_shares(key, level)}
            settled.append({name: tasks[name].mean((), changed) for name in names})
    columns = {
        human_parameter(name): np.array(
            [each.get(name, tasks[name].human["mean"]) for each in settled]
        )
        for name in tasks
    }
    values = iter(system.evaluate(columns, len(settled)).tolist())
    rows: list[SplitRating] = []
    for (number, key), names in users.items():
        levels = [
            SettledLevel(level=level, share=share, value=next(values))
            for level, share in shares_of[number, key].items()
        ]
        shares, found = [each["share"] for each in levels], [each["value"] for each in levels]
        mean = float(np.dot(shares, found))
        rows.append(
            {
                "task": number,
                "title": tasks[names[0]].ratings[number, key].title,
                "condition": key,
                "events": names,
                "levels": levels,
                "low": min(found),
                "high": max(found),
                "deviation": math.hypot(*(np.sqrt(shares) * (np.array(found) - mean))),
            }
        )
    return sorted(rows, key=lambda row: -row["deviation"])
