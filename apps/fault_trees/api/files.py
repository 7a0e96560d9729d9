"""Open-PSA files in and out, and making failure events of an imported model's human errors."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.repeats import takes_key
from apps.common.downloads import download, file_responses
from apps.common.serializers import NumberField, StrictSerializer, TextField, read_base64, refuse
from apps.common.text import printable
from apps.failure_events.api.unfinished import unfinished
from apps.failure_events.sheets import Incomplete
from apps.fault_trees import human_error_picker
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import whole_model
from apps.fault_trees.storage import clashes, replacement_warnings, store_model
from apps.projects.schema import conflict
from apps.projects.viewsets import StudyView, recorded
from hra_core.errors import InputError
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.formats.open_psa import read_open_psa, write_open_psa
from hra_core.results import Output

_MOST_FILES, _MOST_PROBLEMS, _NAMES_SHOWN = 100, 30, 12
_XML = "application/xml"


class ModelFileSerializer(StrictSerializer):
    name = TextField(max_length=300)
    content = TextField(allow_blank=True, help_text="The file's bytes, in Base64.")

    def validate_content(self, text: str) -> bytes:
        return read_base64(text)


class ModelUploadSerializer(StrictSerializer):
    files = serializers.ListField(child=ModelFileSerializer(), min_length=1, max_length=_MOST_FILES)
    mission_time = NumberField(
        required=False, allow_null=True, min_value=0, max_value=1e30, help_text="Hours."
    )
    replace = serializers.BooleanField(default=False, help_text="In place of the study's trees.")
    preview = serializers.BooleanField(
        default=False, help_text="Say what it holds, and store nothing."
    )


class ModelSummary(Output):
    stored: bool
    counts: dict[str, int]
    tops: list[str] = Field(description="The first few.")
    event_trees: list[str]
    clashes: list[str] = Field(description="Names that the study has already: the first few.")
    clash_count: int
    replaced: int = Field(description="How many gates and events the study has now.")
    warnings: list[str]
    if_replaced: list[str] = Field(description="What replacing the study's trees would lose.")


class PatternSerializer(StrictSerializer):
    pattern = TextField(max_length=200, help_text="Text in a name or label. * stands for any text.")


class PickedEvents(Output):
    failure_events: list[int]
    left: dict[str, str] = Field(description="The matches that could not be turned, and why.")


def _summary(plant: PlantModel, model: FaultTreeModel, stored: bool) -> ModelSummary:
    counts = {
        _("Gates"): len(model.gates),
        _("Basic events"): len(model.events),
        _("Basic events with no probability"): [*model.events.values()].count(None),
        _("House events"): len(model.house_events),
        _("Parameters"): len(model.parameters),
        _("Common cause groups"): len(model.common_cause),
        _("Event trees"): len(model.event_trees),
        _("Sequences"): len(model.sequences),
        _("Top events"): len(tops := model.top_gates()),
    }
    taken = clashes(plant, model)
    return ModelSummary(
        stored=stored,
        counts={name: count for name, count in counts.items() if count},
        tops=tops[:_NAMES_SHOWN],
        event_trees=[*model.event_trees][:_NAMES_SHOWN],
        clashes=taken[:_NAMES_SHOWN],
        clash_count=len(taken),
        replaced=len(plant.nodes),
        warnings=[*model.caveats],
        if_replaced=replacement_warnings(plant, model),
    )


def _in_files(error: InputError) -> Exception:
    causes = [str(problem) for problem in error.problems[:_MOST_PROBLEMS]]
    if more := len(error.problems) - len(causes):
        causes.append(_("And %d more.") % more)
    return refuse("files", *causes)


class FileViewSet(StudyView):
    @extend_schema(responses=ModelSummary)
    @action(["POST"], detail=False, serializer_class=ModelUploadSerializer)
    @takes_key
    def upload(self, request: Request, **route: Any) -> Response:
        """Several Open-PSA files make one model, which is taken whole or not at all."""
        values = self.valid()
        files = {each["name"]: each["content"] for each in values["files"]}
        if len(files) < len(values["files"]):
            raise refuse("files", _("Two files have the same name."))
        try:
            # Outside the write, which holds up the study's other writers.
            model = read_open_psa(files, mission_time=values.get("mission_time"))
            summary = _summary(PlantModel(self.study), model, not values["preview"])
            if values["preview"]:
                return Response(summary.model_dump(mode="json"))
            return self._store(request, model, summary, [*files], values["replace"])
        except InputError as error:
            raise _in_files(error) from None

    @recorded
    def _store(
        self,
        request: Request,
        model: FaultTreeModel,
        summary: ModelSummary,
        names: list[str],
        replace: bool,
    ) -> Response:
        self.edit.summarise(_("Uploaded “%s”") % ", ".join(names))
        # A first model displaces nothing, and solving a plant's would hold up other writers.
        if PlantModel(self.study).nodes:
            self.edit.switch = _("This puts the uploaded model into the study's trees.")
        store_model(self.edit, model, replace=replace)
        return Response(summary.model_dump(mode="json"))

    @extend_schema(responses={**file_responses([_XML]), 409: conflict("A tree is unfinished.")})
    @action(["GET"], detail=False)
    def download(self, request: Request, **route: Any) -> HttpResponse:
        """All trees as one Open-PSA file."""
        try:
            content = write_open_psa(whole_model(PlantModel(self.study), with_spreads=True)).content
        except Incomplete as error:
            raise unfinished(error.lacks) from None
        return download(content, _XML, f"{printable(self.study.name)}.xml")

    @extend_schema(responses=PickedEvents)
    @action(
        ["POST"], detail=False, url_path="make-failure-events", serializer_class=PatternSerializer
    )
    @recorded
    def make_failure_events(self, request: Request, **route: Any) -> Response:
        """Give each matching basic event a failure event that starts with its present value."""
        plant = PlantModel(self.study)
        found = human_error_picker.matches(plant, self.valid()["pattern"])
        if not (nodes := [each.node for each in found if not each.obstacle]):
            raise refuse("pattern", _("No basic event that could be linked matches this."))
        events = human_error_picker.make_failure_events(self.edit, plant, nodes)
        left = {each.node.name: each.obstacle for each in found if each.obstacle}
        return Response(PickedEvents(failure_events=[e.pk for e in events], left=left).model_dump())
