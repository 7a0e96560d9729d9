"""Weights from pairwise comparisons: the analytic hierarchy process and its fuzzy forms."""

from hra_core.ahp.inputs import AhpExpert, AhpInput
from hra_core.ahp.pairs import connected_groups, question_order
from hra_core.ahp.panel import calculate
from hra_core.ahp.results import AhpResult
from hra_core.ahp.tables import (
    ACCEPTABLE_RATIO,
    CONSENSUS,
    GAPS,
    METHOD_TITLES,
    SCALE,
    random_index,
)
from hra_core.description import Description
from hra_core.translatable import gettext_noop as _

__all__ = [
    "ACCEPTABLE_RATIO",
    "DESCRIPTION",
    "METHOD_TITLES",
    "SCALE",
    "AhpExpert",
    "AhpInput",
    "AhpResult",
    "calculate",
    "connected_groups",
    "question_order",
]


DESCRIPTION = Description(
    key="ahp",
    title=_("AHP and fuzzy AHP"),
    in_full=_("Analytic hierarchy process, for weights"),
    calculation=calculate,
    tables=lambda: [*(random_index(count)[1] for count in (3, 10, 16)), CONSENSUS, GAPS],
    sources=(
        "Saaty",
        "Alonso and Lamata",
        "Soltani Alasvand and Karbasian",
        "Goepel",
        "Bozóki and others, 2010",
    ),
)
