"""Working out an archive's revisions again, from their frozen inputs alone."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.utils import ConnectionHandler

from apps.accounts.models import User
from apps.archives.container import predates_dependence
from apps.archives.imports import import_study
from apps.failure_events.models import FailureEvent
from apps.failure_events.timelines import why_infeasible
from apps.projects.edits import editing
from apps.projects.models import Study
from apps.reports.builder import build_report
from apps.reports.recorded_outcomes import results_apart_from_dependence
from apps.reviews import frozen
from apps.reviews.comparison import ResultChange
from apps.reviews.models import Revision
from apps.runs.jobs import JOBS
from apps.runs.models import Run, Status
from apps.runs.orders import Order
from apps.runs.supervisor import carry_out
from hra_core.errors import InputError

TOLERANCE = 1e-6
"""Relative. Another processor or library rounds the last digits of a fit or an integral apart."""


class Verified(NamedTuple):
    revision: Revision
    compared: int
    rerun: int
    differing: list[ResultChange]
    faults: list[str]

    @property
    def matches(self) -> bool:
        return not (self.differing or self.faults)


@contextmanager
def scratch_database() -> Iterator[None]:
    """In memory. The user's own database is not opened, so it is neither changed nor locked."""
    own = connections[DEFAULT_DB_ALIAS]
    settings = {DEFAULT_DB_ALIAS: {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
    connections[DEFAULT_DB_ALIAS] = ConnectionHandler(settings)[DEFAULT_DB_ALIAS]
    try:
        call_command("migrate", verbosity=0, interactive=False)
        yield
    finally:
        connections[DEFAULT_DB_ALIAS] = own


def _take_all_as_feasible(study: Study) -> None:
    """As the software did that recorded the results."""
    with editing(study, None) as edit:
        for event in filter(why_infeasible, FailureEvent.objects.filter(study=study)):
            edit.update(event, feasible_because="As in the revision.")


def _under(key: str, results: dict[str, frozen.RecordedResult]) -> frozen.RecordedResult | None:
    """Earlier software hid job titles too, so its keys may have an alias where these have words."""
    if key in results or "[" not in key:
        return results.get(key)
    pattern = ".+".join(map(re.escape, re.split(r"\[[^]]*]", key, maxsplit=3)))
    found = [each for name, each in results.items() if re.fullmatch(pattern, name)]
    return found[0] if len(found) == 1 else None


class Verification:
    """Use in a scratch database. Raises InputError for an archive that would not import."""

    def __init__(self, content: bytes, *, rerun: bool) -> None:
        self._user = User.objects.create_user("verification@example.org")
        self._rerun = rerun
        self._outcomes: dict[tuple[str, str], dict[str, Any]] = {}
        self.study = import_study(content, self._user)

    def __iter__(self) -> Iterator[Verified]:
        for revision in Revision.objects.filter(study=self.study).order_by("number"):
            yield self._verified(revision)

    def _verified(self, revision: Revision) -> Verified:
        try:
            study = import_study(frozen.file_of(revision, frozen.INPUTS), self._user)
        except InputError as error:
            return Verified(revision, 0, 0, [], [str(problem) for problem in error.problems])
        if predates_dependence(frozen.file_of(revision, frozen.INPUTS)):
            _take_all_as_feasible(study)
        runs = self._run_again(study) if self._rerun else []
        faults = [
            f"{run}: {run.get_failure_display()} {run.message}" for run in runs if run.failure
        ]
        then, report = frozen.results_of(revision), frozen.report_of(revision)
        if report and frozen.results_in(report) != then:
            faults.append("Its report and its list of results disagree.")
        # A result that only later software gives is no difference.
        now = {result.key: result for result in frozen.results_in(build_report(study))}
        earlier = results_apart_from_dependence(study, {result.key for result in then})
        now |= {result.key: frozen.recorded(result) for result in earlier}
        pairs = (ResultChange(result, _under(result.key, now)) for result in then)
        differing = [pair for pair in pairs if pair.differs(TOLERANCE)]
        return Verified(revision, len(then), len(runs), differing, faults)

    def _run_again(self, study: Study) -> list[Run]:
        inputs = [kind for kind, job in JOBS.items() if job.is_input]
        runs = Run.objects.filter(study=study).exclude(kind__in=inputs)
        for run_id, kind in list(runs.values_list("pk", "kind")):
            this = runs.filter(pk=run_id)
            order = Order(*this.values_list("input", "seed").get()).as_stored(kind)
            input_hash = order.hash
            this.update(input=order.input, input_hash=input_hash)
            if (kind, input_hash) not in self._outcomes:
                this.update(status=Status.QUEUED, result=None)
                # Each attempt that loses its process queues the run again, up to a limit.
                while this.filter(status=Status.QUEUED).exists():
                    carry_out(run_id, threading.Event())
                outcome = this.values("status", "result", "failure", "message").get()
                self._outcomes[kind, input_hash] = dict(outcome)
            this.update(**self._outcomes[kind, input_hash])
        return list(runs.defer("input", "result"))
