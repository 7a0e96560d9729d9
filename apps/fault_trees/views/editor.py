"""A fault tree's diagram, and the form beside it."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header

from apps.common.serializers import read_id
from apps.common.text import printable
from apps.fault_trees import questions
from apps.fault_trees.drawing.fault_tree import MOST_BOXES, View
from apps.fault_trees.models import Kind, Node
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.subjects import Subjects
from apps.fault_trees.values import diagram_of
from apps.fault_trees.views.results import human_rows
from apps.projects.access import study_page, study_page_with_long_query
from apps.projects.models import Study

_MOST_FOUND = 30


def _node(plant: PlantModel, node_id: int) -> Node:
    if node := next((each for each in plant.nodes.values() if each.pk == node_id), None):
        return node
    raise Http404


def _view(plant: PlantModel, query: QueryDict) -> View:
    names = {node.pk: name for name, node in plant.nodes.items()}

    def named(key: str) -> list[str]:
        ids = map(read_id, query.get(key, "").split("."))
        return [names[each] for each in ids if each in names]

    at, under = named("at"), named("under")
    beneath = [name for name in under if at and at[0] in plant.inputs(name)]
    return View(
        {*named("open"), *beneath},
        {*named("closed")} - {*beneath},
        "all" in query,
        beneath or at,
        named("lit"),
    )


def _drawn(request: HttpRequest, subjects: Subjects, top: Node) -> dict[str, Any]:
    subject, view = subjects.gate(top), _view(subjects.plant, request.POST or request.GET)
    found = questions.outcome(subject)
    gates = None if found.answer and found.answer.needs_run else questions.gates(subject)
    return {
        "study": subjects.plant.study,
        "top": top,
        "subject": subject,
        "outcome": found,
        "dependent": questions.with_dependence(found),
        "gates": gates,
        "diagram": diagram_of(subject, gates.result if gates else None, view, found),
        "most_boxes": MOST_BOXES,
    }


@study_page
def tree(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    """What heads no tree opens in the nearest one that it is in."""
    subjects = Subjects(study)
    plant, top = subjects.plant, _node(subjects.plant, node_id)
    tops = {node.name for node in plant.tops}
    if top.name not in tops and not request.GET:
        upward = [top.name]
        for name in upward:
            if name in tops:
                return redirect(f"{plant.nodes[name].get_absolute_url()}?at={top.pk}")
            upward += [each for each in plant.parents.get(name, ()) if each not in upward]
    return render(request, "fault_trees/editor.html", _drawn(request, subjects, top))


@study_page_with_long_query
def drawing(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    subjects = Subjects(study)
    context = _drawn(request, subjects, _node(subjects.plant, node_id))
    return render(request, "fault_trees/drawing.html", context)


@study_page
def to_results(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    """Results go by name, which may be changing while the link is clicked."""
    subjects = Subjects(study)
    return redirect(subjects.gate(_node(subjects.plant, node_id)).results_url)


def svg_file(content: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{printable(name)}.svg") or ""
    return HttpResponse(content, "image/svg+xml", headers={"Content-Disposition": disposition})


@study_page_with_long_query
def picture(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    subjects = Subjects(study)
    top = _node(subjects.plant, node_id)
    return svg_file(_drawn(request, subjects, top)["diagram"].svg(), top.name)


@study_page
def form(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    plant = PlantModel(study)
    node = _node(plant, node_id)
    event = plant.humans.events.get(node.failure_event_id or 0)
    context = {
        "study": study,
        "node": node,
        "kinds": Kind.choices,
        "measures": Node._meta.get_field("measure").choices,
        "humans": plant.humans.events.values(),
        "linked": human_rows(plant, {node.name: event} if event else {}),
        "group": plant.group_of.get(node.name),
        "parents": [plant.nodes[name] for name in plant.parents.get(node.name, ())],
        "event_trees": plant.asked_by.get(node.name, ()),
        "undefined": [
            name for name in dict.fromkeys(plant.inputs(node.name)) if name not in plant.nodes
        ],
    }
    return render(request, "fault_trees/node.html", context)


@study_page
def search(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    """This tree's matches come first, and of those an exact name."""
    plant, wanted = PlantModel(study), request.GET.get("q", "").strip().casefold()
    within = set(plant.beneath([_node(plant, node_id).name]))
    found = [
        node
        for node in plant.nodes.values()
        if (node.is_gate or "gates" not in request.GET)
        and (wanted in node.name.casefold() or wanted in node.label.casefold())
    ]
    found.sort(key=lambda node: (node.name.casefold() != wanted, node.name not in within))
    context = {
        "found": [(node, node.name in within) for node in found[:_MOST_FOUND]],
        "more": max(0, len(found) - _MOST_FOUND),
    }
    return render(request, "fault_trees/found.html", context)
