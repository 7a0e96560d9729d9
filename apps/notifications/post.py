"""Storing notifications, and mailing them later. No request ever waits for the mail server."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from secrets import token_hex
from typing import NamedTuple

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import F
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts import mail
from apps.accounts.models import User
from apps.notifications.models import Delivery, Notification, Preference
from apps.projects.edits import shortened

KEPT_FOR = timedelta(days=180)
MOST_ATTEMPTS = 10
"""The waits double from a minute, so the last is some eight hours after the first."""
_MOST_IN_A_LETTER = 30


class News(NamedTuple):
    to: Iterable[User]
    kind: str
    occasion: str
    text: str
    url: str
    detail: str = ""


def tell(study_id: int, every: Sequence[News]) -> None:
    """Of two pieces of news about one occasion, a person gets the first that they want."""
    addressed = [(user, news) for news in every for user in news.to if user.is_active]
    if not addressed:
        return
    chosen = Preference.objects.filter(user__in={user for user, _news in addressed})
    wanted = {(row.user_id, row.kind): row.delivery for row in chosen}
    rows: dict[tuple[int, str], Notification] = {}
    for user, news in addressed:
        delivery = wanted.get((user.pk, news.kind), Delivery.MAIL)
        # An address that is not confirmed may be a stranger's.
        mailed = delivery == Delivery.MAIL and mail.can_mail_links() and user.address_confirmed
        if delivery != Delivery.NONE and (user.pk, news.occasion) not in rows:
            rows[user.pk, news.occasion] = Notification(
                user=user,
                study_id=study_id,
                kind=news.kind,
                occasion=news.occasion,
                text=shortened(news.text, 500),
                detail=shortened(news.detail, 500),
                url=news.url,
                mail_at=timezone.now() if mailed else None,
            )
    Notification.objects.bulk_create(rows.values(), batch_size=500, ignore_conflicts=True)


def send_waiting_mail() -> None:
    """One letter to each person, with all that waits for them."""
    if not mail.can_mail_links():
        return
    due = Notification.objects.filter(mail_at__lte=timezone.now())
    for user in User.objects.filter(pk__in=due.values("user")):
        attempts = max(due.filter(user=user).values_list("attempts", flat=True), default=0)
        # Set before sending: no other worker takes these, and one that dies here loses none.
        claim, retry = token_hex(16), timezone.now() + timedelta(minutes=2**attempts)
        due.filter(user=user).update(claim=claim, mail_at=retry, attempts=F("attempts") + 1)
        held = Notification.objects.filter(user=user, claim=claim)
        unread = list(held.of(user).filter(read=False).select_related("study").order_by("pk"))
        try:
            if unread and user.is_active:
                mail.send(_letter(user, unread))
        except mail.MailError as error:
            held.update(mail_failure=str(error))
            held.filter(attempts__gte=MOST_ATTEMPTS).update(mail_at=None)
        else:
            held.update(mail_at=None, mail_failure="")


def _letter(user: User, waiting: Sequence[Notification]) -> EmailMessage:
    site, first, more = settings.PUBLIC_URL, waiting[0], len(waiting) - 1
    subject = f"{shortened(first.study, 60)}: {shortened(first.text, 120)}"
    subject += " " + _("(and %d more)") % more if more else ""
    parts = [
        "\n".join(
            filter(None, (f"{each.study}: {each.text}", _quoted(each.detail), site + each.url))
        )
        for each in waiting[:_MOST_IN_A_LETTER]
    ]
    ending = _("All your notifications, and the choice of what you get: %s")
    body = "\n\n".join([*parts, ending % (site + reverse("notifications"))])
    letter = mail.letter(user.email, subject, body)
    letter.extra_headers["Auto-Submitted"] = "auto-generated"
    return letter


def _quoted(text: str) -> str:
    return "\n".join(f"> {line}" for line in text.splitlines())


def forget_the_old() -> None:
    old = Notification.objects.filter(at__lt=timezone.now() - KEPT_FOR)
    if old.exists():
        old.delete()
