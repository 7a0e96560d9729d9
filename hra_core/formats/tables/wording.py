"""Comparing what people write with what is expected, whatever its case, accents or punctuation."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache

_ARABIC_FORMS = str.maketrans("يك", "یک")
_WORDS = re.compile("[a-z0-9]+")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_DIRECTION_MARKS = re.compile("[\u200e\u200f\u202a-\u202e\u2066-\u2069\u061c]")
_MONTHS = "jan|feb|fev|mar|mrz|apr|avr|abr|ma[iy]|me[i]|ju[nil]|aug|ago|sep|o[ck]t|nov|de[cz]|ene"
_DATE = re.compile(
    rf"(?:\d{{1,2}}[-/. ]{{1,2}}(?:{_MONTHS})[a-z]*\.?(?:[-/. ]\d{{2,4}})?"
    rf"|(?:{_MONTHS})[a-z]*[-/. ]{{1,2}}\d{{1,4}}"
    r"|(?:19|20)\d\d[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d|\d\d?/\d\d?/\d\d)"
    r"(?:[ t]\d\d?:[\d:.]+z?)?"
)
_SUMMARIES = frozenset(
    [
        "total",
        "totals",
        "sum",
        "column sum",
        "sums",
        "mean",
        "average",
        "avg",
        "median",
        "sd",
        "std",
        "stdev",
        "std dev",
        "st dev",
        "standard deviation",
        "variance",
        "minimum",
        "maximum",
        "min",
        "max",
        "count",
        "geometric mean",
        "jumlah",
        "rata rata",
        "summe",
        "mittelwert",
        "moyenne",
        "promedio",
        "جمع",
        "میانگین",
    ]
)


@lru_cache(maxsize=8192)
def key(text: str) -> str:
    """Only the words, in lower case and without Latin accents."""
    if text.isascii():
        return " ".join(_WORDS.findall(text[:2000].lower().replace("'", "").replace("&", " and ")))
    plain = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", text[:2000]).casefold())
    signs = (
        str(unicodedata.decimal(sign, sign)) if unicodedata.category(sign)[0] in "LMN" else " "
        for sign in plain.translate(_ARABIC_FORMS).replace("&", " and ")
    )
    return " ".join("".join(signs).split())


def name_key(text: str) -> str:
    """For names, in which punctuation and accents count but case and spacing do not."""
    plain = unicodedata.normalize("NFKC", _DIRECTION_MARKS.sub("", text))
    return one_line(plain).casefold().translate(_ARABIC_FORMS)


def one_line(text: str) -> str:
    return " ".join(text.split())


def without_brackets(text: str) -> str:
    return _BRACKETED.sub(" ", text[:2000])


def in_brackets(text: str) -> list[str]:
    return [found[1:-1] for found in _BRACKETED.findall(text[:2000])]


def wordings(groups: Mapping[str, str]) -> dict[str, str]:
    """From each meaning's wordings, with commas between them, to each wording's meaning."""
    return {key(word): meaning for meaning, words in groups.items() for word in words.split(",")}


def looks_like_date(text: str) -> bool:
    return len(text) < 40 and bool(
        _DATE.fullmatch(text.lower().replace("é", "e").replace("ä", "a"))
    )


def is_summary(text: str) -> bool:
    """Whether this labels a total, a mean or the like."""
    return len(text) < 30 and key(without_brackets(text)) in _SUMMARIES


def quoted(text: str, longest: int = 60) -> str:
    """Right-to-left text is isolated, or it could swap the two ends of a sentence."""
    shown = one_line(text[:longest]) + "…" * (len(text) > longest)
    if not shown.isascii() and any(unicodedata.bidirectional(s) in ("R", "AL") for s in shown):
        return f"“\u2068{shown}\u2069”"
    return f"“{shown}”"


def some(names: Iterable[object], most: int = 8) -> str:
    listed = list(map(str, names))
    more = f" and {len(listed) - most:,} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + more


def unknown(text: str, what: str, choices: Iterable[str]) -> str:
    """Say that a value is not known, with the nearest ones that are."""
    return f"{quoted(text)} is not {what}.{nearest(text, choices)}"


def nearest(text: str, choices: Iterable[str]) -> str:
    by_key = {key(choice): choice for choice in choices}
    wanted = key(text[:100])
    near = [known for known in by_key if wanted and f" {wanted} " in f" {known} "]
    near = near[:3] or get_close_matches(wanted, by_key, n=2, cutoff=0.6)
    hint = f" Did you mean {' or '.join(quoted(by_key[known]) for known in near)}?" if near else ""
    listed = f" The choices are: {'; '.join(by_key.values())}." if 0 < len(by_key) <= 20 else ""
    return hint + listed
