"""The analyst's routes for the panel's answers and results."""

from datetime import datetime
from typing import Any

from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from apps.assessments import explanations
from apps.assessments.analysis import Analysis
from apps.assessments.models import Answer, condition_choices
from apps.assessments.panel.opinions import opinions
from apps.assessments.panel.progress import progress
from apps.assessments.rules import BLANK_ANSWER, answered_twice, fields_answered, wrong_level
from apps.common.serializers import ChoiceField, TextField, refuse
from apps.experts.models import current_round
from apps.experts.replies import ReplyViewSet
from apps.projects.viewsets import StudyView, VersionedSerializer
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.method import BasicFigures
from hra_core.results import Output, Warned


class AnswerSerializer(VersionedSerializer[Answer]):
    condition = ChoiceField(condition_choices())
    level = TextField(required=False, allow_blank=True, help_text="One of the condition's levels.")

    fixed_fields = ("expert", "round", "task", "condition")

    class Meta:
        model = Answer
        fields = [
            "id",
            "version",
            "expert",
            "round",
            "task",
            "condition",
            "level",
            "score",
            "unknown",
            "comment",
            "keyed_in",
        ]
        extra_kwargs = {"round": {"required": False}}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        """A level, a score or “unknown” replaces whichever of them was there."""
        given = fields_answered(values)
        if cause := answered_twice(given):
            raise refuse(given[1], cause)
        if cause := wrong_level(self.resulting(values, "condition"), values.get("level", "")):
            raise refuse("level", cause)
        return BLANK_ANSWER | values if given else values


class AnswerViewSet(ReplyViewSet):
    """The experts' ratings, round by round. Write here to key in a paper form."""

    queryset = Answer.objects.select_related("task", "expert", "round")
    serializer_class = AnswerSerializer
    identifying = ("expert", "round", "task", "condition")


class PooledRating(Output):
    shares: dict[str, float]
    votes: int
    disagreement: float = Field(description="0 if all agree, 1 if split evenly between the ends")
    in_force: bool = Field(description="For at least one step")
    steps_rated_otherwise: int = Field(description="Those beneath that have another rating")


class OpinionFigures(Output):
    expert: int | None = Field(description="Null for the pool")
    answered: int = Field(description="Of nine. For the rest, the ratings in force stand")
    basic: BasicFigures | None
    probability: float | None


class PanelFigures(Warned):
    ratings: dict[str, PooledRating]
    opinions: list[OpinionFigures]


class PanelResultViewSet(StudyView):
    @extend_schema(responses=PanelFigures)
    def retrieve(self, request: Request, **route: Any) -> Response:
        """A task's pooled ratings, and each expert's result beside the pool's."""
        analysis = Analysis(self.study)
        task = analysis.at(analysis.outline.find(route["pk"]).place)
        figures = PanelFigures(
            ratings={
                key: PooledRating(
                    shares=dict(zip(CONDITIONS[key].by_key, pooled.shares, strict=True)),
                    votes=pooled.votes,
                    disagreement=pooled.disagreement,
                    in_force=not analysis.precedence.why_not_the_panel(task.node.id, key),
                    steps_rated_otherwise=task.steps_rated_otherwise(key),
                )
                for key, pooled in analysis.pooled.get(task.node.id, {}).items()
            },
            opinions=[
                OpinionFigures(
                    expert=each.expert.pk if each.expert else None,
                    answered=each.answered,
                    basic=each.basic,
                    probability=each.result.probability,
                )
                for each in opinions(task)
            ],
            warnings=explanations.warnings(task),
        )
        return Response(figures.model_dump(mode="json"))


class ExpertProgress(Output):
    expert: int
    state: str = Field(description="waiting, opened, started or finished")
    answered: int
    questions: int
    new_questions: int = Field(description="Added since the expert finished, and not answered")
    link_expires_at: datetime | None = Field(description="Null if no link works")


class ProgressViewSet(StudyView):
    @extend_schema(responses=ExpertProgress)
    def list(self, request: Request, **route: Any) -> Response:
        """How far each expert has come in the present round."""
        rows = [
            ExpertProgress(
                expert=each.expert.pk,
                state=each.state,
                answered=each.answered,
                questions=each.questions,
                new_questions=each.new_questions,
                link_expires_at=each.link_expires_at,
            ).model_dump(mode="json")
            for each in progress(current_round(self.study))
        ]
        return self.get_paginated_response(self.paginate_queryset(rows))
