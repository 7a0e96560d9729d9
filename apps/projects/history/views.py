from typing import Any

from django.core.paginator import Paginator
from django.db import models
from django.db.models import Prefetch
from django.db.models.deletion import get_candidate_relations_to_delete
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from apps.accounts.models import User
from apps.common.serializers import read_id
from apps.common.stored_names import stored_name
from apps.projects.access import study_page
from apps.projects.history import filters
from apps.projects.history.filters import chosen_changes, chosen_entries, item_of, kind_names
from apps.projects.history.restore import can_be_restored, earlier_values, restorable_values
from apps.projects.history.words import Wording, versioned_models
from apps.projects.models import Change, Study, Versioned
from apps.projects.query_strings import read_query

_CHANGES_SHOWN = 3
_PARTS_SHOWN = 20
_LONGEST_TEXT = 300


@study_page
def history(request: HttpRequest, study: Study) -> HttpResponse:
    """Of the study; with `model` and `id`, of one item; with `entry`, all of one write."""
    try:
        search = read_query(filters.HistorySearch, request.GET)
    except ValidationError as error:
        context = {"study": study, "problems": error.detail}
        return render(request, "projects/history/bad_address.html", context, status=400)
    if "entry" in request.GET:
        name, context = "entry", _entry(request, study)
    elif "id" in search:
        name, context = "item", _item(request, study, search["model"], search["id"])
    else:
        name, context = "study", _entries(request, study, {"person": filters.TEAM} | search)
    return render(request, f"projects/history/{name}.html", {"study": study, **context})


def _line(change: Change, wording: Wording, brief: bool = False) -> dict[str, Any]:
    """A change after its item's name. If `brief`, an added or deleted item has only that."""
    kind, differences = wording.kinds.get(change.model, ""), wording.differences(change)
    if not (change.before and change.after):
        news = (each for each in differences if each.before + each.after != change.label)
        differences = [] if brief else list(news)
    return {
        "change": change,
        "kind": "" if change.label.lower().startswith(f"{kind.lower()} ") else kind,
        "has_page": bool(kind),
        "differences": differences,
    }


def _entries(request: HttpRequest, study: Study, search: dict[str, Any]) -> dict[str, Any]:
    changes = chosen_changes(**search)
    first = (
        changes[:_CHANGES_SHOWN] if "model" in search else changes.filter(place__lt=_CHANGES_SHOWN)
    )
    entries: Any = chosen_entries(study, **search)
    entries = entries.prefetch_related(Prefetch("changes", first, to_attr="shown"))
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    wording = Wording(study, _LONGEST_TEXT)
    wording.look_up(change for entry in page for change in entry.shown)
    authors = User.objects.filter(pk__in=study.team_history.values("user"))
    # Stamps and rows tell which kinds there are, without reading every change.
    kinds = [
        (label, name)
        for label, name in kind_names().items()
        if label in study.stamps or filters.rows_in(study, versioned_models()[label]).exists()
    ]
    return {
        "page": page,
        "rows": [
            (
                entry,
                [_line(change, wording, brief=entry.change_count > 1) for change in entry.shown],
                entry.change_count - len(entry.shown),
            )
            for entry in page
        ],
        "search": search,
        "people": [
            (filters.TEAM, _("All members")),
            (filters.EXPERTS, _("The experts")),
            (filters.EVERYONE, _("Members and experts")),
            *sorted(((str(user.pk), str(user)) for user in authors), key=lambda each: each[1]),
        ],
        "kinds": [("", _("Every kind")), *sorted(kinds, key=lambda each: each[1])],
    }


def _entry(request: HttpRequest, study: Study) -> dict[str, Any]:
    entry = get_object_or_404(study.history.defer("response"), pk=read_id(request.GET["entry"]))
    page = Paginator(entry.changes.all(), 100).get_page(request.GET.get("page"))
    wording = Wording(study, _LONGEST_TEXT)
    wording.look_up(page)
    return {"entry": entry, "page": page, "rows": [_line(change, wording) for change in page]}


def _item(request: HttpRequest, study: Study, label: str, row_id: int) -> dict[str, Any]:
    model = versioned_models()[label]
    row = item_of(study, model, row_id)
    changes = chosen_changes(label, row_id).filter(entry__study=study).order_by("-entry_id")
    changes = changes.select_related("entry").defer("entry__response")
    last = changes.first()
    if row is None and last is None:
        raise Http404
    page = Paginator(changes, 50).get_page(request.GET.get("page"))
    wording = Wording(study)
    wording.look_up(page)
    other_states = set()
    if row and study.can_edit and can_be_restored(model):
        now = restorable_values(row)
        other_states = {entry for entry, then in earlier_values(row, study.pk) if then != now}
    return {
        "model": label,
        "kind": kind_names()[label],
        "item": row,
        "last": last,
        "page": page,
        "rows": [(change, wording.differences(change)) for change in page],
        "other_states": other_states,
        "parts": _parts(study, row) if row and model is not Study else [],
    }


def _parts(study: Study, row: models.Model) -> list[dict[str, Any]]:
    """What belongs to an item and has a history of its own, such as a task's ratings."""
    found, kinds = [], kind_names()
    relation: Any
    for relation in get_candidate_relations_to_delete(row._meta):
        model = relation.related_model
        if relation.on_delete is models.CASCADE and issubclass(model, Versioned):
            rows = filters.rows_in(study, model).filter(**{relation.field.name: row})
            if count := rows.count():
                shown = rows[:_PARTS_SHOWN]
                label = stored_name(model)
                more = max(0, count - _PARTS_SHOWN)
                found.append({"model": label, "kind": kinds[label], "rows": shown, "more": more})
    return found
