"""Dependence by its definition: every cut set written out, and every state of every event tried."""

import random
from itertools import combinations
from math import prod

import numpy as np

from tests.core.fault_trees.truth_table import TruthTable, random_tree

CHANCES = {"zero": 0, "low": 1 / 20, "moderate": 1 / 7, "high": 1 / 2, "complete": 1}
MOST_EVENTS = 18


def links_of(members, dependence):
    """(before, after, chance) for each member but the first."""
    levels = {frozenset(pair): CHANCES[level] for *pair, level in dependence["levels"]}
    found = []
    for place, after in enumerate(members[1:], 1):
        before = members[place - 1]
        for other in reversed(members[:place] * (dependence["rule"] == "strongest")):
            chances = (levels.get(frozenset((x, after)), 0) for x in (other, before))
            before = other if next(chances) > next(chances) else before
        found.append((before, after, levels.get(frozenset((before, after)), 0)))
    return found


class DependentTable:
    """Of the formulas together. One that starts with - is a success branch."""

    def __init__(self, tree, dependence, *formulas):
        self.formulas = formulas or ("top",)
        self.table, self.dependence = TruthTable(tree), dependence
        self.p = {name: float(value) for name, value in self.table.p.items()}
        self.events = list(self.p)
        holding = [failed for failed, values in self.table.rows if self._holds(values)]
        self.cut_sets = [one for one in holding if not any(other < one for other in holding)]
        self.joint = {}
        for cut_set in self.cut_sets:
            members = self.members(cut_set)
            links = links_of(members, dependence)
            self.p |= {(before, after): d for before, after, d in links if d}
            q = prod(self.p[after] + (1 - self.p[after]) * d for _, after, d in links)
            first = self.p[members[0]] if members else 1
            least = min([dependence["floor"], *map(self.p.get, members)]) / first if first else 0
            if len(members) > 1 and q < least:
                self.p["floor", *members] = (least - q) / (1 - q)
            self.joint[members] = first * max(q, least)

    def _holds(self, values):
        return all(values[each.lstrip("-")] != each.startswith("-") for each in self.formulas)

    def members(self, cut_set):
        return tuple(name for name in self.dependence["order"] if name in cut_set)

    def cut_set_value(self, cut_set):
        members = self.members(cut_set)
        return self.joint[members] * prod(self.p[name] for name in cut_set if name not in members)

    def probability(self, true=None, false=None):
        numbers = np.arange(1 << len(self.p))
        state = {name: (numbers >> place & 1).astype(bool) for place, name in enumerate(self.p)}
        p = self.p | {name: value for name, value in ((true, 1), (false, 0)) if name}
        weights = prod(np.where(state[name], p[name], 1 - p[name]) for name in self.p)
        by_events = dict(self.table.rows)
        rows = [
            frozenset(name for place, name in enumerate(self.events) if number >> place & 1)
            for number in range(1 << len(self.events))
        ]

        def where(formulas, also=frozenset()):
            held = [
                all(by_events[row | also][f.lstrip("-")] != f.startswith("-") for f in formulas)
                for row in rows
            ]
            return np.array(held)[numbers % len(rows)]

        failures = [each for each in self.formulas if not each.startswith("-")]
        result = where(failures)
        for cut_set in self.cut_sets:
            members = self.members(cut_set)
            if len(members) < 2 or false in members:
                continue
            dragged = np.True_
            for before, after, _ in links_of(members, self.dependence):
                dragged = dragged & (state[after] | state.get((before, after), False))
            term = state[members[0]] & (dragged | state.get(("floor", *members), False))
            for name in cut_set.difference(members):
                term = term & state[name]
            # Without negations, the last is true wherever the rest is.
            result = result | (term & where(failures, frozenset(members)))
        successes = [each for each in self.formulas if each.startswith("-")]
        return float(weights[result & where(successes)].sum())


def random_dependence(rng, tree):
    grouped = {name for group in tree.get("common_cause", ()) for name in group["members"]}
    names = [name for name in tree["events"] if name not in grouped]
    order = rng.sample(names, min(len(names), rng.randint(2, 5)))
    pairs = (rng.sample(pair, 2) for pair in combinations(order, 2) if rng.random() < 0.7)
    return {
        "order": order,
        "levels": [[*pair, rng.choice(list(CHANCES))] for pair in pairs],
        "rule": rng.choice(["strongest", "previous"]),
        "floor": rng.choice([0, 1e-5, 0.02, 0.2]),
    }


def random_case(seed, *formulas_of, **options):
    """The next tree in which human failures meet, and whose table is small enough."""
    rng = random.Random(seed)
    while True:
        tree = random_tree(rng.randrange(10**9), **options)
        dependence = random_dependence(rng, tree)
        formulas = ["top", *(pick(rng, tree) for pick in formulas_of)]
        table = DependentTable(tree, dependence, *formulas)
        if len(table.events) < len(table.p) <= MOST_EVENTS:
            return tree, dependence, table
