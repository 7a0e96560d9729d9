"""Grinding and welding, after Maulida, Santiasih and Handoko."""

from apps.onboarding.examples.builder import Example, add_ratings, add_tasks
from apps.projects.edits import Edit

_CREDIT = (
    "From Z. A. Maulida, I. Santiasih and L. Handoko, “Human Reliability Analysis dengan "
    "Pendekatan Cognitive Reliability and Error Analysis Method (CREAM)”. The tasks are "
    "translated from the Indonesian; the plans are ours."
)

GRINDING_TASKS = """
0   | Grind a workpiece | | | Do 1 to 6 in order
1   | Put on protective equipment | | | In any order
1.1 | Put on safety shoes | execute
1.2 | Put on an apron | execute
1.3 | Put on safety gloves | execute | E5
2   | Get the documents ready
2.1 | Check that the routing sheet is the latest | verify | O2
2.2 | Check that the drawing is the latest revision | verify
3   | Check the machine
3.1 | Try the machine before use | execute
3.2 | Check the emergency switch | evaluate
4   | Choose and fit the wheel | | | Do 4.1 to 4.3; if a check fails, start again
4.1 | Choose a wheel to suit the material and the job | plan | E3
4.2 | Check that the wheel sits true and has no cracks | verify | O3
4.3 | Check that the wheel is rated above the grinder's speed | verify
5   | Grind
5.1 | Check that the work area is tidy | verify
5.2 | Switch on the grinder | execute
5.3 | Hold the grinder in the right position | regulate | E1
6   | Finish
6.1 | Clean the machine | execute
6.2 | Put the grinder back in its place | execute | E5
6.3 | Tidy the workplace (5S) | execute
"""

_WELDING_TASKS = """
0   | Weld a workpiece with flux-cored wire | | | Do 1 to 8 in order
1   | Put on protective equipment
1.1 | Wear long sleeves | execute | E5
1.2 | Put on safety shoes
2   | Get the documents ready
2.1 | Check that the routing sheet is the latest
2.2 | Check that the drawing is the latest revision
3   | Check the machine
3.1 | Try the machine before use
3.2 | Check the emergency switch
4   | Fetch the electrode
4.1 | Understand the drawing
4.2 | Understand the welding procedure specification
5   | Set up the equipment
5.1 | Lay out the equipment
5.2 | Fit the regulator to the CO₂ cylinder
6   | Set up the machine
6.1 | Switch on the welding machine
6.2 | Check that wire and gas run normally
6.3 | Clamp the earth lead directly to the workpiece
7   | Weld | | | Do 7.1, then 7.2 if needed, then 7.3
7.1 | Make a trial weld of 50 to 100 mm
7.2 | Adjust the settings
7.3 | Weld the workpiece
8   | Finish
8.1 | Clean the welding machine
8.2 | Tidy the workplace (5S)
"""

GRINDING_LEVELS = {
    "organisation": "inefficient",
    "working_conditions": "compatible",
    "interface": "adequate",
    "procedures": "inappropriate",
    "goals": "matching_capacity",
    "available_time": "temporarily_inadequate",
    "time_of_day": "day",
    "training": "inadequate",
    "collaboration": "efficient",
}
_WELDING_LEVELS = GRINDING_LEVELS | {
    "interface": "inappropriate",
    "available_time": "adequate",
    "collaboration": "very_efficient",
}
_RATED_BY = "As rated by the plant's supervisors and operators (table %d of the paper)."


def _fill_grinding(edit: Edit) -> None:
    add_ratings(edit, add_tasks(edit, GRINDING_TASKS)["0"], GRINDING_LEVELS, _RATED_BY % 6)


def _fill_welding(edit: Edit) -> None:
    add_ratings(edit, add_tasks(edit, _WELDING_TASKS)["0"], _WELDING_LEVELS, _RATED_BY % 7)


GRINDING = Example(
    "Grinding in a workshop",
    "Basic and extended CREAM on a manual job of 16 steps.",
    f"{_CREDIT}\n\n"
    "The paper gives a failure type for six of the 16 steps, so the total covers only those.\n\n"
    "Where the figures differ: for step 6.2 its table 8 prints 0.0144, a slip for "
    "0.03 × 4.8 = 0.144. Its headline, 0.3, is for an inadequate plan (P2), which that table does "
    "not hold: choose P2 for step 4.1 to see it.",
    _fill_grinding,
)

WELDING = Example(
    "Welding in a workshop",
    "An unfinished study: all conditions rated, one step assessed.",
    f"{_CREDIT}\n\n"
    "The paper gives one result, 0.18 for a missed action such as leaving off protective "
    "equipment. We put it on step 1.1; the other steps are left for you to assess.\n\n"
    "Where the figures differ: the totals in its table 7 are shifted by one column. The "
    "multipliers are 5, 1.25, 7.5 and 6, not 1.6, 5, 1.25 and 7.5.",
    _fill_welding,
)
