"""A fault tree's diagram, and the form beside it."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header

from apps.common.serializers import read_id
from apps.common.text import printable
from apps.fault_trees import figures
from apps.fault_trees.drawing.fault_tree import MOST_BOXES, Diagram, View
from apps.fault_trees.models import Kind, Node
from apps.fault_trees.plant_model import PlantModel, by_id
from apps.projects.access import study_page, study_page_with_long_query
from apps.projects.models import Study

_MOST_FOUND = 30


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


def _drawn(request: HttpRequest, results: figures.Figures, top: Node) -> dict[str, Any]:
    plant, (values, summary) = results.plant, results.fault_tree(top)
    return {
        "study": plant.study,
        "top": top,
        "summary": summary,
        "diagram": Diagram(plant, top, values, _view(plant, request.POST or request.GET)),
        "most_boxes": MOST_BOXES,
    }


@study_page
def tree(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    """What heads no tree opens in the nearest one that it is in."""
    results = figures.of_study(study)
    plant, top = results.plant, by_id(results.plant.nodes, node_id)
    tops = {node.name for node in plant.tops}
    if top.name not in tops and not request.GET:
        upward = [top.name]
        for name in upward:
            if name in tops:
                return redirect(f"{plant.nodes[name].get_absolute_url()}?at={top.pk}")
            upward += [each for each in plant.parents.get(name, ()) if each not in upward]
    return render(request, "fault_trees/editor.html", _drawn(request, results, top))


@study_page_with_long_query
def drawing(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    results = figures.of_study(study)
    context = _drawn(request, results, by_id(results.plant.nodes, node_id))
    return render(request, "fault_trees/drawing.html", context)


def svg_file(content: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{printable(name)}.svg") or ""
    return HttpResponse(content, "image/svg+xml", headers={"Content-Disposition": disposition})


@study_page_with_long_query
def picture(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    results = figures.of_study(study)
    top = by_id(results.plant.nodes, node_id)
    return svg_file(_drawn(request, results, top)["diagram"].svg(), top.name)


@study_page
def form(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    plant = PlantModel(study)
    node = by_id(plant.nodes, node_id)
    event = plant.humans.events.get(node.failure_event_id or 0)
    context = {
        "study": study,
        "node": node,
        "kinds": Kind.choices,
        "measures": Node._meta.get_field("measure").choices,
        "humans": plant.humans.events.values(),
        "linked": [(event, plant.humans.result(event))] if event else [],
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
    within = set(plant.beneath([by_id(plant.nodes, node_id).name]))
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
