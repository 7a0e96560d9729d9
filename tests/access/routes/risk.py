from tests.access.policies import ACTION, MEMBERS, READ, rows

ROUTES = {
    "tree-results": READ,
    "tree-working": READ,
    "fault-tree-results": READ,
    "improvements": READ,
    "first-improvements": READ,
    "headlines": READ,
    "headline-spread": READ,
    "api:headlines-list": READ,
    "api:headlines-notice-read": {"POST": MEMBERS},
    **rows("pinned-results"),
    "api:pinned-results-put-first": ACTION,
    "api:trees-list": READ,
    "api:trees-answer": READ,
    "api:trees-run": ACTION,
    **rows("tree-settings"),
    **rows("dependences"),
    "api:dependences-confirm": ACTION,
    "api:improvements-list": READ,
    **rows("own-changes"),
    **rows("change-costs"),
    **rows("scenarios"),
}


def furnish(world):
    with_trees = {"study_id": world.example("tanker").id}
    return dict.fromkeys(("tree-results", "tree-working", "api:heps-joint"), with_trees)
