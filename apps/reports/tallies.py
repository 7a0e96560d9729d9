"""The counts with which the overview and the summary open, where an analysis has no numbers."""

from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.reports.study_results import Gathered
from apps.task_analyses.register import screened_tasks


class Tally(NamedTuple):
    label: str
    some: int
    every: int
    detail: str
    url: str


def tallies(found: Gathered) -> list[Tally]:
    def to(route: str, query: str = "") -> str:
        return reverse(route, args=[found.study.pk]) + query

    counted, sheet, actions = [], found.worksheet, found.actions.rows
    if "register" in found.holding:
        every = screened_tasks([found.study])
        critical, out = sum(x.is_critical for x in every), sum(x.row.screened_out for x in every)
        counted.append(
            Tally(
                _("Critical tasks"),
                critical,
                len(every),
                _("Screened out: %d.") % out,
                to("register"),
            )
        )
    if sheet and sheet.rows:
        high, steps = sum(row.severity == "high" for _node, row in sheet.errors), len(sheet.steps)
        detail = _("Steps looked at: %(some)d of %(all)d.") % {
            "some": steps - len(sheet.to_do),
            "all": steps,
        }
        counted.append(
            Tally(_("Errors of high severity"), high, len(sheet.errors), detail, to("errors"))
        )
    if found.incidents:
        final, still_open = (
            sum(len(getattr(tree, name)) for tree in found.incidents) for name in ("final", "open")
        )
        detail = _("Chains still open: %d.") % still_open
        counted.append(
            Tally(
                _("Chains that end in a cause"), final, final + still_open, detail, to("incidents")
            )
        )
    if actions:
        detail = _("Overdue: %d.") % sum(row.is_overdue for row in actions)
        counted.append(
            Tally(
                _("Open actions"),
                sum(row.is_open for row in actions),
                len(actions),
                detail,
                to("actions"),
            )
        )
    return counted
