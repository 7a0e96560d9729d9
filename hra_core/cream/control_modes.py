"""The basic method: from the counts of improved and reduced conditions to a control mode."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from hra_core.notices import catalogue
from hra_core.translatable import gettext_noop as _

_warning = catalogue(
    too_many_conditions="{improved} improved and {reduced} reduced make {total}, but there are "
    "only nine conditions.",
    beyond_the_diagram="The diagram runs from 0 to {most} improved, since simultaneous goals and "
    "time of day have no level that improves reliability.",
)

MOST_IMPROVED = 7
MOST_REDUCED = 9
SCREENING_BASE = 0.0056
INDEX_SLOPE = 0.25


@dataclass(frozen=True)
class ControlMode:
    label: str
    interval: tuple[float, float]
    triangle: tuple[float, float]
    """The ends of its symmetric fuzzy set, on log10 p."""
    description: str

    @cached_property
    def key(self) -> str:
        return self.label.lower()


# fmt: off
CONTROL_MODES = {mode.key: mode for mode in (
    ControlMode(_("Strategic"), (5e-6, 0.01), (-5.3, -2),
                _("People look ahead and weigh the whole situation.")),
    ControlMode(_("Tactical"), (0.001, 0.1), (-3, -1),
                _("People follow a known procedure or rule, and plan a little ahead.")),
    ControlMode(_("Opportunistic"), (0.01, 0.5), (-2, -0.3),
                _("People act on habit and on what catches the eye, with little planning.")),
    ControlMode(_("Scrambled"), (0.1, 1.0), (-1, 0),
                _("People have lost the picture, and act by trial and error.")),
)}
# fmt: on

# One row for each number improved, one letter for each number reduced. X is scrambled.
_DIAGRAM = ("TTTOOOXXXX", "TTTOOOOOO", "TTTTOOOO", "TTTTTOO", "STTTTT", "SSTTT", "SSST", "SSS")
_BY_LETTER = dict(zip("STOX", CONTROL_MODES.values(), strict=True))
DIAGRAM = {
    (improved, reduced): _BY_LETTER[letter]
    for improved, row in enumerate(_DIAGRAM)
    for reduced, letter in enumerate(row)
}


def impossible_counts(improved: int, reduced: int) -> str | None:
    """Why no rating of the nine conditions gives these counts, if none does."""
    if (improved, reduced) in DIAGRAM:
        return None
    if improved + reduced > MOST_REDUCED:
        return _warning(
            "too_many_conditions", improved=improved, reduced=reduced, total=improved + reduced
        )
    return _warning("beyond_the_diagram", most=MOST_IMPROVED)


def screening_probability(context_index: float) -> float:
    return min(1.0, SCREENING_BASE * math.pow(10, INDEX_SLOPE * context_index))


def bayesian_probability(mode_probabilities: Mapping[str, float]) -> float:
    """The mean of the geometric middles of the modes' intervals."""
    return sum(
        share * math.sqrt(math.prod(CONTROL_MODES[key].interval))
        for key, share in mode_probabilities.items()
    )


def fuzzy_probability(mode_probabilities: Mapping[str, float]) -> float:
    """The centroid of the sum of the modes' triangles, each clipped at the mode's probability."""
    total = moment = 0.0
    for key, height in mode_probabilities.items():
        left, right = CONTROL_MODES[key].triangle
        area = (right - left) * height * (1 - height / 2)
        total += area
        moment += area * (left + right) / 2
    return math.pow(10, moment / total)
