"""The gates whose own probabilities dependence can change."""

from collections.abc import Collection, Iterable, Mapping

from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.definitions import Definitions
from hra_core.fault_trees.dependencies import in_dependency_order


def gates_joining(model: Definitions, humans: Iterable[str], gates: Collection[str]) -> list[str]:
    """Those of `gates` in whose cut sets two of the human failures may meet."""
    held = {name: 1 << place for place, name in enumerate(humans)}
    joining: set[str] = set()
    for name in in_dependency_order({key: each.inputs for key, each in model.gates.items()})[0]:
        gate, held[name] = model.gates[name], 0
        for each in gate.inputs:
            held[name] |= held.get(each, 0)
        # An OR only passes on its inputs' cut sets, but a negation may turn one into an AND.
        passes_on = gate.type == "or" and joining.isdisjoint(gate.inputs)
        if held[name].bit_count() > 1 and not passes_on:
            joining.add(name)
    return [name for name in gates if name in joining]


def with_exact_results(independent: Mapping[str, float], solved: CompiledModel) -> dict[str, float]:
    """A gate that has only bounds with dependence is left out, and not shown without it."""
    found = dict(independent)
    for name in solved.targets:
        result = solved.result(name)
        del found[name]
        if result.exact and result.probability is not None:
            found[name] = result.probability if result.frequency is None else result.frequency
    return found
