"""What compiling leaves behind: the diagram, and which of its roots each target is made of.

Nothing here depends on the probabilities, except for which events were folded as switches.
"""

import math
from collections.abc import Collection, Mapping
from functools import cached_property

from hra_core.collector import collector_paused
from hra_core.errors import InputError
from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.diagrams.build import build_diagram
from hra_core.fault_trees.diagrams.family import Family
from hra_core.fault_trees.diagrams.minimal_sets import MinimalSets, minimal_sets
from hra_core.fault_trees.exclusions import Exclusions
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.logic.translate import Translator
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.paths import Target
from hra_core.fault_trees.quantities import Quantities
from hra_core.fault_trees.values import depends_on, uncertain_parameters


def find_switches(
    model: FaultTreeModel, plain: FaultTreeModel, at: Quantities, varying: Collection[str]
) -> dict[str, bool]:
    """The events that are certainly true or certainly false, and are not going to change."""
    names = list(plain.events)
    certain = {
        names[index]: bool(at.q[index] == 0) for index in ((at.p == 0) | (at.q == 0)).nonzero()[0]
    }
    if not certain:
        return {}
    unsettled = uncertain_parameters(plain, frozenset(varying))
    summed = plain.names_under(*(name for name, gate in plain.gates.items() if gate.exclusive))
    excluding = {name for each in plain.exclusions for name in each.events}
    return {
        name: on
        for name, on in certain.items()
        if name in model.events
        and name not in varying
        and name not in summed
        and not (on and name in excluding)
        and not depends_on(plain.events[name], unsettled)
    }


class Structure:
    @collector_paused()
    def __init__(
        self,
        plain: FaultTreeModel,
        targets: Mapping[str, Target],
        switches: Mapping[str, bool],
        p: Floats,
        budget: Budget,
        most_work: float = math.inf,
        with_branches: bool = False,
    ) -> None:
        self.plain, self.targets, self.switches = plain, targets, switches
        self.exclusions = Exclusions(plain) if plain.exclusions else None
        translator = Translator(plain, switches, self.exclusions)
        self.graph = translator.graph
        roots: dict[int, int] = {}
        self.path_roots: dict[str, list[int]] = {}
        self.whole_roots: dict[str, int] = {}
        """For cut sets: the root that is true on any of a target's paths."""
        for name, target in targets.items():
            budget.report("Simplifying")
            paths = [] if target.withheld else target.paths
            literals = [translator.path(path) for path in paths]
            self.path_roots[name] = [roots.setdefault(each, len(roots)) for each in literals]
            if paths and not target.initiators:
                self.whole_roots[name] = roots.setdefault(self.graph.any_of(literals), len(roots))
        self._listed = set(roots.values())
        self.branches: dict[int, tuple[int, int]] = {}
        """If asked for: by a path's root, those of its failures and of its successes."""
        for name, target in targets.items() if with_branches else ():
            for path, root in zip(target.paths, self.path_roots[name], strict=False):
                failures, successes = (
                    roots.setdefault(translator.path(path, side), len(roots))
                    for side in (False, True)
                )
                self.branches[root] = failures, successes
        self.literals = list(roots)
        self.diagram = build_diagram(
            self.graph, self.literals, p, budget, most_work, self.exclusions
        )
        self._minimal_sets: MinimalSets | None = None
        self._names: dict[str, set[str]] = {}
        self._under: dict[str, set[str]] = {}

    @cached_property
    def event_numbers(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.plain.events)}

    def target(self, name: str) -> Target:
        if name not in self.targets:
            raise InputError.at(name, "This is not among the compiled tops and sequences.")
        return self.targets[name]

    def names_under(self, name: str) -> set[str]:
        if name not in self._names:
            # The sequences of an event tree have few formulas between them.
            formulas = self.target(name).formula_names()
            for each in formulas - self._under.keys():
                self._under[each] = self.plain.names_under(each)
            self._names[name] = set().union(*map(self._under.__getitem__, formulas))
        return self._names[name]

    def is_exact(self, name: str) -> bool:
        return bool(self.diagram.exact[self.path_roots[name]].all())

    def minimal_sets(self, budget: Budget) -> MinimalSets:
        # Two threads may both find it. They find the same, so no lock is needed.
        if self._minimal_sets is None:
            self._minimal_sets = minimal_sets(self.diagram, self._listed, budget)
        return self._minimal_sets

    def family(self, root: int, budget: Budget) -> Family:
        found = self.minimal_sets(budget)
        return Family(found.rows, found.roots[root])
