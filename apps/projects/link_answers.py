"""The answer to a request for a link that may also go by e-mail."""

from collections.abc import Mapping
from typing import Any

from django.core.mail import EmailMessage
from django.utils.translation import gettext as _
from rest_framework import status
from rest_framework.response import Response

from apps.accounts import mail
from apps.accounts.repeats import Provisional


def answer_and_mail(
    issued: Mapping[str, Any], letter: EmailMessage | None, failure: str
) -> Response:
    """For a handler under `once`. `failure` words a failed mail, with a %s for its cause."""
    if letter is None:
        return Response(issued, status.HTTP_201_CREATED)

    def warning(words: str) -> dict[str, Any]:
        return {**issued, "warnings": [words, *issued["warnings"]]}

    def send() -> dict[str, Any]:
        try:
            mail.send(letter)
        except mail.MailError as error:
            return warning(failure % error)
        return {**issued, "sent": True}

    meanwhile = _("It is not known yet whether the e-mail went out. Pass the link on to be sure.")
    return Provisional(warning(meanwhile), status.HTTP_201_CREATED, send)
