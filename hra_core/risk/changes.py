"""Every single change that a study allows, and its result with any set of them made together."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, cast

import numpy as np

from hra_core.cream.shares import Shares
from hra_core.description import Description
from hra_core.errors import InputError
from hra_core.fault_trees import common_cause
from hra_core.fault_trees.budget import OverBudget
from hra_core.fault_trees.expressions import FaultTreeFunction
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import Switches
from hra_core.levers import Lever, Sizes, pulled
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.registry import METHODS
from hra_core.risk.cream_tasks import CreamTask, Question
from hra_core.risk.dependence import Requantifier
from hra_core.risk.inputs import ChangesInput, HumanFailure, Json, Judgments, OwnValue, SystemInput
from hra_core.risk.names import change_key, human_parameter
from hra_core.risk.results import Change
from hra_core.risk.system import Effort, System, require_exact

_warning = catalogue(
    change_fixed_by_factors="“{change}” is left out: its event's group is given by its factors.",
    change_left_out="“{change}” is left out. {cause}",
)

_CASES_AT_ONCE = 2048


class Changes:
    def __init__(self, given: ChangesInput, effort: Effort) -> None:
        self.all: dict[str, Change] = {}
        self.warnings: list[str] = []
        self._given, self._humans, self._effort = given, given["humans"], effort
        self._affected: dict[str, list[str]] = defaultdict(list)
        self._tasks: dict[str, CreamTask] = {}
        self._ratings: dict[str, tuple[Question, Shares]] = {}
        self._levers: dict[str, Lever] = {}
        self._means: dict[tuple[str, frozenset[str]], float] = {}
        self._switches: set[str] = set()
        self._replaced: dict[str, set[str]] = {}
        self._requantifiers: dict[frozenset[str], Requantifier] = {}
        for name, human in self._humans.items():
            method = METHODS.get(human["method"])  # A typed value has none.
            if method and method.rating_levers:
                self._add_ratings(name, CreamTask(human["inputs"]), method.rating_levers)
            elif method:
                self._add_levers(name, human, method)
        self._system = None
        if given["model"]:
            model = self._with_switches(given["model"], given["own"])
            switched = cast(SystemInput[Any], given | {"model": model})
            # Without dependence no cut set is needed, so folding loses nothing.
            switches: Switches = "auto" if given["dependence"] else "fold"
            self._system = System(switched, effort, switches, map(_switch, self._switches))
            require_exact(self._system)
            if any(gate.exclusive for gate in self._system.compiled.model.gates.values()):
                self.values([[]])
                self._drop_impossible()

    def _add(self, key: str, family: str, title: str, detail: str, estimated: bool = False) -> None:
        self.all[key] = Change(
            key=key, family=family, title=title, detail=detail, estimated=estimated
        )

    def _add_ratings(
        self, name: str, task: CreamTask, levers: Callable[[str, Shares], Iterable[Lever]]
    ) -> None:
        self._tasks[name] = task
        for (number, key), (title, now) in task.ratings.items():
            for lever in levers(key, now):
                change, family = (change_key("task", number, each) for each in (lever.key, key))
                self._add(change, family, f"{lever.title} for “{title}”", lever.detail)
                self._ratings[change] = (number, key), lever.values[key,]
                self._affected[change].append(name)

    def _add_levers(self, name: str, human: HumanFailure, method: Description) -> None:
        self.warnings += method.untried(name, human["inputs"])
        if self._effort.is_strict and method.is_slow(human["inputs"]):
            raise OverBudget(f"the result of {name} is slow")
        for lever in method.levers(human["inputs"], Sizes(**self._given["sizes"])):
            key = change_key("event", name, lever.key)
            family = change_key("event", name, lever.key.partition(".")[0])
            title = f"{lever.title} for {name}"
            self._add(key, family, title, lever.detail, human["scaled"])
            self._levers[key] = lever
            self._affected[key].append(name)

    def _with_switches(self, given: Json, values: list[OwnValue]) -> Json:
        """The model with a parameter for each change to it, so that one diagram serves them all."""
        if not values and not given.get("common_cause"):
            return given
        model = FaultTreeModel.read(given)
        events: Json = dict(model.events)
        of = FaultTreeFunction.of
        alike = {
            member: group.members
            for group in model.common_cause
            if group.model != "square_root"
            for member in group.members
        }
        fixed = {m for g in model.common_cause if g.model == "basic_parameter" for m in g.members}
        for own in values:
            if own["event"] in fixed:
                self.warnings.append(_warning("change_fixed_by_factors", change=own["title"]))
                continue
            key, names = change_key("own", own["title"]), alike.get(own["event"], (own["event"],))
            detail = f"{', '.join(names)} at {format_number(own['probability'])}"
            self._add(key, change_key("node", names[0]), own["title"], detail)
            self._switches.add(key)
            self._replaced[key] = set(names)
            for name in names:
                events[name] = of("ite", _switch(key), float(own["probability"]), events[name])
        plain = common_cause.write_out_common_cause(model.model_copy(update={"events": events}))
        events = dict(plain.events)
        for replaced in self._replaced.values():
            replaced |= plain.names_under(*replaced)
        for group in model.common_cause:
            key = change_key("group", group.name or "")
            title = f"No common cause for “{group.name}”"
            self._add(key, key, title, f"{', '.join(group.members)} made independent")
            self._switches.add(key)
            alone = {
                common_cause.event_name((member,)): common_cause.total_name(group, member)
                for member in group.members
            }
            for name in {cause for each in group.members for cause in plain.gates[each].inputs}:
                events[name] = of("ite", _switch(key), alone.get(name, 0.0), events[name])
        parameters = plain.parameters | dict.fromkeys(map(_switch, sorted(self._switches)), 0.0)
        switched = plain.model_copy(update={"events": events, "parameters": parameters})
        return switched.model_dump(mode="json", exclude_defaults=True)

    def _mean(self, name: str, keys: frozenset[str]) -> float:
        if (name, keys) not in self._means:
            self._effort.budget.check("Trying changes")
            human = self._humans[name]
            if name in self._tasks:
                mean = self._tasks[name].probability(dict(self._ratings[key] for key in keys))
            else:
                changed = pulled(human["inputs"], map(self._levers.__getitem__, keys))
                mean = METHODS[human["method"]].mean(changed)
            if human["scaled"] and keys:
                before = self._mean(name, frozenset())
                mean = min(1.0, human["mean"] * mean / before) if before else human["mean"]
            self._means[name, keys] = mean
        return self._means[name, keys]

    def values(self, sets: Sequence[Sequence[str]]) -> Floats:
        """The result with each of these sets of changes made."""
        parts = range(0, len(sets), _CASES_AT_ONCE)
        return np.concatenate([self._values(sets[at : at + _CASES_AT_ONCE]) for at in parts])

    def _values(self, sets: Sequence[Sequence[str]]) -> Floats:
        count = len(sets)
        means = {name: np.full(count, float(each["mean"])) for name, each in self._humans.items()}
        parameters = {_switch(key): np.zeros(count) for key in self._switches}
        by_switches: dict[frozenset[str], list[int]] = defaultdict(list)
        for column, keys in enumerate(sets):
            by_human = defaultdict(list)
            for key in keys:
                for name in self._affected.get(key, ()):
                    by_human[name].append(key)
            for name, own in by_human.items():
                means[name][column] = self._mean(name, frozenset(own))
            on = frozenset(self._switches.intersection(keys))
            by_switches[on].append(column)
            for key in on:
                parameters[_switch(key)][column] = 1
        if self._system is None:
            return next(iter(means.values()))
        parameters |= {human_parameter(name): each for name, each in means.items()}
        if not (judgments := self._given["dependence"]):
            return self._system.evaluate(parameters, count)
        values, compiled = np.empty(count), self._system.compiled
        for on, columns in by_switches.items():
            found = self._requantifier(on, judgments, self._system)
            cases = {name: each[columns] for name, each in parameters.items()}
            values[columns] = found.bound(
                compiled.event_probabilities(found.events, cases), found.in_force
            )
        return values

    def _requantifier(self, on: frozenset[str], given: Judgments, system: System) -> Requantifier:
        """An event that is given a value of its own is no human action any more."""
        if on not in self._requantifiers:
            gone = set[str]().union(*(self._replaced.get(key, ()) for key in on))
            actions = [
                each | {"events": [n for n in each["events"] if n not in gone]}
                for each in given["actions"]
            ]
            changed = system.compiled.requantified(None, dict.fromkeys(map(_switch, on), 1.0))
            self._requantifiers[on] = Requantifier(given | {"actions": actions}, system, changed)
        return self._requantifiers[on]

    def _drop_impossible(self) -> None:
        """Those that would lift the inputs of an exclusive gate above 1."""
        for key in sorted(self._switches):
            try:
                self.values([[key]])
            except InputError as error:
                title = self.all.pop(key)["title"]
                self.warnings.append(
                    _warning("change_left_out", change=title, cause=error.problems[0].cause)
                )


def _switch(key: str) -> str:
    return f"[change] {key}"
