"""The addresses of every page, from the site's own table of routes."""

from django.urls import reverse

from apps.failure_events.models import Quantification
from apps.failure_events.registry import METHODS
from apps.fault_trees.models import Node
from apps.projects.models import HistoryEntry
from apps.risk.views.results import TABS
from apps.task_analyses.models import Task
from hra_core.formats.kinds import KINDS
from tests.access.world import model_behind, site_routes

NOT_PAGES = {
    "health": "JSON, for a monitor",
    "translations": "a script",
    "sign-out": "takes only a POST, and redirects",
    "second-step": "a step of signing in, which test_sign_in.py checks",
    "provider-start": "leads to the provider",
    "provider-return": "leads back from the provider; test_sign_in.py checks its refusals",
    "outline-rows": "a fragment of the task editor",
    "outline-results": "a fragment of the task editor",
    "task-search": "a fragment of the task picker",
    "condition-results": "a fragment of the conditions page",
    "condition-grid-results": "a fragment of the grid of ratings",
    "run-progress": "a fragment of any page that waits for a run",
    "first-improvements": "a fragment of the overview",
    "error-progress": "a fragment of the error worksheet",
    "study-start": "redirects to the study's first page",
    "photograph": "a picture",
    "task-diagram-pdf": "a download",
    "incident-pdf": "a download",
    "headline-spread": "a fragment of the overview",
    "fault-tree-drawing": "a fragment of the tree editor",
    "fault-tree-form": "a fragment of the tree editor",
    "fault-tree-search": "a fragment of the tree editor",
    "fault-tree-results": "redirects to tree-results",
    "fault-tree-svg": "a download",
    "event-tree-svg": "a download",
    "shared-report": "a download",
}

PAGES = {
    name: route
    for name, route in site_routes()
    if name not in NOT_PAGES and (name == "api:docs" or not name.startswith(("api:", "api/")))
}
STUDY_PAGES = {name for name, route in PAGES.items() if "study_id" in route.pattern.converters}
WORKSHEET_PAGES = {"worksheet", "worksheet-working"}


def _rows(study_id, parameter, route):
    """One of each sort that is drawn in its own way."""
    model = model_behind(parameter, route)
    rows = model.objects.filter(study=study_id).order_by("-pk")
    if model is Quantification:
        return list({row.method: row for row in rows}.values())
    if model is Node:
        return list({(row.is_gate, bool(row.failure_event_id)): row for row in rows}.values())
    return list(rows.reverse()[:1])


def _queries(name, study_id, row):
    if name == "worksheet":
        return [f"?step={tab}" for tab in METHODS[row.method].tabs] or [""]
    if name == "history":
        entry = HistoryEntry.objects.filter(study=study_id).latest("pk")
        return ["", f"?entry={entry.pk}", f"?model=projects.study&id={study_id}"]
    return {
        "tree-results": [f"?tab={tab}" for tab in TABS],
        "import": [f"?kind={kind}" for kind in KINDS],
        "side-by-side": [f"?by={kind}" for kind in ("tasks", "roles", "studies")],
        "report": ["", "?preset=summary"],
        "tree-pick": ["?pattern=H-"],
    }.get(name, [""])


def addresses(study_id, names):
    """Of those pages of a study, in each variant. One that needs a row is left out without it."""
    for name in sorted(names):
        route = PAGES[name]
        if name == "item-comments":
            step = Task.objects.filter(study=study_id).earliest("pk")
            yield reverse(name, args=[study_id, f"step:{step.pk}"])
            continue
        [parameter] = route.pattern.converters.keys() - {"study_id"} or [None]
        for row in _rows(study_id, parameter, route) if parameter else [None]:
            path = reverse(name, args=[study_id, row.pk] if row else [study_id])
            yield from (path + query for query in _queries(name, study_id, row))
