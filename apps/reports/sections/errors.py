"""The error worksheet, the incidents, and the actions that answer them."""

from collections.abc import Iterator, Sequence

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.actions.register import Entry
from apps.common import cells
from apps.common.box_sheets import sheets
from apps.error_analyses.chains import CauseTree
from apps.error_analyses.models import StepError
from apps.reports.draft import Draft
from apps.reports.sections.steps import drawn_sheets
from hra_core.cream import retrospective
from hra_core.error_analysis.modes import MODES, PLANNING_SOURCE, SOURCES
from hra_core.reports.model import Block, Cell, Item, Paragraph, Row, Section
from hra_core.reports.text import labelled

_IN_THE_SUMMARY = 10


def _facts(*pairs: tuple[str, object]) -> str:
    return "\n".join(labelled(name, str(value)) for name, value in pairs if value)


def _numbers(actions: Sequence[Action]) -> str:
    return ", ".join(str(each.number) for each in actions)


def _error(row: StepError) -> Cell:
    mode = row.get_mode_display()
    about = ", ".join(filter(None, (mode * bool(row.error), row.get_kind_display().lower())))
    return Cell(text=row.error or mode, note=about)


def errors_section(draft: Draft) -> Section | None:
    if not (sheet := draft.worksheet) or not sheet.rows:
        return None
    actions, events = draft.actions.answering("error"), {e.pk: e for e in draft.events.all}

    def listed() -> Iterator[Row]:
        last = None
        for node, row in sheet.rows:
            if node is not last:
                yield cells.group(f"{node.number} {node.name}")
            last, grades = (
                node,
                (
                    (_("Severity"), row.get_severity_display()),
                    (_("Likelihood"), row.get_likelihood_display()),
                ),
            )
            marks = (
                (_("Failure event"), events.get(row.event_id or 0)),
                (_("To be looked at again"), row.look_again),
            )
            error = _error(row)
            yield cells.row(
                error.model_copy(update={"note": f"{error.note}\n{_facts(*marks)}".strip()}),
                Cell(text=row.consequence or "—" * bool(_facts(*grades)), note=_facts(*grades)),
                row.recovery,
                row.factors,
                row.controls,
                _numbers(actions.get(row.pk, ())),
            )

    modes = [MODES[row.mode] for _node, row in sheet.rows if row.mode in MODES]
    sources = [PLANNING_SOURCE if each.code[0] == "P" else SOURCES[each.list_key] for each in modes]
    introduction = _(
        "Each step was asked what can credibly go wrong in it, what would follow if nobody "
        "recovered, and what guards against that. Severity and likelihood are ranks."
    )
    undone = _("These steps have not been looked at: %s.") % ", ".join(
        n.number for n in sheet.to_do
    )
    headings = (
        _("Error"),
        _("Consequence"),
        _("Recovery"),
        _("Factors"),
        _("Existing controls"),
        _("Actions"),
    )
    blocks = (
        Paragraph(text=introduction),
        *cells.warnings([undone] * bool(sheet.to_do)),
        *cells.table(_("The error worksheet"), headings, listed(), draft.cite_all(sources)),
    )
    url = reverse("errors", args=[draft.study.pk])
    return Section(key="errors", title=_("Errors"), url=url, blocks=blocks)


def _more(draft: Draft, key: str, count: int) -> str:
    words = {"count": count, "section": draft.contents.refer_to(key)}
    return _("There are %(count)d more in %(section)s.") % words * (count > 0)


def gravest_errors(draft: Draft) -> list[Block]:
    found = [
        each
        for each in (draft.worksheet.errors if draft.worksheet else ())
        if each[1].severity == "high"
    ]
    actions, more = draft.actions.answering("error"), len(found) - _IN_THE_SUMMARY
    return cells.table(
        _("The errors of high severity"),
        (_("Step"), _("Error"), _("Consequence"), _("What is to be done")),
        (
            cells.row(
                node.number,
                str(row),
                row.consequence,
                "\n".join(a.text for a in actions.get(row.pk, ()) if a.status != "rejected")
                or _("No action"),
            )
            for node, row in found[:_IN_THE_SUMMARY]
        ),
        _more(draft, "errors", more),
    )


