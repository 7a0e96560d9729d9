"""What the actions lack, and the errors and causes that lack one."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from apps.actions.models import Action
from apps.actions.register import Register
from apps.common.findings import MISSING, NOTE, Finding, Place, finding_about
from apps.error_analyses.chains import CauseTree
from apps.error_analyses.findings import cause_place, error_place
from apps.error_analyses.worksheet import Worksheet, has_no_recovery
from apps.projects.edits import shortened

_UNOWNED = ngettext_lazy(
    "%(count)d accepted action lacks an owner or a date",
    "%(count)d accepted actions lack an owner or a date",
    "count",
)
_OVERDUE = ngettext_lazy("%(count)d action is overdue", "%(count)d actions are overdue", "count")
_UNMADE = ngettext_lazy(
    "%(count)d action is done, and the results do not show it yet",
    "%(count)d actions are done, and the results do not show them yet",
    "count",
)
_LOWEST = ngettext_lazy(
    "%(count)d administrative action does not say why nothing stronger is practicable",
    "%(count)d administrative actions do not say why nothing stronger is practicable",
    "count",
)
_UNGUARDED = ngettext_lazy(
    "%(count)d error of high severity has no recovery, and no action above the administrative rank",
    "%(count)d errors of high severity have no recovery, and no action above the administrative "
    "rank",
    "count",
)
_UNANSWERED = ngettext_lazy(
    "%(count)d final cause has no action", "%(count)d final causes have no action", "count"
)


def _place(row: Action) -> Place:
    return Place(str(row.number), shortened(row), row.get_absolute_url())


def _standing(rows: list[Action]) -> list[Action]:
    return [row for row in rows if row.status != "rejected"]


def action_findings(
    register: Register, sheet: Worksheet | None, trees: list[CauseTree]
) -> list[Finding]:
    rows, of_errors, of_causes = (
        register.rows,
        register.answering("error"),
        register.answering("cause"),
    )
    unowned = [r for r in rows if r.is_open and r.status != "proposed" and not (r.owner and r.due)]
    lowest = [r for r in _standing(rows) if r.control == "administer" and not r.why_not_higher]
    unguarded = [
        error_place(node, row)
        for node, row in (sheet.errors if sheet else ())
        if row.severity == "high"
        and has_no_recovery(row)
        and all(each.control in ("", "administer") for each in _standing(of_errors.get(row.pk, [])))
    ]
    unanswered = [
        link
        for tree in trees
        for link in tree.final
        if not any(_standing(of_causes.get(each.row.pk, [])) for each in link.chain)
    ]
    unmade = [entry.row for entry in register.every if entry.awaits_its_change]
    return [
        *finding_about(unowned, MISSING, _UNOWNED, _("Say who and when"), _place),
        *finding_about(
            [r for r in rows if r.is_overdue], NOTE, _OVERDUE, _("See the actions"), _place
        ),
        *finding_about(unmade, NOTE, _UNMADE, _("Make the change"), _place),
        *finding_about(unguarded, NOTE, _UNGUARDED, _("Find a stronger control"), lambda x: x),
        *finding_about(lowest, NOTE, _LOWEST, _("Give the reasons"), _place),
        *finding_about(unanswered, NOTE, _UNANSWERED, _("Add an action"), cause_place),
    ]
