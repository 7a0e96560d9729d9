"""Why a stored rating is not in force, and how many steps it fails to reach."""

from collections import defaultdict
from collections.abc import Container, Mapping

from django.utils.translation import gettext as _

Question = tuple[int, str]
"""A task's id and a condition."""


class Precedence:
    """It needs only plain values, so that it serves a revision's frozen inputs too."""

    def __init__(
        self,
        parents: Mapping[int, int | None],
        overrules: Mapping[Question, bool],
        answered: Container[Question],
        counted: Container[int],
    ) -> None:
        """`overrules` has each of the analyst's ratings, and `counted` the tasks with counts."""
        self._overrules, self._answered, self._counted = overrules, answered, counted
        self._children: dict[int | None, list[int]] = defaultdict(list)
        for task, parent in parents.items():
            self._children[parent].append(task)

    def steps_reached(self, task: int, condition: str) -> int:
        """Those that take this condition from this task. A step reaches itself."""
        reached, pending = 0, [task]
        while pending:
            children = self._children.get(pending.pop(), ())
            reached += not children
            pending += (child for child in children if not self._has_its_own(child, condition))
        return reached

    def _has_its_own(self, task: int, condition: str) -> bool:
        asked = task, condition
        return task in self._counted or asked in self._overrules or asked in self._answered

    def why_not_the_analyst(self, task: int, condition: str) -> str:
        """Empty if the analyst's rating is in force for some step."""
        displaced = (task, condition) in self._answered and not self._overrules[task, condition]
        return self._why_not(task, condition, _("the panel's answers come first") * displaced)

    def why_not_the_panel(self, task: int, condition: str) -> str:
        displaced = self._overrules.get((task, condition), False)
        return self._why_not(task, condition, _("the analyst overrules the panel") * displaced)

    def _why_not(self, task: int, condition: str, displaced_because: str) -> str:
        if task in self._counted:
            return _("the task's two counts replace its ratings")
        if displaced_because or self.steps_reached(task, condition):
            return displaced_because
        return _("every step beneath has another rating")
