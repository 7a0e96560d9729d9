"""Keeping a costly derived value in memory for as long as the rows behind it stay the same."""

from collections.abc import Callable, Hashable, Iterable
from threading import Lock
from typing import Any, TypeVar

from cachetools import LRUCache

from apps.common.masks import mask_in_force
from apps.common.stored_names import stored_name
from apps.common.turns import one_at_a_time
from apps.projects.models import Study, Versioned

T = TypeVar("T")

_kept: LRUCache[Hashable, tuple[Hashable, Any]] = LRUCache(maxsize=4096)
_lock = Lock()


class Memory:
    """A write renews its rows' stamps in its own transaction, so this holds across processes."""

    def __init__(self, study_id: int) -> None:
        self.study_id = study_id
        self.stamps = Study.objects.values_list("stamps", flat=True).get(pk=study_id)

    def recall(
        self, name: Hashable, read_from: Iterable[type[Versioned] | str], compute: Callable[[], T]
    ) -> T:
        """`compute` may read only rows of those models, or with those stamp names.

        What it returns is shared between requests, and must not be changed.
        """
        sources: list[type[Versioned] | str] = [Study, *read_from]
        names = (each if isinstance(each, str) else stored_name(each) for each in sources)
        key, state = (self.study_id, name), tuple(map(self.stamps.get, names))
        kept = mask.memory if (mask := mask_in_force()) else _kept

        def look() -> list[T]:
            with _lock:
                return [kept[key][1]] if key in kept and kept[key][0] == state else []

        if found := look():
            return found[0]
        with one_at_a_time((id(kept), key, state)):
            [value] = look() or [compute()]
            with _lock:
                kept[key] = state, value
        return value
