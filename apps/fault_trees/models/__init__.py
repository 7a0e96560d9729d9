"""Gates, events and parameters refer to each other by name, so they can be entered in any order.

`references.py` keeps those names right when something is renamed or deleted.
"""

from apps.fault_trees.models.event_trees import EventTree, Heading, Initiator, Sequence
from apps.fault_trees.models.risk import TreeSettings
from apps.fault_trees.models.trees import CommonCause, Exclusion, Kind, Named, Node, TreeParameter

__all__ = [
    "CommonCause",
    "EventTree",
    "Exclusion",
    "Heading",
    "Initiator",
    "Kind",
    "Named",
    "Node",
    "Sequence",
    "TreeParameter",
    "TreeSettings",
]
