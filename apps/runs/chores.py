"""Work that comes round by itself, wherever runs are carried out. Each app adds its own."""

import threading
from collections.abc import Callable

from apps.runs.recovery import repeat

CHORES: dict[Callable[[], object], float] = {}
"""With the seconds between turns. Several workers may do one at the same time."""


def start_chores(stopping: threading.Event) -> None:
    """A thread each, which nobody waits for: one may be waiting for a mail server."""
    for chore, pause in CHORES.items():
        trouble = f"{chore.__name__} has failed."
        threading.Thread(target=repeat, args=[chore, pause, stopping, trouble], daemon=True).start()
