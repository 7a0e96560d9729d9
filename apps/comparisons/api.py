from collections import Counter
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.serializers import StrictSerializer, TextField, refuse
from apps.comparisons import hierarchy
from apps.comparisons.judgments import JudgmentField, add_comparison, oriented, storable
from apps.comparisons.models import FEWEST_ITEMS, MOST_ITEMS, Comparison, Item, Judgment
from apps.comparisons.results import weighing
from apps.experts.models import Expert, current_round
from apps.experts.replies import ReplyViewSet
from apps.projects.viewsets import InStudy, StudyPartViewSet, VersionedSerializer, recorded
from hra_core.ahp import AhpResult
from hra_core.errors import InputError
from hra_core.formats.comparisons.layout import read_pasted_matrix
from hra_core.results import Output


def _check_labels(labels: list[str], field: str) -> None:
    if not FEWEST_ITEMS <= len(labels) <= MOST_ITEMS:
        cause = _("A comparison has from %(fewest)d to %(most)d items.")
        raise refuse(field, cause % {"fewest": FEWEST_ITEMS, "most": MOST_ITEMS})
    [(commonest, count)] = Counter(label.casefold() for label in labels).most_common(1)
    if count > 1:
        raise refuse(field, _("“%s” is listed twice.") % commonest)


class LabelsField(serializers.ListField):
    child = TextField(max_length=150)

    def to_internal_value(self, data: Any) -> list[Any]:
        if isinstance(data, str):
            data = [line for line in data.replace("\t", "\n").splitlines() if line.strip()]
        return super().to_internal_value(data)


class ItemSerializer(VersionedSerializer[Item]):
    fixed_fields = ("comparison",)

    class Meta:
        model = Item
        fields = ["id", "version", "comparison", "label", "condition"]


class ComparisonSerializer(VersionedSerializer[Comparison]):
    labels = LabelsField(
        write_only=True, required=False, help_text="The items of a new comparison."
    )
    items = ItemSerializer(many=True, read_only=True)

    fixed_fields = ("of_conditions",)

    class Meta:
        model = Comparison
        fields = [
            "id",
            "version",
            "name",
            "question",
            "of_conditions",
            "labels",
            "items",
            "method",
            "aggregation",
            "needs_every_expert",
            "asked",
            "overruled_because",
        ]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if not self.instance and not values.get("of_conditions"):
            _check_labels(values.get("labels", []), "labels")
        elif values.pop("labels", None):
            raise refuse("labels", _("Give these only for a new list of your own."))
        return values


class WeighingOutput(Output):
    from_panel: bool
    result: AhpResult | None
    problem: str


class AlternativesSerializer(StrictSerializer):
    labels = LabelsField(
        required=False, help_text="Left out where some criteria have the alternatives already."
    )


class RankingOutput(Output):
    comparisons: dict[str, int | None] = Field(description="The id of each criterion's comparison.")
    priorities: dict[str, float] = Field(description="Highest first. Empty while anything lacks.")
    lacks: list[str]
    warnings: list[str]


class ComparisonViewSet(StudyPartViewSet):
    """Lists of items to weigh by pairwise comparison."""

    queryset = Comparison.objects.prefetch_related("items")
    serializer_class = ComparisonSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        return add_comparison(self.edit, **values)

    @extend_schema(responses=WeighingOutput)
    @action(["GET"], detail=True)
    def weights(self, request: Request, **route: Any) -> Response:
        """The weights in force, as from `calculate/ahp/`, or the reason that there are none."""
        found = weighing(self.get_object())
        output = WeighingOutput(
            from_panel=found.from_panel, result=found.result, problem=found.problem
        )
        return Response(output.model_dump(mode="json"))

    @extend_schema(responses=RankingOutput)
    @action(["POST"], detail=True, serializer_class=AlternativesSerializer)
    @recorded
    def alternatives(self, request: Request, **route: Any) -> Response:
        """Take the items as criteria, and add a comparison of the alternatives under each."""
        comparison, labels = self.get_object(), self.valid().get("labels", [])
        if hierarchy.criterion_of(comparison):
            raise refuse("labels", _("This comparison is itself one of alternatives."))
        if linked := list(hierarchy.comparisons_under(comparison).values()):
            known = [item.label for item in linked[0].items.all()]
            if labels and labels != known:
                cause = _("It has other alternatives. Change them in each criterion's comparison.")
                raise refuse("labels", cause)
            labels = known
        _check_labels(labels, "labels")
        self.edit.summarise(_("Added alternatives under “%s”") % comparison)
        hierarchy.add_alternatives(self.edit, comparison, labels)
        return _ranking_response(comparison)

    @extend_schema(responses=RankingOutput)
    @action(["GET"], detail=True)
    def ranking(self, request: Request, **route: Any) -> Response:
        """The alternatives' overall priorities, or why there are none."""
        return _ranking_response(self.get_object())


