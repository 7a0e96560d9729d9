"""The trees' headline results and what gives each event its value, and writes that change what."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.common.templatetags.components import probability
from apps.fault_trees.models.trees import Kind
from apps.fault_trees.questions import outcomes
from apps.fault_trees.subjects import Subjects
from apps.projects.edits import shortened
from apps.projects.effects import Figure, Rank, Source
from apps.projects.models import Study
from apps.projects.switches import RowChange, Switch


def headlines_and_values(study: Study) -> Iterator[Figure | Source]:
    subjects = Subjects(study)
    for found in outcomes(subjects.headlines):
        if not found.lacks:
            text = _("Needs a run")
            if found.value is not None:
                text = ("" if found.exact else "≤ ") + probability(found.value)
            name = f"{found.subject.title}: {found.subject.measure.lower()}"
            yield Figure(("tree", found.subject.key), name, text, Rank.HEADLINE)
    plant = subjects.plant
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
