"""Repeats that `recorded` cannot recognise: those that make a study, or that end a right."""

from collections.abc import Callable
from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import status
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import ledger_of, request_key
from apps.common import api
from apps.projects.edits import Edit
from apps.projects.locks import wait_for_twin
from apps.projects.models import HistoryEntry, Study


class _MadeMeanwhile(Exception):
    pass


def was_written(key: str) -> bool:
    return bool(key) and HistoryEntry.objects.filter(request_key=key).exists()


def mark_first_write(edit: Edit, key: str) -> None:
    """For a new study. Takes it back if a twin of its request has been quicker."""
    if key:
        wait_for_twin(key)
        if was_written(key):
            raise _MadeMeanwhile
        edit.entry.request_key = key


def study_made_once(request: Request, make: Callable[[str], Study]) -> Study:
    """`make` passes the key that it is given to `mark_first_write`."""
    key = request_key(request)
    if not was_written(key):
        try:
            return make(key)
        except _MadeMeanwhile:
            pass
    studies = Study.objects.visible_to(signed_in(request))
    if study := studies.filter(history__request_key=key).first():
        return study
    raise api.Conflict(_("This study has been made already, and you no longer have it."))


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Leaving, handing over and deleting end the right to do so. A repeat still succeeds.

    Only an answer with no content is given in this way, so it shows nothing to an outsider.
    """
    if isinstance(error, Http404 | PermissionDenied) and _ended_empty(context["request"]):
        return Response(status=status.HTTP_204_NO_CONTENT)
    return api.handle_exception(error, context)


def _ended_empty(request: Request) -> bool:
    if not (ledger := ledger_of(request)):
        return False
    entries = HistoryEntry.objects.filter(request_key=request_key(request))
    answer = entries.values_list("response", flat=True).first() or ledger.read()
    return bool(answer and answer["status"] == status.HTTP_204_NO_CONTENT)
