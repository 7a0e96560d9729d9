"""A model compiled with the dependence that an input states."""

from collections.abc import Sequence

from hra_core.errors import InputError
from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.dependence_input import HumanDependence
from hra_core.fault_trees.human_dependence.levels import Levels
from hra_core.fault_trees.human_dependence.model import DependentModel
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import Switches
from hra_core.fault_trees.targets import Chosen


def compiled_with(
    dependence: HumanDependence,
    model: FaultTreeModel,
    targets: Sequence[str] | Chosen,
    switches: Switches,
    budget: Budget,
) -> DependentModel:
    if problems := list(dependence.problems(model)):
        raise InputError(problems)
    actions = dependence.actions(model)
    names, given = list(actions.values()), {frozenset(pair): x for *pair, x in dependence.levels}
    levels = Levels(
        lambda before, after: given.get(frozenset((names[before], names[after])), "zero"),
        dependence.rule,
        dependence.floor,
    )
    compiled = DependentModel(model, targets, list(actions), switches=switches, budget=budget)
    return compiled.with_levels(dict.fromkeys(compiled.targets, levels), budget)
