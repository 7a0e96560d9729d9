"""The runs of a time-based quantification."""

from django.utils.translation import gettext_lazy as _

from apps.runs.jobs import Job
from hra_core.timing import DESCRIPTION

DESIGN, FIT, INTEGRAL = "latin-hypercube", "time-fit", "time-integral"
BOOTSTRAP, SWEEP, CREW_SPEED = "bootstrap", "sweep", "crew-speed"

_PARTS = {
    "parameters": _("the parameters"),
    "size": _("the number of runs"),
    "correlations": _("the correlations"),
    "times": _("the times"),
    "censored": _("which times ended early"),
    "family": _("the family"),
    "method": _("the way of fitting"),
    "unit": _("the unit"),
    "required": _("the time required"),
    "available": _("the time available"),
    "sample": _("the sample or its fit"),
    "resamples": _("the number of resamples"),
    "phase": _("the phase"),
    "means": _("the means"),
    "sds": _("the standard deviations"),
    "crew_phases": _("which phases the crew sets"),
    "target": _("the target"),
}
TIMING_JOBS = {
    kind: Job(
        title,
        f"hra_core.timing.jobs:{function}",
        _PARTS,
        DESCRIPTION.revision,
        is_input=kind == DESIGN,
    )
    for kind, title, function in (
        (DESIGN, _("Latin hypercube"), "design_job"),
        (FIT, _("Fit to the times"), "fit_job"),
        (INTEGRAL, _("Probability of being too late"), "integral_job"),
        (BOOTSTRAP, _("Bootstrap"), "bootstrap_job"),
        (SWEEP, _("Sweep"), "sweep_job"),
        (CREW_SPEED, _("Speed for a target"), "crew_speed_job"),
    )
}
