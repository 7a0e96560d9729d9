"""What a checker needs: the open findings, the tables' sources, and the software and its seeds."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common import cells
from apps.common.findings import MISSING, NOTE, PROBLEM, Finding
from apps.reports.draft import Draft
from hra_core import __version__
from hra_core.reports.layout import PRODUCT
from hra_core.reports.model import Cell, Paragraph, Row, Section
from hra_core.results import MARK_MEANINGS


def findings_section(draft: Draft) -> Section | None:
    if not draft.findings:
        return None
    introduction = _(
        "These come from the software's checks. A problem may make a result wrong. A gap leaves a "
        "result unknown or partial. A note is worth a second look."
    )
    return Section(
        key="findings",
        title=_("Open findings"),
        url=reverse("overview", args=[draft.study.pk]) + "#findings",
        blocks=(
            Paragraph(text=introduction),
            *cells.table(
                _("The open findings"),
                (_("Kind"), _("Finding"), _("Where")),
                map(_finding, draft.findings),
            ),
        ),
    )


def _finding(finding: Finding) -> Row:
    kinds = {PROBLEM: _("Problem"), MISSING: _("Gap"), NOTE: _("Note")}
    places = [
        f"{place.number} {place.name}".strip() + f": {place.detail}" * bool(place.detail)
        for place in finding.places
    ]
    places += [_("and %d more") % finding.more] * bool(finding.more)
    return cells.row(
        kinds[finding.kind], Cell(text=finding.text, url=finding.url), "\n".join(places)
    )


def sources_section(draft: Draft) -> Section | None:
    """Call it after every section that cites."""
    if not draft.sources:
        return None
    marks = {source.mark for source in draft.sources}
    introduction = _(
        "Each value that was looked up carries the number of its table and a mark, which says how "
        "far HRA Workbench's copy of that table has been checked."
    )
    return Section(
        key="sources",
        title=_("Tables and their sources"),
        blocks=(
            Paragraph(text=introduction),
            *cells.facts(
                *((mark, _(text)) for mark, text in MARK_MEANINGS.items() if mark in marks)
            ),
            *cells.table(
                _("The tables used"),
                (_("No."), _("Table"), _("Source"), _("Mark")),
                (
                    cells.row(f"[{number}]", source.table, source.citation, source.mark)
                    for source, number in draft.sources.items()
                ),
            ),
            *cells.table(
                _("The team's corrections that are in force"),
                (_("Table and entry"), _("Value"), _("Corrected by")),
                (
                    cells.row(str(row), cells.exact(row.value), row.reason)
                    for row in draft.events.rows.tables.taken_up.values()
                ),
            ),
        ),
    )


def software_section(draft: Draft) -> Section:
    text = _("This report was made by %(product)s, version %(version)s.") % {
        "product": PRODUCT,
        "version": __version__,
    }
    if any(each.seed is not None for each in draft.seeds):
        text += " " + _("The same inputs, version and seeds give the same results.")
    else:
        text += " " + _("No result in it rests on random draws, so there are no seeds.")
    return Section(
        key="software",
        title=_("Software and seeds"),
        blocks=(
            Paragraph(text=text),
            *cells.table(
                _("Random draws and stored runs"),
                (_("For"), _("Calculation"), _("Seed"), _("Version"), _("Note")),
                (cells.row(*seed) for seed in draft.seeds),
            ),
        ),
    )
