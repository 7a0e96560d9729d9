"""Several names in one cell, such as a gate's inputs."""

import re
from collections.abc import Container

from hra_core.formats.tables.wording import name_key, one_line

_QUOTED = r'"(?>[^"]|"")*+"'
_PLAIN = re.compile(r"[^\W\d][\w.#-]*")


def name_text(name: str) -> str:
    """In quotation marks, if it could be taken for anything but one name."""
    return name if _PLAIN.fullmatch(name) else '"{}"'.format(name.replace('"', '""'))


def read_name(text: str) -> str:
    is_quoted = text.startswith('"') and re.fullmatch(_QUOTED, text)
    return text[1:-1].replace('""', '"') if is_quoted else one_line(text)


def read_names(cell: str, known: Container[str]) -> list[str]:
    """Parted by semicolons, commas or spaces. A name whose `name_key` is known is never parted."""
    if cell in ("", "-", "–"):
        return []
    if not cell.startswith('"') and name_key(cell) in known:
        return [one_line(cell)]
    outside = re.sub(_QUOTED, "", cell)
    signs = next((signs for signs in (";|\n", ",،") if any(s in outside for s in signs)), None)
    found = re.findall(rf"\s{{0,20}}{_QUOTED}|[^{signs or ' '}]+", cell)
    parts = [part.strip() for part in found if part.strip()]
    # Unless one of its words is known, or all look like codes, they are one name.
    is_phrase = any(word.isalpha() and len(word) > 2 and not word.isupper() for word in parts)
    if signs is None and is_phrase and not any(name_key(read_name(p)) in known for p in parts):
        return [one_line(cell)]
    names = []
    for part in parts:
        is_list = signs == ";|\n" and '"' not in part and re.search("[,،]", part)
        names += read_names(part, known) if is_list else [read_name(part)]
    return names
