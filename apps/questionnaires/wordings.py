"""The words that an expert reads: the analyst's own in that language, or else the usual ones."""

from django.utils.translation import gettext, gettext_noop

from apps.comparisons.models import Comparison, Item
from apps.experts.languages import speaking
from apps.experts.models import Round, current_round
from apps.projects.models import Study
from apps.questionnaires.models import SUBJECTS, Wording
from apps.task_analyses.outline import Node
from hra_core.cream.conditions import CONDITIONS

Key = tuple[str, str, int | None]
"""The part, and the kind and id of the row that it is of."""

STANDARD = {
    f"{key}.{part}": text
    for key, condition in CONDITIONS.items()
    for part, text in {
        "label": condition.label,
        "question": condition.question,
        **{
            f"{x.key}.{name}": getattr(x, name)
            for x in condition.levels
            for name in ("label", "description")
        },
    }.items()
}
_PARTS = {
    "": {"study", "message", *STANDARD},
    "task": {"title"},
    "comparison": {"name", "question"},
    "item": {"label"},
}
_OF_CONDITIONS = gettext_noop("The nine conditions")
_UNTITLED = gettext_noop("Untitled")


def key_of(row: Wording) -> Key:
    named = ((row.part, each, pk) for each in SUBJECTS if (pk := getattr(row, f"{each}_id")))
    return next(named, (row.part, "", None))


def fault_of(row: Wording) -> str:
    if sum(getattr(row, f"{each}_id") is not None for each in SUBJECTS) > 1:
        return "Name at most one task, comparison or item."
    return "" if row.part in _PARTS[key_of(row)[1]] else "There is no such part."


def usual_question(comparison: Comparison) -> str:
    if comparison.of_conditions:
        return gettext_noop("Which matters more to whether this work goes right?")
    return gettext_noop("Which matters more?")


def original_of(row: Wording) -> str:
    """What the study or the method itself says in this place."""
    if row.task:
        return row.task.title
    if row.item:
        return row.item.label
    if row.comparison:
        asks = row.comparison.question or usual_question(row.comparison)
        return row.comparison.name if row.part == "name" else asks
    if row.part == "message":
        return current_round(row.study).message
    return str(STANDARD.get(row.part, row.study.name))


class Wordings:
    """Without `own`, it gives the usual words alone."""

    def __init__(self, study: Study, language: str, own: bool = True) -> None:
        self.study, self.language = study, language
        rows = Wording.objects.filter(study=study, language=language) if own else ()
        self.rows = {key_of(row): row for row in rows}

    def _own(self, part: str, subject: str = "", pk: int | None = None) -> str:
        row = self.rows.get((part, subject, pk))
        return row.text if row else ""

    def _translated(self, text: str) -> str:
        with speaking(self.language):
            return gettext(text)

    def standard(self, *names: str) -> str:
        part = ".".join(names)
        return self._own(part) or self._translated(STANDARD[part])

    def study_name(self) -> str:
        return self._own("study") or self.study.name

    def message(self, asked_in: Round) -> str:
        """Words for an earlier round's message do not stand for another."""
        row = self.rows.get(("message", "", None))
        return (row.text if row and row.original == asked_in.message else "") or asked_in.message

    def title(self, node: Node) -> str:
        if own := self._own("title", "task", node.id):
            return own
        is_the_study = node.title == self.study.name
        return self.study_name() if is_the_study else node.title or self._translated(_UNTITLED)

    def name(self, comparison: Comparison) -> str:
        is_usual = comparison.name == _OF_CONDITIONS
        usual = self._translated(comparison.name) if is_usual else comparison.name
        return self._own("name", "comparison", comparison.pk) or usual

    def question(self, comparison: Comparison) -> str:
        own = self._own("question", "comparison", comparison.pk) or comparison.question
        return own or self._translated(usual_question(comparison))

    def label(self, item: Item) -> str:
        if item.condition:
            return self.standard(item.condition, "label")
        return self._own("label", "item", item.pk) or item.label
