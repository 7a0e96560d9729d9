"""What the two web servers hand to the application."""

import json
import subprocess
import sys
from http.client import HTTPConnection
from io import BytesIO

import pytest

from hra_site.serving import Site
from hra_site.serving.bodies import with_whole_bodies
from tests.servers import ROOT

ECHO = """
import contextlib, json, socket, sys, threading
from hra_site.serving import Site
from hra_site.serving import gunicorn_server
from hra_site.serving import waitress_server

def echo(environ, start_response):
    start_response("200 OK", [])
    return [json.dumps({k: v for k, v in environ.items() if isinstance(v, str)}).encode()]

gunicorn_server.warm_up = lambda: None
waitress_server.warming_up_aside = lambda: contextlib.nullcontext(threading.Thread())
site = Site(echo, socket.create_server(("127.0.0.1", 0)), "https", 10)
port = site.listener.getsockname()[1]
announce = lambda: print(port, flush=True)
if sys.argv[1] == "gunicorn":
    gunicorn_server.serve(site, 1, announce)
waitress_server.serve(site, contextlib.nullcontext(), announce)
"""


@pytest.mark.parametrize("server", ["waitress", "gunicorn"])
def test_both_pass_on_a_proxys_headers_and_keep_the_same_limits(server):
    command = [sys.executable, "-c", ECHO, server]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as process:
        try:
            connection = HTTPConnection("127.0.0.1", int(process.stdout.readline()), timeout=60)
            headers = {"X-Forwarded-For": "192.0.2.7, 192.0.2.8", "X-Forwarded-Proto": "http"}
            connection.request("POST", "/", b"0123456789", headers)
            seen = json.load(connection.getresponse())
            connection.request("OPTIONS", "/?".ljust(8000, "a"))
            assert len(json.load(connection.getresponse())["QUERY_STRING"]) == 7998
            connection.request("POST", "/", b"0123456789+")
            assert connection.getresponse().status == 413
            connection.close()
        finally:
            process.terminate()
    assert (seen["HTTP_X_FORWARDED_FOR"], seen["HTTP_X_FORWARDED_PROTO"]) == (*headers.values(),)
    assert (seen["REMOTE_ADDR"], seen["wsgi.url_scheme"]) == ("127.0.0.1", "https")


@pytest.mark.parametrize(
    ("promised", "sent", "status"), [("5", b"123", "400"), ("", b"0123456789+", "413")]
)
def test_a_body_that_is_cut_short_or_grows_too_large_reaches_no_view(promised, sent, status):
    answers = []
    application = with_whole_bodies(Site(None, None, "http", 10))
    environ = {"CONTENT_LENGTH": promised, "wsgi.input": BytesIO(sent)}
    application(environ, lambda line, _headers: answers.append(line[:3]))
    assert answers == [status]
