from django.urls import path

from apps.projects.viewsets import study_routes
from apps.risk.api import dependences, heps, inputs
from apps.risk.api import headlines as headline_api
from apps.risk.api import results as result_api
from apps.risk.views import headlines, improvements, results

_TREES = "studies/<int:study_id>/trees/"
_IMPROVEMENTS = "studies/<int:study_id>/improvements/"

pages = [
    path("studies/<int:study_id>/headlines/", headlines.choose, name="headlines"),
    path("studies/<int:study_id>/headlines/spread/", headlines.spread, name="headline-spread"),
    path(f"{_TREES}results/", results.results, name="tree-results"),
    path(f"{_TREES}working/", results.working, name="tree-working"),
    path(f"{_TREES}<int:node_id>/results/", results.of_node, name="fault-tree-results"),
    path(_IMPROVEMENTS, improvements.improvements, name="improvements"),
    path(f"{_IMPROVEMENTS}first/", improvements.first, name="first-improvements"),
]

api = study_routes(
    {
        "trees": result_api.TreeViewSet,
        "heps": heps.HepViewSet,
        "headlines": headline_api.HeadlineViewSet,
        "pinned-results": headline_api.PinnedResultViewSet,
        "tree-settings": inputs.SettingsViewSet,
        "dependences": dependences.DependenceViewSet,
        "improvements": result_api.ImprovementViewSet,
        "own-changes": inputs.OwnChangeViewSet,
        "change-costs": inputs.ChangeCostViewSet,
        "scenarios": inputs.ScenarioViewSet,
    }
)
