import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from apps.accounts.authentication import signed_in
from apps.request_runs.api import see_to
from apps.request_runs.models import Payload, RequestRun
from apps.runs.models import Status

_MOST_LISTED, _MOST_CAUSES = 100, 5


class Outcome(NamedTuple):
    causes: list[str]
    """Why nothing came of it."""
    page_url: str
    has_file: bool = False


def _texts(refusal: Any) -> Iterator[str]:
    if isinstance(refusal, dict):
        refusal = refusal.get("detail") or list(refusal.values())
    for each in refusal if isinstance(refusal, list) else ():
        yield from _texts(each)
    if isinstance(refusal, str):
        yield refusal


def _outcome(run: RequestRun) -> Outcome:
    page = reverse(run.route.page, args=[run.study_id]) if run.study_id else ""
    if run.status != Status.DONE:
        return Outcome([] if run.active else [run.why_unanswered], page)
    status = run.answer_status or 0
    if run.route.method == "GET" and status == 200:
        return Outcome([], page, has_file=True)
    payload = Payload.objects.filter(run=run, **{"headers__Content-Type": "application/json"})
    answer = json.loads(bytes(payload.values_list("body", flat=True).first() or b"{}"))
    if status == 428 or "unseen" in answer:
        asks = _("Nothing was changed. Start it again, and wait on its page to confirm it.")
        return Outcome([answer["detail"], asks], page)
    if status >= 300:
        return Outcome(list(_texts(answer))[:_MOST_CAUSES] or [_("It was refused.")], page)
    if run.route.page == "overview":  # It is the answer that says where.
        page = answer.get("page") or reverse("overview", args=[answer["id"]])
    return Outcome([], page)


@login_required
@require_safe
def background_work(request: HttpRequest) -> HttpResponse:
    own = RequestRun.objects.waiting_for(signed_in(request)).select_related("study")
    runs = list(own[:_MOST_LISTED])
    for run in runs:
        see_to(run)
    context = {
        "runs": [(run, _outcome(run)) for run in runs],
        "is_active": any(run.active for run in runs),
    }
    return render(request, "request_runs/list.html", context)
