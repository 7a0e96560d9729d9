"""The tables of jobs that the pages and the report share."""

from collections.abc import Callable, Mapping, Sequence

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.assessments.jobs import Job
from apps.assessments.summary import mode_counts
from apps.common import cells
from apps.common.templatetags.components import percent
from hra_core.cream.failures import FAILURE_TYPES, FUNCTIONS
from hra_core.reports.model import Block, Cell, Row


def side_by_side(caption: str, heading: str, jobs: Sequence[Job]) -> list[Block]:
    headings = (
        *(heading, _("Steps"), _("Control mode"), _("Highest screening")),
        *(_("Likeliest step"), _("At least one step fails"), _("Reliability")),
    )
    note = _("≥ and ≤ mark figures that leave out steps with no failure type.")
    partial = any(0 < job.result.assessed < job.result.steps for job in jobs)
    return cells.table(caption, headings, map(_figures, jobs), note * partial)


def _figures(job: Job) -> Row:
    result, basics = job.result, [step.result.situation.basic for step in job.steps]
    modes = mode_counts([step.result for step in job.steps])
    said = [
        (_(mode.label) if mode else _("Not known")) + f" ({count})" * (len(modes) > 1)
        for mode, count in modes
    ]
    screened = [basic.screening_probability for basic in basics if basic]
    likeliest = Cell()
    if result.largest is not None and not result.unsettled:
        step = job.steps[0].analysis.at(result.largest)
        likeliest = cells.probability(step.result.low, step.working_url)
        likeliest = likeliest.model_copy(update={"note": _("Step %s") % step.node.number})
    return cells.row(
        job.name,
        len(job.steps),
        ", ".join(said),
        cells.probability(max(screened, default=None), bound="≥" * (len(screened) < len(basics))),
        likeliest,
        cells.task_probability(result, job.url) if result.assessed else None,
        cells.task_reliability(result),
    )


def profiles(heading: str, jobs: Sequence[Job]) -> list[Block]:
    demands = _("Cognitive demand profile: the steps that call on each function")
    failures = _("Error types: the steps whose likeliest failure lies in each function")
    return [
        *_by_function(demands, heading, jobs, lambda job: job.demands),
        *_by_function(failures, heading, jobs, lambda job: job.failures_by_function),
    ]


def _by_function(
    caption: str, heading: str, jobs: Sequence[Job], of: Callable[[Job], Mapping[str, int]]
) -> list[Block]:
    def row(name: str, counts: Mapping[str, int]) -> Row:
        total = sum(counts.values())
        shares = (Cell(text=str(n), number=n, note=percent(n / total)) for n in counts.values())
        return cells.row(name, *shares)

    return cells.table(
        caption,
        (heading, *(_(capfirst(function)) for function in FUNCTIONS)),
        (row(job.name, counts) for job in jobs if any((counts := of(job)).values())),
    )


def failure_shares(job: Job) -> list[Block]:
    total = sum(job.failures.values())
    return cells.table(
        _("The share of each error type"),
        (_("Likeliest failure"), _("Steps"), _("Share")),
        (
            cells.row(_(FAILURE_TYPES[key].label), count, cells.share(count / total))
            for key, count in job.failures.items()
        ),
    )
