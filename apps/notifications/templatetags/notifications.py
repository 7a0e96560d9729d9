from django import template

from apps.accounts.models import User
from apps.common.prepared import Prepared
from apps.notifications.models import Notification

register = template.Library()
_ANY_UNREAD = Prepared(lambda user: Notification.objects.filter(user=user, read=False).order_by())


@register.filter
def unread_count(user: User) -> int:
    """On every page, so the usual answer takes the cheap query."""
    if not (user.pk and _ANY_UNREAD.first(user=user.pk)):
        return 0
    return Notification.objects.of(user).filter(read=False).count()
