"""The processes that answer slow requests. One is used again, since starting takes a second."""

import json
import threading
from contextlib import suppress
from typing import Any

from apps.runs.processes import ChildProcess

_IDLE_SECONDS, _MOST_IDLE_MEGABYTES = 600, 500


class RequestChild(ChildProcess):
    def __init__(self) -> None:
        super().__init__("apps.request_runs.child")
        self.news: dict[str, Any] = {}
        self.has_news = threading.Event()
        """Set for what cannot wait: that the moment is taken, or that the attempt has ended."""
        self.is_gone = False
        self.retirement: threading.Timer | None = None
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self._process.stdout
        with suppress(OSError, ValueError), self._process.stdout as lines:
            for news in map(json.loads, lines):
                self.news |= news
                if "progress" not in news:
                    self.has_news.set()
        self.is_gone = True
        self.has_news.set()

    def begin(self, run_id: int, token: str) -> None:
        assert self._process.stdin
        self.news = {}
        with suppress(OSError):  # Its end is noticed by `_listen`.
            self._process.stdin.write(json.dumps({"run": run_id, "claim": token}).encode() + b"\n")
            self._process.stdin.flush()

    def close(self) -> None:
        super().close()
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()


_idle: list[RequestChild] = []
_lock = threading.Lock()


def take_child() -> RequestChild:
    with _lock:
        child = _idle.pop() if _idle else None
    if child is None:
        return RequestChild()
    if child.retirement:
        child.retirement.cancel()
    if child.is_gone:
        child.close()
        return take_child()
    return child


def give_back(child: RequestChild) -> None:
    """Only ending a process stops its work, and gives its memory back."""
    if not child.news.get("ended") or child.megabytes() > _MOST_IDLE_MEGABYTES:
        child.close()
        return
    child.retirement = threading.Timer(_IDLE_SECONDS, _retire, [child])
    child.retirement.daemon = True
    child.retirement.start()
    with _lock:
        _idle.append(child)


def _retire(child: RequestChild) -> None:
    with _lock:
        if child not in _idle:
            return
        _idle.remove(child)
    child.close()


def retire_all() -> None:
    for child in list(_idle):
        _retire(child)
