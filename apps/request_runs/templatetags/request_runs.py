from django import template

from apps.accounts.models import User
from apps.common.prepared import Prepared
from apps.request_runs.models import RequestRun

register = template.Library()
_ANY_KEPT = Prepared(lambda user: RequestRun.objects.filter(user=user, is_kept=True).order_by())


@register.filter
def background_count(user: User) -> int:
    """On every page, so the usual answer takes the cheap query."""
    if not (user.pk and _ANY_KEPT.first(user=user.pk)):
        return 0
    return RequestRun.objects.waiting_for(user).count()
