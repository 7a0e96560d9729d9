"""Three more people for the load test, who ask for slow things without a break.

Import this only once Django has been set up.
"""

import json
import threading
import time
from collections.abc import Callable
from functools import partial
from itertools import count
from urllib.request import ProxyHandler, Request, build_opener

from apps.accounts.models import User, issue_token
from apps.archives.exports import export_study
from apps.projects.models import Study
from benchmarks.pages import made_up_study

STEPS = 1000


class SlowWork:
    """As a script asks, with no `Prefer`, so that each keeps a request open too."""

    def __init__(self, url: str) -> None:
        self._url, self._changes = url, count()
        self.seconds: dict[str, list[float]] = {}
        self.errors: list[str] = []
        users = [User.objects.create_user(f"slow{n}@example.org") for n in range(3)]
        read, submitted = (f"studies/{made_up_study(user, STEPS)}/" for user in users[:2])
        archive = export_study(Study.objects.get(memberships__user=users[0]))
        reader, author, importer = (str(issue_token(user, "load").secret) for user in users)
        self._jobs: dict[str, Callable[[], object]] = {
            "A PDF": partial(self._after_an_edit, reader, read, "report.pdf", None),
            "A submission": partial(self._after_an_edit, author, submitted, "revisions/", b"{}"),
            "An import": partial(self._call, importer, "studies/import/", archive),
        }

    def _call(self, token: str, path: str, body: bytes | None = None) -> bytes:
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        request = Request(f"{self._url}/api/v1/{path}", body, headers)
        while True:
            with build_opener(ProxyHandler({})).open(request, timeout=600) as response:
                if response.status != 202:
                    return bytes(response.read())
                request = Request(self._url + response.headers["Location"], headers=headers)
            time.sleep(1)

    def _after_an_edit(self, token: str, study: str, route: str, body: bytes | None) -> None:
        """Else the last file or revision would be given again."""
        step = {"title": f"Step {next(self._changes)}"}
        self._call(token, f"{study}tasks/", json.dumps(step).encode())
        self._call(token, study + route, body)

    def start(self, stopping: threading.Event) -> list[threading.Thread]:
        def repeat(name: str) -> None:
            while not stopping.is_set():
                start = time.monotonic()
                try:
                    self._jobs[name]()
                except OSError as error:
                    self.errors.append(f"{name}: {error!r}")
                    return
                self.seconds.setdefault(name, []).append(time.monotonic() - start)

        threads = [threading.Thread(target=repeat, args=[name]) for name in self._jobs]
        for thread in threads:
            thread.start()
        return threads
