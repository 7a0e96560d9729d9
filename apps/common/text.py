"""Breaking labels into lines, which SVG does not do by itself."""

import re
import unicodedata

from apps.common.masks import shown


def _width(sign: str) -> float:
    if unicodedata.category(sign) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(sign) in "WF" else 1.25 if sign.isupper() else 1


def printable(text: str) -> str:
    """On one line, with any aliases, and without the control characters that XML forbids."""
    return " ".join(re.sub("[\x00-\x1f\ufffe\uffff]", " ", shown(text)).split())


def wrapped(text: str, letters: int, most_lines: int) -> list[str]:
    """Lines about `letters` wide. Scripts written without spaces are broken between letters."""
    lines: list[str] = []
    rest = printable(text)
    while rest:
        if len(lines) == most_lines:
            return [*lines[:-1], lines[-1] + "…"]
        used, end = 0.0, 0
        while end < len(rest) and used + _width(rest[end]) <= letters:
            used += _width(rest[end])
            end += 1
        if end < len(rest) and (space := rest.rfind(" ", 0, end + 1)) > 0:
            end = space
        lines.append(rest[: max(end, 1)])
        rest = rest[max(end, 1) :].lstrip()
    return lines
