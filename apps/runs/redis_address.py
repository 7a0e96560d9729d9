"""REDIS_URL, as it is handed to Celery."""

from urllib.parse import parse_qsl, urlencode, urlsplit

from django.conf import settings

from hra_core.errors import InputError

_VERIFYING = ("required", "CERT_REQUIRED", "optional", "CERT_OPTIONAL")
_TRUSTING = ("none", "CERT_NONE")


def redis_address() -> str:
    """Left to itself, Celery takes any certificate, and does so too for a misspelt option."""
    url: str = settings.REDIS_URL
    if not url.startswith(("redis://", "rediss://")):
        raise InputError.at("REDIS_URL", "Give an address like redis://127.0.0.1:6379/0.")
    if url.startswith("redis://"):
        return url
    options = {"ssl_cert_reqs": "required", **dict(parse_qsl(urlsplit(url).query))}
    if options["ssl_cert_reqs"] in _VERIFYING:
        options.setdefault("ssl_check_hostname", "true")
    elif options["ssl_cert_reqs"] not in _TRUSTING:
        raise InputError.at("REDIS_URL", "Give ssl_cert_reqs as required or none, or leave it out.")
    return f"{url.partition('?')[0]}?{urlencode(options)}"
