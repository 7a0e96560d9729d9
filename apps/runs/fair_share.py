"""Sharing the workers, so that no user's runs can starve another's."""

from collections import Counter

from django.conf import settings
from django.db.models import Max
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.common.refusals import TooMany
from apps.runs.models import ACTIVE, Run, Status

_ASK_AGAIN_SECONDS = 10


def require_room(user: User) -> None:
    """Call inside a transaction: a user's orders in different studies take turns at this lock."""
    User.objects.filter(pk=user.pk).select_for_update(no_key=True).values_list("pk").get()
    active = Run.objects.filter(started_by=user, status__in=ACTIVE)
    if active.count() >= settings.RUNS_PER_USER:
        cause = _(
            "You have as many runs waiting or under way as one user may: %d. "
            "Wait for one to end, or cancel one."
        )
        raise TooMany(cause % settings.RUNS_PER_USER, _ASK_AGAIN_SECONDS)


def next_in_turn() -> int | None:
    """The oldest waiting run of whoever has the fewest under way, and was served longest ago."""
    oldest = dict(
        Run.objects.filter(status=Status.QUEUED).order_by("-id").values_list("started_by", "id")
    )
    if len(oldest) < 2:
        return next(iter(oldest.values()), None)
    running = Counter(Run.objects.filter(status=Status.RUNNING).values_list("started_by"))
    served = Run.objects.filter(started_by__in=oldest, heard_at__isnull=False).order_by()
    last = {
        user: at.timestamp()
        for user, at in served.values_list("started_by").annotate(Max("heard_at"))
    }
    return min((running[user,], last.get(user, 0), run) for user, run in oldest.items())[-1]
