from tests.access.policies import ACTION, READ, rows

ROUTES = {
    "errors": READ,
    "error-progress": READ,
    "error": READ,
    "incidents": READ,
    "incident": READ,
    "incident-pdf": READ,
    **rows("errors"),
    "api:errors-make-failure-event": ACTION,
    "api:errors-set-failure-type": ACTION,
    **rows("error-settings"),
    **rows("incidents"),
    **rows("causes"),
}


def furnish(world):
    world.study.post("error-settings/")
