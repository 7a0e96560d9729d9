"""SHERPA's error modes and HSE's guidewords. The two give the same codes different meanings."""

from typing import NamedTuple

from hra_core.results import Source
from hra_core.translatable import gettext_noop as _

LISTS = {"hse": "HSE", "sherpa": "SHERPA"}
NO_ERROR = "none"
"""In place of a mode: the step has been looked at, and no error is credible."""
SOURCES = {
    "hse": Source(
        table="HSE's guidewords", citation="HSE, Identifying human failures", mark="secondary"
    ),
    "sherpa": Source(table="SHERPA's error modes", citation="Embrey 1986", mark="secondary"),
}
PLANNING_SOURCE = Source(
    table="HSE's guidewords P1 and P2",
    citation="HSE, Identifying human failures",
    mark="unverified",
)
TYPES = {
    "A": _("Action"),
    "C": _("Checking"),
    "R": _("Retrieval of information"),
    "I": _("Communication"),
    "S": _("Selection"),
    "P": _("Planning"),
    "V": _("Violation"),
}


class Mode(NamedTuple):
    list_key: str
    code: str
    label: str
    cream: str
    """The nearest of CREAM's failure types, by our own convention. Empty if none is near."""

    @property
    def key(self) -> str:
        """As it is stored: with its list, since A8 alone could mean two things."""
        return f"{LISTS[self.list_key]} {self.code}"


# The label, its code in SHERPA and in HSE, and CREAM's nearest failure type.
_TABLE = (
    (_("Action too long or too short"), "A1", "A1", "E1"),
    (_("Action mistimed"), "A2", "A2", "E2"),
    (_("Action in the wrong direction"), "A3", "A3", "E1"),
    (_("Action too little or too much"), "A4", "A4", "E1"),
    (_("Action too fast or too slow"), "", "A5", "E1"),
    (_("Action misaligned"), "A5", "A6", "E1"),
    (_("Right action, wrong object"), "A6", "A7", "E3"),
    (_("Wrong action, right object"), "A7", "A8", "E1"),
    (_("Action omitted"), "A8", "A9", "E5"),
    (_("Action incomplete"), "A9", "A10", "E5"),
    (_("Wrong action, wrong object"), "A10", "", "E3"),
    (_("Action too early or too late"), "", "A11", "E2"),
    (_("Check omitted"), "C1", "C1", "O3"),
    (_("Check incomplete"), "C2", "C2", "O3"),
    (_("Right check, wrong object"), "C3", "C3", "O1"),
    (_("Wrong check, right object"), "C4", "C4", "O2"),
    (_("Check mistimed"), "C5", "C5", "E2"),
    (_("Wrong check, wrong object"), "C6", "", "O1"),
    (_("Information not obtained"), "R1", "R1", "O3"),
    (_("Wrong information obtained"), "R2", "R2", "O2"),
    (_("Information retrieval incomplete"), "R3", "R3", "O3"),
    (_("Information misinterpreted"), "", "R4", "I1"),
    (_("Information not communicated"), "I1", "I1", "E5"),
    (_("Wrong information communicated"), "I2", "I2", "E1"),
    (_("Communication incomplete"), "I3", "I3", "E5"),
    (_("Communication unclear"), "", "I4", "E1"),
    (_("Selection omitted"), "S1", "S1", "E5"),
    (_("Wrong selection"), "S2", "S2", "I2"),
    (_("Plan omitted"), "", "P1", "P2"),
    (_("Plan incorrect"), "", "P2", "P2"),
    (_("Deliberate departure"), "", "V1", ""),
)
MODES = {
    mode.key: mode
    for list_key, column in (("hse", 2), ("sherpa", 1))
    for row in _TABLE
    if (mode := Mode(list_key, row[column], row[0], row[3])).code
}


def modes_of(list_key: str) -> list[Mode]:
    return [mode for mode in MODES.values() if mode.list_key == list_key]


def counterpart(key: str, list_key: str) -> str:
    """The mode of that list which means the same. Without one, it stays as it is."""
    same = (each for each in modes_of(list_key) if key in MODES and each.label == MODES[key].label)
    return next((each.key for each in same), key)
