"""The people of the load test. Each sends what their page sends, over a connection of their own."""

import itertools
import json
import random
import secrets
import time
from abc import ABC, abstractmethod
from collections import defaultdict
from http.client import HTTPConnection, HTTPException
from typing import Any
from urllib.parse import urlsplit

_QUESTIONNAIRE = "/api/v1/questionnaire/"


class Busy(Exception):
    """The server has turned the request away."""


class Person(ABC):
    def __init__(self, url: str, headers: dict[str, str]) -> None:
        self._connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
        self._headers = headers | {"Content-Type": "application/json"}
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []
        self.turned_away = 0

    def call(self, method: str, path: str, body: Any = None) -> Any:
        headers = self._headers | {"Idempotency-Key": secrets.token_hex(8)}
        self._connection.request(method, path, body and json.dumps(body).encode(), headers)
        response = self._connection.getresponse()
        content = response.read()
        if response.getheader("Unavailable-Because") == "busy":
            raise Busy(int(response.getheader("Retry-After", "")))
        if response.status != 200:
            raise HTTPException(f"{method} {path}: {response.status} {content[:200]!r}")
        return json.loads(content) if path.startswith("/api/") else content

    def note(self, kind: str, since: float) -> float:
        now = time.monotonic()
        self.seconds[kind].append(now - since)
        return now

    def work(self, start: float, seconds: float, every: float, rng: random.Random) -> None:
        """A turn is timed from when it was due, so a server that falls behind cannot hide it."""
        first = start + every * rng.random()
        for turn in range(round(seconds / every)):
            due = first + every * (turn + rng.uniform(0, 0.3))
            time.sleep(max(0, due - time.monotonic()))
            if time.monotonic() > start + seconds + every:
                return
            try:
                self.act(due, rng)
            except Busy as refusal:
                self.turned_away += 1
                time.sleep(refusal.args[0] * (1 + rng.random()))
            except (OSError, HTTPException) as error:
                self.errors.append(repr(error))
                self._connection.close()

    @abstractmethod
    def arrive(self) -> None: ...

    @abstractmethod
    def act(self, due: float, rng: random.Random) -> None: ...

    @abstractmethod
    def lost(self) -> int:
        """How much of what the server acknowledged it does not give back."""


class Respondent(Person):
    """Goes through the questions, and now and then changes the last answer."""

    def __init__(self, url: str, secret: str) -> None:
        super().__init__(url, {"Authorization": f"Expert {secret}"})
        self.given: dict[tuple[int, str], str] = {}

    def arrive(self) -> None:
        asked = self.call("GET", _QUESTIONNAIRE)
        self._round = asked["round"]["id"]
        self._questions = itertools.cycle(itertools.product(asked["tasks"], asked["conditions"]))
        self._question = next(self._questions)

    def act(self, due: float, rng: random.Random) -> None:
        task, condition = self._question
        level = rng.choice(condition["levels"])["key"]
        answer = {"task": task["id"], "condition": condition["key"], "level": level, "age": 0}
        body = {"round": self._round, "answers": [answer]}
        if refused := self.call("POST", f"{_QUESTIONNAIRE}answers/", body)["refused"]:
            raise HTTPException(f"Refused: {refused}")
        self.note("An expert's answer", due)
        self.given[task["id"], condition["key"]] = level
        if rng.random() > 0.1:
            self._question = next(self._questions)

    def lost(self) -> int:
        answers = self.call("GET", _QUESTIONNAIRE)["answers"]
        stored = {(each["task"], each["condition"]): each["level"] for each in answers}
        return len(self.given.items() - stored.items())


class Analyst(Person):
    """Changes one row again and again, and fetches the results beside it after each save."""

    def __init__(
        self, url: str, session: str, study: str, row: str, changes: list[Any], results: str
    ) -> None:
        csrf = secrets.token_hex(16)
        cookies = f"hra_session={session}; hra_csrf={csrf}"
        super().__init__(url, {"Cookie": cookies, "X-CSRFToken": csrf})
        self._row, self._results = f"/api/v1{study}{row}", study + results
        self._changes = itertools.cycle(changes)

    def arrive(self) -> None:
        self._saved = self.call("GET", self._row)
        self.call("GET", self._results)

    def act(self, due: float, rng: random.Random) -> None:
        change = next(self._changes)
        saved = self.call("PATCH", self._row, change | {"version": self._saved["version"]})
        self._saved = {"version": saved["version"], **change}
        since = self.note("An analyst's save", due)
        self.call("GET", self._results)
        self.note("The refreshed results", since)

    def lost(self) -> int:
        stored = self.call("GET", self._row)
        return sum(stored[name] != value for name, value in self._saved.items())