def _ranking_response(comparison: Comparison) -> Response:
    found = hierarchy.ranking_of(comparison)
    under = found.under.items() if found else ()
    output = RankingOutput(
        comparisons={item.label: pair[0].pk if pair else None for item, pair in under},
        priorities=found.priorities if found else {},
        lacks=found.lacks if found else [_("It has no alternatives.")],
        warnings=found.warnings if found else [],
    )
    return Response(output.model_dump(mode="json"))


class ItemViewSet(StudyPartViewSet):
    """Deleting an item deletes its judgments."""

    queryset = Item.objects.all()
    serializer_class = ItemSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        self._check(values["comparison"], None, values["label"])
        return super().create_row(values)

    def update_row(self, row: Item, values: dict[str, Any]) -> None:
        self._check(row.comparison, row, values.get("label", row.label))
        super().update_row(row, values)

    def delete_row(self, row: Item) -> None:
        self._check(row.comparison, row)
        super().delete_row(row)

    def _check(self, comparison: Comparison, replaced: Item | None, *new: str) -> None:
        if comparison.of_conditions:
            raise refuse("label", _("The nine conditions cannot be changed."))
        kept = [item.label for item in comparison.items.all() if item != replaced]
        _check_labels([*kept, *new], "label")


class JudgmentSerializer(VersionedSerializer[Judgment]):
    value = JudgmentField(required=False, allow_null=True)

    fixed_fields = ("expert", "round", "first", "second")

    class Meta:
        model = Judgment
        fields = [
            "id",
            "version",
            "expert",
            "round",
            "first",
            "second",
            "value",
            "unknown",
            "comment",
            "keyed_in",
        ]
        extra_kwargs = {"expert": {"required": False}, "round": {"required": False}}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if values.get("value"):
            values.setdefault("unknown", False)
        if self.resulting(values, "unknown") and self.resulting(values, "value"):
            raise refuse("unknown", _("Give a value or “unknown”, not both."))
        if self.instance:
            return values
        if values.get("round") and not values.get("expert"):
            raise refuse("round", _("The analyst's own matrix belongs to no round."))
        return oriented(values)


class MatrixPasteSerializer(StrictSerializer):
    comparison = InStudy(queryset=Comparison.objects.all())
    expert = InStudy(queryset=Expert.objects.all(), required=False, allow_null=True)
    text = TextField(
        trim_whitespace=False, help_text="The whole matrix, as a spreadsheet copies it."
    )


class JudgmentViewSet(ReplyViewSet):
    """Cells of the analyst's matrix (no `expert`) and of the experts', earlier item first."""

    queryset = Judgment.objects.select_related("first", "second", "expert", "round")
    serializer_class = JudgmentSerializer
    identifying = ("expert", "round", "first", "second")

    @extend_schema(responses={204: None})
    @action(["POST"], detail=False, serializer_class=MatrixPasteSerializer)
    @recorded
    def paste(self, request: Request, **route: Any) -> Response:
        """Set the cells that the pasted matrix fills."""
        values = self.valid()
        items, expert = list(values["comparison"].items.all()), values.get("expert")
        try:
            cells = read_pasted_matrix(values["text"], [item.label for item in items])
        except InputError as error:
            raise refuse("text", *error.problems) from None
        asked_in = current_round(self.study) if expert else None
        whose, marks = {"expert": expert, "round": asked_in}, self.keying_in(expert, asked_in)
        self.edit.summarise(_("Pasted the matrix of “%s”") % values["comparison"])
        stored = {
            (j.first, j.second): j for j in self.get_queryset().filter(first__in=items, **whose)
        }
        for (row, column), value in cells.items():
            pair, given = (items[row], items[column]), {"value": storable(value), "unknown": False}
            if pair in stored:
                self.edit.update(stored[pair], **given, **marks)
            else:
                self.edit.create(
                    Judgment(
                        study=self.study, first=pair[0], second=pair[1], **whose, **given, **marks
                    )
                )
        return Response(status=status.HTTP_204_NO_CONTENT)
