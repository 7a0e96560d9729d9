"""The process in which slow requests are answered, one after another, in lines of JSON."""

import json
import os
import signal
import sys
import threading
from queue import SimpleQueue
from typing import Any

from django.conf import settings
from django.db import connection
from django.utils.module_loading import import_string

from apps.runs.child import Reporter
from hra_core.fault_trees.budget import count_processor_time

_NICENESS = 10


def _listen(orders: SimpleQueue[dict[str, Any]]) -> None:
    # Not through sys.stdin, whose lock this thread would hold if the process failed.
    for line in os.fdopen(os.dup(0), "rb"):
        orders.put(json.loads(line))
    os._exit(0)  # The parent has gone, and a write that is under way is rolled back.


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    reporter, orders = Reporter(), SimpleQueue[dict[str, Any]]()
    # People come first. But on SQLite, they would wait all the longer for this one's writes.
    if sys.platform != "win32" and connection.vendor != "sqlite":
        os.nice(max(0, _NICENESS - os.nice(0)))
    count_processor_time()
    settings.ALLOWED_HOSTS = ["*"]  # The web server has checked, and may have other names.
    import_string(settings.WSGI_APPLICATION)
    from apps.request_runs.replay import replay

    threading.Thread(target=_listen, args=[orders], daemon=True).start()
    while order := orders.get():
        replay(order["run"], order["claim"], lambda news: reporter.send(json.dumps(news)))
        connection.close()
        reporter.send(json.dumps({"ended": True}))


if __name__ == "__main__":
    main()
