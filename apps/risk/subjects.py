"""What a result can be about: a top event, a sequence, an end state or, without trees, a task."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.assessments.analysis import Analysis
from apps.assessments.explanations import cap_warnings
from apps.failure_events.models import FailureEvent
from apps.failure_events.sheets import Lack
from apps.fault_trees.models import EventTree, Named, Node, Sequence
from apps.fault_trees.models.event_trees import HARMLESS
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import Scope
from apps.projects.models import Study
from hra_core.fault_trees.definitions import STORED_FIGURE, FaultTreeNote
from hra_core.notices import Notice
from hra_core.risk.inputs import HumanFailure

SubjectKind = Literal["gate", "sequence", "end", "task", "event"]
KIND_LABELS = {
    "end": gettext_lazy("End state"),
    "sequence": gettext_lazy("Sequence"),
    "gate": gettext_lazy("Top event"),
    "task": gettext_lazy("Task"),
    "event": gettext_lazy("Failure event"),
}


@dataclass
class Subject:
    plant: PlantModel
    kind: SubjectKind
    name: str
    title: str
    home_url: str
    """Where it is drawn or edited."""
    scope: Scope | None = None
    targets: list[str] = field(default_factory=list)
    """The solver's results that add up to it."""
    frequencies: bool = False
    faults: list[Lack] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    human: HumanFailure | None = None
    """Without a scope: the one human failure that it is, and the page of its working."""
    working_url: str = ""
    sharing: Callable[[Scope], Scope] | None = None
    outcome: Any = field(default=None, repr=False, compare=False)

    @cached_property
    def shared_scope(self) -> Scope:
        """Its scope, with all else that has a say in the levels proposed for its pairs."""
        assert self.scope
        return self.sharing(self.scope) if self.sharing else self.scope

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.name}"

    @property
    def query(self) -> str:
        return urlencode({"of": self.key})

    @property
    def results_url(self) -> str:
        if self.scope is None:
            return self.home_url
        return f"{reverse('tree-results', args=[self.plant.study.pk])}?{self.query}"

    @property
    def figure_url(self) -> str:
        """The working behind its figure."""
        if self.scope is None:
            return self.working_url
        return f"{reverse('tree-working', args=[self.plant.study.pk])}?{self.query}"

    @property
    def dependence_url(self) -> str:
        return f"{self.results_url}&tab=dependence"

    @property
    def improvements_url(self) -> str:
        return f"{reverse('improvements', args=[self.plant.study.pk])}?{self.query}"

    @property
    def kind_label(self) -> str:
        return str(KIND_LABELS[self.kind])

    @property
    def measure(self) -> str:
        if self.frequencies:
            return _("Frequency per year")
        given = self.kind in ("sequence", "end")
        return _("Probability, given the initiating event") if given else _("Probability")

    @cached_property
    def beneath(self) -> set[str]:
        """The gates and events that it depends on."""
        if self.scope is None or self.kind == "gate" or self.faults:
            return set(self.scope.names if self.scope else ())
        paths = (path for name in self.targets for path in self.scope.sequences[name].paths)
        return set(self.plant.beneath(name for path in paths for name, _n, _s in path.formulas))

    @cached_property
    def linked(self) -> dict[str, FailureEvent]:
        """The human failures beneath it, by the names of their basic events."""
        linked = self.scope.linked if self.scope else {}
        return {name: event for name, event in linked.items() if name in self.beneath}

    @property
    def stored_figure(self) -> float | None:
        """What the model's file held as this result."""
        rows: Mapping[str, Named] = (
            self.plant.nodes if self.kind == "gate" else self.plant.sequences
        )
        row = rows.get(self.name) if self.kind in ("gate", "sequence") else None
        return FaultTreeNote.read(row.note).figure(STORED_FIGURE) if row else None

    @property
    def doubts(self) -> list[str]:
        """About the weights behind its human failures."""
        results = map(self.plant.humans.result, self.linked.values())
        return [each.doubt for each in results if each and each.doubt]

    @property
    def lacks(self) -> list[Lack]:
        unvalued = self.scope.unvalued if self.scope else {}
        groups = self.scope.groups if self.scope else ()
        members = (m for g in groups if not self.beneath.isdisjoint(g.members) for m in g.members)
        rivals = (m for each in (self.scope.exclusions if self.scope else ()) for m in each.members)
        needed = self.beneath.union(members, rivals) if unvalued else set()
        return [*self.faults, *(lack for name, lack in unvalued.items() if name in needed)]


