"""The story behind a failure event's number: its record, timeline, evidence and checklist."""

from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _

from apps.common import cells
from apps.failure_events import record, timelines
from apps.failure_events.charts import evidence_chart
from apps.failure_events.models import (
    Attachment,
    ChecklistAnswer,
    FailureEvent,
    Interview,
    Observation,
)
from apps.failure_events.results import Evaluation
from apps.reports import figures
from apps.reports.draft import Draft
from hra_core.reports.model import Block, Cell
from hra_core.timeline import SOURCE


def _facts(entries: list[record.Entry]) -> list[Block]:
    return cells.facts(
        *(
            (x.label, x.words if isinstance(x.words, float | None) else str(x.words))
            for x in entries
        )
    )


def _timeline(draft: Draft, event: FailureEvent) -> list[Block]:
    names = ("window_basis", "crew_time_basis", "lacks_means", "feasible_because")
    blocks = cells.facts(
        (_("Time of the cue, in minutes"), event.cue_minutes),
        (_("Time for the diagnosis, in minutes"), event.diagnosis_minutes),
        (_("Time for the action, in minutes"), event.action_minutes),
        (_("Deadline, in minutes"), event.deadline_minutes),
    ) + _facts([record.entry_of(event, name) for name in names])
    if timeline := timelines.timeline_of(event):
        said = "; ".join(f"{label} {value}" for label, value in timelines.facts_of(timeline))
        caption = _("The timeline of %s, in minutes") % event
        blocks.append(figures.adopted(timelines.drawing_of(event, timeline), caption, said))
        blocks.append(cells.aside(f"{said}. {draft.cite_all([SOURCE])}"))
    return [cells.label(_("Timeline")), *blocks] if blocks else []


def story(draft: Draft, event: FailureEvent, adopted: Evaluation | None) -> list[Block]:
    blocks = [*cells.prose(event.description), *cells.facts((_("Type"), event.get_type_display()))]
    blocks += cells.warnings([adopted.doubt] if adopted and adopted.infeasible else [])
    for part in record.PARTS:
        if part.key == "assumptions":
            blocks += _facts(part.entries(event)[:1]) + cells.prose(
                event.assumptions, str(part.title)
            )
        elif facts := _facts(part.entries(event)):
            blocks += [cells.label(str(part.title)), *facts]
    if event.type == "causing" and event.occasions_a_year and adopted and adopted.uncertainty:
        frequency = cells.probability(event.occasions_a_year * adopted.uncertainty.mean)
        blocks += cells.facts((_("Frequency of the initiating event, a year"), frequency))
    return (
        blocks
        + _timeline(draft, event)
        + cells.table(
            _("Interviews and simulator runs for %s") % event,
            (_("Kind"), _("Who took part"), _("Findings"), _("Bears the analysis out")),
            (
                cells.row(
                    Cell(text=str(row), note=row.day.isoformat() if row.day else ""),
                    *(row.roles, row.findings, row.get_bears_out_display()),
                )
                for row in draft.events.rows.of_event(Interview, event)
            ),
        )
    )


def support(draft: Draft, event: FailureEvent, adopted: Evaluation | None) -> list[Block]:
    rows = draft.events.rows
    blocks = cells.table(
        _("Failures seen for %s") % event,
        (_("Source"), _("Failures"), _("Opportunities"), _("Counted")),
        (
            cells.row(x.source, x.failures, x.opportunities, _("Yes") if x.counted else _("No"))
            for x in rows.of_event(Observation, event)
        ),
    )
    if adopted and (drawn := figures.rows_of(evidence_chart(adopted))):
        assert adopted.update
        blocks += cells.facts(
            (_("Mean before the evidence"), cells.probability(adopted.update.prior.mean)),
            (_("Share seen to fail"), cells.probability(adopted.update.observed_share)),
            (_("Mean after it"), cells.probability(adopted.update.uncertainty.mean)),
        )
        caption = _("%s before and after the evidence: means, and 5th to 95th percentiles") % event
        blocks.append(figures.log_chart(caption, drawn))
    blocks += cells.table(
        _("Files attached to %s") % event,
        (_("File"), _("What it is"), _("Size"), _("SHA-256 begins")),
        (
            cells.row(x.name, x.note, filesizeformat(x.size), x.digest[:16])
            for x in rows.of_event(Attachment, event)
        ),
    )
    answers = [row for row in rows.of_event(ChecklistAnswer, event) if row.answer or row.note]
    return blocks + cells.table(
        _("The review checklist of %s") % event,
        (_("Item"), _("Answer"), _("Note")),
        (
            cells.row(
                str(check.text),
                (row and row.get_answer_display()) or _("Not answered"),
                row.note if row else "",
            )
            for check, row, _empty in (record.checklist_of(event, answers) if answers else ())
        ),
    )
