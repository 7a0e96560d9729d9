"""Reading the settings that come from the environment and the data folder."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from platformdirs import user_data_path

from hra_core.errors import InputError

LOOPBACK_NAMES = ["localhost", "127.0.0.1", "[::1]"]


def use_site_settings() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "hra_site.settings"


def flag(name: str) -> bool:
    value = os.environ.get(name, "").strip().lower()
    if value not in ("", "0", "false", "no", "1", "true", "yes"):
        raise InputError.at(name, f"Give 1 or 0, not {value!r}.")
    return value in ("1", "true", "yes")


def whole_number(name: str, default: int, least: int = 1) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    if not (value.isdecimal() and len(value) < 10 and int(value) >= least):
        raise InputError.at(name, f"Give a whole number, {least} or more, not {value!r}.")
    return int(value)


def data_folder() -> Path:
    named = os.environ.get("HRA_DATA_DIR")
    folder = Path(named).expanduser() if named else user_data_path("hra-workbench", appauthor=False)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError.at(str(folder), f"Cannot be the data folder: {error.strerror}.") from None
    return folder.resolve()


def secret_key(folder: Path) -> str:
    if given := os.environ.get("HRA_SECRET_KEY"):
        return given
    file = folder / "secret_key"
    try:
        if not file.exists():
            _write_once(file, secrets.token_urlsafe(50))
        return file.read_text(encoding="ascii").strip()
    except OSError as error:
        raise InputError.at(str(file), f"Cannot keep the secret key: {error.strerror}.") from None


def _write_once(file: Path, content: str) -> None:
    """Readable by its owner alone, and whole even if two processes start together."""
    with tempfile.NamedTemporaryFile("w", dir=file.parent, delete=False) as draft:
        draft.write(content)
    try:
        os.link(draft.name, file)
    except FileExistsError:
        pass
    except OSError:  # Some file systems have no links.
        Path(draft.name).replace(file)
    with suppress(FileNotFoundError):
        Path(draft.name).unlink()


def public_url() -> str:
    url = os.environ.get("HRA_URL", "").rstrip("/")
    parts = urlsplit(url)
    if url and (parts.scheme not in ("http", "https") or not parts.hostname or parts.path):
        raise InputError.at(
            "HRA_URL", "Give an address with no path, like https://hra.example.org."
        )
    return url


def allowed_hosts(url: str) -> list[str]:
    named = os.environ.get("HRA_ALLOWED_HOSTS", "").replace(",", " ").split()
    return [*LOOPBACK_NAMES, *named, *filter(None, [urlsplit(url).hostname])]


class MailServer(NamedTuple):
    host: str = ""
    port: int = 0
    user: str = ""
    password: str = ""
    scheme: str = ""
    sender: str = ""


def mail_server(site_url: str) -> MailServer:
    """With no host, nothing is sent."""
    url, sender = os.environ.get("HRA_SMTP_URL"), os.environ.get("HRA_MAIL_FROM")
    if not url:
        return MailServer()
    try:
        parts = urlsplit(url)
        port = parts.port or {"smtp": 25, "smtp+tls": 587, "smtps": 465}[parts.scheme]
    except (KeyError, ValueError):
        port = 0
    if not port or parts.scheme not in ("smtp", "smtp+tls", "smtps") or not parts.hostname:
        cause = "Give smtp+tls://USER:PASSWORD@HOST:PORT, or the same with smtps or smtp."
        raise InputError.at("HRA_SMTP_URL", cause)
    if not sender:
        raise InputError.at("HRA_MAIL_FROM", "With HRA_SMTP_URL set, give the sender's address.")
    if not site_url:
        # Else a link in a mail would lead wherever the request's Host header said.
        raise InputError.at("HRA_URL", "With HRA_SMTP_URL set, give the address for links in mail.")
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    return MailServer(parts.hostname, port, user, password, parts.scheme, sender)


class Provider(NamedTuple):
    issuer: str
    client_id: str
    secret: str
    name: str
    domains: tuple[str, ...]

    def __repr__(self) -> str:
        return self.issuer  # Django's page for debugging prints the settings.


def provider(site_url: str) -> Provider | None:
    issuer, client_id, secret, name, domains = (
        os.environ.get(f"HRA_OIDC_{each}", "").strip()
        for each in ("ISSUER", "CLIENT_ID", "CLIENT_SECRET", "NAME", "DOMAINS")
    )
    if not (issuer or client_id or secret):
        return None
    if (
        not re.fullmatch(
            r"(https://[^/\s?#]+|http://(localhost|127\.0\.0\.1)(:\d+)?)(/[^\s?#]*)?", issuer
        )
        or len(issuer) > 300
    ):
        cause = "Give the provider's issuer, like https://sso.example.org/realms/plant."
        raise InputError.at("HRA_OIDC_ISSUER", cause)
    needed = {
        "HRA_OIDC_CLIENT_ID": client_id,
        "HRA_OIDC_CLIENT_SECRET": secret,
        "HRA_URL": site_url,
    }
    if lacking := next((setting for setting, value in needed.items() if not value), None):
        raise InputError.at(lacking, "With HRA_OIDC_ISSUER set, give this too.")
    welcome = tuple(domains.lower().replace(",", " ").split())
    return Provider(issuer.rstrip("/"), client_id, secret, name or "your company", welcome)


def required_sign_in(chosen: Provider | None) -> str:
    value = os.environ.get("HRA_REQUIRE_SIGN_IN", "").strip()
    if value not in ("", "provider", "second-factor"):
        raise InputError.at(
            "HRA_REQUIRE_SIGN_IN", f"Give provider or second-factor, not {value!r}."
        )
    if value == "provider" and not chosen:
        raise InputError.at("HRA_OIDC_ISSUER", "To require a provider, name one here.")
    return value
