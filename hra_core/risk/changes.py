"""Every single change that a study allows, and its result with any set of them made together."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from hra_core.errors import InputError
from hra_core.fault_trees import common_cause
from hra_core.fault_trees.budget import OverBudget
from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.expressions import FaultTreeFunction
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import Switches
from hra_core.levers import Sizes
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.risk.breaks import Break, breaks
from hra_core.risk.dependence import Requantifier
from hra_core.risk.human_changes import HumanChanges
from hra_core.risk.inputs import ChangesInput, Json, Judgments, OwnValue, SystemInput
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
        self._humans, self._budget = given["humans"], effort.budget
        self._of_humans = HumanChanges(self._humans, Sizes(**given["sizes"]))
        for name, human in self._of_humans.models.items() if effort.is_strict else ():
            if human.is_slow:
                raise OverBudget(f"the result of {name} is slow")
        self.all, self.warnings = dict(self._of_humans.all), list(self._of_humans.warnings)
        self._switches: set[str] = set()
        self._replaced: dict[str, set[str]] = {}
        """By change, the events that it takes away or gives a value of their own."""
        self._breaks: dict[str, Break] = {}
        self._bound_by = given["dependence"]
        self._requantifiers: dict[frozenset[str], Requantifier] = {}
        self._system = None
        if given["model"]:
            model = self._with_switches(given["model"], given["own"])
            switched = cast(SystemInput[Any], given | {"model": model})
            # Where no cut set is needed, folding loses nothing.
            switches: Switches = "auto" if self._bound_by else "fold"
            self._system = system = System(switched, effort, switches, map(_switch, self._switches))
            require_exact(system)
            if system.in_force:
                found, warnings = breaks(system.in_force, system.weights)
                self._breaks = {each.change["key"]: each for each in found}
                self.all |= {key: each.change for key, each in self._breaks.items()}
                self.warnings += warnings
            solved = system.compiled.model
            if solved.exclusions or any(gate.exclusive for gate in solved.gates.values()):
                self.values([[]])
                self._drop_impossible()

    @property
    def are_exact(self) -> bool:
        """So far. With dependence, a value may be an upper bound."""
        return self._system is None or self._system.exact

    def _add(self, key: str, family: str, title: str, detail: str) -> None:
        self.all[key] = Change(key=key, family=family, title=title, detail=detail, estimated=False)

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
            causes = {cause for each in group.members for cause in plain.gates[each].inputs}
            self._replaced[key] = causes - alone.keys()
            for name in causes:
                events[name] = of("ite", _switch(key), alone.get(name, 0.0), events[name])
        parameters = plain.parameters | dict.fromkeys(map(_switch, sorted(self._switches)), 0.0)
        switched = plain.model_copy(update={"events": events, "parameters": parameters})
        return switched.model_dump(mode="json", exclude_defaults=True)

    def values(self, sets: Sequence[Sequence[str]]) -> Floats:
        """The result with each of these sets of changes made."""
        parts = range(0, len(sets), _CASES_AT_ONCE)
        return np.concatenate([self._values(sets[at : at + _CASES_AT_ONCE]) for at in parts])

    def _values(self, sets: Sequence[Sequence[str]]) -> Floats:
        count = len(sets)
        means = {name: np.full(count, float(each["mean"])) for name, each in self._humans.items()}
        parameters = {_switch(key): np.zeros(count) for key in self._switches}
        for column, keys in enumerate(sets):
            self._budget.check("Trying changes")
            by_human = defaultdict(list)
            for key in keys:
                for name in self._of_humans.affected.get(key, ()):
                    by_human[name].append(key)
            for name, own in by_human.items():
                means[name][column] = self._of_humans.mean(name, frozenset(own))
            for key in self._switches.intersection(keys):
                parameters[_switch(key)][column] = 1
        if self._system is None:
            return next(iter(means.values()))
        parameters |= {human_parameter(name): each for name, each in means.items()}
        values = np.empty(count)
        for made, columns in self._by_diagram(sets, self._system).items():
            cases = {name: each[columns] for name, each in parameters.items()}
            if self._bound_by:
                found = self._requantifier(made, self._bound_by, self._system)
                p = self._system.compiled.event_probabilities(found.events, cases)
                values[columns] = found.bound(p, found.in_force)
            else:
                compiled = self._compiled(made, self._system)
                values[columns] = self._system.evaluate(cases, len(columns), compiled)
        return values

    def _by_diagram(
        self, sets: Sequence[Sequence[str]], system: System
    ) -> dict[frozenset[str], list[int]]:
        """The columns, by those of their changes that alter who depends on whom."""
        humans = system.in_force.solved.humans if system.in_force else ()
        altering = {key for key, names in self._replaced.items() if not names.isdisjoint(humans)}
        altering.update(self._switches if self._bound_by else self._breaks)
        found = defaultdict(list)
        for column, keys in enumerate(sets):
            found[frozenset(altering.intersection(keys))].append(column)
        return found

    def _compiled(self, keys: frozenset[str], system: System) -> CompiledModel:
        """An event that is given a value of its own is no human action any more."""
        if not keys or not system.in_force:
            return system.compiled
        gone = {name for key in keys for name in self._replaced.get(key, ())}
        broken = (self._breaks[key] for key in sorted(keys) if key in self._breaks)
        levels = {each.pair: each.level for each in broken}
        return system.in_force.changed(gone, levels, system.targets, self._budget).solved

    def _requantifier(self, on: frozenset[str], given: Judgments, system: System) -> Requantifier:
        if on not in self._requantifiers:
            gone = {name for key in on for name in self._replaced.get(key, ())}
            actions = [
                each | {"events": [n for n in each["events"] if n not in gone]}
                for each in given["actions"]
            ]
            changed = system.compiled.requantified(None, dict.fromkeys(map(_switch, on), 1.0))
            self._requantifiers[on] = Requantifier(given | {"actions": actions}, system, changed)
        return self._requantifiers[on]

    def _drop_impossible(self) -> None:
        """Those that would lift events that exclude each other above 1."""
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
