"""The list of trees, the tables for bulk edits, and the page for files."""

import time
from collections.abc import Iterable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.failure_events.sheets import Incomplete, Lack
from apps.fault_trees import figures, human_error_picker
from apps.fault_trees.model_downloads import FORMATS
from apps.fault_trees.models import CommonCause, Exclusion, Kind, Named, Node, TreeParameter
from apps.fault_trees.models.trees import EVENT_KINDS
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import Scope, whole_model
from apps.projects.access import study_page
from apps.projects.models import Study
from hra_core.errors import InputError

_TREES_A_PAGE = _ROWS_A_PAGE = 50
_SECONDS_FOR_THE_LIST = 3


@study_page
def trees(request: HttpRequest, study: Study) -> HttpResponse:
    results, deadline = figures.of_study(study), time.monotonic() + _SECONDS_FOR_THE_LIST
    plant = results.plant
    page = Paginator(plant.tops, _TREES_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "study": study,
        "page": page,
        "end_states": results.end_states() if any(plant.trees_by_end_state) else None,
        "end_state_names": [(name, name) for name in plant.trees_by_end_state if name],
        "event_trees": [
            (tree, len(plant.sequences_of(tree))) for tree in plant.event_trees.values()
        ],
        "tops": [
            (
                node,
                plant.asked_by.get(node.name, ()),
                results.top_event(node) if time.monotonic() < deadline else None,
            )
            for node in page
        ],
    }
    return render(request, "fault_trees/trees.html", context)


def _table(
    request: HttpRequest, plant: PlantModel, name: str, rows: Iterable[Named], **more: Any
) -> HttpResponse:
    wanted = request.GET.get("q", "").strip().casefold()
    found = [row for row in rows if wanted in row.name.casefold() or wanted in row.label.casefold()]
    page = Paginator(found, _ROWS_A_PAGE).get_page(request.GET.get("page"))
    context = {"study": plant.study, "plant": plant, "page": page, "wanted": wanted, **more}
    return render(request, f"fault_trees/tables/{name}.html", context)


def _undefined(plant: PlantModel) -> list[str]:
    return [name for name in plant.parents if name not in plant.nodes]


@study_page
def gates(request: HttpRequest, study: Study) -> HttpResponse:
    plant = PlantModel(study)
    kinds = [(kind.value, kind.value.upper()) for kind in Kind if kind not in EVENT_KINDS]
    kinds[2] = (Kind.ATLEAST.value, _("At least"))
    rows = (node for node in plant.nodes.values() if node.is_gate)
    return _table(
        request,
        plant,
        "gates",
        rows,
        kinds=kinds,
        blank=Node(kind=Kind.OR),
        undefined=_undefined(plant),
    )


@study_page
def events(request: HttpRequest, study: Study) -> HttpResponse:
    plant = PlantModel(study)
    return _table(
        request,
        plant,
        "events",
        (node for node in plant.nodes.values() if not node.is_gate),
        blank=Node(kind=Kind.BASIC),
        measures=Node._meta.get_field("measure").choices,
        humans=[("", _("None")), *((key, e.identifier) for key, e in plant.humans.events.items())],
        undefined=_undefined(plant),
    )


@study_page
def parameters(request: HttpRequest, study: Study) -> HttpResponse:
    plant = PlantModel(study)
    return _table(request, plant, "parameters", plant.parameters.values(), blank=TreeParameter())


@study_page
def groups(request: HttpRequest, study: Study) -> HttpResponse:
    plant = PlantModel(study)
    text, url = _("The group %s has no members."), plant.table_url("groups")
    faults = Scope(plant, plant.group_of).faults
    faults += [Lack(text % row, url) for row in plant.groups.values() if not row.members]
    return _table(
        request,
        plant,
        "groups",
        plant.groups.values(),
        blank=CommonCause(),
        models=CommonCause._meta.get_field("model").choices,
        faults=faults,
    )


@study_page
def exclusions(request: HttpRequest, study: Study) -> HttpResponse:
    plant = PlantModel(study)
    text, url = _("%s needs two events or more."), plant.table_url("exclusions")
    faults = Scope(plant, plant.excluded).faults
    faults += [Lack(text % row, url) for row in plant.exclusions.values() if len(row.members) < 2]
    rows = plant.exclusions.values()
    return _table(request, plant, "exclusions", rows, blank=Exclusion(), faults=faults)


@study_page
def files(request: HttpRequest, study: Study) -> HttpResponse:
    plant = PlantModel(study)
    chosen = request.GET.get("as", "")
    form = FORMATS.get(chosen) or FORMATS[chosen := "open-psa"]
    context: dict[str, Any] = {
        "study": study,
        "plant": plant,
        "warnings": [],
        "formats": FORMATS,
        "chosen": chosen,
        "has_humans": any(node.failure_event_id for node in plant.nodes.values()),
    }
    try:
        if plant.nodes:
            context["warnings"] += form.write(whole_model(plant, with_spreads=True)).warnings
    except Incomplete as error:
        context["lacks"] = error.lacks
    except InputError as error:
        context["refusal"] = error.problems[0].cause
    if context["has_humans"]:
        text = _("A linked event is written with its present mean and spread, without dependence.")
        context["warnings"].append(text)
    return render(request, "fault_trees/files.html", context)


@study_page
def pick(request: HttpRequest, study: Study) -> HttpResponse:
    pattern = request.GET.get("pattern", "XHE")[:200]
    found = human_error_picker.matches(PlantModel(study), pattern)
    context = {
        "study": study,
        "pattern": pattern,
        "page": Paginator(found, _ROWS_A_PAGE).get_page(request.GET.get("page")),
        "count": sum(not each.obstacle for each in found),
    }
    return render(request, "fault_trees/pick.html", context)
