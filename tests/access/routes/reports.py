from tests.access.policies import EDITORS, MEMBERS, READ, TEAM_MEMBERS, TEAM_OWNERS, rows
from tests.clients import TeamClient
from tests.reference import PHOTOGRAPH

_OF_THE_WHOLE_STUDY = {
    "overview": READ,
    "report": READ,
    "hidden-names": READ,
    "api:findings-list": READ,
    **{f"api:report-{form}": READ for form in ("html", "pdf", "docx", "xlsx")},
}
ROUTES = {
    **_OF_THE_WHOLE_STUDY,
    **rows("report-text"),
    "api:report-logo-list": {"GET": MEMBERS, "POST": EDITORS},
    "api:report-logo-detail": {"GET": MEMBERS, "DELETE": EDITORS},
    "team-reports": {"GET": TEAM_MEMBERS},
    "api:report-files-list": {"GET": TEAM_MEMBERS, "POST": TEAM_OWNERS},
    "api:report-files-detail": {"GET": TEAM_MEMBERS, "DELETE": TEAM_OWNERS},
}


def furnish(world):
    """The smallest study, since each member has every form made."""
    small, logo = world.example("radar"), {"name": "logo.png", "file": PHOTOGRAPH}
    small.post("report-text/", scope="Made up.")
    small.post("report-logo/", **logo)
    TeamClient(world.clients["team owner"], world.team.pk).post(
        "report-files/", kind="logo", **logo
    )
    return {name: {"study_id": small.id} for name in _OF_THE_WHOLE_STUDY}
