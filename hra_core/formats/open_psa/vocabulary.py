"""The format's words for the model's, and the attributes that carry what it has no words for."""

from hra_core.fault_trees.definitions import CommonCauseModel
from hra_core.fault_trees.functions import OPERATIONS

FUNCTION_TAGS = {
    **{name: name for name in OPERATIONS},
    "exponential": "exponential",
    "repairable": "GLM",
    "weibull": "Weibull",
    "periodic_test_with_repair": "periodic-test",
    "periodic_test": "periodic-test",
    "lognormal_mu_sigma": "lognormal-deviate",
    "lognormal": "lognormal-deviate",
    "normal": "normal-deviate",
    "uniform": "uniform-deviate",
    "gamma": "gamma-deviate",
    "beta": "beta-deviate",
    "histogram": "histogram",
    "mission_time": "system-mission-time",
}
GROUP_MODELS: dict[str, CommonCauseModel] = {
    "beta-factor": "beta_factor",
    "MGL": "mgl",
    "alpha-factor": "alpha_factor",
    "phi-factor": "phi_factor",
}

RESERVED = "hra-workbench-"
ORIGINAL_NAME = f"{RESERVED}name-"
"""On the model, followed by an identifier: the name that it stands for."""
MISSION_TIME = f"{RESERVED}mission-time"
"""On the model: the parameter that holds it."""
CAVEAT = f"{RESERVED}caveat-"
EXCLUSIVE = f"{RESERVED}exclusive"
FREQUENCY = f"{RESERVED}frequency"
"""On an initiating event: the parameter that holds it."""
MEMBER_NOTE = f"{RESERVED}note-"
"""On a common cause group, followed by a member: its label and attributes, as JSON."""
EXTRAS = f"{RESERVED}extras"
"""On the model, as JSON: its initiators, exclusions and the like."""
OWN_HISTOGRAMS = f"{RESERVED}histograms"
"""On the model: they are meant as they are read."""
