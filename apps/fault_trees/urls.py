from django.urls import path

from apps.fault_trees.api import event_trees as event_tree_api
from apps.fault_trees.api import files, trees
from apps.fault_trees.views import editor, event_trees, lists
from apps.projects.viewsets import study_routes

_TREES = "studies/<int:study_id>/trees/"
_TREE = f"{_TREES}<int:node_id>/"
_EVENT_TREE = f"{_TREES}event-trees/<int:event_tree_id>/"

pages = [
    path(_TREES, lists.trees, name="trees"),
    path(f"{_TREES}gates/", lists.gates, name="tree-gates"),
    path(f"{_TREES}events/", lists.events, name="tree-events"),
    path(f"{_TREES}common-cause/", lists.groups, name="tree-groups"),
    path(f"{_TREES}never-together/", lists.exclusions, name="tree-exclusions"),
    path(f"{_TREES}parameters/", lists.parameters, name="tree-parameters"),
    path(f"{_TREES}files/", lists.files, name="tree-files"),
    path(f"{_TREES}human-errors/", lists.pick, name="tree-pick"),
    path(_TREE, editor.tree, name="fault-tree"),
    path(f"{_TREE}drawing/", editor.drawing, name="fault-tree-drawing"),
    path(f"{_TREE}form/", editor.form, name="fault-tree-form"),
    path(f"{_TREE}search/", editor.search, name="fault-tree-search"),
    path(f"{_TREE}diagram.svg", editor.picture, name="fault-tree-svg"),
    path(_EVENT_TREE, event_trees.event_tree, name="event-tree"),
    path(f"{_EVENT_TREE}diagram.svg", event_trees.picture, name="event-tree-svg"),
]

api = study_routes(
    {
        "trees": files.FileViewSet,
        "tree-nodes": trees.NodeViewSet,
        "tree-parameters": trees.ParameterViewSet,
        "common-cause-groups": trees.CommonCauseViewSet,
        "exclusions": trees.ExclusionViewSet,
        "event-trees": event_tree_api.EventTreeViewSet,
        "event-tree-headings": event_tree_api.HeadingViewSet,
        "initiating-events": event_tree_api.InitiatorViewSet,
        "sequences": event_tree_api.SequenceViewSet,
    }
)
