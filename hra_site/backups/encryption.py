"""Backups in the age format (age-encryption.org/v1), which the `age` program opens too."""

from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

import pyrage

from hra_core.errors import InputError

HEADER = b"age-encryption.org/"
_LARGEST_KEY_FILE = 1 << 16


def new_key() -> tuple[str, str]:
    """What its file holds, and the public key."""
    key = pyrage.x25519.Identity.generate()
    return f"# public key: {key.to_public()}\n{key}\n", str(key.to_public())


def read_recipients(given: Sequence[str]) -> list[Any]:
    try:
        return [pyrage.x25519.Recipient.from_str(each.strip()) for each in given]
    except pyrage.RecipientError:
        # Not echoed, since it may be the secret key.
        raise InputError.at("--encrypt-to", "Give a public key, which starts with age1.") from None


def read_identities(name: str | None) -> list[Any]:
    if not name:
        raise InputError.at("--key", "This backup is encrypted. Name the file of its secret key.")
    try:
        with Path(name).open(encoding="ascii", errors="replace") as file:
            lines = [line.strip() for line in file.read(_LARGEST_KEY_FILE).splitlines()]
        keys = [pyrage.x25519.Identity.from_str(x) for x in lines if x and not x.startswith("#")]
    except OSError as error:
        raise InputError.at(name, f"Cannot be read: {error.strerror}.") from None
    except pyrage.IdentityError:
        keys = []
    if not keys:
        raise InputError.at(name, "This is no file of keys that start with AGE-SECRET-KEY-.")
    return keys


class _Watched:
    """The library would turn a full disk into an error of its own, and lose the cause."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.error: OSError | None = None

    def write(self, content: bytes) -> int:
        try:
            return self._file.write(content)
        except OSError as error:
            self.error = error
            raise

    def flush(self) -> None:
        """Its file's owner does that."""


def encrypt(plain: IO[bytes], into: IO[bytes], recipients: list[Any]) -> None:
    watched = _Watched(into)
    try:
        pyrage.encrypt_io(plain, watched, recipients)
    except (pyrage.EncryptError, OSError) as error:
        raise watched.error or error from None


def decrypt(name: str, source: IO[bytes], into: IO[bytes], key_file: str | None) -> None:
    keys, watched = read_identities(key_file), _Watched(into)
    try:
        pyrage.decrypt_io(source, watched, keys)
    except (pyrage.DecryptError, OSError) as error:
        if watched.error:
            raise watched.error from None
        if "matching" in str(error):
            raise InputError.at(name, f"It was not encrypted to the key in {key_file}.") from None
        raise InputError.at(name, "This backup is damaged or cut short.") from None
