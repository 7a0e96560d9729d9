"""Log lines: each names its request, and none holds a secret."""

import logging
import re
from contextvars import ContextVar
from urllib.parse import quote

from django.conf import settings

request_id: ContextVar[str] = ContextVar("request_id", default="-")

_HIDDEN = "[hidden]"
_SECRETS = re.compile(
    r"(/(?:join|shared|setup|set-password)/)\S+"  # A link that is its own key.
    r"|(\b(?:Bearer|Expert) )[\w-]{20,}"
    r"|(\bhra_)[\w-]{43}"  # An API token.
    r"|(://[^/\s:@]*:)\S+(?=@)"  # The password in an address.
    r"|(/answer/(?:#|%23))\S+"  # An expert's link.
)
# Hiding a password such as "postgres" wherever the word stands would give it away.
_SHORTEST_HIDDEN = 12


def without_secrets(text: str) -> str:
    own = (
        settings.SECRET_KEY,
        settings.EMAIL_HOST_PASSWORD,
        settings.PROVIDER.secret if settings.PROVIDER else "",
        settings.DATABASES["default"].get("PASSWORD") or "",
    )
    for secret in map(str, own):
        if len(secret) >= _SHORTEST_HIDDEN:
            text = text.replace(secret, _HIDDEN).replace(quote(secret), _HIDDEN)
    return _SECRETS.sub(lambda found: found[found.lastindex or 0] + _HIDDEN, text)


class Formatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} [{request_id}] {name}: {message}", style="{")

    def format(self, record: logging.LogRecord) -> str:
        # Django logs some responses after the middleware has ended, but passes their request.
        record.request_id = getattr(getattr(record, "request", None), "id", request_id.get())
        return without_secrets(super().format(record))
