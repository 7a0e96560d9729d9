"""A procedure as lines, whatever file it came from."""

import re
from dataclasses import dataclass, field

NOTICE = re.compile(
    r"\W{0,3}(?:(?i:warning|caution|danger|notice|notes?|attention|important|hold point|n\.?b\.?)"
    r"(?: ?\d{1,2})?\s*(?:[:!–—]|-\s|\.\s|$)|(?:WARNING|CAUTION|DANGER|NOTE)\s)"
)
_LABEL = re.compile(
    r"(?:(?i:step)\s+)?(?P<figures>\d{1,3}(?:\.\d{1,3}){0,9})(?P<mark>[.):]?)(?=\s|(?<=[.)])[^\W\d])"
    r"|(?P<open>\(?)(?P<letters>[a-zA-Z]|[ivx]{2,4}|\d{1,3}(?=\)))(?P<close>[.)])(?=\s)"
    r"|(?P<bullet>[•◦▪‣·\uf0b7\uf0a7]|[-–*](?=\s))"
)


@dataclass
class Line:
    place: int
    """Its line in a text, or its paragraph in a Word file."""
    text: str
    series: str = ""
    """The same for the lines that are numbered alike. Empty if it has no number or bullet."""
    number: tuple[int, ...] = ()
    """If it is numbered in figures."""
    whole: str = ""
    """With its number, if that was typed and so may be the start of a sentence."""
    heading: int | None = None
    """Its level, by Word's style. The title has 0."""
    runs_on: bool = False
    """Whether it may be the rest of the line before."""
    indented: bool = False
    cells: dict[str, str] = field(default_factory=dict)
    """In a table of steps, the other columns by their roles."""


def typed_line(place: int, text: str) -> Line:
    """With any number, letter or bullet that was typed at its start."""
    words = " ".join(text.split())
    found = _LABEL.match(words)
    rest = words[found.end() :].strip() if found else ""
    if not found or not rest:
        return Line(place, words)
    line = Line(place, rest, "bullet", whole=words)
    if found["figures"]:
        line.number = figures_of(found["figures"])
        line.series = f"figures {len(line.number)}" + ")" * (found["mark"] == ")")
    elif letters := found["letters"]:
        kind = "1" if letters.isdigit() else "i" if len(letters) > 1 else "aA"[letters.isupper()]
        line.series = f"{found['open']}{'i' if letters == 'i' else kind}{found['close']}"
    return line


def figures_of(label: str) -> tuple[int, ...]:
    """2.0 is the heading above 2.1."""
    parts = list(map(int, label.split(".")))
    while len(parts) > 1 and not parts[-1]:
        parts.pop()
    return tuple(parts)


def text_lines(text: str) -> list[Line]:
    lines, before = [], ""
    for place, raw in enumerate(text.splitlines(), 1):
        if raw.strip():
            line = typed_line(place, raw)
            line.runs_on, line.indented = bool(before.strip()), raw[0].isspace()
            lines.append(line)
        before = raw
    return lines
