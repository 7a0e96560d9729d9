"""Mail that holds a link to this site.

Such a link begins with HRA_URL and never with the request's Host header, which its sender chooses.
"""

import logging
import smtplib
import socket
import ssl
from collections.abc import Sequence

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.utils.translation import gettext_lazy as _

from apps.common.text import printable

logger = logging.getLogger(__name__)

# The first that fits counts. Most are kinds of OSError.
_CAUSES = {
    smtplib.SMTPAuthenticationError: _("the mail server refused this site's name or password"),
    smtplib.SMTPRecipientsRefused: _("the mail server refused the recipient's address"),
    smtplib.SMTPSenderRefused: _("the mail server takes no mail from this site"),
    smtplib.SMTPDataError: _("the mail server refused the message"),
    smtplib.SMTPNotSupportedError: _(
        "the mail server does not offer the encryption or sign-in that this site is set up for"
    ),
    smtplib.SMTPServerDisconnected: _("the mail server broke off or did not answer"),
    smtplib.SMTPException: _("the mail server refused to serve this site"),
    ssl.SSLCertVerificationError: _("the mail server's certificate is not trusted"),
    ssl.SSLError: _("no encrypted connection to the mail server could be made"),
    socket.gaierror: _("the mail server's name is unknown"),
    OSError: _("the mail server could not be reached"),
    ValueError: _("an address cannot be used in e-mail"),
}


class MailError(Exception):
    """The mail server could not be reached, or did not take the message. In words for a page."""


def can_mail_links() -> bool:
    return bool(settings.EMAIL_HOST and settings.PUBLIC_URL)


def letter(to: str, subject: str, body: str, reply_to: Sequence[str] = ()) -> EmailMessage:
    return EmailMessage(printable(subject), body, to=[to], reply_to=reply_to)


def send(*letters: EmailMessage) -> None:
    """It connects even with nothing to send, so that a failure looks the same either way."""
    try:
        with get_connection() as connection:
            connection.send_messages(letters)
    except (OSError, ValueError) as error:
        raise MailError(_cause_of(error)) from error


def send_each(letters: Sequence[EmailMessage]) -> list[str]:
    """For each, why it did not go, or nothing. A server that is away is waited for only once."""
    causes: list[str] = []
    if not letters:
        return causes
    try:
        with get_connection() as connection:
            for each in letters:
                try:
                    connection.send_messages([each])
                    causes.append("")
                except (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError, ValueError) as error:
                    causes.append(_cause_of(error))
    except (OSError, ValueError) as error:
        causes += [_cause_of(error)] * (len(letters) - len(causes))
    return causes


def _cause_of(error: Exception) -> str:
    logger.error("An e-mail could not be sent: %s: %s", type(error).__name__, error)
    return str(next(words for kind, words in _CAUSES.items() if isinstance(error, kind)))
