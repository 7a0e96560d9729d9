"""Which top events and sequences are to be solved."""

from collections.abc import Sequence
from typing import NamedTuple

from hra_core.errors import InputError, Problem
from hra_core.fault_trees.event_trees import follow_event_trees
from hra_core.fault_trees.initiators import Initiators, top_target
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.paths import Target

__all__ = ["Chosen", "choose_targets", "top_target"]


class Chosen(NamedTuple):
    targets: dict[str, Target]
    sequences: tuple[str, ...]
    """Which of the targets are sequences."""


def choose_targets(model: FaultTreeModel, names: Sequence[str] | None) -> Chosen:
    sequences = follow_event_trees(model)
    if names is None:
        tops = model.tops or (() if sequences else model.top_gates())
        targets = {name: top_target(name) for name in tops} | sequences
    else:
        defined = model.node_names()
        problems = [
            Problem("top", f"{name!r} names both a sequence and a gate or event. Rename one.")
            if name in defined
            else Problem(
                "top", f"{name!r} is not a gate, an event, or a sequence that a path reaches."
            )
            for name in names
            if (name in defined) == (name in sequences)
        ]
        if problems:
            raise InputError(problems)
        targets = {name: sequences.get(name) or top_target(name) for name in names}
    if not targets:
        raise InputError.at("", "The model has no gate or sequence to solve.")
    if model.initiators:
        initiators = Initiators(model)
        for name in targets.keys() - sequences.keys():
            initiators.refuse_mixed(name)
        targets = {name: initiators.expanded(name, each) for name, each in targets.items()}
    return Chosen(targets, tuple(name for name in targets if name in sequences))
