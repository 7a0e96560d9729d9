"""One process with Waitress, which runs on every system."""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager

from waitress.server import create_server

from hra_site.serving import Site, warming_up_aside
from hra_site.serving.capacity import OF_WAITRESS


def serve(site: Site, carrier: AbstractContextManager[None], announce: Callable[[], None]) -> None:
    server = create_server(
        site.application,
        sockets=[site.listener],
        threads=OF_WAITRESS.threads,
        # Each browser keeps several connections open, and those beyond this limit are not served.
        connection_limit=400,
        url_scheme=site.scheme,
        max_request_body_size=site.largest_body + 1,  # It refuses a body of this very size.
        clear_untrusted_proxy_headers=False,
    )
    # A script's background job starts with SIGINT ignored, so that one is set too.
    for sign in (signal.SIGTERM, signal.SIGINT):
        signal.signal(sign, lambda *_: sys.exit(0))
    with warming_up_aside() as warming, carrier:
        announce()
        server.run()
    if warming.is_alive():
        os._exit(0)  # An orderly exit would pull the compiler's memory from under that thread.
