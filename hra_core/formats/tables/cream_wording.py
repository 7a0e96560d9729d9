"""CREAM's conditions, levels, activities and failure types, as papers and surveys word them."""

import re
from collections.abc import Sequence
from functools import lru_cache

from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES, NO_FAILURE
from hra_core.formats.tables.own_words import UnknownWord
from hra_core.formats.tables.wording import (
    in_brackets,
    key,
    quoted,
    without_brackets,
    wordings,
)

_CONDITIONS = wordings(
    {
        "organisation": "organization,adequacy of organisation,adequacy of organization,"
        "kecukupan organisasi",
        "working_conditions": "working condition,work conditions,kondisi kerja",
        "interface": "mmi,hmi,adequacy of mmi and operational support,adequacy of mmi,"
        "mmi and operational support,man machine interface,human machine interface",
        "procedures": "availability of procedures/plans,availability of procedures and plans,"
        "availability of procedures,procedures/plans,procedure",
        "goals": "number of simultaneous goals,number of goals",
        "available_time": "time available,availability of time,ketersediaan waktu",
        "time_of_day": "circadian rhythm,time of the day",
        "training": "adequacy of training and experience,adequacy of training and preparation,"
        "adequacy of training,training and preparation",
        "collaboration": "crew collaboration quality,team collaboration,teamwork",
    }
) | {
    key(wording): name
    for place, (name, condition) in enumerate(CONDITIONS.items(), 1)
    for wording in (name, condition.label, condition.question, f"CPC{place}", f"CPC {place}")
}
_KEYWORDS = {
    "organisation": "organi[sz]ation(?:al)?",
    "working_conditions": "work(?:ing)? (?:conditions?|environment)",
    "interface": "interface|mmi|hmi",
    "procedures": "procedures?",
    "goals": "goals",
    "available_time": "available time|time available|enough time",
    "time_of_day": "time of (?:the )?day|circadian",
    "training": "training",
    "collaboration": "collaboration|teamwork",
}
_MORE_LEVELS = wordings(
    {
        "matching_capacity": "matching current capacity,matches capacity,matching",
        "fewer_than_capacity": "less than capacity,fewer than actual capacity,fewer",
        "more_than_capacity": "more than actual capacity",
        "temporarily_inadequate": "temporary inadequate",
        "continuously_inadequate": "continuous inadequate,continually inadequate",
        "day": "day time,daytime,day time adjusted,daytime adjusted,adjusted",
        "night": "night time,nighttime,night time unadjusted,nighttime unadjusted,unadjusted",
        "high_experience": "adequate with high experience,adequate and high experience",
        "limited_experience": "adequate with limited experience,adequate low experience,"
        "adequate with low experience,adequate but limited experience,low experience",
    }
)
_LEVELS = {
    name: {words: level for words, level in _MORE_LEVELS.items() if level in condition.by_key}
    | {key(words): level.key for level in condition.levels for words in (level.key, level.label)}
    | {key(f"{level.label} {level.description}"): level.key for level in condition.levels}
    for name, condition in CONDITIONS.items()
}
_ACTIVITIES = {name: name for name in ACTIVITIES} | wordings(
    {
        "communicate": "communication,communicating",
        "compare": "comparison,comparing",
        "coordinate": "co-ordinate,coordination,co-ordination,coordinating",
        "diagnose": "diagnosis,diagnosing",
        "evaluate": "evaluation,evaluating",
        "execute": "execution,executing",
        "identify": "identification,identifying",
        "maintain": "maintaining",
        "monitor": "monitoring",
        "observe": "observation,observing",
        "plan": "planning",
        "record": "recording",
        "regulate": "regulation,regulating",
        "scan": "scanning",
        "verify": "verification,verifying",
    }
)
_FAILURES = wordings(
    {
        NO_FAILURE: "none,no credible failure,no failure",
        "P2": "inadequate plan formulated",
        "E1": "execution of wrong type performed,action of the wrong type",
        "E2": "action performed at wrong time,action at the wrong time",
        "E3": "action on the wrong object",
        "E4": "action performed out of sequence",
        "E5": "action missed,action not performed",
    }
) | {key(kind.name): code for code, kind in FAILURE_TYPES.items()}
_ACTIVITY_HINTS = wordings(
    {
        "verify": "check,inspect,confirm,test",
        "execute": "action,operat,perform,manual,manipulat",
        "plan": "deci,select,choos,choice,schedul",
        "observe": "read,look,retriev,detect,perce",
        "monitor": "watch,supervis,surveil",
        "communicate": "tell,report,inform,call",
        "record": "log,writ,document",
        "regulate": "adjust,control",
        "evaluate": "assess,judg,calculat",
        "diagnose": "troubleshoot,interpret",
    }
)
_FAILURE_HINTS = wordings(
    {
        "E5": "omi,forg,skip",
        "E2": "late,early,timing",
        "E4": "order,sequence",
        "O2": "misread,misidentif",
        "O3": "overlook,unnoticed",
        "I1": "misdiagnos",
        "I2": "decision",
    }
)
_CODE = re.compile(r"\b([oipe]) ?(\d+)\b")
_LISTED = re.compile(r"^(?:q|cpc)? ?\d+[a-z]? ")
_EFFECT = re.compile(r"(?:improved|reduced|not significant)$")


