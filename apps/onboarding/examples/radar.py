"""Setting up a radar, after Soltani Alasvand and Karbasian."""

from apps.assessments.models import Counts
from apps.comparisons.judgments import add_comparison
from apps.onboarding.examples.builder import Example, add_matrix, add_tasks
from apps.projects.edits import Edit

_TASKS = """
0   | Set up a short- or medium-range radar
1   | Prepare the mechanical parts
1.1 | Release the locks
1.2 | Level the legs
1.3 | Start the hydraulic pan pumps
1.4 | Start the hydraulic tilt pumps
1.5 | Unfold the antennas
2   | Prepare the power and the transmit-receive modules (TRM)
2.1 | Feed power to the transmitter
2.2 | Feed power to the TRM
2.3 | Transmit from the TRM
2.4 | Receive the signal at the antennas
3   | Bring up the server section
3.1 | Switch on the level and jack sensors
3.2 | Switch on the pump sensors
3.3 | Switch on the switchboard sensors
3.4 | Switch on the TRM sensors
4   | Bring up the power supply
4.1 | Start the generator
4.2 | Switch on the switchboards
4.3 | Switch on the DIMUX unit
"""

# Improved and reduced, as printed. Task 4.2 counts ten of the nine conditions.
# fmt: off
_COUNTS = {
    "1.1": (4, 2), "1.2": (5, 3), "1.3": (6, 2), "1.4": (5, 4), "1.5": (6, 2),
    "2.1": (5, 2), "2.2": (4, 1), "2.3": (3, 1), "2.4": (5, 2),
    "3.1": (6, 2), "3.2": (4, 5), "3.3": (3, 1), "3.4": (3, 1),
    "4.1": (5, 2), "4.2": (6, 4), "4.3": (7, 2),
}
# fmt: on

_MATRIX = """
1/7 1/3 1/3 1/9 1/5 1/9 1/7 1/7
    7   3   1/3 3   1/3 1/3 1
        3   1/3 3   1/9 1/3 1/3
            1/9 1/3 1/9 1/3 1/7
                9   1/3 9   3
                    1/9 1/7 1/5
                        3   3
                            1/3
"""


def _fill(edit: Edit) -> None:
    tasks = add_tasks(edit, _TASKS)
    edit.create_many(
        [
            Counts(
                study=edit.study,
                task=tasks[number],
                improved=improved,
                reduced=reduced,
                reason="Table 5 of the paper.",
            )
            for number, (improved, reduced) in _COUNTS.items()
        ]
    )
    comparison = add_comparison(
        edit, name="The nine conditions (table 6)", of_conditions=True, method="column_mean"
    )
    add_matrix(edit, comparison, _MATRIX)


RADAR = Example(
    "Setting up a radar",
    "Sixteen tasks known by their counts, and AHP weights for the conditions.",
    "From G. Soltani Alasvand and M. Karbasian, on assessing and improving human reliability in "
    "short- and medium-range radar systems by fuzzy CREAM (in Persian). The paper gives its "
    "panel's counts and one matrix, not each expert's answers.\n\n"
    "Where the figures differ: task 4.2 is printed with 6 improved and 4 reduced, which nine "
    "conditions cannot give, so it has no result here. The matrix gives time of day a weight of "
    "0.294 (printed: 0.3535, among weights that add up to 1.0107) and a consistency ratio of "
    "0.122, above the limit (printed: 0.1). The first four conditions keep their order. The paper "
    "cuts digits off instead of rounding, so it prints 0.0017 for 0.00177.",
    _fill,
)
