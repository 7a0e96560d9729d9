from tests.access.policies import ACTION, MEMBERS, READ, form, rows

ROUTES = {
    "trees": READ,
    "tree-gates": READ,
    "tree-events": READ,
    "tree-groups": READ,
    "tree-parameters": READ,
    "tree-files": READ,
    "tree-pick": READ,
    "fault-tree": READ,
    "fault-tree-drawing": form(MEMBERS),
    "fault-tree-form": READ,
    "fault-tree-search": READ,
    "fault-tree-svg": form(MEMBERS),
    "event-tree": READ,
    "event-tree-svg": READ,
    "api:trees-download": READ,
    "api:trees-upload": ACTION,
    "api:trees-make-failure-events": ACTION,
    **rows("tree-nodes"),
    "api:tree-nodes-add-input": ACTION,
    "api:tree-nodes-remove-input": ACTION,
    "api:tree-nodes-move-input": ACTION,
    **rows("tree-parameters"),
    **rows("common-cause-groups"),
    **rows("event-trees"),
    "api:event-trees-split": ACTION,
    "api:event-trees-join": ACTION,
    "api:event-trees-use-node": ACTION,
    **rows("event-tree-headings"),
    "api:event-tree-headings-move-left": ACTION,
    **rows("initiating-events"),
    **rows("sequences"),
    "api:sequences-set-end-state": ACTION,
    "api:sequences-rename-end-state": ACTION,
}


def furnish(world):
    return {"api:trees-download": {"study_id": world.example("tanker").id}}