def condition_named(text: str) -> str | None:
    """By its name, which may follow a question's number or stand in brackets."""
    for part in (text, *in_brackets(text), without_brackets(text), text.rpartition(" - ")[2]):
        if found := _CONDITIONS.get(key(part)) or _CONDITIONS.get(_LISTED.sub("", key(part))):
            return found
    return None


def condition_mentioned(text: str) -> str | None:
    """The one condition that a longer question is about."""
    found = [name for name, words in _KEYWORDS.items() if re.search(rf"\b(?:{words})\b", key(text))]
    return found[0] if len(found) == 1 else None


def holds_levels(cells: Sequence[str]) -> bool:
    """Whether most of these are levels of some condition."""
    known = [any(key(cell) in levels for levels in _LEVELS.values()) for cell in cells[:30]]
    return 2 * sum(known) > len(known)


@lru_cache(maxsize=1024)
def read_level(condition: str, text: str) -> str:
    """Raises ValueError, with the nearest levels."""
    levels = _LEVELS[condition]
    if key(text) in levels:
        return levels[key(text)]
    # Such as “2. Efficient”, “Efficient (not significant)”, or a translation with its English.
    parts = (without_brackets(text), *in_brackets(text))
    plain = (
        _EFFECT.sub("", re.sub(r"^(?:\d|[a-d]) | \d$", "", key(part))).strip() for part in parts
    )
    if len(found := {levels[words] for words in plain if words in levels}) == 1:
        return found.pop()
    about = CONDITIONS[condition]
    choices = {level.key: level.label for level in about.levels}
    raise UnknownWord(text, condition, f"a level of {about.label}", choices)


@lru_cache(maxsize=1024)
def read_activity(text: str) -> str:
    parts = (text, without_brackets(text), *in_brackets(text))
    if len(found := {_ACTIVITIES[key(part)] for part in parts if key(part) in _ACTIVITIES}) == 1:
        return found.pop()
    choices = {name: each.label for name, each in ACTIVITIES.items()}
    raise UnknownWord(text, "activity", "an activity", choices, _ACTIVITY_HINTS)


@lru_cache(maxsize=1024)
def read_failure(text: str) -> str:
    """By its code, its name, or both if they agree."""
    found = {f"{letter.upper()}{number}" for letter, number in _CODE.findall(key(text))}
    for part in (text, without_brackets(text), *in_brackets(text)):
        if named := _FAILURES.get(" ".join(_CODE.sub("", key(part)).split())):
            found.add(named)
    if len(found) > 1:
        both = " and ".join(sorted(found))
        raise ValueError(f"{quoted(text)} names {both}. A step has one: its likeliest failure.")
    if found and found <= {*FAILURE_TYPES, NO_FAILURE}:
        return found.pop()
    choices = {code: kind.label for code, kind in FAILURE_TYPES.items()}
    choices[NO_FAILURE] = "No credible failure"
    raise UnknownWord(text, "failure", "a failure type", choices, _FAILURE_HINTS)
