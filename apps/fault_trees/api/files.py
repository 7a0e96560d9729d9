"""Models' files in and out, and making failure events of an imported model's human errors."""

from collections.abc import Callable, Mapping
from functools import partial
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
from apps.common.api import Conflict
from apps.common.downloads import download, file_responses
from apps.common.progress import reached
from apps.common.serializers import (
    ChoiceField,
    NumberField,
    StrictSerializer,
    TextField,
    read_base64,
    refuse,
)
from apps.common.text import printable
from apps.failure_events.api.unfinished import unfinished
from apps.failure_events.sheets import Incomplete
from apps.fault_trees import human_error_picker
from apps.fault_trees.model_downloads import FORMATS, VALUE_FORMATS, Format, human_values
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import whole_model
from apps.fault_trees.storage import store_model
from apps.fault_trees.upload_preview import ModelSummary, summary_of
from apps.projects.query_strings import read_query
from apps.projects.schema import conflict
from apps.projects.viewsets import StudyView, recorded
from hra_core.errors import InputError
from hra_core.formats.model_files import read_model_files
from hra_core.formats.model_reading import ModelReading
from hra_core.results import Output

_MOST_FILES, _MOST_PROBLEMS = 100, 30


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
    ignore_rules = serializers.BooleanField(default=False, help_text="Of a MAR-D model's cut sets.")
    accept_house_events = serializers.BooleanField(
        default=False, help_text="Solve MAR-D sequences whose flag sets are missing."
    )
    preview = serializers.BooleanField(
        default=False, help_text="Say what it holds, and store nothing."
    )


class ModelFormatQuery(StrictSerializer):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"as": ChoiceField([*FORMATS], default="open-psa")}


class ValueFormatQuery(StrictSerializer):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"as": ChoiceField([*VALUE_FORMATS], default="mard")}


class PatternSerializer(StrictSerializer):
    pattern = TextField(max_length=200, help_text="Text in a name or label. * stands for any text.")


class PickedEvents(Output):
    failure_events: list[int]
    left: dict[str, str] = Field(description="The matches that could not be turned, and why.")


def _responses(formats: Mapping[str, Format]) -> dict[Any, Any]:
    types = sorted({each.media_type for each in formats.values()})
    return {**file_responses(types), 409: conflict("It is unfinished, or cannot be written so.")}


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
        """Open-PSA, MAR-D or FTREX files, loose or in a zip, which together make one model."""
        values = self.valid()
        files = {each["name"]: each["content"] for each in values["files"]}
        if len(files) < len(values["files"]):
            raise refuse("files", _("Two files have the same name."))
        try:
            # Outside the write, which holds up the study's other writers.
            options = {name: values[name] for name in ("ignore_rules", "accept_house_events")}
            reading = read_model_files(files, mission_time=values.get("mission_time"), **options)
            reached(0.4)
            summary = summary_of(PlantModel(self.study), reading, not values["preview"])
            if values["preview"]:
                return Response(summary.model_dump(mode="json"))
            reached(0.6)
            return self._store(request, reading, summary, [*files], values["replace"])
        except InputError as error:
            raise _in_files(error) from None

    @recorded
    def _store(
        self,
        request: Request,
        reading: ModelReading,
        summary: ModelSummary,
        names: list[str],
        replace: bool,
    ) -> Response:
        self.edit.summarise(_("Uploaded “%s”") % ", ".join(names))
        # A first model displaces nothing, and solving a plant's would hold up other writers.
        if PlantModel(self.study).wiring.names:
            self.edit.switch = _("This puts the uploaded model into the study's trees.")
        store_model(self.edit, reading.model, replace=replace)
        human_error_picker.add_worksheets(self.edit, reading.spar_h, names[0])
        return Response(summary.model_dump(mode="json"))

    @extend_schema(parameters=[ModelFormatQuery], responses=_responses(FORMATS))
    @action(["GET"], detail=False)
    def download(self, request: Request, **route: Any) -> HttpResponse:
        """All trees as one Open-PSA file, or the fault trees for SAPHIRE or CAFTA."""
        form = FORMATS[read_query(ModelFormatQuery, request.query_params)["as"]]
        return self._written(form, partial(whole_model, with_spreads=True), "")

    @extend_schema(parameters=[ValueFormatQuery], responses=_responses(VALUE_FORMATS))
    @action(["GET"], detail=False, url_path="human-values")
    def human_values(self, request: Request, **route: Any) -> HttpResponse:
        """The values of the basic events that are human failures, for SAPHIRE or CAFTA."""
        form = VALUE_FORMATS[read_query(ValueFormatQuery, request.query_params)["as"]]
        return self._written(form, human_values, "-heps")

    def _written(
        self, form: Format, what: Callable[[PlantModel], Any], ending: str
    ) -> HttpResponse:
        try:
            content = form.write(what(PlantModel(self.study))).content
        except Incomplete as error:
            raise unfinished(error.lacks) from None
        except InputError as error:
            raise Conflict(str(error.problems[0])) from None
        name = f"{printable(self.study.name)}{ending}.{form.extension}"
        return download(content, form.media_type, name)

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
