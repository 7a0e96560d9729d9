"""The forms in which the trees, or only the human events' values, go to other tools."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.failure_events.sheets import Incomplete, Lack
from apps.fault_trees.plant_model import PlantModel
from hra_core.formats.ftrex import write_ftp, write_ftp_values
from hra_core.formats.mard import write_mard, write_mard_values
from hra_core.formats.open_psa import write_open_psa
from hra_core.formats.plain_text.flat import HandedBack
from hra_core.uncertainty import SCORE_95


class Format(NamedTuple):
    title: str
    extension: str
    media_type: str
    write: Callable[[Any], Any]
    """It gives the file's `content`, and `warnings`."""


FORMATS = {
    "open-psa": Format("Open-PSA", "xml", "application/xml", write_open_psa),
    "mard": Format("SAPHIRE (MAR-D)", "zip", "application/zip", write_mard),
    "ftp": Format("CAFTA (.ftp)", "ftp", "text/plain", write_ftp),
}
VALUE_FORMATS = {
    "mard": Format("SAPHIRE", "BEI", "text/plain", write_mard_values),
    "ftp": Format("CAFTA", "ftp", "text/plain", write_ftp_values),
}


def human_values(plant: PlantModel) -> list[HandedBack]:
    """Under the names of their basic events. Raises Incomplete while one has no result."""
    found, lacks = [], []
    for node in (each for each in plant.nodes.values() if each.failure_event_id):
        event = plant.humans.events[node.failure_event_id or 0]
        if not (result := plant.humans.result(event)):
            lacks.append(Lack(_("%s has no result yet.") % event, event.get_absolute_url()))
            continue
        spread = result.core["uncertainty"]["parameters"]
        factor = (
            float(f"{math.exp(spread['sigma'] * SCORE_95):.12g}") if "sigma" in spread else None
        )
        found.append(HandedBack(node.name, result.mean, factor, spread.get("beta")))
    if not (found or lacks):
        text = _("No basic event takes its value from a failure event yet.")
        lacks.append(Lack(text, plant.table_url("pick")))
    if lacks:
        raise Incomplete(lacks)
    return found
