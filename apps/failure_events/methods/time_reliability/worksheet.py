from collections.abc import Iterator

from django.utils.translation import gettext, gettext_lazy

from apps.failure_events.methods.time_reliability import timeline
from apps.failure_events.methods.time_reliability.jobs import TIMING_JOBS
from apps.failure_events.methods.time_reliability.models import Phase, ResultFile
from apps.failure_events.methods.time_reliability.pages import page
from apps.failure_events.methods.time_reliability.procedure import Procedure
from apps.failure_events.methods.time_reliability.questions import QUESTIONS, TABS
from apps.failure_events.methods.time_reliability.report import report
from apps.failure_events.methods.time_reliability.result import calculate
from apps.failure_events.models import Quantification
from apps.failure_events.sheets import TIME, Method, Sheet
from apps.projects.edits import Edit
from apps.projects.switches import RowChange, Switch
from apps.runs.orders import Stored
from hra_core.timing import DESCRIPTION


def _add_time_available(edit: Edit, row: Quantification) -> None:
    edit.create(Phase(study=edit.study, quantification=row, is_available_time=True))


def _file_switches(changes: list[RowChange]) -> Iterator[Switch]:
    if any(not change.after for change in changes):
        yield Switch(gettext("This replaces the uploaded times."))


def _runs(sheet: Sheet) -> Iterator[Stored]:
    return filter(None, map(Procedure(sheet).stored, TIMING_JOBS))


METHOD = Method(
    DESCRIPTION,
    gettext_lazy("The time that the crew needs, against the time that there is."),
    QUESTIONS,
    calculate,
    page,
    TABS,
    result_tab="required",
    add_rows=_add_time_available,
    switches={ResultFile: _file_switches},
    jobs=TIMING_JOBS,
    runs=_runs,
    report=report,
    start=timeline.start,
    against=timeline.against,
    covers=lambda sheet: {TIME},
)
