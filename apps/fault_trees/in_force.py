"""What gives each basic event its value, and the writes that change that."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.fault_trees.models import Node
from apps.fault_trees.models.trees import Kind
from apps.fault_trees.plant_model import PlantModel
from apps.projects.edits import shortened
from apps.projects.effects import SUPPLIERS, Source
from apps.projects.models import Study
from apps.projects.switches import SWITCHES, RowChange, Switch


def value_sources(study: Study) -> Iterator[Source]:
    plant = PlantModel(study)
    for node in plant.nodes.values():
        if node.kind == Kind.BASIC:
            words = _("the typed value") if node.value else ""
            if node.failure_event_id:
                event = plant.humans.events[node.failure_event_id]
                words = _("the failure event “%s”") % shortened(event)
            yield Source(("value", node.name), node.title, "", words)


def node_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        if change.alters("failure_event_id"):
            yield Switch(_("This changes where “%s” takes its value from.") % shortened(change.row))


SUPPLIERS.append(value_sources)
SWITCHES[Node] = node_switches
