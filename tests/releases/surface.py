"""Describes what programs can use of whichever version is importable: routes, flags and names.

`make.py` runs this file in a release's checkout, so it imports nothing from `tests`.
"""

import argparse
import inspect
import json
import re
from importlib import import_module
from pathlib import Path

import django
from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver
from pydantic import BaseModel

from hra_core.inputs import Input
from hra_site.cli import build_parser

_PLAIN = (bool, int, float, str, type(None))


def routes(patterns=None, prefix=""):
    for route in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + str(route.pattern)
        yield from routes(route.url_patterns, path) if isinstance(route, URLResolver) else [path]


def _arguments(parser):
    """By flag, or by position. argparse has no public way to list them."""
    found, position = {}, 0
    for action in parser._actions:
        position += not action.option_strings
        for name in action.option_strings or [f"argument {position}"]:
            found[name] = {
                "required": action.required,
                "values": action.nargs,
                "type": action.type.__name__ if action.type in (int, float) else None,
                "default": action.default if isinstance(action.default, _PLAIN) else None,
                "choices": action.choices and sorted(action.choices),
            }
    return found


def commands():
    parser = build_parser()
    [below] = [each for each in parser._actions if isinstance(each, argparse._SubParsersAction)]
    parsers = {"hra": parser} | {f"hra {name}": each for name, each in below.choices.items()}
    found = {name: _arguments(each) for name, each in parsers.items()}
    for name, app in get_commands().items():
        if app.startswith(("apps.", "hra_site")):
            own = argparse.ArgumentParser(add_help=False)
            load_command_class(app, name).add_arguments(own)
            found[f"hra manage {name}"] = _arguments(own)
    return found


def _parameters(function):
    return [
        {
            "name": each.name,
            "kind": each.kind.name,
            "required": each.default is each.empty and not each.kind.name.startswith("VAR"),
            "default": each.default if isinstance(each.default, _PLAIN) else None,
        }
        for each in inspect.signature(function).parameters.values()
    ]


def _members(kind):
    """Its fields, and the methods and properties that it has from `hra_core`."""
    ours = [each for each in kind.__mro__ if each.__module__.startswith("hra_core")]
    names = {name for each in ours for name in (*vars(each), *inspect.get_annotations(each))}
    return {
        name: _parameters(member) if inspect.isroutine(member := getattr(kind, name, None)) else []
        for name in sorted(names)
        if not name.startswith(("_", "model_"))
    }


def described(name):
    module, _, attribute = name.rpartition(".")
    thing = getattr(import_module(module), attribute)
    if inspect.isfunction(thing):
        return {"parameters": _parameters(thing)}
    if not inspect.isclass(thing):
        return {"items": [str(each) for each in thing]}
    found = {"members": _members(thing)}
    if issubclass(thing, Input):
        return found | {"takes": thing.model_json_schema()}
    if issubclass(thing, BaseModel):
        return found | {"gives": thing.model_json_schema(mode="serialization")}
    if issubclass(thing, Exception):
        found["caught_as"] = [each.__name__ for each in thing.__mro__]
        if "__init__" not in vars(thing):
            return found
    return found | {"parameters": _parameters(thing)}


def _stable_names(manual):
    """The library page's table, and the time-based procedure's functions with their inputs."""
    table = (manual / "library.md").read_text("utf-8").partition("## The stable names")[2]
    for module, names in re.findall(r"^\| `(hra_core[\w.]*)` \|([^|]*)", table, re.MULTILINE):
        yield from (f"{module}.{name}" for name in re.findall(r"`(\w+)`", names))
    timing = import_module("hra_core.timing")
    page = (manual / "methods" / "time-based.md").read_text("utf-8")
    for name in set(re.findall(r"`(\w+)`", page)) & set(timing.__all__):
        yield f"hra_core.timing.{name}"
        words = re.findall(r"\w+", str(inspect.signature(getattr(timing, name))))
        yield from (f"hra_core.timing.{word}" for word in words if word in timing.__all__)


def _names(manual):
    """A class's members are promised where they are its fields, or the manual names them."""
    text = "".join(page.read_text("utf-8") for page in manual.rglob("*.md"))
    named = set(re.findall(r"[`.]([a-z_]+)\b", text))
    found = {name: described(name) for name in sorted(set(_stable_names(manual)))}
    for each in found.values():
        fields = {*(each.get("takes") or each.get("gives") or {}).get("properties", ())}
        fields |= {parameter["name"] for parameter in each.get("parameters", ())}
        for member in each.get("members", {}).keys() - named - fields:
            del each["members"][member]
    return found


def _examples(manual):
    """The library page's programs as one, with what they print and the file that they read."""
    page = (manual / "library.md").read_text("utf-8")
    model = re.search(r"```xml.*\n([^`]*)```", (manual / "open-psa.md").read_text("utf-8"))[1]
    return {
        "program": "".join(re.findall(r"```python tested\n(.*?)```", page, re.DOTALL)),
        "output": "".join(re.findall(r"```text output\n(.*?)```", page, re.DOTALL)),
        "files": {"plant.xml": model},
    }


if __name__ == "__main__":
    django.setup()
    manual = next(Path("docs").rglob("library.md")).parent
    surface = {"routes": sorted(routes()), "commands": commands(), "names": _names(manual)}
    print(json.dumps(surface | {"examples": _examples(manual)}))
