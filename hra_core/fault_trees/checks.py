"""Everything that can be wrong with a model, found in one go."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable
from difflib import get_close_matches

import numpy as np

from hra_core.errors import InputError, Problem
from hra_core.fault_trees import common_cause
from hra_core.fault_trees.definitions import (
    CommonCauseGroup,
    Definitions,
    EventTree,
    EventTreeInstruction,
    FaultTreeGate,
)
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.fault_trees.event_trees import branches_of
from hra_core.fault_trees.exclusions import MOST_EXCLUDED, Exclusions
from hra_core.fault_trees.expressions import Expression
from hra_core.fault_trees.initiators import MOST_INITIATORS, Initiators
from hra_core.fault_trees.values import Values, parameter_order, parameters_in

DEEPEST_FORK = 100
_MOST_HINTS = 10
_UNPRINTABLE = re.compile("[\x00-\x1f\ufffe\uffff]")

_MODEL_NAMES = {"mgl": "multiple Greek letter", "alpha_factor_staggered": "staggered alpha factor"}


def find_problems(model: Definitions) -> list[Problem]:
    """Each place is a field's path, such as ``gates.pumps``, which a file's reader can look up."""
    checker = _Checker(model)
    checker.names()
    checker.parameters()
    for name, gate in model.gates.items():
        checker.gate(name, gate)
    checker.loops(
        "gates", in_dependency_order({name: gate.inputs for name, gate in model.gates.items()})[1]
    )
    for name, expression in model.events.items():
        if not (isinstance(expression, float) and 0 <= expression <= 1):
            checker.value(f"events.{name}", f"The probability of {name}", expression, 1)
    checker.initiators()
    checker.groups()
    checker.exclusions()
    checker.event_trees()
    return list(dict.fromkeys(checker.problems))


class _Checker:
    def __init__(self, model: Definitions) -> None:
        self.model = model
        self.problems: list[Problem] = []
        self.values = Values(model)
        self.defined = model.node_names()

    def add(self, place: str, cause: str) -> None:
        self.problems.append(Problem(place, cause))

    def need(self, place: str, kind: str, name: str | None, names: Collection[str]) -> None:
        if name is not None and name not in names:
            # Looking for a near name is slow in a large model.
            near = (
                get_close_matches(name, names, 1, 0.7) if len(self.problems) < _MOST_HINTS else []
            )
            hint = f" Did you mean {near[0]}?" if near else ""
            self.add(place, f"The {kind} {name!r} is not defined.{hint}")

    def loops(self, field: str, loops: Iterable[list[str]]) -> None:
        for loop in loops:
            self.add(f"{field}.{loop[0]}", f"There is a loop: {' -> '.join(loop)}.")

    def value(
        self, place: str, what: str, expression: Expression | None, most: float | None
    ) -> float:
        """Check an expression, and its range if `most` is given. NaN if it has no value."""
        used = parameters_in(expression)
        for name in used:
            self.need(place, "parameter", name, self.model.parameters)
        if expression is None or any(math.isnan(self.values.of(name)) for name in used):
            return math.nan
        try:
            value = float(self.values.of(expression))
        except ValueError as error:
            self.add(place, f"{what} cannot be computed. {error}")
            return math.nan
        if not math.isfinite(value):
            self.add(place, f"{what} is not a finite number. Look for a division by 0 or the like.")
        elif most is not None and not 0 <= value <= most:
            allowed = "from 0 to 1" if most == 1 else "0 or more"
            self.add(place, f"{what} must be {allowed}, not {value!r}.")
        else:
            return value
        return math.nan

    def names(self) -> None:
        model = self.model
        for field in (
            "gates",
            "events",
            "house_events",
            "initiators",
            "parameters",
            "initiating_events",
            "event_trees",
            "sequences",
        ):
            for name in getattr(model, field):
                if not name.strip() or _UNPRINTABLE.search(name):
                    self.add(field, f"The name {name!r} is empty or has a control character.")
        for name in model.events:
            if name in model.gates:
                self.add(f"events.{name}", f"{name} is defined both as a gate and as an event.")
        for name in model.house_events:
            if name in model.gates or name in model.events:
                self.add(f"house_events.{name}", f"{name} is also defined as a gate or an event.")
        for name in model.initiators:
            if name in model.gates or name in model.events or name in model.house_events:
                self.add(f"initiators.{name}", f"{name} is also defined as a gate or an event.")
        for name in model.tops:
            self.need("tops", "gate or event", name, self.defined)

    def initiators(self) -> None:
        if len(self.model.initiators) > MOST_INITIATORS:
            self.add("initiators", f"There are more than the limit of {MOST_INITIATORS:,}.")
        for name, value in self.model.initiators.items():
            self.value(f"initiators.{name}", f"The frequency of {name}", value, math.inf)
        if self.model.initiators and not self.problems:
            self.problems += Initiators(self.model).problems()

    def exclusions(self) -> None:
        model = self.model
        members = {name for group in model.common_cause for name in group.members}
        if len({name for each in model.exclusions for name in each.events}) > MOST_EXCLUDED:
            self.add("exclusions", f"They name more events than the limit of {MOST_EXCLUDED:,}.")
        for index, each in enumerate(model.exclusions):
            place = f"exclusions[{index}]"
            if len(set(each.events)) < max(len(each.events), 2):
                self.add(place, "An exclusion needs two events or more, each named once.")
            for name in each.events:
                if name in members:
                    self.add(place, f"{name} is in a common cause group, so it excludes nothing.")
                elif name in self.defined and name not in model.events:
                    self.add(place, f"Only basic events exclude each other, and {name} is not one.")
                else:
                    self.need(place, "basic event", name, model.events)
        if model.exclusions and not self.problems:
            p = np.nan_to_num([float(self.values.of(each)) for each in model.events.values()])
            try:
                Exclusions(model).of_variables(p, 1 - p, capped=False)
            except InputError as error:
                self.problems += error.problems

    def parameters(self) -> None:
        order, loops = parameter_order(self.model)
        self.loops("parameters", loops)
        for name in order:
            self.values.parameters[name] = self.value(
                f"parameters.{name}", f"The parameter {name}", self.model.parameters[name], None
            )

    def gate(self, name: str, gate: FaultTreeGate) -> None:
        place, count = f"gates.{name}", len(gate.inputs)
        if not self.defined.issuperset(gate.inputs):
            for each in gate.inputs:
                self.need(place, "input", each, self.defined)
        if not count:
            self.add(place, f"The gate {name} has no inputs.")
        elif gate.type == "not" and count > 1:
            self.add(place, f"The not gate {name} takes one input, and has {count}.")
        if gate.type != "atleast":
            if gate.min is not None:
                self.add(place, f"Only an atleast gate has a min, and {name} is {gate.type}.")
        elif gate.min is None or gate.min < 1:
            self.add(place, f"The atleast gate {name} needs a min of 1 or more.")
        elif gate.min > count > 0:
            self.add(place, f"The gate {name} asks for {gate.min} of only {count} inputs.")
        if gate.exclusive and gate.type != "or":
            self.add(place, f"Only an or gate can be exclusive, and {name} is {gate.type}.")

    def groups(self) -> None:
        model = self.model
        memberships = Counter(name for group in model.common_cause for name in group.members)
        names = Counter(group.name for group in model.common_cause)
        events, parameters = set(self.defined), set(model.parameters)
        for index, group in enumerate(model.common_cause):
            place, before = f"common_cause[{index}]", len(self.problems)
            if group.name is not None and names[group.name] > 1:
                self.add(place, f"Two common cause groups are named {group.name}.")
            for member in dict.fromkeys(group.members):
                self.need(place, "basic event", member, model.events)
                if memberships[member] > 1:
                    self.add(place, f"{member} is listed more than once in common cause groups.")
            self.group(place, group)
            if len(self.problems) == before:
                written = common_cause.write_out(group, model.events)
                taken = (events & written.events.keys()) | (parameters & written.parameters.keys())
                for name in sorted(taken):
                    self.add(place, f"The group needs the name {name!r}, which is in use.")
                events.update(written.events)
                parameters.update(written.parameters)

    def group(self, place: str, group: CommonCauseGroup) -> None:
        title = f"the group {group.name or common_cause.event_name(group.members[:12])}"
        size, largest = len(group.members), common_cause.largest_size(group)
        model = _MODEL_NAMES.get(group.model) or group.model.replace("_", " ")
        if not 2 <= size <= largest:
            self.add(
                place,
                f"With the {model} model, a group has from 2 to the limit of {largest} members; "
                f"{title} has {size}.",
            )
        elif len(group.factors) != (needed := common_cause.factor_count(group)):
            self.add(
                place,
                f"With {size} members, the {model} model takes {needed} factors; "
                f"{title} has {len(group.factors)}.",
            )
        factors = [
            self.value(f"{place}.factors[{index}]", f"A factor of {title}", factor, 1)
            for index, factor in enumerate(group.factors)
        ]
        if group.model.startswith(("alpha", "phi")) and factors and not any(factors):
            self.add(place, f"The factors of {title} are all 0. They should add up to 1.")
        totals = [self.model.events[name] for name in group.members if name in self.model.events]
        if group.model != "square_root" and any(total != totals[0] for total in totals):
            self.add(
                place,
                f"The members of {title} must be given the same probability in the same way. "
                "Only the square root model takes unlike members.",
            )

    def event_trees(self) -> None:
        model = self.model
        for name, event in model.initiating_events.items():
            place = f"initiating_events.{name}"
            self.need(place, "event tree", event.event_tree, model.event_trees)
            self.value(place, f"The frequency of {name}", event.frequency, math.inf)
            self.need(place, "gate", event.gate, self.defined)
        for name, sequence in model.sequences.items():
            self.need(f"sequences.{name}", "event tree", sequence.event_tree, model.event_trees)
            self.instructions(f"sequences.{name}", sequence.instructions)
        links = {name: self.event_tree(name, tree) for name, tree in model.event_trees.items()}
        self.loops("event_trees", in_dependency_order(links)[1])

    def event_tree(self, name: str, tree: EventTree) -> list[str]:
        """Returns the trees that it links to."""
        field, links = f"event_trees.{name}", []
        for asked, times in Counter(tree.functional_events).items():
            if times > 1:
                self.add(field, f"The functional event {asked} is defined twice.")
        starts = {f"branches.{key}": branch for key, branch in tree.branches.items()}
        continues: dict[str, list[str]] = {}
        for key, start in {"initial_state": tree.initial_state, **starts}.items():
            continues[key] = []
            for place, branch in branches_of(start, f"{field}.{key}"):
                if place.count(".paths.") > DEEPEST_FORK:
                    self.add(field, f"Forks are nested deeper than the limit of {DEEPEST_FORK}.")
                    break
                self.instructions(place, branch.instructions)
                ends = (branch.functional_event, branch.sequence, branch.branch)
                if ends.count(None) != 2 or bool(branch.paths) != (ends[0] is not None):
                    self.add(
                        place, "Give one of: a functional_event with paths, a sequence, a branch."
                    )
                self.need(
                    place, "functional event", branch.functional_event, tree.functional_events
                )
                self.need(place, "sequence", branch.sequence, self.model.sequences)
                self.need(place, "branch", branch.branch, tree.branches)
                if branch.branch is not None:
                    continues[key].append(f"branches.{branch.branch}")
                if (end := self.model.sequences.get(branch.sequence or "")) and end.event_tree:
                    links.append(end.event_tree)
        self.loops(field, in_dependency_order(continues)[1])
        return links

    def instructions(self, owner: str, instructions: tuple[EventTreeInstruction, ...]) -> None:
        for index, step in enumerate(instructions):
            place = f"{owner}.instructions[{index}]"
            if (step.formula, step.negated, step.probability, step.house_events).count(None) != 3:
                self.add(place, "Give one of: formula, negated, probability, house_events.")
            self.need(place, "gate or event", step.formula, self.defined)
            self.need(place, "gate or event", step.negated, self.defined)
            self.value(place, "A collected probability", step.probability, 1)
            for name in step.house_events or ():
                if name not in self.model.events and name not in self.model.initiators:
                    self.need(place, "house event", name, self.model.house_events)
