"""The parts of the OpenAPI description that are the same for every route."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ResolvedComponent, force_instance
from drf_spectacular.utils import OpenApiResponse
from rest_framework.fields import EmailField

from apps.common.api import AnyAccept
from apps.common.serializers import StrictSerializer, ValueField
from apps.common.stored_names import stored_name
from apps.projects.unseen_changes import SEEN_HEADER
from apps.projects.viewsets import InStudy


def _reference(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


_TEXT = {"type": "string"}
_ENTRIES: dict[str, Any] = {"type": "array", "items": {"type": "object"}}
_SHAPES: dict[str, dict[str, Any]] = {
    "Refusal": {"type": "object", "properties": {"detail": _TEXT}, "required": ["detail"]},
    "Conflict": {
        "type": "object",
        "properties": {
            "detail": _TEXT,
            "current": {"type": "object", "description": "The row in the way, as it is now."},
            "unseen": _ENTRIES | {"description": "The later writes that this one would replace."},
            "up_to": _TEXT | {"description": "Send this as Seen-Up-To to go ahead."},
        },
        "required": ["detail"],
    },
    "Causes": {
        "type": "object",
        "description": "By field, or by place in a list. `non_field_errors` are about the whole.",
        "minProperties": 1,
        "additionalProperties": {
            "anyOf": [{"type": "array", "items": _TEXT, "minItems": 1}, _reference("Causes")]
        },
    },
    "ResultBeforeAndAfter": {
        "type": "object",
        "description": "Figures are as pages show them, with words where there is none.",
        "properties": {"name": _TEXT, "before": _TEXT, "after": _TEXT},
        "required": ["name", "before", "after"],
    },
    "Effects": {
        "type": "object",
        "properties": {
            "detail": _TEXT,
            "effects": {"type": "array", "items": _TEXT},
            "results": {"type": "array", "items": _reference("ResultBeforeAndAfter")},
            "token": _TEXT,
        },
        "required": ["detail", "effects", "results", "token"],
    },
    "BadInput": {"anyOf": [_reference("Causes"), _reference("Refusal")]},
}
_KEY = {
    "in": "header",
    "name": "Idempotency-Key",
    "description": "A write sent again with the same key is carried out once.",
    "schema": _TEXT,
}
_ASK_FIRST = {
    "in": "header",
    "name": "Ask-First",
    "description": "With `yes`, a write that changes which input is in force is answered with its "
    "effects, and not made. With their `token`, it is made if they still hold.",
    "schema": _TEXT,
}
_SEEN = {
    "in": "header",
    "name": SEEN_HEADER,
    "description": "The study's `updated_at` when you read it. Later work is not replaced unasked.",
    "schema": {"type": "string", "format": "date-time"},
}
_VERSION = {"in": "query", "name": "version", "required": True, "schema": {"type": "integer"}}
_ENTRY = {"description": "The write's id in the history.", "schema": {"type": "integer"}}
_WAIT = {"description": "Seconds.", "required": True, "schema": {"type": "integer"}}


def conflict(when: str) -> OpenApiResponse:
    """The 409 of a route that is no write under a study or team. Those all have one."""
    return OpenApiResponse(_reference("Conflict"), when)


def _refusal(description: str, shape: str = "Refusal") -> dict[str, Any]:
    content = {"application/json": {"schema": _reference(shape)}}
    return {"description": description, "content": content}


class StudySchema(AutoSchema):
    def get_operation(self, path: str, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(path, *args, **kwargs)
        if operation is None:
            return None
        for name, shape in _SHAPES.items():
            component = ResolvedComponent(name, ResolvedComponent.SCHEMA, shape, name)
            self.registry.register_on_missing(component)

        changes_a_row = self.method != "GET" and ("{study_id}" in path or "{team_id}" in path)
        action = getattr(self.view, "action", None) or self.method.lower()
        if getattr(getattr(self.view, action), "takes_key", False):
            operation.setdefault("parameters", []).append(_KEY)
            done = _refusal("It has been done already, and its answer cannot be given again.")
            if not changes_a_row:
                operation["responses"].setdefault("409", done)
            for response in operation["responses"].values() if changes_a_row else ():
                response["headers"] = {"History-Entry": _ENTRY}
            if "{study_id}" in path:
                operation["parameters"].append(_ASK_FIRST)
                operation["responses"]["428"] = _refusal("Not made yet: see Ask-First.", "Effects")
                operation["parameters"].append(_SEEN)
        if changes_a_row and self.method == "DELETE":
            operation["parameters"].append(_VERSION)
        if self.method == "PATCH":
            operation["requestBody"]["required"] = True
        responses = self._refusals(operation, changes_a_row) | operation["responses"]
        return operation | {"responses": dict(sorted(responses.items()))}

    def _refusals(self, operation: dict[str, Any], changes_a_row: bool) -> dict[str, Any]:
        wait = {"headers": {"Retry-After": _WAIT}}
        refusals = {
            "400": _refusal("Bad input.", "BadInput"),
            "401": _refusal("No valid token, sign-in or link."),
            "404": _refusal("It does not exist, or is not shared with you."),
            "429": _refusal("Too many requests or runs. Try again later.") | wait,
            "503": _refusal("The server cannot do this now. Try again later.") | wait,
        }
        if self.method != "GET" or getattr(self.view, "is_for_owners", False):
            refusals["403"] = _refusal("Your role does not allow this.")
        if self.view.content_negotiation_class is not AnyAccept:
            refusals["406"] = _refusal("The Accept header rules out JSON.")
        if changes_a_row:
            cause = "The version is stale, or the row exists already, is in use or is closed."
            refusals["409"] = _refusal(cause, "Conflict")
        if "application/json" in operation.get("requestBody", {}).get("content", ()):
            refusals["415"] = _refusal("The body is not sent as application/json.")
        return refusals

    def _is_list_view(self, serializer: Any = None) -> bool:
        """Every list is paged. A route with no pages answers with one object."""
        is_paged = getattr(self.view, "pagination_class", None) is not None
        return is_paged and bool(super()._is_list_view(serializer))

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> dict[str, Any]:
        shape: dict[str, Any] = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        serializer = force_instance(serializer)
        if direction == "response":
            return shape | {"required": sorted(shape["properties"])}
        if isinstance(serializer, StrictSerializer):
            shape["additionalProperties"] = False
            if serializer.partial and "version" in serializer.fields:
                shape["required"] = ["version"]
        return shape

    def _map_serializer_field(self, field: Any, direction: Any, *args: Any, **kwargs: Any) -> Any:
        shape = super()._map_serializer_field(field, direction, *args, **kwargs)  # type: ignore[no-untyped-call]
        if isinstance(field, InStudy) and field.queryset is not None:
            return shape | {"x-id-of": stored_name(field.queryset.model)}
        if isinstance(field, ValueField) and direction == "request":
            return shape | {"type": ["string", "number"]}
        return shape

    def _insert_field_validators(self, field: Any, schema: dict[str, Any]) -> None:
        super()._insert_field_validators(field, schema)  # type: ignore[no-untyped-call]
        if isinstance(field, EmailField) and "oneOf" in schema:
            # Where formats are not checked, empty text is both an address and none.
            schema["anyOf"] = schema.pop("oneOf")
