"""Adds `Prefer: respond-async` and its answer to the slow routes of the OpenAPI description."""

import re
from typing import Any

from django.urls import Resolver404, resolve

from apps.request_runs.routes import SLOW_ROUTES

_PREFER = {
    "in": "header",
    "name": "Prefer",
    "description": "With `respond-async` the answer is 202, and `Location` gives the real one "
    "later. Add `, wait=3` to have that at once if it is ready within three seconds.",
    "schema": {"type": "string"},
}


def _json(description: str, shape: dict[str, Any]) -> dict[str, Any]:
    return {"description": description, "content": {"application/json": {"schema": shape}}}


def describe_slow_routes(result: dict[str, Any], **_hook: Any) -> dict[str, Any]:
    run, conflict = ({"$ref": f"#/components/schemas/{x}"} for x in ("RequestRun", "Conflict"))
    for path, operations in result["paths"].items():
        try:
            slow = SLOW_ROUTES.get(resolve(re.sub(r"\{\w+}", "1", path)).view_name)
        except Resolver404:
            continue
        if slow:
            operation = operations[slow.method.lower()]
            operation["parameters"] = [*operation.get("parameters", ()), _PREFER]
            responses = operation["responses"]
            responses.setdefault("202", _json("It is not ready. Ask again at `Location`.", run))
            responses.setdefault("409", _json("Its run failed or was cancelled.", conflict))
    return result
