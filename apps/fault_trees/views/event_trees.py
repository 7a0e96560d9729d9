"""An event tree's diagram, which is also its editor."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.fault_trees import figures
from apps.fault_trees.drawing.event_tree import EventDiagram, event_diagrams
from apps.fault_trees.fork_paths import overfull_forks
from apps.fault_trees.models.event_trees import HARMLESS
from apps.fault_trees.plant_model import by_id
from apps.fault_trees.views.editor import svg_file
from apps.projects.access import study_page
from apps.projects.models import Study

_MOST_SUGGESTED = 2000


@study_page
def event_tree(request: HttpRequest, study: Study, event_tree_id: int) -> HttpResponse:
    results = figures.of_study(study)
    plant, tree = results.plant, by_id(results.plant.event_trees, event_tree_id)
    sequences, summary = results.event_tree(tree)
    tops = {node.name for node in plant.tops}
    context: dict[str, Any] = {
        "study": study,
        "tree": tree,
        "diagrams": event_diagrams(plant, tree, sequences),
        "headings": [(row, plant.nodes.get(row.node)) for row in plant.headings(tree).values()],
        "initiators": [row for row in plant.initiators.values() if row.tree_id == tree.pk],
        "summary": summary,
        "overfull": [
            (plant.headings(tree).get(name), total) for name, total in overfull_forks(tree).items()
        ],
        "withheld": [row for row in plant.sequences_of(tree) if row.withheld],
        "branch_choices": [("", _("Its own sequence")), *((x, x) for x in sorted(tree.branches))],
        "outcomes": [
            ("success", _("It works: its gate or event does not occur")),
            ("failure", _("It fails: its gate or event occurs")),
            ("", _("Neither: the probability alone decides")),
        ],
        "end_states": dict.fromkeys([HARMLESS, *filter(None, plant.trees_by_end_state)]),
        "suggested": [
            *plant.tops,
            *(n for n in plant.nodes.values() if n.name not in tops and not n.is_gate),
        ][:_MOST_SUGGESTED],
        "others": [("", "—"), *((t.pk, t.title) for t in plant.event_trees.values() if t != tree)],
    }
    return render(request, "fault_trees/event_tree.html", context)


@study_page
def picture(request: HttpRequest, study: Study, event_tree_id: int) -> HttpResponse:
    results = figures.of_study(study)
    tree = by_id(results.plant.event_trees, event_tree_id)
    return svg_file(EventDiagram(results.plant, tree, results.event_tree(tree)[0]).svg(), tree.name)
