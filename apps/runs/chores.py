"""Work that comes round by itself, wherever runs are carried out. Each app adds its own."""

import threading
from collections.abc import Callable

from django.contrib.sessions.backends.db import SessionStore

from apps.accounts.disk_warnings import watch_the_disk
from apps.runs.recovery import repeat

CHORES: dict[Callable[[], object], float] = {watch_the_disk: 10, SessionStore.clear_expired: 86_400}
"""With the seconds between turns. Several workers may do one at the same time."""


def start_chores(stopping: threading.Event) -> list[threading.Thread]:
    """A thread each. A server that stops need not wait for one that waits for a mail server."""
    threads = [
        threading.Thread(
            target=repeat, args=[chore, pause, stopping, f"{chore.__name__} failed."], daemon=True
        )
        for chore, pause in CHORES.items()
    ]
    for thread in threads:
        thread.start()
    return threads
