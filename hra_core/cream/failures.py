"""Cognitive functions, the activities that call on them, and the ways in which they fail."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from hra_core.cream import sources
from hra_core.notices import catalogue
from hra_core.results import Source
from hra_core.translatable import gettext_noop as _

_warning = catalogue(
    unusual_failure="{failure} is a failure of {function}, but “{activity}” calls on {calls_on}.",
)

NominalValues = Literal["hollnagel", "butmee"]

FUNCTIONS = ("observation", "interpretation", "planning", "execution")
_BY_LETTER = dict(zip("OIPE", FUNCTIONS, strict=True))


@dataclass(frozen=True)
class Activity:
    label: str
    letters: str
    description: str

    @property
    def key(self) -> str:
        return self.label.lower()

    @property
    def functions(self) -> tuple[str, ...]:
        return tuple(_BY_LETTER[letter] for letter in self.letters)


ACTIVITIES = {
    activity.key: activity
    for activity in (
        Activity(
            _("Communicate"), "E", _("Pass on or receive information, by voice or otherwise.")
        ),
        Activity(
            _("Compare"), "I", _("Look for likeness or difference between two or more things.")
        ),
        Activity(
            _("Coordinate"), "PE", _("Bring people, equipment or settings into line for a task.")
        ),
        Activity(
            _("Diagnose"), "IP", _("Work out the nature or cause of a situation from its signs.")
        ),
        Activity(_("Evaluate"), "IP", _("Judge a situation from the information at hand.")),
        Activity(_("Execute"), "E", _("Carry out a set action: open, close, start, stop, fit.")),
        Activity(_("Identify"), "I", _("Establish which component or state this is.")),
        Activity(_("Maintain"), "PE", _("Keep a system in a given state.")),
        Activity(_("Monitor"), "OI", _("Follow how a system or a value develops over time.")),
        Activity(_("Observe"), "O", _("Look for or read a particular value or sign.")),
        Activity(_("Plan"), "P", _("Choose and order the actions that will reach a goal.")),
        Activity(_("Record"), "IE", _("Write down or log events and readings.")),
        Activity(_("Regulate"), "OE", _("Adjust a control or a tool to reach a target.")),
        Activity(_("Scan"), "O", _("Glance over displays or a scene for a general picture.")),
        Activity(_("Verify"), "OI", _("Confirm by inspection or test that something is right.")),
    )
}


@dataclass(frozen=True)
class FailureType:
    key: str
    label: str
    nominal: float
    bounds: tuple[float, float]
    """The 5th and 95th percentiles."""
    description: str

    @property
    def name(self) -> str:
        return self.label.removesuffix(f" ({self.key})")

    @property
    def function(self) -> str:
        return _BY_LETTER[self.key[0]]


# fmt: off
FAILURE_TYPES = {failure.key: failure for failure in (
    FailureType("O1", _("Wrong object observed (O1)"), 0.001, (3e-4, 3e-3),
                _("Attends to the wrong display, item or signal.")),
    FailureType("O2", _("Wrong identification (O2)"), 0.07, (0.02, 0.17),
                _("Sees it, but takes it for something else.")),
    FailureType("O3", _("Observation not made (O3)"), 0.07, (0.02, 0.17),
                _("Overlooks a signal, or does not look at all.")),
    FailureType("I1", _("Faulty diagnosis (I1)"), 0.2, (0.09, 0.6),
                _("Reaches a wrong or incomplete picture of what is going on.")),
    FailureType("I2", _("Decision error (I2)"), 0.01, (0.001, 0.1),
                _("Decides wrongly, or does not decide.")),
    FailureType("I3", _("Delayed interpretation (I3)"), 0.01, (0.001, 0.1),
                _("Understands it, but too late.")),
    FailureType("P1", _("Priority error (P1)"), 0.01, (0.001, 0.1),
                _("Goes after the wrong goal first.")),
    FailureType("P2", _("Inadequate plan (P2)"), 0.01, (0.001, 0.1),
                _("Makes a plan that is wrong or has gaps.")),
    FailureType("E1", _("Action of wrong type (E1)"), 0.003, (0.001, 0.009),
                _("Uses the wrong force, distance, speed or direction.")),
    FailureType("E2", _("Action at wrong time (E2)"), 0.003, (0.001, 0.009),
                _("Acts too early or too late.")),
    FailureType("E3", _("Action on wrong object (E3)"), 0.0005, (5e-5, 5e-3),
                _("Acts on a neighbouring or similar item.")),
    FailureType("E4", _("Action out of sequence (E4)"), 0.003, (0.001, 0.009),
                _("Repeats, jumps or swaps actions.")),
    FailureType("E5", _("Missed action (E5)"), 0.03, (0.025, 0.04),
                _("Leaves the action out.")),
)}
# fmt: on

NO_FAILURE = "none"
"""The analyst judges that the step has no credible failure. That is not the same as no answer."""

BUTMEE_NOMINALS = {"O2": 0.007, "O3": 0.007, "I1": 0.02, "E5": 0.003}
_USED_BY_MAULIDA = {"O2", "O3", "E1", "E3", "E5"}


def nominal_value(failure: str, table: NominalValues) -> float:
    standard = FAILURE_TYPES[failure].nominal
    return BUTMEE_NOMINALS.get(failure, standard) if table == "butmee" else standard


def nominal_source(failure: str, table: NominalValues) -> Source:
    if table == "butmee":
        return sources.NOMINAL_BUTMEE
    return sources.NOMINAL_CHECKED if failure in _USED_BY_MAULIDA else sources.NOMINAL


def mismatch(activity: str | None, failure: str | None) -> str | None:
    """A warning, if the failure lies outside the functions that the activity calls on."""
    if not activity or not failure or failure == NO_FAILURE:
        return None
    if failure[0] in ACTIVITIES[activity].letters:
        return None
    kind = FAILURE_TYPES[failure]
    return _warning(
        "unusual_failure",
        failure=kind.label,
        function=kind.function,
        activity=activity,
        calls_on=" and ".join(ACTIVITIES[activity].functions),
    )


def demand_profile(activities: Iterable[str | None]) -> dict[str, int]:
    """How many of the activities call on each function."""
    profile = dict.fromkeys(FUNCTIONS, 0)
    for activity, count in Counter(filter(None, activities)).items():
        for function in ACTIVITIES[activity].functions:
            profile[function] += count
    return profile
