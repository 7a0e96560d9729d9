"""A list of failure events. One that the study has is known by its identifier."""

from collections import ChainMap

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent
from apps.failure_events.timelines import why_infeasible
from apps.imports.orders import Order, Plan
from apps.projects.edits import Edit
from hra_core.formats.events import EventLayout, EventRow, timeline_fault
from hra_core.formats.sheets.cells import cleaned
from hra_core.formats.tables.reading import Reading, read_table
from hra_core.formats.tables.wording import one_line, some


def read(order: Order) -> Reading[list[EventRow]]:
    return read_table(EventLayout(), order.source, order.options)


def stored(order: Order) -> list[EventRow]:
    return [
        dict(x) for x in FailureEvent.objects.filter(study=order.study).values(*EventLayout.roles)
    ]


def _changes(old: FailureEvent, row: EventRow, empties: bool) -> EventRow:
    def seen(value: object) -> object:
        return one_line(cleaned(value)) if isinstance(value, str) else value

    return {
        name: value
        for name, value in row.items()
        if name != "identifier"
        and (empties or value not in ("", None))
        and seen(getattr(old, name)) != seen(value)
    }


def plan(order: Order, reading: Reading[list[EventRow]]) -> Plan:
    made = Plan(page=reverse("failure-events", args=[order.study.pk]))
    if not reading.report.is_clear:
        return made
    events = FailureEvent.objects.filter(study=order.study)
    left = {one_line(cleaned(event.identifier)).casefold(): event for event in events}
    new, changed, certain = [], {}, []
    table = reading.tables[0]
    for row, line in zip(reading.result(), table.rows, strict=True):
        if old := left.pop(row["identifier"].casefold(), None):
            changed[old] = _changes(old, row, order.replace)
            values = dict(ChainMap(changed[old], vars(old)))
            if changed[old] and (fault := timeline_fault(values)):
                table.refuse(
                    line.number,
                    table.column(fault[0]),
                    _("With the study's other times: %s") % fault[1],
                )
                continue
            after = FailureEvent(
                **{f.attname: values[f.attname] for f in old._meta.concrete_fields}
            )
        else:
            new.append(after := FailureEvent(study=order.study, **row))
        if why_infeasible(after) and not (old and why_infeasible(old)):
            certain.append(after.identifier)
    gone = list(left.values()) * order.replace

    def store(edit: Edit) -> None:
        if gone:
            edit.delete(*gone)
        for event, values in changed.items():
            edit.update(event, **values)
        edit.create_many(new)

    made.tell(
        len(gone), _("Events deleted with their worksheets, as the file lacks them: %s."), loss=True
    )
    made.tell(sum(map(bool, changed.values())), _("Events changed: %s."), loss=True)
    made.losses += [
        _("Not feasible by these times, so with an HEP of 1: %s.") % some(certain)
    ] * bool(certain)
    made.tell(len(new), _("Events added: %s."))
    made.steps.append(store)
    return made
