"""Finished runs in an archive. A run's subject holds an id, and its hash is worked out afresh."""

import json
import re
from collections.abc import Callable, Iterator
from functools import cache
from hashlib import sha256
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from apps.archives.container import Document
from apps.archives.contents import Contents
from apps.archives.ids import NewIds
from apps.archives.tables import input_tables
from apps.archives.versions import Row
from apps.common.stored_names import stored_name
from apps.projects.archive.rules import RESULT_CHECKS, place_of
from apps.projects.archive.values import read_object
from apps.runs.jobs import JOBS
from apps.runs.models import Run, Status
from apps.runs.orders import Order
from hra_core.errors import Problem, not_one_of

_SUBJECT = re.compile(r"(\D+ )([1-9][0-9]{0,17})")
LEFT_OUT = {"report-file": "A download that is kept for an hour."}


def archived_runs(runs: QuerySet[Any]) -> QuerySet[Any]:
    return runs.filter(status=Status.DONE).exclude(kind__in=LEFT_OUT)


def as_ordered(value: Any) -> Any:
    """PostgreSQL gives 1e30 back as a whole number, which would change the input's hash."""
    if isinstance(value, dict):
        return {name: as_ordered(each) for name, each in value.items()}
    if isinstance(value, list):
        return [as_ordered(each) for each in value]
    return float(value) if isinstance(value, int) and abs(value) >= 10**16 else value


def seal_of(run: Row) -> str:
    sealed = [run[name] for name in ("kind", "input", "seed", "result")]
    return sha256(json.dumps(sealed, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def broken_seals(document: Document) -> Iterator[Problem]:
    """Pages show a run's result as what its input gives. An edited one would be a wrong number."""
    name = stored_name(Run)
    for run in document.tables.get(name, ()):
        if run.get("seal") != seal_of(run):
            cause = _("This run has been changed since it finished. Remove it, and run it again.")
            yield Problem(f"{name}, id {run['id']}", cause)


@cache
def _subject_models() -> dict[str, type[Model]]:
    """By the words before the id, for each model that has a `subject` like “quantification 7”."""
    found = {}
    for table in input_tables():
        if isinstance(getattr(table.model, "subject", None), property):
            subject: str = table.model(pk=1).subject  # type: ignore[attr-defined]
            found[subject.removesuffix("1")] = table.model
    return found


def problems(contents: Contents) -> Iterator[Problem]:
    checks: dict[str, Callable[[Run], object]] = {
        "kind": _check_kind,
        "input": lambda run: read_object(run.input),
        "result": _check_result,
    }
    for run in contents.of(Run).values():
        for name, check in checks.items():
            try:
                check(run)
            except ValueError as error:
                yield Problem(place_of(run, name), str(error))
                break


def _check_kind(run: Run) -> None:
    if run.kind not in JOBS or run.kind in LEFT_OUT:
        raise ValueError(not_one_of(run.kind, JOBS.keys() - LEFT_OUT.keys()))


def _check_result(run: Run) -> None:
    if not isinstance(run.result, dict) or run.finished_at is None:
        raise ValueError(_("An archive holds only runs that have finished with a result."))
    if check := RESULT_CHECKS.get(run.kind):
        check(run)


def settle(contents: Contents, ids: NewIds) -> None:
    for run in contents.of(Run).values():
        run.status, run.progress = Status.DONE, 1
        run.input_hash = Order(run.input, run.seed).hash
        if (named := _SUBJECT.fullmatch(run.subject)) and named[1] in _subject_models():
            run.subject = f"{named[1]}{ids.of(_subject_models()[named[1]], int(named[2]))}"
