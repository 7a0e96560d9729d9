"""Links that set a password. Each works until it is used, or for three days."""

from collections.abc import Callable
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from apps.accounts import mail
from apps.accounts.models import User

# Anyone may ask for a link, and must not be able to flood a mailbox with them.
_PAUSE = timedelta(minutes=5)


def password_link(user: User) -> str:
    route = [urlsafe_base64_encode(b"%d" % user.pk), default_token_generator.make_token(user)]
    return (settings.PUBLIC_URL or "http://127.0.0.1:8000") + reverse("set-password", args=route)


def printed_link(user: User) -> str:
    """For the operator's terminal."""
    hint = "" if settings.PUBLIC_URL else " (change the host and port if the server has others)"
    return f"Set the password of {user.email} within three days{hint}:\n{password_link(user)}"


def mail_now_and_then(email: str, letter: Callable[[User], EmailMessage]) -> bool:
    """Whether there is such an account, and its last link was long enough ago to send another."""
    now = timezone.now()
    account = User.objects.filter(email=email.lower(), is_active=True)
    due = account.filter(Q(link_mailed_at=None) | Q(link_mailed_at__lt=now - _PAUSE))
    if not due.update(link_mailed_at=now):
        mail.send()
        return False
    try:
        mail.send(letter(account.get()))
    except mail.MailError:
        account.update(link_mailed_at=None)
        raise
    return True


def mail_password_link(email: str) -> None:
    """Nothing tells the caller whether the address has an account."""
    body = _(
        "Someone has asked for a new password for your account at HRA Workbench. "
        "Choose one here, within three days:\n\n%s\n\n"
        "If it was not you, do nothing. Your password stays as it is."
    )
    mail_now_and_then(
        email,
        lambda user: mail.letter(user.email, _("Your new password"), body % password_link(user)),
    )
