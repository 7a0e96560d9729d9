"""Reading a file and planning its import, which a preview and the import itself do alike."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from apps.common.progress import reached
from apps.common.tokens import digest
from apps.imports.kinds import IMPORTERS
from apps.imports.orders import Order, Plan
from apps.projects.cache import Memory
from apps.projects.moments import one_moment
from hra_core.errors import InputError
from hra_core.formats.tables.reading import Reading
from hra_core.formats.tables.report import Fault


@dataclass
class Attempt:
    order: Order
    reading: Reading[Any]
    plan: Plan | None
    """None while there is a problem or an open question."""

    @cached_property
    def key(self) -> str:
        """Changes if the import would do anything else than was shown."""
        return digest(json.dumps(self.plan.sentences))[:20] if self.plan else ""


class EarlyReading:
    """A file that is read before its write begins, so that other writers do not wait for that."""

    def __init__(self, order: Order) -> None:
        with one_moment():
            self._stamps = Memory(order.study.pk).stamps
            self._unused: list[Reading[Any]] = [IMPORTERS[order.kind].read(order)]
        reached(0.3)

    def take(self, order: Order) -> Reading[Any] | None:
        """Once only, and only if the study that it was read against has not changed."""
        if self._unused and self._stamps == Memory(order.study.pk).stamps:
            return self._unused.pop()
        return None


def attempt(order: Order, early: EarlyReading | None = None) -> Attempt:
    importer, plan = IMPORTERS[order.kind], None
    reading: Reading[Any] = (early.take(order) if early else None) or importer.read(order)
    if reading.report.is_clear:
        try:
            plan = importer.plan(order, reading)
        except InputError as error:
            reading.report.faults += [Fault(*problem) for problem in error.problems]
    return Attempt(order, reading, plan if reading.report.is_clear else None)
