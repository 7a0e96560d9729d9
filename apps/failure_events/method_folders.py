"""Finding the methods' folders, so that nothing has to list them."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from types import ModuleType

from hra_core.registry import METHODS

_PACKAGE = "apps.failure_events.methods"


def folder_of(key: str) -> str:
    return key.replace("-", "_")


@cache
def modules_named(name: str) -> list[ModuleType]:
    """From each folder that has one, in the order of the core's registry."""
    places = {folder_of(key): place for place, key in enumerate(METHODS)}
    folders = [each.name for each in iter_modules(import_module(_PACKAGE).__path__)]
    folders.sort(key=lambda folder: places.get(folder, len(places)))
    paths = (f"{_PACKAGE}.{folder}.{name}" for folder in folders)
    return [import_module(path) for path in paths if find_spec(path)]
