"""All that the editors know of results. `apps.risk` works them out, and sets `of_study`."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from django.utils.safestring import SafeString

from apps.fault_trees.models import EventTree, Node
from apps.fault_trees.plant_model import PlantModel
from apps.projects.models import Study

Summary = Callable[[], SafeString]
"""The panel beside a diagram. It is made only if the page shows it."""


class SequenceFigure(NamedTuple):
    text: str
    markup: Callable[[bool], SafeString]
    """It is told whether several paths lead to the sequence."""


class Figures(Protocol):
    plant: PlantModel

    def top_event(self, top: Node) -> SafeString: ...

    def end_states(self) -> SafeString: ...

    def fault_tree(self, top: Node) -> tuple[Mapping[str, float], Summary]: ...

    def event_tree(self, tree: EventTree) -> tuple[Mapping[str, SequenceFigure], Summary]: ...


of_study: Callable[[Study], Figures]
