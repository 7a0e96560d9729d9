"""Telling whoever runs the server that its disk is filling up."""

import logging
import time
from contextlib import suppress

from django.conf import settings

from apps.accounts import mail
from apps.common import disk

logger = logging.getLogger(__name__)
_AGAIN_AFTER = 86_400
# In memory, since a full disk can store nothing.
_told: dict[str, float] = {}


def watch_the_disk() -> None:
    disk.keep_a_reserve()
    if disk.is_full():
        state, text = "full", "The disk of the database is full, so nothing can be saved."
    elif disk.is_low():
        left = disk.free_bytes() // disk.MEGABYTE
        state, text = "low", f"The disk of the database has only {left} MB left."
    else:
        return
    if time.monotonic() - _told.get(state, -_AGAIN_AFTER) < _AGAIN_AFTER:
        return
    _told[state], advice = time.monotonic(), f"Make room in {disk.folder() or 'PostgreSQL'}."
    logger.warning("%s %s", text, advice)
    if settings.ADMIN_EMAIL and settings.EMAIL_HOST:
        with suppress(mail.MailError):  # That has been logged too.
            body = f"{text} {advice}\n\n{settings.PUBLIC_URL}"
            mail.send(mail.letter(settings.ADMIN_EMAIL, f"HRA Workbench: {text}", body))
