"""Django's SMTP backend, able to sign in with any user name and password."""

import smtplib
from base64 import b64encode
from typing import Any

from django.core.mail.backends import smtp

_GO_ON, _SIGNED_IN = 334, 235


class _Smtp(smtplib.SMTP):
    def login(self, user: str, password: str, **options: Any) -> tuple[int, bytes]:
        """Python's own sends only ASCII, though RFC 4616 has UTF-8."""
        if (user + password).isascii():
            return super().login(user, password, **options)
        self.ehlo_or_helo_if_needed()
        offered = self.esmtp_features.get("auth", "").upper().split()
        replies = {"PLAIN": [f"\0{user}\0{password}"], "LOGIN": [user, password]}
        mechanism = next((name for name in replies if name in offered), None)
        if mechanism is None:
            raise smtplib.SMTPNotSupportedError("It offers neither AUTH PLAIN nor AUTH LOGIN.")
        code, words = self.docmd("AUTH", mechanism)
        for reply in replies[mechanism]:
            if code == _GO_ON:
                code, words = self.docmd(b64encode(reply.encode()).decode())
        if code != _SIGNED_IN:
            raise smtplib.SMTPAuthenticationError(code, words)
        return code, words


class _SmtpOverTls(_Smtp, smtplib.SMTP_SSL):
    pass


class Backend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _SmtpOverTls if self.use_ssl else _Smtp
