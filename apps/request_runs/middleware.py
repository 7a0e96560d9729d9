"""Handing a slow request on, in place of answering it in the web process."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from typing import Any

from django.conf import settings
from django.db import Error, transaction
from django.http import HttpRequest, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.views import APIView

from apps.accounts.authentication import OnBehalf, signed_in
from apps.accounts.repeats import request_key
from apps.common import disk
from apps.common.api import AnyAccept, BytesParser, Conflict
from apps.common.preferences import Preference
from apps.common.refusals import TooMany
from apps.common.serializers import read_id
from apps.common.tokens import digest
from apps.projects.access import visible_study
from apps.request_runs import lifecycle
from apps.request_runs.api import accepted, answer_of, see_to
from apps.request_runs.carrier import carry_out_here
from apps.request_runs.models import Payload, RequestRun
from apps.request_runs.replay import environ_of, replay
from apps.request_runs.routes import SLOW_ROUTES
from apps.runs.models import ACTIVE, Status

STEP_ASIDE = "hra.step_aside"
"""In the environ of `hra serve`: a context manager that gives this request's place to another."""

_LONGEST_PAUSE, _HEAD_START = 0.5, 0.5


class SlowRequests(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, _view: object, _args: object, route: dict[str, Any]
    ) -> HttpResponseBase | None:
        assert request.resolver_match
        slow = SLOW_ROUTES.get(request.resolver_match.view_name)
        if not slow or slow.method != request.method or OnBehalf.KEY in request.META:
            return None
        # A download must go on with a full disk, and a write is told the cause at once.
        if "run" in request.GET or disk.is_full():
            return None
        is_quick = slow.is_quick(read_id(request.META.get("CONTENT_LENGTH")))
        if Preference.of(request).insists or (STEP_ASIDE in request.META and not is_quick):
            return _HandingOn.as_view()(request, **route)
        return None


class _HandingOn(APIView):
    parser_classes = [BytesParser]  # The web server has limited the size.
    content_negotiation_class = AnyAccept

    def get(self, request: Request, **route: Any) -> HttpResponseBase:
        request.META.pop("hra.costly", None)  # Its time is counted where it is spent.
        preference = Preference.of(request)
        run = self._under_way(request) or self._store(request, route.get("study_id"), preference)
        if step_aside := request.META.get(STEP_ASIDE):
            run = _waited_for(run, preference, step_aside)
        elif token := lifecycle.claim(run.pk):  # Another web server has no carrier behind it.
            replay(run.pk, token, lambda _news: None)
            run.refresh_from_db()
        if run.active or preference.insists:
            RequestRun.objects.filter(pk=run.pk).update(is_kept=True)
            return accepted(run)
        try:
            return answer_of(run)
        finally:
            # A repeat that shares the run may not have looked yet, and one that is kept is listed.
            with suppress(Error):
                RequestRun.objects.filter(pk=run.pk, is_kept=False, is_shared=False).delete()

    post = get

    def _repeat_key(self, request: Request) -> str:
        key, seen = request_key(request), map(request.headers.get, ("Ask-First", "Seen-Up-To"))
        return key and digest(repr([key, *seen]))

    def _under_way(self, request: Request) -> RequestRun | None:
        """A request that is sent again, as after a lost connection, waits for its first run."""
        key = self._repeat_key(request)
        same = RequestRun.objects.filter(repeat_key=key, status__in=ACTIVE)
        run = same.first() if key else None
        return run if run and same.filter(pk=run.pk).update(is_shared=True) else None

    def _store(self, request: Request, study_id: int | None, preference: Preference) -> RequestRun:
        assert request.resolver_match
        user = signed_in(request)
        study = None if study_id is None else visible_study(request, study_id)
        own = RequestRun.objects.filter(user=user, status__in=ACTIVE)
        if preference.is_async and own.count() >= settings.RUNS_PER_USER:
            cause = _(
                "You have as much background work under way as one user may: %d. "
                "Wait for some to end, or cancel it."
            )
            raise TooMany(cause % settings.RUNS_PER_USER, 10)
        body = dict(request.data).get("file", b"")
        with transaction.atomic():
            kind, key = request.resolver_match.view_name, self._repeat_key(request)
            run = RequestRun.objects.create(user=user, study=study, kind=kind, repeat_key=key)
            Payload.objects.create(run=run, headers=environ_of(request), body=body)
        return run


def _waited_for(
    run: RequestRun, preference: Preference, step_aside: Callable[[], AbstractContextManager[None]]
) -> RequestRun:
    """Until it has ended, or until a sender who prefers that may be told to ask again."""
    start = time.monotonic()
    with step_aside():
        while run.active:
            see_to(run)
            waited, owes_its_moment = time.monotonic() - start, run.route.freezes and not run.moment
            if preference.is_async and waited >= preference.wait and not owes_its_moment:
                break
            if owes_its_moment and run.status == Status.QUEUED and waited > _HEAD_START:
                carry_out_here(run.pk)
            time.sleep(min(0.05 + waited / 20, _LONGEST_PAUSE))
            if not (found := RequestRun.objects.filter(pk=run.pk).first()):
                raise Conflict(_("It has ended, and its answer was removed. Reload to see it."))
            run = found
    return run
