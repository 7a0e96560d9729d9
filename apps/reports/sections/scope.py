"""What the study covers and takes for granted, in the analyst's words, and its methods."""

from django.utils.translation import gettext as _

from apps.common import cells
from apps.failure_events.methods import ACRONYMS
from apps.failure_events.models import MethodKey
from apps.reports.draft import Draft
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
    described = {
        MethodKey.TIME: _("The probability that the time required exceeds the time available"),
        MethodKey.TYPED: _("A figure from records or another study"),
    }
    in_full: dict[str, str] = {key: str(ACRONYMS.get(key) or described[key]) for key in MethodKey}
    uses: dict[str, list[str]] = {key: [] for key in in_full}
    uses[MethodKey.CREAM] += [_("The task analysis")] * draft.has_tasks
    for event in draft.events.all:
        for row in draft.events.quantifications(event):
            aside = _("%s (for comparison)") % event.identifier
            uses[row.method].append(event.identifier if row.adopted else aside)
    found = [
        (str(MethodKey(key).label), in_full[key], "; ".join(dict.fromkeys(names)))
        for key, names in uses.items()
        if names
    ]
    if draft.has_trees:
        how = _("Fault trees and event trees, solved by binary decision diagrams")
        found.append((_("Trees"), how, _("Combining human and other failures")))
    if draft.comparisons:
        names = [comparison.name for comparison in draft.comparisons]
        found.append(("AHP", _("Analytic hierarchy process, for weights"), "; ".join(names)))
    return found
