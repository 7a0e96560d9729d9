from tests.access.policies import (
    ACTION,
    ANYONE,
    COMMENTERS,
    EDITORS,
    MEMBERS,
    OWNERS,
    READ,
    of_members,
)

ROUTES = {
    "api:comments-make-action": ACTION,
    "review": READ,
    "working-copy": READ,
    "revision": READ,
    "compare-revisions": READ,
    "shared-revision": {"GET": ANYONE},
    "shared-report": {"GET": ANYONE},
    "api:comments-list": {"GET": MEMBERS, "POST": COMMENTERS},
    "api:comments-detail": READ,
    "api:comments-resolve": {"POST": COMMENTERS},
    "api:comments-reopen": {"POST": COMMENTERS},
    "api:revisions-list": {"GET": MEMBERS, "POST": EDITORS},
    "api:revisions-detail": READ,
    "api:revisions-decide": {"POST": of_members("owner", "reviewer")},
    "api:revisions-results": READ,
    "api:revisions-changes": READ,
    "api:revision-report": READ,
    "api:revision-archive": READ,
    "api:revision-links-list": {"GET": MEMBERS, "POST": OWNERS},
    "api:revision-links-revoke": {"POST": OWNERS},
}


def furnish(world):
    study = world.example("radar")
    revision = study.post("revisions/")["id"]
    study.post("comments/", text="Why this level?")
    secret = study.post("revision-links/", revision=revision, label="A reader")["url"].split("/")[
        -2
    ]
    small = {"study_id": study.id}
    return {
        "working-copy": small,
        "api:revisions-list": small,
        "shared-revision": {"secret": secret},
        "shared-report": {"secret": secret, "form": "pdf"},
        "api:revision-report": {"form": "pdf"},
    }
