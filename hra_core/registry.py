"""The one list of methods, behind `hra calc`, the API and the failure events."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

from hra_core.description import Description
from hra_core.errors import InputError, not_one_of
from hra_core.large_inputs import refuse_if_large_and_faulty

_MODULES = {
    "cream": "hra_core.cream",
    "ahp": "hra_core.ahp",
    "time-reliability": "hra_core.timing",
    "therp": "hra_core.therp",
    "hcr": "hra_core.hcr",
    "hcr-ore": "hra_core.hcr_ore",
    "slim": "hra_core.slim",
    "spar-h": "hra_core.spar_h",
    "heart": "hra_core.heart",
    "idheas-eca": "hra_core.idheas_eca",
    "team-method": "hra_core.team_method",
    "hep-update": "hra_core.hep_update",
    "fault-tree": "hra_core.fault_trees",
}


class _Methods(Mapping[str, Description]):
    """Each is imported on first use, so that one method does not pay for another's libraries."""

    def __getitem__(self, key: str) -> Description:
        found: Description = import_module(_MODULES[key]).DESCRIPTION
        return found

    def __iter__(self) -> Iterator[str]:
        return iter(_MODULES)

    def __len__(self) -> int:
        return len(_MODULES)


METHODS = _Methods()


def calculate(method: str, data: Any) -> dict[str, Any]:
    """Run a method on JSON-like data and return JSON-like data. Bad input raises InputError."""
    if method not in METHODS:
        raise InputError.at("method", not_one_of(method, METHODS))
    refuse_if_large_and_faulty(METHODS[method].input_type, data)
    result: dict[str, Any] = METHODS[method].calculate(data).model_dump(mode="json")
    return result
