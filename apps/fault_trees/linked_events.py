"""Human failure events as the trees take them."""

from functools import cached_property
from typing import NamedTuple

from apps.failure_events.models import FailureEvent
from apps.failure_events.results import Events
from apps.projects.cache import Memory
from apps.projects.models import Study
from apps.runs.models import Run, Status
from hra_core.risk.inputs import HumanFailure


class Human(NamedTuple):
    """An event's adopted result."""

    mean: float
    method: str
    working_url: str
    task_id: int | None
    core: HumanFailure
    doubt: str


class Humans:
    def __init__(self, study: Study) -> None:
        self.study = study
        self._events = Events(study)
        self._memory = Memory(study.pk)

    @cached_property
    def events(self) -> dict[int, FailureEvent]:
        return {event.pk: event for event in self._events.all}

    @cached_property
    def by_name(self) -> dict[str, FailureEvent]:
        return {event.identifier: event for event in self.events.values()}

    @cached_property
    def _sources(self) -> list[str]:
        """All but the trees' own rows. The rows of `risk` are stored under this prefix too."""
        return sorted(name for name in self._memory.stamps if not name.startswith("fault_trees."))

    @cached_property
    def _finished_runs(self) -> int:
        runs = Run.objects.filter(study=self.study, status=Status.DONE)
        return runs.exclude(kind__startswith="tree-").count()

    def result(self, event: FailureEvent) -> Human | None:
        """Kept while only the trees change, since a CREAM event's spread is slow to find."""
        name = "human", event.pk, self._finished_runs
        return self._memory.recall(name, self._sources, lambda: self._evaluate(event))

    def _evaluate(self, event: FailureEvent) -> Human | None:
        found = self._events.adopted(event)
        if not found or not found.uncertainty:
            return None
        row, core = found.quantification, found.for_the_trees()
        return Human(
            core["mean"], row.method_title, found.working_url, row.task_id, core, found.doubt
        )
