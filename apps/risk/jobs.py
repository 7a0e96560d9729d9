"""The runs that answer a question when the trees are too hard for an answer at once."""

from django.utils.translation import gettext_lazy as _

from apps.runs.jobs import Job
from hra_core.fault_trees import DESCRIPTION

_PARTS = {
    "targets": _("which sequences are added up"),
    "samples": _("the number of samples"),
    "seed": _("the seed"),
    "actions": _("the actions' crews, places, cues or times"),
    "levels": _("the levels of dependence"),
    "floor": _("the floor"),
    "close_minutes": _("what counts as close in time"),
    "dependence": _("the dependence"),
    "full_dependence": _("the levels of dependence, or what they are proposed from"),
    "own": _("your own changes"),
    "sizes": _("the size of the changes to time"),
    "scenarios": _("the scenarios"),
    "costs": _("the costs"),
    "budget": _("the budget"),
}
TREE_JOBS = {
    f"tree-{question}": Job(title, "hra_core.risk.questions:job", _PARTS, DESCRIPTION.revision)
    for question, title in (
        ("probabilities", _("Solving the tree")),
        ("gates", _("Solving every gate")),
        ("cut-sets", _("Minimal cut sets")),
        ("importance", _("Importance")),
        ("dependence", _("Dependence")),
        ("with-dependence", _("Solving the tree, with dependence")),
        ("combinations", _("Combinations of human failures")),
        ("event-importance", _("Importance of the failure events")),
        ("uncertainty", _("Uncertainty")),
        ("improvements", _("Ranking the improvements")),
        ("best-set", _("The best set of improvements")),
    )
}
