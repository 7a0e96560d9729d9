"""The manual's examples for a proxy, run by the real programs with TLS.

Only the host, the ports and the certificate are changed.
"""

import json
import re
import ssl
from contextlib import contextmanager
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, HTTPSHandler, ProxyHandler, Request, build_opener

import pytest
import trustme

from benchmarks.compose import free_ports
from tests.clients import PASSWORD
from tests.servers import HRA, ROOT, environment, listening, program

SECRET = "made-up-secret-of-a-link"
_NGINX_FOLDERS = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


def example(word, behind):
    blocks = re.findall(
        r"```\w*\n(.*?)```", (ROOT / "docs/operations/server.md").read_text(), re.DOTALL
    )
    [block] = (each for each in blocks if word in each)
    return block.replace("127.0.0.1:8000", f"127.0.0.1:{behind}")


def nginx(folder, port, behind):
    folders = "".join(f"{name}_temp_path {folder};" for name in _NGINX_FOLDERS)
    server = example("proxy_pass", behind).replace("listen 443", f"listen 127.0.0.1:{port}")
    server = server.replace("/etc/ssl/hra", str(folder)).replace("hra.example.org", "localhost")
    (folder / "settings").write_text(
        "daemon off; master_process off; pid pid; error_log stderr; events {}"
        f"http {{ access_log access.log; {folders} {server} }}"
    )
    return [program("nginx"), "-p", folder, "-e", "stderr", "-c", folder / "settings"]


def caddy(folder, port, behind):
    site = f"localhost:{port} {{\nbind 127.0.0.1\ntls {folder}/chain.pem {folder}/key.pem"
    text = example("reverse_proxy", behind).replace("hra.example.org {", site)
    (folder / "Caddyfile").write_text("{\nadmin off\nauto_https off" + text.removeprefix("{"))
    return [program("caddy"), "run", "--config", folder / "Caddyfile"]


class Browser:
    def __init__(self, url, authority):
        self.url, self.cookies, trust = url, CookieJar(), ssl.create_default_context()
        authority.configure_trust(trust)
        handlers = ProxyHandler({}), HTTPSHandler(context=trust), HTTPCookieProcessor(self.cookies)
        self._opener = build_opener(*handlers)

    def open(self, path, body=None, **headers):
        token = {
            "X-CSRFToken": {each.name: each.value for each in self.cookies}.get("hra_csrf", "")
        }
        request = Request(self.url + path, body, {"Origin": self.url} | token | headers)
        try:
            response = self._opener.open(request, timeout=120)
        except HTTPError as refusal:
            response = refusal
        with response:
            response.content = response.read()
        return response


@contextmanager
def proxying(proxy, folder, port, behind):
    authority = trustme.CA()
    certificate = authority.issue_cert("localhost")
    certificate.private_key_pem.write_to_path(folder / "key.pem")
    certificate.cert_chain_pems[0].write_to_path(folder / "chain.pem")
    command = proxy(folder, port, behind)
    with (
        (folder / "own.log").open("w") as log,
        listening(command, port, stdout=log, stderr=log, env={"HOME": str(folder)}),
    ):
        yield Browser(f"https://localhost:{port}", authority)


@pytest.fixture
def server(tmp_path_factory):
    """The proxy's port, and the server's own, whose sign-up is open."""
    port, behind = free_ports(2)
    settings = {"HRA_URL": f"https://localhost:{port}", "HRA_PROXIES": "1", "HRA_OPEN_SIGN_UP": "1"}
    env = environment(tmp_path_factory.mktemp("data"), **settings)
    with listening([*HRA, "serve", "--port", str(behind)], behind, env=env, cwd=ROOT):
        yield port, behind


@pytest.mark.parametrize("proxy", [nginx, caddy])
def test_an_analyst_works_through_it(tmp_path, server, proxy):
    with proxying(proxy, tmp_path, *server) as browser:
        assert "max-age=" in browser.open("/sign-up/").headers["Strict-Transport-Security"]
        form = {
            "email": f"{proxy.__name__}@example.org",
            "password1": PASSWORD,
            "password2": PASSWORD,
        }
        assert browser.open("/sign-up/", urlencode(form).encode()).url == f"{browser.url}/"
        assert {each.name for each in browser.cookies if each.secure} == {"hra_csrf", "hra_session"}

        made = browser.open("/api/v1/examples/control-room/", b"")
        study = "/api/v1/studies/{id}/".format_map(json.loads(made.content))
        assert browser.open(f"{study}report.pdf").content.startswith(b"%PDF")
        assert f"{browser.url}/studies/".encode() in browser.open(f"{study}report.html").content
        as_zip = {"Content-Type": "application/zip"}
        archive = browser.open(f"{study}archive/").content
        assert browser.open("/api/v1/studies/import/", archive, **as_zip).status == 201
        # Past nginx's own limit of 1 MB, so it is the application that refuses this.
        assert browser.open("/api/v1/studies/import/", bytes(5 * 2**20), **as_zip).status == 400

        # A visitor's own word for their address does not get round a limit.
        forged = ({"X-Forwarded-For": f"192.0.2.{number}"} for number in range(31))
        assert 429 in [browser.open("/shared/dead/", **each).status for each in forged]


@pytest.mark.parametrize("proxy", [nginx, caddy])
def test_no_log_holds_a_secret_link_even_while_the_server_is_away(tmp_path, proxy):
    link = f"/join/{SECRET}/"
    with proxying(proxy, tmp_path, *free_ports(2)) as browser:
        for path in (link, "/static/css/tokens.css"):
            assert browser.open(path, Referer=browser.url + link).status == 502
    assert SECRET not in "".join(file.read_text() for file in tmp_path.glob("*.log"))
