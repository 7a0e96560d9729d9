"""CREAM, the Cognitive Reliability and Error Analysis Method (Hollnagel 1998)."""

from hra_core.cream.inputs import CreamInput
from hra_core.cream.levers import rating_levers
from hra_core.cream.method import CreamResult, calculate
from hra_core.cream.table_values import published
from hra_core.description import Description
from hra_core.translatable import gettext_noop as _

__all__ = ["DESCRIPTION", "CreamInput", "CreamResult", "calculate"]


DESCRIPTION = Description(
    key="cream",
    title=_("CREAM"),
    in_full=_("Cognitive reliability and error analysis method"),
    calculation=calculate,
    tables=published,
    sources=(
        "Hollnagel 1998",
        "Butmee, Jitjamnong and Wongsawat 2023",
        "Maulida, Santiasih and Handoko",
        "Yang et al. 2019",
        "Fan et al. 2022",
    ),
    rating_levers=rating_levers,
)
