from tests.access.policies import (
    ACTION,
    EDITORS,
    IN_TEAM,
    MEMBERS,
    READ,
    TEAM_MEMBERS,
    policy,
    rows,
)
from tests.apps.handbooks.conftest import published
from tests.apps.handbooks.test_methods import started
from tests.apps.handbooks.test_tables import GRAPH, note
from tests.clients import TeamClient

_WRITERS = policy({"team owner", "team analyst"}, IN_TEAM)

ROUTES = {
    **{name: {"GET": TEAM_MEMBERS} for name in ("team-methods", "team-method", "team-tables")},
    **rows("team-methods", TEAM_MEMBERS, _WRITERS),
    "api:team-methods-publish": {"POST": _WRITERS},
    "api:team-methods-upload": {"POST": _WRITERS},
    "api:team-methods-download": {"GET": TEAM_MEMBERS},
    **rows("method-rows", TEAM_MEMBERS, _WRITERS),
    **rows("table-notes", TEAM_MEMBERS, _WRITERS),
    "api:table-notes-tables": {"GET": TEAM_MEMBERS},
    "study-tables": READ,
    "api:corrections-list": READ,
    "api:corrections-detail": {"GET": MEMBERS, "DELETE": EDITORS},
    "api:corrections-take-up": ACTION,
    "api:study-methods-list": READ,
    "api:study-methods-detail": READ,
    "api:study-methods-start": ACTION,
    "api:study-methods-take-up": ACTION,
}


def furnish(world):
    team, study = (
        TeamClient(world.clients["team owner"], world.team.pk),
        world.example("feed-and-bleed"),
    )
    started(study, published(team, "multipliers"))
    note(team, GRAPH, entry=GRAPH, value=0.02)
    study.post("corrections/take-up/", 204)
    study.post("attachments/", event=study.all("failure-events/")[0]["id"], name="a", file="YQ==")
