"""Mail through a real server of the test's own, with TLS and sign-in."""

import runpy
import ssl
from contextlib import ExitStack
from email import message_from_bytes
from email.policy import default
from urllib.parse import quote

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.conf import global_settings

from benchmarks.compose import ROOT, free_ports

USER, PASSWORD = "hra", "pässwörd-رمز@1"
pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")


class Mailbox(list):
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("unknown@"):
            return "550 5.1.1 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        assert session.authenticated
        self.append(message_from_bytes(envelope.content, policy=default))
        return "250 OK"


@pytest.fixture
def smtp(settings, monkeypatch, tmp_path):
    """Starts a server, sets the site up for it as HRA_SMTP_URL does, and gives what it takes."""

    def start(scheme="smtp+tls", given=PASSWORD, own=PASSWORD, name="127.0.0.1", **options):
        authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert(name).configure_cert(context)
        authority.cert_pem.write_to_path(tmp_path / "ca.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))

        def check(server, session, envelope, mechanism, data):
            return AuthResult(success=data == (USER.encode(), own.encode()), handled=False)

        tls = {"ssl_context": context, "auth_require_tls": False}
        options = (tls if scheme == "smtps" else {"tls_context": context}) | options
        mailbox, [port] = Mailbox(), free_ports(1)
        server = Controller(
            mailbox, "127.0.0.1", port, authenticator=check, auth_required=True, **options
        )
        server.start()
        running.callback(server.stop)

        monkeypatch.setenv("HRA_SMTP_URL", f"{scheme}://{USER}:{quote(given)}@127.0.0.1:{port}")
        monkeypatch.setenv("HRA_MAIL_FROM", "hra@example.org")
        settings.PUBLIC_URL = "https://hra.example.org"
        for key, value in runpy.run_path(ROOT / "hra_site/settings.py").items():
            if "EMAIL" in key:
                setattr(settings, key, value)
        return mailbox

    monkeypatch.setenv("HRA_URL", "https://hra.example.org")
    # The test runner has put a backend of its own in the place of Django's.
    settings.EMAIL_BACKEND = global_settings.EMAIL_BACKEND
    with ExitStack() as running:
        yield start


@pytest.mark.parametrize(
    "setup",
    [
        {},
        {"scheme": "smtps"},
        {"auth_exclude_mechanism": ["PLAIN"]},
        {"given": "plain-letters", "own": "plain-letters"},
    ],
    ids=["starttls", "smtps", "login", "ascii"],
)
def test_an_invitation_arrives(empty, smtp, setup):
    mailbox = smtp(**setup)
    empty.patch("", name="تخلیهٔ تانکر")
    issued = empty.post("invitations/", email="new@example.org", role="viewer")
    assert (issued["sent"], issued["warnings"]) == (True, [])
    [letter] = mailbox
    assert (letter["To"], letter["Subject"].strip()) == (
        "new@example.org",
        "Invitation to “تخلیهٔ تانکر”",
    )
    assert issued["url"] in letter.get_content()


@pytest.mark.parametrize(
    ("setup", "to", "cause"),
    [
        ({"given": "wröng"}, "new", "the mail server refused this site's name or password"),
        ({"given": "wrong"}, "new", "the mail server refused this site's name or password"),
        ({"name": "other.example.org"}, "new", "the mail server's certificate is not trusted"),
        ({}, "unknown", "the mail server refused the recipient's address"),
        (
            {"tls_context": None},
            "new",
            "the mail server does not offer the encryption or sign-in that this site is set up for",
        ),
    ],
)
def test_a_failure_is_told_in_plain_words(empty, smtp, setup, to, cause):
    mailbox, address = smtp(**setup), f"{to}@example.org"
    invited = empty.post("invitations/", email=address, role="viewer")
    expert = empty.post("experts/", name="Operator", email=address)["id"]
    asked = empty.post(f"experts/{expert}/link/", send=True)
    assert (invited["sent"], asked["sent"], mailbox) == (False, False, [])
    assert invited["warnings"] == [f"No e-mail was sent: {cause}."]
    assert asked["warnings"] == [
        f"The e-mail could not be sent: {cause}. Pass the link on yourself."
    ]
