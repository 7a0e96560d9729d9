"""Reading an error worksheet's codes, grades and dates as people write them."""

import re
from contextlib import suppress
from datetime import date, datetime

from hra_core.error_analysis.modes import LISTS, MODES, NO_ERROR, Mode, modes_of
from hra_core.formats.tables.wording import key, quoted, unknown, wordings

GRADE_WORDS = wordings(
    {
        "low": "low,l,minor,slight,negligible,very low,rare,unlikely",
        "medium": "medium,m,med,moderate,significant,possible,occasional",
        "high": "high,h,major,severe,serious,critical,catastrophic,very high,fatal,likely,frequent",
    }
)
SCALES = {
    "1-3": ("low", "medium", "high"),
    "3-1": ("high", "medium", "low"),
    "1-5": ("low", "low", "medium", "high", "high"),
    "5-1": ("high", "high", "medium", "low", "low"),
}
KIND_WORDS = wordings(
    {
        "slip": "slip,slips,action slip",
        "lapse": "lapse,lapses,memory lapse",
        "mistake": "mistake,mistakes,rule-based mistake,knowledge-based mistake,rule-based,"
        "knowledge-based",
        "violation": "violation,violations,non-compliance",
    }
)
CONTROL_WORDS = wordings(
    {
        "eliminate": "eliminate,1 eliminate,elimination,1",
        "engineer": "engineer,2 engineer,engineering,engineered,2",
        "facilitate": "facilitate,3 facilitate,facilitation,3",
        "administer": "administer,4 administer,administrative,admin,procedural,4",
    }
)
STATUS_WORDS = wordings(
    {
        "proposed": "proposed,open,new,not started",
        "accepted": "accepted,agreed,approved",
        "in_progress": "in progress,ongoing,started,underway",
        "done": "done,complete,completed,closed",
        "verified": "verified",
        "rejected": "rejected,declined,cancelled",
    }
)
_NONE = ("none", "no credible error", "no credible errors", "none credible", "no credible failure")
_CODE = re.compile(r"(?:(hse|sherpa) )?([acrispv]) ?0?(\d\d?)\b ?(.*)|(.+) ([acrispv]\d\d?)")
_SYNONYMS = {"operation": "action", "op": "action", "omission": "omitted", "misalign": "misaligned"}
_FILLER = frozenset(("on", "or", "in", "the", "of", "made", "is"))
_SLASHED = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")
_WORDED = ("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y", "%Y %m %d")


def _gist(text: str) -> frozenset[str]:
    return frozenset(_SYNONYMS.get(word, word) for word in key(text).split()) - _FILLER


def _fits(words: str, mode: Mode) -> bool:
    """“Omitted” alone is an action's."""
    return _gist(mode.label) in (_gist(words), _gist(f"action {words}"))


def possible_modes(cell: str) -> list[str]:
    """One for each list in which the cell can be read. Raises ValueError if there is none."""
    words = key(cell)
    if words in _NONE:
        return [NO_ERROR]
    if found := _CODE.fullmatch(words):
        code, rest = (found[6] or found[2] + found[3]).upper(), found[5] or found[4]
        if re.search(r"\b[acrispv]\d\d?\b", rest):
            raise ValueError(f"{quoted(cell)} has several codes. Give each error a row of its own.")
        lists = [found[1]] if found[1] else LISTS
        coded = [mode for each in lists for mode in modes_of(each) if mode.code == code]
        modes = [mode for mode in coded if _fits(rest, mode)] or coded
    else:
        modes = [mode for mode in MODES.values() if _fits(words, mode)]
    if not modes:
        labels = {mode.label for mode in MODES.values()}
        raise ValueError(unknown(cell, "an error mode of HSE or SHERPA, like A9", labels))
    return [mode.key for mode in modes]


def possible_days(cell: str) -> dict[str, date]:
    """By the order in which it is read. Raises ValueError if it is no date."""
    text, found = re.sub(r"[ T]\d\d?:[\d:.]+Z?$", "", cell.strip()), {}
    if parts := _SLASHED.fullmatch(text):
        first, second, year = map(int, parts.groups())
        for order, (day, month) in {
            "day-first": (first, second),
            "month-first": (second, first),
        }.items():
            with suppress(ValueError):
                found[order] = date(year + 2000 * (year < 100), month, day)
    for form in () if parts else _WORDED:
        with suppress(ValueError):
            plain = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", key(text)).replace("sept ", "sep ")
            day_found = datetime.strptime(plain, form).date()
            found = dict.fromkeys(("day-first", "month-first"), day_found)
    if not found or not all(1900 < each.year < 9000 for each in found.values()):
        raise ValueError(f"{quoted(cell)} is not a date. Write it like 2027-03-31.")
    return found
