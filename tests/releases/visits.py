"""A server of any version, used from outside as its users and their programs use it."""

import json
import lzma
import re
from contextlib import contextmanager
from hashlib import sha256
from http.cookiejar import CookieJar
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from tests.servers import HRA, ROOT, environment, serving

OWNER, PASSWORD = "owner@example.org", "made-up-for-the-tests"


class Answer(NamedTuple):
    status: int
    media_type: str
    content: bytes
    headers: Any
    url: str

    @property
    def value(self):
        """JSON as its values, and a file as its digest."""
        if self.media_type == "application/json":
            return json.loads(self.content)
        return sha256(self.content).hexdigest() if self.content else None


class Visitor:
    """`credentials` holds the Authorization header of each who may send a request."""

    def __init__(self, url, credentials):
        self.url, self.credentials = url, credentials
        self._program = build_opener(ProxyHandler({}))
        self._browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

    def _open(self, opener, path, data=None, **options):
        try:
            response = opener.open(Request(self.url + path, data, **options), timeout=300)
        except HTTPError as refusal:
            response = refusal
        with response:
            headers, url = response.headers, response.url.removeprefix(self.url)
            # The port is another at each start.
            content = response.read().replace(self.url.encode(), b"")
            return Answer(response.status, headers.get_content_type(), content, headers, url)

    def send(self, method, path, body=None, sender="owner"):
        headers = {"Content-Type": "application/json"}
        if sender:
            headers["Authorization"] = self.credentials[sender]
        data = None if body is None else json.dumps(body).encode()
        return self._open(self._program, path, data, headers=headers, method=method)

    def page(self, path):
        return self._open(self._browser, path)

    def fill_in(self, path, **fields):
        form = self.page(path)
        token = re.search(r'name="csrfmiddlewaretoken"\s+value="(\w+)"', form.content.decode())[1]
        data = urlencode(fields | {"csrfmiddlewaretoken": token}).encode()
        answer = self._open(self._browser, form.url, data)
        assert answer.status == 200 and answer.url != form.url, f"{form.url} refused the form."

    def sign_in(self):
        self.fill_in("/sign-in/", username=OWNER, password=PASSWORD)


@contextmanager
def visiting(folder, credentials, code=ROOT):
    """Serves a data folder with the code in a checkout, which first brings it up to date."""
    env = environment(folder, HRA_RATE_SCALE="1000")
    with serving([*HRA, "serve"], env, cwd=code) as server:
        yield Visitor(server.url, credentials)


def unpack_database(release, folder):
    folder.mkdir(exist_ok=True)
    content = lzma.decompress((release / "hra.sqlite3.xz").read_bytes())
    (folder / "hra.sqlite3").write_bytes(content)
    return folder
