"""The runs of a time-based quantification."""

from django.utils.translation import gettext_lazy as _

from apps.runs.jobs import Job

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
    kind: Job(title, f"hra_core.timing.jobs:{function}", _PARTS, revision)
    for kind, title, function, revision in (
        (DESIGN, _("Latin hypercube"), "design_job", 1),
        (FIT, _("Fit to the times"), "fit_job", 1),
        (INTEGRAL, _("Probability of being too late"), "integral_job", 1),
        (BOOTSTRAP, _("Bootstrap"), "bootstrap_job", 1),
        (SWEEP, _("Sweep"), "sweep_job", 1),
        (CREW_SPEED, _("Speed for a target"), "crew_speed_job", 1),
    )
}
