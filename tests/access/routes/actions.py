from tests.access.policies import ACTION, READ, TEAM_MEMBERS, rows

ROUTES = {
    "actions": READ,
    "team-actions": {"GET": TEAM_MEMBERS},
    **rows("actions"),
    "api:actions-effect": READ,
    "api:actions-make-change": ACTION,
    **rows("action-origins"),
    "api:team-actions": {"GET": TEAM_MEMBERS},
}
