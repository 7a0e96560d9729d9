"""Checking and storing one answer that comes by an expert's link."""

from datetime import UTC, datetime
from typing import Any

from rest_framework.serializers import DictField, ListField, ValidationError

from apps.assessments.models import Answer
from apps.assessments.panel.api import AnswerSerializer
from apps.common.prepared import Prepared
from apps.comparisons.api import JudgmentSerializer
from apps.comparisons.models import Item, Judgment
from apps.experts.models import Expert, Reply, Round
from apps.projects.edits import Edit, snapshot
from apps.projects.viewsets import InStudy
from apps.task_analyses.models import Task

_NEVER = datetime.fromtimestamp(0, UTC)
_MOST_SEEN = 50
_ASKED_TASK = Prepared(lambda study, pk: Task.objects.filter(study=study, pk=pk, asked=True))
_RATING = Prepared(
    lambda expert, round, task, condition: Answer.objects.filter(
        expert=expert, round=round, task=task, condition=condition
    ).order_by()
)
_JUDGMENT = Prepared(
    lambda expert, round, first, second: Judgment.objects.filter(
        expert=expert, round=round, first=first, second=second
    ).order_by()
)


# What is not asked is refused like what does not exist, so that ids give nothing away.
class _AskedTask(InStudy):
    def find(self, pk: int) -> Task | None:
        return _ASKED_TASK.first(study=self.context["view"].study, pk=pk)


class _Rating(AnswerSerializer):
    task = _AskedTask(queryset=Task.objects)

    class Meta:
        model = Answer
        fields = ["task", "condition", "level", "score", "unknown", "comment"]


class _Judgment(JudgmentSerializer):
    first = InStudy(queryset=Item.objects.filter(comparison__asked=True))
    second = InStudy(queryset=Item.objects.filter(comparison__asked=True))

    class Meta:
        model = Judgment
        fields = ["first", "second", "value", "unknown", "comment"]


class GivenReply:
    """A rating or a judgment. Raises ValidationError if it is neither."""

    def __init__(self, given: dict[str, Any], given_at: datetime, view: object) -> None:
        self._is_rating = "task" in given
        self._seen = _read_seen(given.pop("seen")) if "seen" in given else None
        checked = (_Rating if self._is_rating else _Judgment)(data=given, context={"view": view})
        checked.is_valid(raise_exception=True)
        self._values, self._given_at = checked.validated_data, given_at
        forms = {"level": "", "score": None} if self._is_rating else {"value": None}
        self._blank: dict[str, Any] = {**forms, "unknown": False}
        self._is_an_answer = bool(given.keys() & self._blank.keys())

    def store(self, edit: Edit, expert: Expert, asked_in: Round) -> dict[str, Any] | None:
        """Returns what is stored, if part of it was kept because the device had not seen it."""
        values = dict(self._values)
        names = ("task", "condition") if self._is_rating else ("first", "second")
        question = {"expert": expert, "round": asked_in} | {n: values.pop(n) for n in names}
        stored: Reply | None = (_RATING if self._is_rating else _JUDGMENT).first(**question)
        # A comment and an answer are saved apart, so neither can bring back a stale other.
        comment = {"comment": values.pop("comment")} if "comment" in values else {}
        said = self._blank | values if self._is_an_answer else {}
        marks = {"given_at": self._given_at, "keyed_in": False}
        if stored is None:
            model = Answer if self._is_rating else Judgment
            first = said | marks if said else {"given_at": _NEVER}
            edit.create(model(study=edit.study, **question, **comment, **first))
            return None
        is_overtaken = stored.given_at > self._given_at
        comment_clashes = self._clashes(stored, comment, {"comment": ""})
        answer_clashes = self._clashes(stored, said, self._blank, is_overtaken)
        changes = {} if comment_clashes else comment
        if said and not answer_clashes and not is_overtaken:
            changes |= said | marks
        edit.update(stored, **changes)
        clashes = comment_clashes or answer_clashes
        return snapshot(stored, [*self._blank, "comment"]) if clashes else None

    def _clashes(
        self, stored: Reply, new: dict[str, Any], blank: dict[str, Any], is_overtaken: bool = False
    ) -> bool:
        held = snapshot(stored, blank)
        if self._seen is None or not new or held == new:
            return False
        seen = [_as_stored(each, blank) for each in self._seen if each.keys() & blank.keys()]
        return is_overtaken or held not in (seen or [blank])


def _read_seen(given: Any) -> list[dict[str, Any]]:
    try:
        return list(ListField(child=DictField(), max_length=_MOST_SEEN).run_validation(given))
    except ValidationError as error:
        raise ValidationError({"seen": error.detail}) from None


def _as_stored(seen: dict[str, Any], blank: dict[str, Any]) -> dict[str, Any]:
    values = {name: seen.get(name, nothing) for name, nothing in blank.items()}
    return {name: v.strip() if isinstance(v, str) else v for name, v in values.items()}
