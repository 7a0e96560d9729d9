"""From stored rows to the solver's model, or to a list of what they lack."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent
from apps.failure_events.sheets import Incomplete, Lack
from apps.fault_trees.models import (
    EventTree,
    Exclusion,
    Initiator,
    Kind,
    Named,
    Node,
    TreeParameter,
)
from apps.fault_trees.models.shapes import Branch, Instruction
from apps.fault_trees.plant_model import PlantModel
from hra_core.errors import InputError, Problem
from hra_core.fault_trees.definitions import END_STATE
from hra_core.fault_trees.event_trees import follow_event_trees
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction
from hra_core.fault_trees.initiators import Initiators, top_target
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.notation import parse_expression, parse_expressions
from hra_core.fault_trees.paths import Target
from hra_core.fault_trees.values import parameters_in
from hra_core.fault_trees.written_spreads import expression_for
from hra_core.risk.inputs import Json
from hra_core.risk.names import human_parameter
from hra_core.uncertainty import Uncertainty

T = TypeVar("T")

_parsed = lru_cache(maxsize=16384)(parse_expression)


def expression_of(row: Node | TreeParameter | Initiator) -> Expression | None:
    """Raises ValueError if the text cannot be read."""
    if not row.value:
        return None
    value = _parsed(row.value)
    if row.error_factor:
        value = FaultTreeFunction.of("lognormal", value, row.error_factor, 0.95)
    if isinstance(row, Node) and row.kind == Kind.BASIC and row.measure == "rate":
        value = FaultTreeFunction.of("exponential", value, FaultTreeFunction.of("mission_time"))
    return value


class Scope:
    """Some gates or event trees, with all that they use. Unfinished work elsewhere is no bar."""

    def __init__(
        self, plant: PlantModel, roots: Iterable[str] = (), trees: Iterable[EventTree] = ()
    ) -> None:
        self.plant, self.trees = plant, list(trees)
        self.humans: dict[str, FailureEvent] = {}
        self.linked: dict[str, FailureEvent] = {}
        """By the name of the basic event."""
        self.unvalued: dict[str, Lack] = {}
        """These leave it without probabilities, but with its cut sets."""
        self.faulty: set[str] = set()
        """The gates and events that `faults` has found wrong."""
        self.unreadable: list[Lack] = []
        self._wanted: list[str] = []
        self.json: Json = {key: {} for key in ("gates", "events", "house_events", "parameters")}
        self.names = plant.beneath([*roots, *(n for t in self.trees for n in plant.named_by(t))])
        within = set(self.names)
        self.groups = [g for g in plant.groups.values() if not within.isdisjoint(g.members)]
        self.exclusions = _exclusions_around(plant, within)
        sets: list[Any] = [*self.groups, *self.exclusions]
        for name in dict.fromkeys([*self.names, *(m for each in sets for m in each.members)]):
            node = plant.nodes.get(name)
            if node and (name in within or not node.is_gate):
                self._add_node(node)
        self._add_groups()
        if self.trees:
            self._add_event_trees()
        self.add_parameters(self._wanted)
        self.json |= {
            "mission_time": plant.settings.mission_time,
            "caveats": plant.settings.caveats,
        }
        # Left out when empty, so that the runs of a study without them stay current.
        rarer = {
            "exclusions": [{"name": x.name, "events": x.members} for x in self.exclusions],
            "cautions": [x for x in plant.settings.cautions if not within.isdisjoint(x["events"])],
            "initiators_as_flags": plant.settings.initiators_as_flags,
        }
        self.json |= {key: value for key, value in rarer.items() if value}

    def _read(self, owner: object, url: str, read: Callable[[T], Any], source: T) -> Any:
        try:
            found = read(source)
        except ValueError as error:
            self.unreadable.append(Lack(f"{owner}: {error}", url))
            self.faulty.add(str(owner))
            return None
        return [*map(self._dumped, found)] if isinstance(found, list) else self._dumped(found)

    def _dumped(self, expression: Expression | None) -> Any:
        if isinstance(expression, float) or expression is None:
            return expression
        self._wanted += parameters_in(expression)
        return _as_json(expression)

    def _add_node(self, node: Node) -> None:
        if node.is_gate:
            gate = self.json["gates"][node.name] = {"type": node.kind, "inputs": node.inputs}
            if node.kind == Kind.ATLEAST:
                gate["min"] = node.least
            if node.kind == Kind.OR and node.exclusive:
                gate["exclusive"] = True
        elif node.kind == Kind.HOUSE:
            self.json["house_events"][node.name] = node.state
        elif node.kind == Kind.INITIATOR:
            value = self._read(node, self.plant.table_url("events"), expression_of, node)
            self.json.setdefault("initiators", {})[node.name] = value
        elif node.failure_event_id:
            self.json["events"][node.name] = self._human(node, node.failure_event_id)
        elif node.value:
            self.json["events"][node.name] = self._read(
                node, self.plant.table_url("events"), expression_of, node
            )
        else:
            self.json["events"][node.name] = None
            text = _("%s has no probability.") % node
            self.unvalued[node.name] = Lack(text, node.get_absolute_url())

    def _human(self, node: Node, event_id: int) -> str | None:
        event = self.linked[node.name] = self.plant.humans.events[event_id]
        found = self.plant.humans.result(event)
        if found is None:
            text = _("%(node)s waits for the result of %(event)s.") % {"node": node, "event": event}
            self.unvalued[node.name] = Lack(text, event.get_absolute_url())
            return None
        self.humans[event.identifier] = event
        self.json["parameters"][human_parameter(event.identifier)] = found.mean
        return human_parameter(event.identifier)

    def _add_groups(self) -> None:
        self.json["common_cause"] = []
        for group in self.groups:
            text = "" if group.model == "square_root" else group.factors
            url = self.plant.table_url("groups")
            factors = self._read(group, url, parse_expressions, text)
            self.json["common_cause"].append(
                {
                    "name": group.name,
                    "model": group.model,
                    "members": group.members,
                    "factors": factors or [],
                }
            )

    def add_parameters(self, names: list[str]) -> None:
        self._wanted = names
        while self._wanted:
            row = self.plant.parameters.get(self._wanted.pop())
            if row and row.name not in self.json["parameters"]:
                url = self.plant.table_url("parameters")
                value = self._read(row, url, expression_of, row)
                if not row.value:
                    self.unreadable.append(Lack(_("The parameter %s has no value.") % row, url))
                # The fault is noted, so the stand-in is never computed with.
                self.json["parameters"][row.name] = 0.0 if value is None else value

    def _add_event_trees(self) -> None:
        plant, names = self.plant, {tree.pk: tree.name for tree in self.trees}
        self.json |= {"event_trees": {}, "sequences": {}, "initiating_events": {}}
        for tree in self.trees:
            self.json["event_trees"][tree.name] = {
                "functional_events": list(plant.headings(tree)),
                "initial_state": self._branch(tree, tree.start, ""),
                "branches": {
                    key: self._branch(tree, each, "") for key, each in tree.branches.items()
                },
            }
            for row in plant.sequences_of(tree):
                self.json["sequences"][row.name] = {
                    "instructions": self._instructions(tree, row.instructions),
                    "event_tree": names.get(row.continues_in_id or 0),
                }
                if row.withheld and not row.accepted:
                    self.json["sequences"][row.name]["withheld"] = row.withheld
        for start in plant.initiators.values():
            if name := names.get(start.tree_id or 0):
                url = plant.event_trees[name].get_absolute_url()
                frequency = self._read(start, url, expression_of, start)
                self.json["initiating_events"][start.name] = {
                    "event_tree": name,
                    "frequency": frequency,
                } | ({"gate": start.node} if start.node else {})

    def _instructions(self, tree: EventTree, stored: Iterable[Instruction]) -> list[Json]:
        found: list[Json] = [dict(each) for each in stored]
        for each in found:
            if text := each.get("probability"):
                each["probability"] = self._read(tree, tree.get_absolute_url(), _parsed, text)
        return found

    def _branch(self, tree: EventTree, branch: Branch, under: str) -> Json:
        instructions = self._instructions(tree, branch.get("instructions", ()))
        heading = self.plant.headings(tree).get(under)
        if heading and "outcome" in branch:
            if name := branch.get("node") or heading.node:
                instructions.insert(
                    0, {"formula" if branch["outcome"] == "failure" else "negated": name}
                )
            else:
                text = _("The heading “%s” has no gate or event that fails it.") % heading
                self.unreadable.append(Lack(text, tree.get_absolute_url()))
        asks = branch.get("heading", "")
        return {
            "instructions": instructions,
            "functional_event": asks or None,
            "paths": {
                p.get("state", ""): self._branch(tree, p, asks) for p in branch.get("paths", ())
            },
            "sequence": branch.get("sequence"),
            "branch": branch.get("branch"),
        }

    @cached_property
    def _checked(self) -> tuple[FaultTreeModel | None, dict[str, Target], list[Lack]]:
        try:
            model = FaultTreeModel.read(self.json)
            expanded = Initiators(model).expanded
            sequences = {name: expanded(name, x) for name, x in follow_event_trees(model).items()}
        except InputError as error:
            return None, {}, [*self.unreadable, *map(self.lack_of, error.problems)]
        return (None, {}, self.unreadable) if self.unreadable else (model, sequences, [])

    @property
    def model(self) -> FaultTreeModel | None:
        return self._checked[0]

    @property
    def sequences(self) -> dict[str, Target]:
        return self._checked[1]

    def top(self, name: str) -> Target:
        """With its frequency, or why it has none, if it has initiators beneath it."""
        target = top_target(name)
        return self._initiators.expanded(name, target) if self._initiators else target

    @cached_property
    def _initiators(self) -> Initiators | None:
        return Initiators(self.model) if self.model else None

    @property
    def faults(self) -> list[Lack]:
        """These leave it without any result."""
        return list(dict.fromkeys(self._checked[2]))

    def lack_of(self, problem: Problem) -> Lack:
        """The solver's message, with a link to the place."""
        plant, (kind, _dot, name) = self.plant, problem.place.partition(".")
        if kind in ("gates", "events", "house_events", "initiators") and name in plant.nodes:
            self.faulty.add(name)
            named = name in problem.cause
            return Lack(problem.cause if named else f"{name}: {problem.cause}", plant.url_of(name))
        if match := re.match(r"common_cause\[(\d+)]", kind):
            self.faulty.update(self.groups[int(match[1])].members)
            return Lack(problem.cause, plant.table_url("groups"))
        if kind.startswith("exclusions"):
            return Lack(problem.cause, plant.table_url("exclusions"))
        if kind == "parameters":
            return Lack(problem.cause, plant.table_url("parameters"))
        tree = next((t for t in self.trees if f"{name}.".startswith(f"{t.name}.")), None)
        tree = tree or next(iter(self.trees), None)
        return Lack(problem.cause, tree.get_absolute_url() if tree else "")


