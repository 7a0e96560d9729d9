"""All of a study's trees as they are stored, with how their rows hang together."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import TypeVar, cast

from django.http import Http404
from django.urls import reverse

from apps.fault_trees.linked_events import Humans
from apps.fault_trees.models import (
    CommonCause,
    EventTree,
    Exclusion,
    Heading,
    Initiator,
    Kind,
    Named,
    Node,
    Sequence,
    TreeParameter,
    TreeSettings,
)
from apps.fault_trees.models.shapes import Branch, Instruction
from apps.fault_trees.wiring import Wiring, parents_of
from apps.projects.models import Study
from hra_core.fault_trees.definitions import Definitions, FaultTreeGate, GateType
from hra_core.fault_trees.initiators import Initiators

NamedT = TypeVar("NamedT", bound=Named)


def by_id(rows: dict[str, NamedT], pk: int) -> NamedT:
    if found := next((row for row in rows.values() if row.pk == pk), None):
        return found
    raise Http404


class PlantModel:
    """Rows by name, each kind read once. `solver_input.whole_model` gives the solver's model."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self._walked: dict[int, tuple[object, object, list[Branch]]] = {}
        self._table_urls: dict[str, str] = {}

    def _by_name(self, model: type[NamedT]) -> dict[str, NamedT]:
        return {row.name: row for row in model._default_manager.filter(study=self.study)}

    @cached_property
    def nodes(self) -> dict[str, Node]:
        return self._by_name(Node)

    @cached_property
    def parameters(self) -> dict[str, TreeParameter]:
        return self._by_name(TreeParameter)

    @cached_property
    def groups(self) -> dict[str, CommonCause]:
        return self._by_name(CommonCause)

    @cached_property
    def exclusions(self) -> dict[str, Exclusion]:
        return self._by_name(Exclusion)

    @cached_property
    def excluded(self) -> set[str]:
        return {name for row in self.exclusions.values() for name in row.members}

    @cached_property
    def event_trees(self) -> dict[str, EventTree]:
        return self._by_name(EventTree)

    @cached_property
    def initiators(self) -> dict[str, Initiator]:
        return self._by_name(Initiator)

    @cached_property
    def sequences(self) -> dict[str, Sequence]:
        return self._by_name(Sequence)

    @cached_property
    def settings(self) -> TreeSettings:
        return TreeSettings.objects.filter(study=self.study).first() or TreeSettings(
            study=self.study
        )

    @cached_property
    def humans(self) -> Humans:
        return Humans(self.study)

    @cached_property
    def _headings(self) -> dict[int, dict[str, Heading]]:
        found: dict[int, dict[str, Heading]] = defaultdict(dict)
        for row in Heading.objects.filter(study=self.study):
            found[row.tree_id][row.name] = row
        return found

    def headings(self, tree: EventTree) -> dict[str, Heading]:
        """From left to right."""
        return self._headings[tree.pk]

    def inputs(self, name: str) -> list[str]:
        node = self.nodes.get(name)
        return node.inputs if node and node.is_gate else []

    @cached_property
    def parents(self) -> dict[str, list[str]]:
        return parents_of((name, self.inputs(name)) for name in self.nodes)

    @cached_property
    def wiring(self) -> Wiring:
        """For a write, in place of `nodes`."""
        return Wiring(self.study)

    @cached_property
    def group_of(self) -> dict[str, CommonCause]:
        return {name: group for group in self.groups.values() for name in group.members}

    def beneath(self, names: Iterable[str]) -> list[str]:
        """These and all beneath them, level by level. Some may be undefined."""
        found = list(dict.fromkeys(names))
        seen = set(found)
        for name in found:
            for each in self.inputs(name):
                if each not in seen:
                    seen.add(each)
                    found.append(each)
        return found

    def above(self, names: Iterable[str]) -> set[str]:
        """These, and every gate that they are beneath."""
        found = set(names)
        pending = list(found)
        while pending:
            fresh = set(self.parents.get(pending.pop(), ())) - found
            found |= fresh
            pending += fresh
        return found

    @cached_property
    def yearly(self) -> set[str]:
        """The initiators, and the gates that need one, whose values are frequencies."""
        starts = [name for name, node in self.nodes.items() if node.kind == Kind.INITIATOR]
        gates = {
            name: FaultTreeGate.model_construct(
                type=cast(GateType, node.kind),
                inputs=node.inputs,
                min=node.least if node.kind == Kind.ATLEAST else None,
            )
            for name in self.above(starts)
            if (node := self.nodes[name]).is_gate
        }
        houses = {n: x.state for n, x in self.nodes.items() if starts and x.kind == Kind.HOUSE}
        model = Definitions.model_construct(
            gates=gates, initiators=dict.fromkeys(starts), house_events=houses
        )
        return set(filter(Initiators(model).gives_frequency, [*starts, *gates]))

    def _branches_of(self, tree: EventTree) -> list[Branch]:
        """Kept until the tree is given other branching."""
        start, named, found = self._walked.get(tree.pk, (None, None, []))
        if start is not tree.start or named is not tree.branches:
            self._walked[tree.pk] = tree.start, tree.branches, (found := [*tree.every_branch()])
        return found

    def sequences_of(self, tree: EventTree) -> list[Sequence]:
        names = dict.fromkeys(branch.get("sequence", "") for branch in self._branches_of(tree))
        return [self.sequences[name] for name in names if name in self.sequences]

    @cached_property
    def trees_by_end_state(self) -> dict[str, list[EventTree]]:
        found: dict[str, list[EventTree]] = {}
        for tree in self.event_trees.values():
            ends = (row for row in self.sequences_of(tree) if not row.continues_in_id)
            for name in dict.fromkeys(row.end_state for row in ends):
                found.setdefault(name, []).append(tree)
        return found

    def instructions_of(self, tree: EventTree) -> list[Instruction]:
        own = [
            each for branch in self._branches_of(tree) for each in branch.get("instructions", ())
        ]
        return own + [each for row in self.sequences_of(tree) for each in row.instructions]

    def named_by(self, tree: EventTree) -> list[str]:
        """The gates and events that an event tree refers to."""
        names = [heading.node for heading in self.headings(tree).values()]
        names += [row.node for row in self.initiators.values() if row.tree_id == tree.pk]
        names += [branch.get("node", "") for branch in self._branches_of(tree)]
        for each in self.instructions_of(tree):
            names += [
                each.get("formula", ""),
                each.get("negated", ""),
                *each.get("house_events", ()),
            ]
        return list(dict.fromkeys(filter(None, names)))

    @cached_property
    def asked_by(self) -> dict[str, list[EventTree]]:
        found: dict[str, list[EventTree]] = {}
        for tree in self.event_trees.values():
            for name in self.named_by(tree):
                found.setdefault(name, []).append(tree)
        return found

    @cached_property
    def tops(self) -> list[Node]:
        """The gates that head a fault tree."""
        return [
            node
            for name, node in self.nodes.items()
            if node.is_gate and (node.is_top or name not in self.parents or name in self.asked_by)
        ]

    def joined_with(self, trees: Iterable[EventTree]) -> list[EventTree]:
        """These event trees, and all that share a sequence with them or continue them."""
        links: dict[int, set[int | str]] = {}
        for tree in self.event_trees.values():
            ends = self.sequences_of(tree)
            links[tree.pk] = {tree.pk, *(each.name for each in ends)}
            links[tree.pk] |= {each.continues_in_id for each in ends if each.continues_in_id}
        found: set[int] = set()
        fresh = {tree.pk for tree in trees}
        while fresh:
            found |= fresh
            touched = {link for key in fresh for link in links[key]}
            fresh = {key for key, own in links.items() if own & touched} - found
        return [tree for tree in self.event_trees.values() if tree.pk in found]

    def table_url(self, table: str) -> str:
        if table not in self._table_urls:
            self._table_urls[table] = reverse(f"tree-{table}", args=[self.study.pk])
        return self._table_urls[table]

    def url_of(self, name: str) -> str:
        """Where a gate or event is shown: in its tree, or else in the table of events."""
        node = self.nodes.get(name)
        return node.get_absolute_url() if node else self.table_url("events")
