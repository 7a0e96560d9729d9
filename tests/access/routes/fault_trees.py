from tests.access.policies import ACTION, MEMBERS, READ, form, rows

ROUTES = {
    "trees": READ,
    "tree-gates": READ,
    "tree-events": READ,
    "tree-groups": READ,
    "tree-exclusions": READ,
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
    "api:trees-human-values": READ,
    "api:trees-upload": ACTION,
    "api:trees-make-failure-events": ACTION,
    **rows("tree-nodes"),
    "api:tree-nodes-add-input": ACTION,
    "api:tree-nodes-remove-input": ACTION,
    "api:tree-nodes-move-input": ACTION,
    **rows("tree-parameters"),
    **rows("common-cause-groups"),
    **rows("exclusions"),
    **rows("event-trees"),
    "api:event-trees-split": ACTION,
    "api:event-trees-join": ACTION,
    "api:event-trees-use-node": ACTION,
    "api:event-trees-add-path": ACTION,
    "api:event-trees-change-path": ACTION,
    "api:event-trees-remove-path": ACTION,
    "api:event-trees-name-branch": ACTION,
    "api:event-trees-accept": ACTION,
    **rows("event-tree-headings"),
    "api:event-tree-headings-move-left": ACTION,
    **rows("initiating-events"),
    **rows("sequences"),
    "api:sequences-set-end-state": ACTION,
    "api:sequences-rename-end-state": ACTION,
}


def furnish(world):
    study = world.example("tanker")
    study.post("exclusions/", name="Alone", members=["VALVE"])
    tanker = {"study_id": study.id}
    return {"api:trees-download": tanker, "api:trees-human-values": tanker}
