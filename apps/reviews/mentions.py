"""Whom a comment calls on, with an @ and a member's name or e-mail address."""

import re
from collections.abc import Iterator, Sequence

from apps.accounts.models import User


def mentions_in(text: str, members: Sequence[User]) -> Iterator[tuple[re.Match[str], list[User]]]:
    """The longest name that fits counts. Two members of one name are both meant."""
    if "@" not in text or not members:
        return
    called: dict[str, list[User]] = {}
    for user in members:
        for name in filter(None, (" ".join(user.name.split()), user.email)):
            called.setdefault(name.lower(), []).append(user)
    names = sorted(called, key=len, reverse=True)
    any_of = "|".join(f"({re.escape(name)})" for name in names)
    for found in re.finditer(rf"(?<![A-Za-z0-9._])@(?:{any_of})(?![A-Za-zÀ-ɏ0-9])", text, re.I):
        yield found, called[names[(found.lastindex or 1) - 1]]