def is_harmless(end_state: str) -> bool:
    return end_state.casefold() == HARMLESS.casefold()


def _accepted(rows: list[Sequence]) -> list[str]:
    text = _("Solved with the house events as they stand, by the analyst's choice. %s")
    reasons = [row.withheld for row in rows if row.withheld and row.accepted]
    return [Notice(text % reason, "accepted_as_it_stands") for reason in reasons[:1]]


class Subjects:
    def __init__(self, study: Study, plant: PlantModel | None = None) -> None:
        self.plant = plant or PlantModel(study)
        self._gates: dict[str, Subject] = {}
        self._scopes: dict[tuple[int, ...], Scope] = {}

    def gate(self, node: Node) -> Subject:
        if (name := node.name) not in self._gates:
            scope, url = Scope(self.plant, [name]), node.get_absolute_url()
            top = scope.top(name)
            faults = scope.faults + ([Lack(top.withheld, url)] if top.withheld else [])
            yearly = name in self.plant.yearly
            self._gates[name] = Subject(
                self.plant, "gate", name, node.title, url, scope, [name], yearly, faults
            )
        return self._gates[name]

    def scope(self, *trees: EventTree) -> Scope:
        joined = self.plant.joined_with(trees)
        key = tuple(tree.pk for tree in joined)
        if key not in self._scopes:
            self._scopes[key] = Scope(self.plant, trees=joined)
        return self._scopes[key]

    def _sharing(self, scope: Scope) -> Scope:
        """A pair has one level in all event trees, so all that may hold it are solved as one."""
        own, trees = set(scope.linked.values()), list(scope.trees)
        for tree in self.plant.event_trees.values():
            if tree not in scope.trees:
                other = self.scope(tree)
                trees += [tree] * (
                    len(own.intersection(other.linked.values())) > 1 and not other.faults
                )
        return self.scope(*trees)

    def sequences(self, tree: EventTree) -> list[Subject]:
        """Those that end in this tree, one for each start. None while the tree is unfinished."""
        scope, url = self.scope(tree), tree.get_absolute_url()
        reached: dict[str | None, list[tuple[str, bool]]] = {}
        for name, target in scope.sequences.items():
            reached.setdefault(target.sequence, []).append((name, target.frequency is not None))
        return [
            Subject(
                self.plant,
                "sequence",
                name,
                row.label or name,
                url,
                scope,
                [name],
                yearly,
                [Lack(reason, url)] if (reason := scope.sequences[name].withheld) else [],
                _accepted([row]),
                sharing=self._sharing,
            )
            for row in self.plant.sequences_of(tree)
            for name, yearly in reached.get(row.name, ())
        ]

    @cached_property
    def end_states(self) -> list[Subject]:
        found = self.plant.trees_by_end_state
        return [self._end_state(name, trees) for name, trees in found.items() if name]

    def _end_state(self, name: str, trees: list[EventTree]) -> Subject:
        scope, url, rows = self.scope(*trees), trees[0].get_absolute_url(), self.plant.sequences
        ends = {
            key: rows[target.sequence or ""].end_state for key, target in scope.sequences.items()
        }
        targets = [key for key, end_state in ends.items() if end_state == name]
        starts = {scope.sequences[key].initiating_event: scope.sequences[key] for key in targets}
        unknown = [start for start, target in starts.items() if target.frequency is None]
        subject = Subject(
            self.plant, "end", name, name, url, scope, targets, not unknown, scope.faults
        )
        subject.sharing = self._sharing
        if not scope.faults and not targets:
            subject.faults = [Lack(_("No initiating event leads to this end state."), url)]
        elif withheld := [key for key in targets if scope.sequences[key].withheld]:
            first = scope.sequences[withheld[0]]
            words = {"count": f"{len(withheld):,}", "name": withheld[0], "why": first.withheld}
            text = _("Sequences with no result: %(count)s, such as %(name)s. %(why)s") % words
            tree = next(
                x for x in trees if rows[first.sequence or ""] in self.plant.sequences_of(x)
            )
            subject.faults = [Lack(text, tree.get_absolute_url())]
        elif unknown and (len(starts) > 1 or (None in starts and len(trees) > 1)):
            text = _(
                "Adding up several starts needs a frequency for each. If a tree only continues "
                "another, delete its initiating event."
            )
            start = self.plant.initiators.get(unknown[0] or "")
            tree = next(
                (each for each in scope.trees if start and each.pk == start.tree_id), trees[0]
            )
            subject.faults = [Lack(text, tree.get_absolute_url())]
        subject.warnings += _accepted(
            [rows[scope.sequences[key].sequence or ""] for key in targets]
        )
        unended = self.plant.trees_by_end_state.get("", ())
        every = {row for tree in unended for row in self.plant.sequences_of(tree)}
        if blank := sum(not (row.end_state or row.continues_in_id) for row in every):
            text = _("Sequences with no end state yet, and so in no total: %d.")
            subject.warnings.append(Notice(text % blank, "no_end_state", count=blank))
        return subject

    @cached_property
    def results(self) -> list[Subject]:
        """What the study is about: harmful end states, sequences with none, and top events."""
        plant = self.plant
        found = {each.key: each for each in self.end_states if not is_harmless(each.name)}
        for tree in self.plant.trees_by_end_state.get("", ()):
            for each in self.sequences(tree):
                assert each.scope
                if not plant.sequences[each.scope.sequences[each.name].sequence or ""].end_state:
                    found[each.key] = each
        tops = (node for node in plant.tops if node.is_top or node.name not in plant.asked_by)
        return [*found.values(), *map(self.gate, tops)]

    @cached_property
    def task(self) -> Subject:
        """The whole job, by CREAM."""
        analysis = Analysis(self.plant.study)
        goal, result = analysis.goal, analysis.goal.result
        subject = Subject(self.plant, "task", "0", goal.node.name, analysis.results_url)
        if not result.assessed:
            url = reverse("tasks", args=[self.plant.study.pk])
            subject.faults.append(Lack(_("No step has a failure type yet."), url))
        elif result.unsettled:
            subject.faults.append(
                Lack(_("Some conditions are not rated."), analysis.conditions_url)
            )
        elif result.assessed < result.steps:
            text = _("Steps with no failure type, which add nothing: %d.")
            count = result.steps - result.assessed
            subject.warnings.append(Notice(text % count, "steps_unassessed", count=count))
        subject.warnings += [*cap_warnings(goal), *analysis.warnings]
        subject.working_url = goal.working_url
        inputs = analysis.core_task(goal.node)
        subject.human = {"method": "cream", "mean": result.low, "inputs": inputs, "scaled": False}
        return subject

    def event(self, event: FailureEvent) -> Subject:
        url, found = event.get_absolute_url(), self.plant.humans.result(event)
        subject = Subject(self.plant, "event", event.identifier, event.identifier, url)
        if found:
            subject.human = found.core
            subject.warnings += filter(None, [found.doubt])
            subject.working_url = found.working_url
        else:
            subject.faults.append(Lack(_("%s has no result yet.") % event, url))
        return subject

    def find(self, key: str) -> Subject | None:
        kind, _colon, name = key.partition(":")
        plant = self.plant
        if kind == "gate" and name in plant.nodes:
            return self.gate(plant.nodes[name])
        if kind == "event" and name in plant.humans.by_name:
            return self.event(plant.humans.by_name[name])
        if kind == "end":
            return next((each for each in self.end_states if each.name == name), None)
        if kind == "sequence":
            for tree in plant.event_trees.values():
                if any(name.endswith(row.name) for row in plant.sequences_of(tree)):
                    scope, url = self.scope(tree), tree.get_absolute_url()
                    if faults := scope.faults:
                        return Subject(plant, "sequence", name, name, url, scope, faults=faults)
                    if found := next((s for s in self.sequences(tree) if s.name == name), None):
                        return found
        return self.task if key == "task:0" else None
