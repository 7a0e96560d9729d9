"""The kinds of run. An app adds its own to JOBS when it is ready."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django_stubs_ext import StrOrPromise

_REVISION = "method_revision"


@dataclass(frozen=True)
class Job:
    title: StrOrPromise
    function: str
    """`module:name` of a function (input, seed, progress) -> result, in JSON and without Django."""
    parts: Mapping[str, StrOrPromise] = field(default_factory=dict)
    """Words for the input's fields, to say which has changed since a run."""
    revision: int = 1
    """That of its method's description. When it rises, stored runs go out of date."""
    is_input: bool = False
    """Other work used its very result, as a plant code uses a design, so no check reruns it."""


JOBS: dict[str, Job] = {}


def with_revision(kind: str, given: dict[str, Any]) -> dict[str, Any]:
    """A run's stored input, which names its method's revision unless that is the first.

    Being in the input, the revision is in the hash, and in the seal of an archived run.
    """
    revision = JOBS[kind].revision
    return without_revision(given) | ({_REVISION: revision} if revision > 1 else {})


def without_revision(stored: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in stored.items() if name != _REVISION}


def revision_in(stored: dict[str, Any]) -> Any:
    return stored.get(_REVISION, 1)