def _exclusions_around(plant: PlantModel, names: set[str]) -> list[Exclusion]:
    """Those that bear on these events, however indirectly. One of a single event says nothing."""
    rows, reached = [x for x in plant.exclusions.values() if len(x.members) > 1], set(names)
    while True:
        found = [row for row in rows if not reached.isdisjoint(row.members)]
        if reached.issuperset(members := [name for row in found for name in row.members]):
            return found
        reached.update(members)


def _as_json(expression: Expression) -> Any:
    if not isinstance(expression, FaultTreeFunction):
        return expression
    return {"function": expression.function, "arguments": [*map(_as_json, expression.arguments)]}


def _note(row: Named) -> Json:
    return {**row.note, "label": row.label} if row.label else dict(row.note)


def _add_spreads(scope: Scope) -> None:
    """Basic events of one failure event share its draw, and so a parameter."""
    given, counts = scope.json, Counter(scope.linked.values())
    for name, event in scope.linked.items():
        found = scope.plant.humans.result(event)
        if found is None:
            continue
        value = _as_json(expression_for(Uncertainty.model_validate(found.core["uncertainty"])))
        if counts[event] > 1 and isinstance(value, dict):
            shared = f"HEP of {event.identifier}"
            while shared in scope.plant.parameters:
                shared += "_"
            given["parameters"][shared], value = value, shared
        given["events"][name] = value


