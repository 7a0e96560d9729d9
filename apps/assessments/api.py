from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from apps.assessments import explanations
from apps.assessments.analysis import Analysis, TaskResult
from apps.assessments.models import Counts, CreamSettings, Rating, condition_choices
from apps.assessments.rules import wrong_level, wrong_weights
from apps.common.serializers import ChoiceField, TextField, refuse
from apps.comparisons.models import Comparison
from apps.projects.viewsets import StudyPartViewSet, StudyView, VersionedSerializer, VersionedView
from hra_core.cream.control_modes import impossible_counts
from hra_core.cream.method import BasicFigures
from hra_core.results import Result, Warned


class CreamSettingsSerializer(VersionedSerializer[CreamSettings]):
    class Meta:
        model = CreamSettings
        fields = ["version", "variant", "nominal_values", "adjust_dependencies", "weights_from"]

    def validate_weights_from(self, comparison: Comparison | None) -> Comparison | None:
        if cause := wrong_weights(comparison):
            raise ValidationError(cause)
        return comparison


class CreamSettingsView(VersionedView):
    """The choices of method that hold for the whole study."""

    queryset = CreamSettings.objects.all()
    serializer_class = CreamSettingsSerializer

    def get_object(self) -> Any:
        return self.get_queryset().get()


class RatingSerializer(VersionedSerializer[Rating]):
    condition = ChoiceField(condition_choices())
    level = TextField(required=False, allow_blank=True, help_text="One of the condition's levels.")

    fixed_fields = ("task", "condition")

    class Meta:
        model = Rating
        fields = ["id", "version", "task", "condition", "level", "reason", "overrules"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        level = self.resulting(values, "level")
        if cause := wrong_level(self.resulting(values, "condition"), level):
            raise refuse("level", cause)
        if self.resulting(values, "overrules"):
            if not level:
                raise refuse("level", _("Choose the level that overrules the panel."))
            if not self.resulting(values, "reason"):
                raise refuse("reason", _("Say why the panel is overruled."))
        return values


class RatingViewSet(StudyPartViewSet):
    """The analyst's ratings. Each holds for all beneath its task, unless overridden there."""

    queryset = Rating.objects.select_related("task")
    serializer_class = RatingSerializer
    identifying = ("task", "condition")


class CountsSerializer(VersionedSerializer[Counts]):
    fixed_fields = ("task",)

    class Meta:
        model = Counts
        fields = ["id", "version", "task", "improved", "reduced", "reason"]
        extra_kwargs = {"improved": {"min_value": 0}, "reduced": {"min_value": 0}}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        counts = self.resulting(values, "improved"), self.resulting(values, "reduced")
        if cause := impossible_counts(*counts):
            raise refuse("improved", cause)
        return values


class CountsViewSet(StudyPartViewSet):
    """Counts of improved and reduced conditions. They replace their task's ratings."""

    queryset = Counts.objects.select_related("task")
    serializer_class = CountsSerializer
    identifying = ("task",)


class TaskFigures(Warned):
    task: int
    number: str
    title: str
    unrated: tuple[str, ...]
    basic: BasicFigures | None = Field(description="Null without all nine ratings or valid counts")
    steps: int
    assessed_steps: int = Field(description="Only these count towards the probability")
    probability: float | None = Field(description="Null while it depends on an unrated condition")
    low: float | None = Field(description="With every unrated condition at its best")
    high: float | None = Field(description="With every unrated condition at its worst")
    largest_step: int | None
    unweighted_probability: float | None = Field(description="Given where conditions are weighted")


class ExplainedTaskFigures(Result, TaskFigures):
    pass


def _figures(task: TaskResult) -> TaskFigures:
    node, result, largest = task.node, task.result, task.largest
    return TaskFigures(
        task=node.id,
        number=node.number,
        title=node.title,
        unrated=result.situation.missing,
        basic=task.basic,
        steps=result.steps,
        assessed_steps=result.assessed,
        probability=result.probability,
        low=result.low if result.assessed else None,
        high=result.high if result.assessed else None,
        largest_step=largest.node.id if largest else None,
        unweighted_probability=task.unweighted.probability if task.unweighted else None,
        warnings=explanations.warnings(task),
    )


class CreamResultViewSet(StudyView):
    """Each task's results, in reading order. The first is the whole job's."""

    @extend_schema(responses=TaskFigures)
    def list(self, request: Request, **route: Any) -> Response:
        analysis = Analysis(self.study)
        nodes = self.paginate_queryset(analysis.outline.nodes) or ()
        page = [_figures(analysis.at(node.place)).model_dump(mode="json") for node in nodes]
        return self.get_paginated_response(page)

    @extend_schema(responses=ExplainedTaskFigures)
    def retrieve(self, request: Request, **route: Any) -> Response:
        """One task's results, with their working."""
        analysis = Analysis(self.study)
        task = analysis.at(analysis.outline.find(route["pk"]).place)
        explained = ExplainedTaskFigures(
            **dict(_figures(task)),
            working=(*explanations.basic_lines(task), *explanations.extended_lines(task)),
        )
        return Response(explained.model_dump(mode="json"))
