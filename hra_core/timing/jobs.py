"""The steps that can be slow, each from JSON to JSON, and how to tell that one will be quick."""

import base64
from typing import Any, get_args

import numpy as np

from hra_core.errors import InputError
from hra_core.timing.curves import density_curves
from hra_core.timing.estimators import Family
from hra_core.timing.fitting import TimeFitInput, fit_times
from hra_core.timing.reliability import TimeReliabilityInput, calculate
from hra_core.timing.resampling import BootstrapInput, bootstrap
from hra_core.timing.runs import Progress
from hra_core.timing.sampling import Design, LatinHypercubeInput, latin_hypercube
from hra_core.timing.what_if import CrewSpeedInput, SweepInput, crew_speed_for, sweep

Json = dict[str, Any]

QUICK_INTEGRAL = 4
QUICK_SAMPLE = 2000
_DISCRETE = ("constant", "empirical", "discrete")


def effort(times: Json) -> int:
    """Roughly how many nested integrals these times need. Up to 4 take tens of milliseconds."""
    every = [*times["required"], times["available"]]
    random = sum(2 if t["type"] == "gamma" else t["type"] not in _DISCRETE for t in every)
    return random + 2 * sum("values" in time for time in every)


def design_job(data: Json, seed: int, progress: Progress) -> Json:
    design = latin_hypercube(LatinHypercubeInput.read(data), seed, progress)
    # Kept whole, since another version of NumPy may draw other values from the same seed.
    values = base64.b64encode(design.values.astype("<f8").tobytes()).decode()
    return {
        "names": design.names,
        "row_ids": design.row_ids,
        "values": values,
        "warnings": design.warnings,
    }


def stored_design(result: Json) -> Design:
    values = np.frombuffer(base64.b64decode(result["values"]), "<f8")
    names, row_ids, warnings = (tuple(result[key]) for key in ("names", "row_ids", "warnings"))
    return Design(names, row_ids, values.reshape(len(row_ids), len(names)), warnings)


def fit_job(data: Json, seed: None, progress: Progress) -> Json:
    """The fit, and how well each family does by the same method."""
    chosen = fit_times(TimeFitInput.read(data))
    families = []
    for done, family in enumerate(get_args(Family), 1):
        progress(done / 4)
        try:
            fit = fit_times(TimeFitInput.read(data | {"family": family}))
        except InputError as error:
            families.append({"family": family, "refused": error.problems[0].cause})
        else:
            figures = fit.model_dump(include={"aic", "ks_distance", "r_squared"})
            families.append({"family": family, **figures})
    return {"fit": chosen.model_dump(mode="json"), "families": families}


def integral_job(data: Json, seed: None, progress: Progress) -> Json:
    inputs = TimeReliabilityInput.read(data)
    result = calculate(inputs).model_dump(mode="json")
    progress(0.5)
    return {"result": result, "curves": density_curves(inputs).model_dump(mode="json")}


def bootstrap_job(data: Json, seed: int, progress: Progress) -> Json:
    return bootstrap(BootstrapInput.read(data), seed, progress).model_dump(mode="json")


def sweep_job(data: Json, seed: None, progress: Progress) -> Json:
    return sweep(SweepInput.read(data), progress).model_dump(mode="json")


def crew_speed_job(data: Json, seed: None, progress: Progress) -> Json:
    return crew_speed_for(CrewSpeedInput.read(data), progress).model_dump(mode="json")
