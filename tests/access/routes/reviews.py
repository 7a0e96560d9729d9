from tests.access.policies import (
    ACTION,
    ANYONE,
    COMMENTERS,
    EDITORS,
    IN_TEAM,
    MEMBERS,
    OWNERS,
    READ,
    ROLES,
    of_members,
    policy,
)

_ITS_AUTHOR = policy({"owner"}, ROLES | IN_TEAM)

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
    "item-comments": READ,
    "api:comments-correct": {"POST": _ITS_AUTHOR},
    "api:revisions-withdraw": {"POST": _ITS_AUTHOR},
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
        "item-comments": small | {"key": f"step:{study.task('1')}"},
        "api:revisions-list": small,
        "shared-revision": {"secret": secret},
        "shared-report": {"secret": secret, "form": "pdf"},
        "api:revision-report": {"form": "pdf"},
    }
