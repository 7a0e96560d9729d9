"""What the study covers and takes for granted, in the analyst's words, and its methods."""

from django.utils.translation import gettext as _

from apps.common import cells
from apps.error_analyses.worksheet import settings_of
from apps.failure_events.registry import METHODS
from apps.reports.draft import Draft
from hra_core import ahp, cream, fault_trees
from hra_core.reports.model import Section


def scope_section(draft: Draft) -> Section | None:
    blocks = [
        *cells.prose(draft.study.description, _("The study")),
        *cells.prose(draft.written.scope, _("What it covers")),
        *cells.prose(draft.written.assumptions, _("Assumptions")),
        *cells.table(
            _("The methods used"),
            (_("Method"), _("In full"), _("Used for")),
            (cells.row(*method) for method in _methods(draft)),
        ),
    ]
    return Section(key="scope", title=_("Scope"), blocks=tuple(blocks)) if blocks else None


def _methods(draft: Draft) -> list[tuple[str, str, str]]:
    uses: dict[tuple[str, str], list[str]] = {(x.title, x.in_full): [] for x in METHODS.values()}
    by_cream = METHODS[cream.DESCRIPTION.key]
    uses[by_cream.title, by_cream.in_full] += [_("The task analysis")] * draft.has_tasks
    for event in draft.events.all:
        adopted = draft.events.adopted(event)
        parts = [x.quantification for x in adopted.method.parts(adopted.sheet)] if adopted else []
        for row in draft.events.quantifications(event):
            aside = _("%s (for comparison)") % event.identifier
            names = uses.setdefault((row.method_title, METHODS[row.method].in_full), [])
            names.append(event.identifier if row.adopted or row in parts else aside)
    found = [(*method, "; ".join(dict.fromkeys(names))) for method, names in uses.items() if names]
    if draft.worksheet and draft.worksheet.rows:
        name = settings_of(draft.study).get_mode_list_display()
        found.append(
            (
                _("Error analysis"),
                _("With the error modes of %s") % name,
                _("What can go wrong at each step"),
            )
        )
    if draft.incidents:
        found.append(
            (_("Retrospective CREAM"), _(cream.DESCRIPTION.in_full), _("The causes of incidents"))
        )
    if draft.has_trees:
        how = _(fault_trees.DESCRIPTION.in_full)
        found.append((_("Trees"), how, _("Combining human and other failures")))
    if draft.comparisons:
        names = [comparison.name for comparison in draft.comparisons]
        found.append(("AHP", _(ahp.DESCRIPTION.in_full), "; ".join(names)))
    return found