def final_causes(draft: Draft) -> list[Block]:
    found = [link for tree in draft.incidents for link in tree.final]
    more = len(found) - _IN_THE_SUMMARY
    return cells.table(
        _("The causes that were found"),
        (_("Cause"), _("Category"), _("Evidence")),
        (
            cells.row(link.name, link.category, link.row.evidence)
            for link in found[:_IN_THE_SUMMARY]
        ),
        _more(draft, "incidents", more),
    )


def incidents_section(draft: Draft) -> Section | None:
    if not draft.incidents:
        return None
    introduction = _(
        "By retrospective CREAM, each faulty action is traced back through its antecedents. A "
        "chain ends at a specific antecedent, at one that has none of its own, or where the "
        "analyst finds that nothing on offer fits."
    )
    return Section(
        key="incidents",
        title=_("Incidents"),
        url=reverse("incidents", args=[draft.study.pk]),
        blocks=(Paragraph(text=f"{introduction} {draft.cite_all([retrospective.SOURCE])}"),),
        items=tuple(_incident(draft, tree) for tree in draft.incidents),
    )


def _incident(draft: Draft, tree: CauseTree) -> Item:
    incident, actions = tree.incident, draft.actions.answering("cause")
    caption = _("The causes. An underlined box ends its chain, and a dashed one is open")
    links = {"indirect": _("An indirect link"), "off_table": _("Off the table")}
    blocks = (
        *cells.facts((_("Date"), str(incident.day or ""))),
        *cells.prose(incident.description),
        *(drawn_sheets(sheets(*tree.entries()), caption) if tree.links else ()),
        *cells.table(
            _("The chains, with their evidence"),
            (_("Consequent or antecedent"), _("Evidence"), _("It ends because"), _("Actions")),
            (
                cells.row(
                    Cell(text=link.name, note=links.get(link.row.link, "")),
                    link.row.evidence,
                    link.why_final if link.is_final else _("It is still open") * link.is_open,
                    _numbers(actions.get(link.row.pk, ())),
                    strong=not link.parent,
                    depth=len(link.chain) - 1,
                )
                for link in tree.links
            ),
        ),
        *cells.table(
            _("The final causes, counted"),
            (_("Category"), _("Group"), _("Causes")),
            (cells.row(*each) for each in tree.counts),
        ),
    )
    return Item(
        key=draft.key("incident", incident.title),
        title=incident.title,
        url=incident.get_absolute_url(),
        blocks=blocks,
    )


def actions_section(draft: Draft) -> Section | None:
    if not draft.actions.rows:
        return None
    steps = draft.analysis.outline.by_id

    def listed(entry: Entry) -> Row:
        row = entry.row
        origins = [
            f"{steps[each.error.task_id].number} {each.error}" if each.error else str(each.cause)
            for each in entry.origins
            if not each.error or each.error.task_id in steps
        ]
        origins += [row.origin, _("A ranked improvement") * bool(entry.effect_words)]
        record = _facts(
            (_("Reason"), row.rejected_because * (row.status == "rejected")),
            (_("Decided"), ", ".join(map(str, filter(None, (row.decided_by, row.decided_on))))),
            (_("Done"), row.closed_on),
            (_("Evidence"), row.evidence),
            (_("Checked by"), row.checked_by),
        )
        return cells.row(
            str(row.number),
            Cell(text=row.text, note=entry.effect_words),
            "\n".join(filter(None, origins)),
            Cell(
                text=row.get_control_display() or "—" * bool(row.priority or row.why_not_higher),
                note=_facts(
                    (_("Priority"), row.get_priority_display()),
                    (_("No higher, since"), row.why_not_higher),
                ),
            ),
            Cell(text=row.owner or "—" * bool(row.due), note=_facts((_("Due"), row.due))),
            Cell(text=row.get_status_display() + f", {_('overdue')}" * row.is_overdue, note=record),
        )

    introduction = _(
        "Each action has its rank in the hierarchy of controls: 1 does away with the hazard, 2 "
        "blocks the error by engineering, 3 makes the right action easier, and 4 rests on rules "
        "and training."
    )
    headings = (_("No."), _("Action"), _("Origin"), _("Rank"), _("Owner"), _("Status"))
    blocks = (
        Paragraph(text=introduction),
        *cells.table(_("The action register"), headings, map(listed, draft.actions.every)),
    )
    return Section(
        key="actions",
        title=_("Actions"),
        url=reverse("actions", args=[draft.study.pk]),
        blocks=blocks,
    )
