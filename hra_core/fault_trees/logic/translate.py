"""From a model's named gates to the graph."""

from collections import Counter
from collections.abc import Mapping

from hra_core.errors import InputError, Problem
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.fault_trees.exclusions import Exclusions
from hra_core.fault_trees.logic.graph import EXCLUSIVE, FALSE, TRUE, Graph
from hra_core.fault_trees.logic.modules import Visits
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.paths import Path, Settings

_MOST_ENTRIES = 3_000_000


class Translator:
    """`switches` are basic events that are taken as constants."""

    def __init__(
        self,
        model: FaultTreeModel,
        switches: Mapping[str, bool],
        exclusions: Exclusions | None = None,
    ) -> None:
        self.model = model
        self.graph = Graph(len(model.events))
        self._leaves = {name: Graph.event(index) for index, name in enumerate(model.events)}
        self._leaves |= {name: int(on) for name, on in {**model.house_events, **switches}.items()}
        self._leaves |= dict.fromkeys(model.initiators, FALSE)
        names = list(model.events)
        for event, earlier in exclusions.earlier.items() if exclusions else ():
            free = (self._leaves[names[each]] ^ 1 for each in earlier)
            self._leaves[names[event]] = self.graph.all_of([self._leaves[names[event]], *free])
        self._inputs = {name: gate.inputs for name, gate in model.gates.items()}
        self._literals: dict[Settings, dict[str, int]] = {}
        self._entries = 0

    def path(self, path: Path, successes: bool | None = None) -> int:
        """All its formulas; or only its success branches, or only the others."""
        return self.graph.all_of(
            [
                self._literal(name, settings) ^ negated
                for name, negated, settings in path.formulas
                if successes in (None, negated)
            ]
        )

    def _literal(self, name: str, settings: Settings) -> int:
        if settings not in self._literals:
            self._literals[settings] = self._leaves | {house: int(on) for house, on in settings}
            self._entries += len(self._leaves) + len(self._inputs)
            if len(self._literals) > 1 and self._entries > _MOST_ENTRIES:
                raise InputError.at(
                    "event_trees",
                    "The settings of house events, times the gates and events, come to more than "
                    f"the limit of {_MOST_ENTRIES:,}.",
                )
        literals, graph = self._literals[settings], self.graph
        if name in literals:
            return literals[name]
        for each in in_dependency_order(self._inputs, [name], literals)[0]:
            gate = self.model.gates[each]
            inputs = [literals[used] for used in gate.inputs]
            if gate.exclusive:
                literals[each] = graph.one_of(each, inputs)
            elif gate.type in ("or", "nor"):
                literals[each] = graph.any_of(inputs) ^ (gate.type == "nor")
            elif gate.type == "xor":
                literals[each] = graph.odd_of(inputs)
            elif gate.min is not None:
                literals[each] = graph.at_least(gate.min, inputs)
            else:
                literals[each] = graph.all_of(inputs) ^ (gate.type != "and")
        return literals[name]


def check_exclusive_gates(graph: Graph, roots: list[int]) -> None:
    """Adding the inputs is sound only if each is a module that nothing else uses."""
    visits = Visits(graph, roots)
    uses = Counter(literal >> 1 for gate in visits.gates for literal in graph.inputs[gate])
    problems = []
    for gate in visits.gates:
        if graph.kinds[gate] != EXCLUSIVE:
            continue
        name = graph.exclusive_names[gate]
        nodes = [literal >> 1 for literal in graph.inputs[gate]]
        if TRUE in graph.inputs[gate]:
            cause = (
                f"An input of the exclusive gate {name} is always true, so the others cannot occur."
            )
        elif any(uses[n] > 1 or (n > graph.event_count and n not in visits.modules) for n in nodes):
            cause = (
                f"The inputs of the exclusive gate {name} cannot be added: one shares an event "
                "or a common cause group with another, or with the rest of the tree."
            )
        else:
            continue
        problems.append(Problem(f"gates.{name}", cause))
    if problems:
        raise InputError(dict.fromkeys(problems))
