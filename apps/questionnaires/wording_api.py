"""The analyst's own words for the questions, and the words that each expert saw."""

from typing import Any

from rest_framework import mixins
from rest_framework.serializers import CharField, ListField, ModelSerializer

from apps.common.serializers import refuse
from apps.projects.viewsets import StudyPartViewSet, StudyView, VersionedSerializer
from apps.questionnaires.models import SUBJECTS, SeenWording, Wording
from apps.questionnaires.wordings import fault_of, original_of


class WordingSerializer(VersionedSerializer[Wording]):
    fixed_fields = ("language", "part", *SUBJECTS)

    class Meta:
        model = Wording
        fields = ["id", "version", "language", "part", *SUBJECTS, "text", "original"]


class WordingViewSet(StudyPartViewSet):
    """Saving one again, even unchanged, says that it fits the English as that now stands."""

    queryset = Wording.objects.all()
    serializer_class = WordingSerializer
    identifying = WordingSerializer.fixed_fields

    def create_row(self, values: dict[str, Any]) -> Any:
        if cause := fault_of(row := Wording(study=self.study, **values)):
            raise refuse("part", cause)
        return super().create_row(values | {"original": original_of(row)})

    def update_row(self, row: Wording, values: dict[str, Any]) -> None:
        super().update_row(row, values | {"original": original_of(row)})


class SeenWordingSerializer(ModelSerializer[SeenWording]):
    lines = ListField(child=ListField(child=CharField()), read_only=True)

    class Meta:
        model = SeenWording
        fields = ["id", "expert", "round", "language", "seen_at", "lines"]


class SeenWordingViewSet(mixins.ListModelMixin, StudyView):
    """One for each expert and round, and a further one for each change of the words."""

    queryset = SeenWording.objects.all()
    serializer_class = SeenWordingSerializer
