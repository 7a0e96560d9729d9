"""The manual's examples for a proxy, run with no server behind them so that each request fails."""

import re
from http.client import HTTPConnection

import pytest

from benchmarks.compose import free_ports
from tests.servers import ROOT, listening, program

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
    server = f"server {{ listen 127.0.0.1:{port}; {example('proxy_pass', behind)} }}"
    (folder / "settings").write_text(
        "daemon off; master_process off; pid pid; error_log stderr; events {}"
        f"http {{ access_log access.log; {folders} {server} }}"
    )
    return [program("nginx"), "-p", folder, "-e", "stderr", "-c", folder / "settings"]


def caddy(folder, port, behind):
    site = f"http://127.0.0.1:{port} {{\nbind 127.0.0.1"
    text = example("reverse_proxy", behind).replace("hra.example.org {", site)
    text = "{\nadmin off" + (text[1:] if text.startswith("{") else f"\n}}\n{text}")
    (folder / "Caddyfile").write_text(text)
    return [program("caddy"), "run", "--config", folder / "Caddyfile"]


@pytest.mark.parametrize("proxy", [nginx, caddy])
def test_no_log_holds_a_secret_link(tmp_path, proxy):
    port, behind = free_ports(2)
    command, link = proxy(tmp_path, port, behind), f"/join/{SECRET}/"
    with (
        (tmp_path / "own.log").open("w") as log,
        listening(command, port, stdout=log, stderr=log, env={"HOME": str(tmp_path)}),
    ):
        for path in (link, "/static/css/tokens.css"):
            connection = HTTPConnection("127.0.0.1", port, timeout=60)
            connection.request("GET", path, headers={"Referer": f"https://hra.example.org{link}"})
            assert connection.getresponse().status == 502
            connection.close()
    assert SECRET not in "".join(file.read_text() for file in tmp_path.glob("*.log"))
