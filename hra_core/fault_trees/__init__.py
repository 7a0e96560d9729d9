"""Fault and event trees, solved exactly by decision diagrams. See docs/reference/fault-trees.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hra_core.description import Description
from hra_core.fault_trees.budget import Budget, Cancelled, OverBudget
from hra_core.fault_trees.common_cause import write_out_common_cause
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import CutSetFilter, FaultTreeInput, FaultTreeOptions
from hra_core.fault_trees.results import FaultTreeResult, FaultTreeSolution
from hra_core.notices import catalogue
from hra_core.translatable import gettext_noop as _

_warning = catalogue(
    not_beneath_top="These are not beneath {top}: {names}.",
)

if TYPE_CHECKING:
    from hra_core.fault_trees.analysis import solve
    from hra_core.fault_trees.compiled import CompiledModel

__all__ = [
    "DESCRIPTION",
    "Budget",
    "Cancelled",
    "CompiledModel",
    "CutSetFilter",
    "FaultTreeInput",
    "FaultTreeModel",
    "FaultTreeOptions",
    "FaultTreeResult",
    "FaultTreeSolution",
    "OverBudget",
    "calculate",
    "solve",
    "write_out_common_cause",
]

# These bring in the solver, which reading or checking a model has no need of.
_ON_FIRST_USE = {"solve": "analysis", "CompiledModel": "compiled"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_ON_FIRST_USE[name]}"), name)


def calculate(inputs: FaultTreeInput) -> FaultTreeResult:
    from hra_core.fault_trees.analysis import solve
    from hra_core.fault_trees.remarks import some_of

    solution = solve(inputs, inputs, [inputs.top])
    if inputs.top in solution.sequences:
        return solution.sequences[inputs.top]
    result = solution.tops[inputs.top]
    if unused := {*inputs.gates, *inputs.events, *inputs.initiators} - inputs.names_under(
        inputs.top
    ):
        warning = _warning("not_beneath_top", top=inputs.top, names=some_of(unused))
        return result.model_copy(update={"warnings": (*result.warnings, warning)})
    return result


DESCRIPTION = Description(
    key="fault-tree",
    title=_("Fault tree"),
    in_full=_("Fault trees and event trees, solved by binary decision diagrams"),
    calculation=calculate,
)
