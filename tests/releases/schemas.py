"""What a program written to one JSON or OpenAPI schema would find broken in a later one."""

from math import inf

_LEAST = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
_MOST = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")


def _forms(schema, document):
    """The alternatives that a schema allows, each of one type, with references followed."""
    if "$ref" in schema:
        target = document
        for step in schema["$ref"].split("/")[1:]:
            target = target[step]
        return _forms(target | {k: v for k, v in schema.items() if k != "$ref"}, document)
    for keyword in ("anyOf", "oneOf"):
        if keyword in schema:
            rest = {key: value for key, value in schema.items() if key != keyword}
            return [form for each in schema[keyword] for form in _forms(rest | each, document)]
    if "const" in schema:
        schema = schema | {"enum": [schema["const"]]}
    types = schema.get("type")
    types = types if isinstance(types, list) else [types]
    return [schema | {"type": each} for each in types + ["null"] * bool(schema.get("nullable"))]


def _covers(wide, narrow):
    return wide["type"] in (None, narrow["type"], "number" if narrow["type"] == "integer" else None)


class Comparison:
    """Of two documents. `sent` says that the program sends the value, and not that it reads it."""

    def __init__(self, then, now):
        self.then, self.now, self._compared = then, now, {}

    def breaks(self, then, now, sent, place=""):
        key = (repr(then), repr(now), sent)
        if key not in self._compared:
            self._compared[key] = []  # A schema may refer to itself.
            self._compared[key] = list(self._of_forms(then, now, sent))
        return [place + each for each in self._compared[key]]

    def _of_forms(self, then, now, sent):
        olds, news = _forms(then, self.then), _forms(now, self.now)
        # All that was sent must still be taken, and all that is given must have been possible.
        for form in olds if sent else news:
            pairs = [(form, new) for new in news if _covers(new, form)]
            if not sent:
                pairs = [(old, form) for old in olds if _covers(old, form)]
            if not pairs:
                yield f" {'no longer takes' if sent else 'may now be'} {form['type']}"
            else:
                yield from min((list(self._of_form(*pair, sent)) for pair in pairs), key=len)

    def _of_form(self, old, new, sent):
        if old["type"] == "null" or (sent and new["type"] is None and "enum" not in new):
            return
        required = set(old.get("required", ())), set(new.get("required", ()))
        if sent:
            yield from _narrowings(old, new)
            yield from (f".{name} is now required" for name in required[1] - required[0])
        else:
            yield from (f".{name} may now be absent" for name in required[0] - required[1])
        for name, field in old.get("properties", {}).items():
            if name not in new.get("properties", {}):
                yield f".{name} is gone"
            else:
                yield from self.breaks(field, new["properties"][name], sent, f".{name}")
        for keyword in ("items", "additionalProperties", "propertyNames"):
            if isinstance(old.get(keyword), dict) and isinstance(new.get(keyword), dict):
                yield from self.breaks(old[keyword], new[keyword], sent, "[]")
        for pair in zip(old.get("prefixItems", ()), new.get("prefixItems", ()), strict=False):
            yield from self.breaks(*pair, sent, "[]")

    def of_the_api(self):
        paths = {_shape(path): methods for path, methods in self.now["paths"].items()}
        for path, methods in self.then["paths"].items():
            for method, old in methods.items():
                new, place = paths.get(_shape(path), {}).get(method), f"{method.upper()} {path}"
                yield from self._of_operation(old, new, place) if new else [f"{place} is gone"]

    def _of_operation(self, old, new, place):
        yield from self.breaks(_parameters(old), _parameters(new), True, f"{place} parameters")
        ways_in = [way for way in old.get("security", ()) if way not in new.get("security", ())]
        yield from (f"{place} no longer takes {way}" for way in ways_in)
        bodies = old.get("requestBody", {}), new.get("requestBody", {})
        if bodies[1].get("required") and not bodies[0].get("required"):
            yield f"{place} now needs a body"
        yield from self._of_content(*bodies, True, f"{place} request")
        for status, answer in old["responses"].items():
            if status not in new["responses"]:
                yield f"{place} no longer answers {status}"
                continue
            now = new["responses"][status]
            yield from self._of_content(answer, now, False, f"{place} {status}")
            for name in answer.get("headers", {}).keys() - now.get("headers", {}).keys():
                yield f"{place} {status} lacks the header {name}"

    def _of_content(self, old, new, sent, place):
        for media_type, content in old.get("content", {}).items():
            if now := new.get("content", {}).get(media_type):
                yield from self.breaks(content["schema"], now["schema"], sent, place)
            else:
                yield f"{place} is no longer {media_type}"


def _narrowings(old, new):
    for keyword in _LEAST:
        if new.get(keyword, -inf) > old.get(keyword, -inf):
            yield f" has {keyword} {new[keyword]}"
    for keyword in _MOST:
        if new.get(keyword, inf) < old.get(keyword, inf):
            yield f" has {keyword} {new[keyword]}"
    if "enum" in new:
        lost = [value for value in old.get("enum", ["any value"]) if value not in new["enum"]]
        yield from (f" no longer takes {value!r}" for value in lost)
    if new.get("pattern") not in (None, old.get("pattern")):
        yield f" must now match {new['pattern']}"
    if "default" in old and new.get("default") != old["default"]:
        yield f" has the default {new.get('default')!r}, not {old['default']!r}"


def _shape(path):
    """The names of a path's parameters are no part of an address."""
    return "/".join("{}" if part.startswith("{") else part for part in path.split("/"))


def _parameters(operation):
    """As the fields of one object."""
    listed = [each for each in operation.get("parameters", ()) if each["in"] != "path"]
    return {
        "type": "object",
        "properties": {each["name"]: each["schema"] for each in listed},
        "required": [each["name"] for each in listed if each.get("required")],
    }