def whole_model(plant: PlantModel, *, with_spreads: bool = False) -> FaultTreeModel:
    """Everything, with its labels, for a file. A linked event holds its mean, or its spread.

    Raises Incomplete while a tree is unfinished. Events without a value are allowed.
    """
    scope = Scope(plant, plant.nodes, plant.event_trees.values())
    scope.add_parameters(list(plant.parameters))
    if scope.faults:
        raise Incomplete(scope.faults)
    given = scope.json
    means = {key: given["parameters"].pop(key) for key in map(human_parameter, scope.humans)}
    given["events"] |= {name: means.get(given["events"][name]) for name in scope.linked}
    if with_spreads:
        _add_spreads(scope)
    rows: dict[str, Iterable[Named]] = {
        "event": plant.nodes.values(),
        "parameter": plant.parameters.values(),
        "common_cause": scope.groups,
        "exclusion": scope.exclusions,
        "initiating_event": plant.initiators.values(),
        "event_tree": scope.trees,
        "sequence": plant.sequences.values(),
    }
    notes = {kind: {row.name: _note(row) for row in found} for kind, found in rows.items()}
    notes["functional_event"] = {
        f"{tree.name}.{name}": _note(row)
        for tree in scope.trees
        for name, row in plant.headings(tree).items()
    }
    for name, row in plant.sequences.items():
        if row.end_state:
            own = {"name": END_STATE, "value": row.end_state}
            notes["sequence"][name]["attributes"] = [*row.note.get("attributes", ()), own]
    for name, start in plant.initiators.items():
        if start.tree_id is None:
            value = expression_of(start)
            given.setdefault("initiating_events", {})[name] = {"frequency": value}
    if any(node.is_top for node in plant.tops):
        given["tops"] = [x.name for x in plant.tops if x.is_top or x.name not in plant.asked_by]
    notes = {kind: {name: n for name, n in found.items() if n} for kind, found in notes.items()}
    notes = plant.settings.notes | {kind: found for kind, found in notes.items() if found}
    return FaultTreeModel.read(given | {"notes": notes})
