"""All that the list of events knows of the trees. `apps.risk` works it out, and sets `of_study`."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from django.utils.safestring import SafeString

from apps.failure_events.models import FailureEvent
from apps.projects.models import Study


class Link(NamedTuple):
    name: str
    url: str


class Use(NamedTuple):
    trees: list[Link]
    """The fault trees that hold it, and the event trees that ask for it directly."""
    why_unused: str
    """Empty if it reaches a result."""


class Worth(NamedTuple):
    fussell_vesely: float | None
    raw: float | None


class Uses(NamedTuple):
    places: Mapping[FailureEvent, Use]
    worths: Mapping[str, Worth]
    """By identifier, for the result that was asked about."""
    results: list[tuple[str, str]]
    """The keys and titles of those that can be asked about."""
    chosen: str
    basis: SafeString
    """Says which figure the importance is of, or why there is none."""


of_study: Callable[[Study, str], Uses | None]
"""From a result's key, or else for the first headline. None for a study without trees."""
