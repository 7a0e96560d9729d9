from typing import Any

from apps.common.serializers import TextField, ValueField, refuse
from apps.failure_events.api.rows import RowSerializer, RowViewSet
from apps.failure_events.models import WorksheetAnswer
from apps.failure_events.registry import METHODS
from hra_core.errors import InputError, not_one_of


class WorksheetAnswerSerializer(RowSerializer[WorksheetAnswer]):
    question = TextField(help_text="A key from the quantification's `questions`.")
    value = ValueField(required=False, allow_blank=True, max_length=2000)

    fixed_fields = ("quantification", "question")

    class Meta:
        model = WorksheetAnswer
        exclude = ["study"]

    def checked(self, row: WorksheetAnswer) -> dict[str, Any]:
        questions = METHODS[row.quantification.method].questions_of(row.quantification)
        if row.question not in questions:
            raise refuse("question", not_one_of(row.question, questions))
        question = questions[row.question]
        try:
            question.check_own(row.own_value)
        except ValueError as error:
            raise refuse("own_value", error) from None
        try:
            value = question.cleaned(row.value or question.default)
            if question.check and value and value != getattr(self.instance, "value", ""):
                question.check(row.quantification, value)
        except InputError as error:
            raise refuse("value", error.problems[0].cause) from None
        except ValueError as error:
            raise refuse("value", error) from None
        chosen = question.kind == "choice" and self.instance and self.instance.value
        return {"value": value} | self.outdated(bool(chosen and chosen != value), "own_value")


class AnswerViewSet(RowViewSet):
    """The choices and figures on a worksheet, each with its reason."""

    queryset = WorksheetAnswer.objects.all()
    serializer_class = WorksheetAnswerSerializer
    identifying = ("quantification", "question")
