from tests.access.policies import ACTION, ANYONE, EDITORS, EXPERT, MEMBERS, READ, rows

_CONSISTENCY = "api/v1/questionnaire/consistency/<int:comparison>/"

ROUTES = {
    "outline-results": READ,
    "conditions": READ,
    "condition-results": READ,
    "condition-grid": READ,
    "condition-grid-results": READ,
    "side-by-side": READ,
    "results": READ,
    "working": READ,
    **rows("ratings"),
    **rows("counts"),
    "api:cream-settings": {"GET": MEMBERS, "PATCH": EDITORS},
    "api:cream-results-list": READ,
    "api:cream-results-detail": READ,
    "panel": READ,
    "panel-questions": READ,
    "paper-form": READ,
    "expert": READ,
    "panel-results": READ,
    "panel-task": READ,
    **rows("answers"),
    "api:panel-results-detail": READ,
    "api:progress-list": READ,
    "api:reminders": ACTION,
    "questionnaire": {"GET": ANYONE},  # An empty page, which its script fills from the API.
    "api:questionnaire": {"GET": EXPERT},
    "api/v1/questionnaire/answers/": {"POST": EXPERT},
    "api/v1/questionnaire/finish/": {"POST": EXPERT},
    "api/v1/questionnaire/language/": {"POST": EXPERT},
    _CONSISTENCY: {"GET": EXPERT},
    "wording": READ,
    "seen-wording": READ,
    **rows("wordings"),
    "api:seen-wordings-list": READ,
}


def furnish(world):
    goal = {"pk": world.study.task("0")}
    asked = next(each for each in world.study.all("comparisons/") if each["asked"])
    return {
        "api:cream-results-detail": goal,
        "api:panel-results-detail": goal,
        _CONSISTENCY: {"comparison": asked["id"]},
    }
