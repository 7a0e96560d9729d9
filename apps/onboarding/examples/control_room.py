"""The deputy head of a petrochemical control room, after Butmee, Jitjamnong and Wongsawat."""

from apps.assessments.models import CreamSettings
from apps.onboarding.examples.builder import Example, add_ratings, add_tasks
from apps.projects.edits import Edit

_TASKS = """
0 | Carry out the duties of the control room's deputy head
1 | Inspect the whole unit | observe | O3
2 | Read the reports | observe | O1
3 | Review test results | evaluate | I2
4 | Deal with repair work | diagnose | I1
5 | Attend to staff problems | execute | E5
6 | Hand in a report | record | I1
"""

_LEVELS = {
    "organisation": "inefficient",
    "working_conditions": "compatible",
    "interface": "inappropriate",
    "procedures": "appropriate",
    "goals": "matching_capacity",
    "available_time": "adequate",
    "time_of_day": "day",
    "training": "limited_experience",
    "collaboration": "efficient",
}


def _fill(edit: Edit) -> None:
    add_ratings(edit, add_tasks(edit, _TASKS)["0"], _LEVELS, "As in table 3 of the paper.")
    settings = CreamSettings.objects.get(study=edit.study)
    edit.update(settings, variant="index", nominal_values="butmee")


DEPUTY = Example(
    "Deputy head of a control room",
    "The influence index variant, in a petrochemical plant.",
    "From T. Butmee, A. Jitjamnong and P. Wongsawat, “Evaluating Human Error Probability by using "
    "Cognitive Reliability Analysis Method (CREAM)”, Journal of Safety and Health 16(1), 2023, "
    "whose worked example comes from Shokria et al. 2017. The paper names only each step's "
    "cognitive function; the activities are our reading of it.\n\n"
    "To reproduce the paper, this study uses its nominal values, four of which are ten times lower "
    "than Hollnagel's.\n\n"
    "Where the figures differ: the paper cuts digits off instead of rounding, so it prints 0.0049 "
    "for 0.00496 and 0.007 for 0.00708. It gives no total for the job.",
    _fill,
)
