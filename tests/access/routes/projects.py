from apps.projects.models import Study
from tests.access.policies import (
    ACTION,
    ANYONE,
    EDITORS,
    MEMBERS,
    OWNERS,
    READ,
    SIGNED_IN,
    TEAM_MEMBERS,
    TEAM_OWNERS,
    form,
    policy,
    rows,
)
from tests.clients import StudyClient

ROUTES = {
    "study-start": READ,
    "study-pages": READ,
    "studies": {"GET": SIGNED_IN},
    "api:studies-list": form(SIGNED_IN),
    "api:studies-deleted": {"GET": SIGNED_IN},
    "api:studies-detail": {"GET": MEMBERS, "PATCH": EDITORS, "DELETE": OWNERS},
    "api:studies-restore": {"POST": policy({"owner", "team owner"})},
    "api:studies-move": {"POST": OWNERS},
    "api:studies-leave": {"POST": MEMBERS},
    "team": READ,
    **rows("members", write=OWNERS),
    "api:members-hand-over": {"POST": OWNERS},
    "api:people-list": READ,
    "api:invitations-list": form(OWNERS),
    "api:invitations-revoke": {"POST": OWNERS},
    "invitation": form(ANYONE),
    "api:join": {"POST": SIGNED_IN},
    "history": READ,
    "api:history-list": READ,
    "api:history-detail": READ,
    "api:history-undo": ACTION,
    "api:history-restore": ACTION,
    "teams": {"GET": SIGNED_IN},
    "team-page": {"GET": TEAM_MEMBERS},
    "api:teams-list": form(SIGNED_IN),
    "api:teams-detail": {"GET": TEAM_MEMBERS, "PATCH": TEAM_OWNERS, "DELETE": TEAM_OWNERS},
    "api:teams-leave": {"POST": TEAM_MEMBERS},
    **rows("team-members", read=TEAM_MEMBERS, write=TEAM_OWNERS),
    "api:team-members-hand-over": {"POST": TEAM_OWNERS},
    "api:team-invitations-list": form(TEAM_OWNERS),
    "api:team-invitations-revoke": {"POST": TEAM_OWNERS},
}


def furnish(world):
    api = world.clients["owner"]
    deleted = StudyClient(api, api.post("/api/v1/studies/", {"name": "Deleted"}).json()["id"])
    for role in ("analyst", "reviewer", "viewer"):
        deleted.post("members/", email=world.users[role].email, role=role)
    Study.objects.filter(pk=deleted.id).update(team=world.team)
    deleted.delete("")
    to_study = world.study.post("invitations/", role="viewer")
    team_url = f"/api/v1/teams/{world.team.pk}/invitations/"
    to_team = world.clients["team owner"].post(team_url, {"role": "viewer"}).json()
    return {
        "api:studies-restore": {"study_id": deleted.id},
        "api:invitations-revoke": {"pk": to_study["id"]},
        "api:team-invitations-revoke": {"pk": to_team["id"]},
        "invitation": {"secret": to_study["url"].split("/")[-2]},
    }
