"""What others have done since a page was opened, where a write from that page runs into it.

A version guards only the row that a request names. A deletion or an action reaches further.
"""

from datetime import datetime
from typing import Any

from django.utils.dateparse import parse_datetime
from django.utils.translation import gettext as _
from rest_framework.exceptions import NotFound

from apps.common.api import Conflict
from apps.common.serializers import refuse
from apps.common.stored_names import models_by_name, stored_name
from apps.projects.edits import Edit
from apps.projects.models import Change, HistoryEntry, Study, Versioned

SEEN_HEADER = "Seen-Up-To"
RowKey = tuple[str, int]


class UnseenChanges(Conflict):
    def __init__(self, entries: list[HistoryEntry]) -> None:
        super().__init__(_("This would delete or replace work that someone has done meanwhile."))
        self.facts = {
            "unseen": [_described(entry) for entry in entries],
            "up_to": max(entry.at for entry in entries).isoformat(),
        }


class Deleted(NotFound):
    """`deletions` are the entries to undo, in order, to bring the row back."""

    def __init__(self, entries: list[HistoryEntry]) -> None:
        super().__init__(_("This has been deleted."))
        self.facts = {"deletions": [_described(entry) for entry in entries]}


def _described(entry: HistoryEntry) -> dict[str, Any]:
    return {"entry": entry.pk, "author": entry.author, "summary": entry.summary}


def refuse_to_lose_unseen(edit: Edit, seen_up_to: str, named: RowKey | None) -> None:
    """Call after the write's changes: the refusal takes them back."""
    since = _read_time(seen_up_to)
    replaced = {
        key: change
        for key, change in edit.changes.items()
        if key != named and change.before and (change.after is None or _overwritten(change))
    }
    if not replaced:
        return
    later = Change.objects.filter(
        entry__study=edit.study, entry__at__gt=since, model__in={model for model, _id in replaced}
    )
    lost = set()
    for entry_id, model, row_id, before, after in later.values_list(
        "entry", "model", "object_id", "before", "after"
    ):
        ours, theirs = replaced.get((model, row_id)), _changed(before, after)
        if ours and theirs and (ours.after is None or _overwritten(ours) & theirs):
            lost.add(entry_id)
    if lost:
        raise UnseenChanges(sorted(HistoryEntry.objects.in_bulk(lost).values(), key=lambda e: e.pk))


def _changed(before: dict[str, Any] | None, after: dict[str, Any] | None) -> set[str]:
    return {
        name for name, value in (after or {}).items() if not before or before.get(name) != value
    }


def _overwritten(change: Change) -> set[str]:
    model = models_by_name()[change.model]
    own_ways = {"version", *model.guarded_fields, *model.merged_fields}
    return _changed(change.before, change.after) - own_ways


def _read_time(text: str) -> datetime:
    try:
        time = parse_datetime(text)
    except ValueError:
        time = None
    if time is None or time.tzinfo is None or not 2000 < time.year < 9999:
        raise refuse(SEEN_HEADER, _("Give a time with its zone, like a study's updated_at."))
    return time


def deletions_of(study: Study, model: type[Versioned], row_id: int) -> list[HistoryEntry]:
    """The entries that took a row away, and whatever it belonged to, latest first."""
    found: dict[int, HistoryEntry] = {}
    wanted: list[tuple[Any, int]] = [(model, row_id)]
    for kind, pk in wanted:
        changes = Change.objects.filter(model=stored_name(kind), object_id=pk)
        last = changes.filter(entry__study=study).select_related("entry").last()
        if last is None or last.before is None or last.after is not None:
            continue
        found[last.entry.pk] = last.entry
        for field in kind._meta.concrete_fields:
            above = field.related_model, last.before.get(field.attname)
            if all(above) and above not in wanted:
                wanted.append(above)
    return [found[pk] for pk in sorted(found, reverse=True)]
