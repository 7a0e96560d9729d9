"""Answering a request for a report's file: at once if it is small, and else through a run."""

from base64 import b64decode, b64encode
from datetime import timedelta

from django.db.models import QuerySet
from django.db.models.functions import Now
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import OnBehalf, signed_in
from apps.common.api import Conflict
from apps.common.preferences import Preference
from apps.common.serializers import read_id
from apps.projects.addresses import site_address
from apps.projects.edits import editing
from apps.projects.models import Study
from apps.reports.apps import REPORT_FILE
from apps.reports.contents import Preset
from apps.reports.outputs import CONTENT_TYPES, render
from apps.reports.title_block import word_template
from apps.runs.api import RunSerializer
from apps.runs.models import Run, Status
from apps.runs.orders import Order, start
from apps.runs.recovery import recover_lost_runs
from hra_core.reports.model import Report, Table

LARGE = 1500
"""In rows of tables, which is about two seconds of typesetting."""
_AS_ROWS = {"paragraph": 1, "headlines": 1, "figure": 20}
_RETRY_SECONDS = 2
_FILE_KEPT, _FAILURE_KEPT = timedelta(hours=1), timedelta(minutes=1)


def is_large(report: Report) -> bool:
    sizes = (len(b.rows) if isinstance(b, Table) else _AS_ROWS[b.kind] for b in report.blocks())
    return sum(sizes) > LARGE


def deliver(request: Request, study: Study, report: Report, form: str) -> HttpResponseBase:
    """A view that calls this must answer `?run=` at the same address with `deliver_run`."""
    name = _file_name(report, form)
    template = word_template(study) if form == "docx" else b""
    is_a_run_already = OnBehalf.KEY in request.META and Preference.of(request).is_async
    if form == "html" or is_a_run_already or not is_large(report):
        return _file(render(report, form, site_address(request), template), form, name)
    given = {"form": form, "name": name, "template": b64encode(template).decode()}
    order = Order(given | {"report": report.model_dump(mode="json")})
    # A subject of its own, so that an edit or another reader's order does not cancel this one.
    subject = f"report.{form} {order.hash}"
    recover_lost_runs()
    with editing(study, signed_in(request)):
        runs = _runs(study)
        runs.filter(finished_at__lt=Now() - _FILE_KEPT).only("id").delete()
        # Else a script that asks again would start a failing run for ever, and never hear why.
        failed = runs.filter(status=Status.FAILED, finished_at__gt=Now() - _FAILURE_KEPT)
        run = failed.filter(subject=subject).first()
        run = run or start(study, subject, REPORT_FILE, order, signed_in(request))
    return _answer(request, run, form)


def deliver_run(request: Request, study: Study, form: str) -> HttpResponseBase:
    """The report as it stood when the run in `?run=` was ordered."""
    recover_lost_runs()
    runs = _runs(study).filter(subject__startswith=f"report.{form} ")
    return _answer(request, get_object_or_404(runs, pk=read_id(request.query_params["run"])), form)


def _runs(study: Study) -> QuerySet[Run]:
    return Run.objects.filter(study=study, kind=REPORT_FILE).defer("input", "result")


def _answer(request: Request, run: Run, form: str) -> HttpResponseBase:
    if run.status == Status.DONE and run.result:
        # The rest of its input is the whole report.
        name = Run.objects.values_list("input__name", flat=True).get(pk=run.pk)
        return _file(b64decode(run.result["file"]), form, name)
    state = RunSerializer(run).data
    if not run.active:
        why = f"{run.get_failure_display()} {run.message}".strip() or _("It was cancelled.")
        raise Conflict(_("The file could not be made. %s") % why, state)
    headers = {"Location": f"{request.path}?run={run.pk}", "Retry-After": str(_RETRY_SECONDS)}
    return Response(state, status.HTTP_202_ACCEPTED, headers=headers)


def _file_name(report: Report, form: str) -> str:
    name = slugify(report.title)[:80] or "report"
    if report.extent and report.extent.preset in (Preset.SUMMARY, Preset.APPENDIX):
        name += f"-{report.extent.preset}"
    return (
        f"{name}-revision-{report.revision.number}.{form}" if report.revision else f"{name}.{form}"
    )


def _file(content: bytes, form: str, name: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(form != "html", name)}
    return HttpResponse(content, CONTENT_TYPES[form], headers=headers)
