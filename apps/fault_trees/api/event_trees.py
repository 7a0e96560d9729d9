"""Event trees, their headings, initiating events and sequences."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import StrictSerializer, TextField, WholeField, refuse
from apps.fault_trees import forks
from apps.fault_trees.api.named import NamedSerializer, NamedViewSet, NameField, formula_field
from apps.fault_trees.models import EventTree, Heading, Initiator, Node, Sequence
from apps.fault_trees.plant_model import PlantModel
from apps.projects.viewsets import InStudy, StudyPartViewSet, VersionedSerializer, recorded


class NodeNameField(NameField):
    def to_internal_value(self, data: Any) -> str:
        name = super().to_internal_value(data)
        if not Node.objects.filter(study=self.context["view"].study, name=name).exists():
            raise serializers.ValidationError(_("No gate or event is named “%s”.") % name)
        return name


class StoredEventTreeSerializer(NamedSerializer[EventTree]):
    shape = TextField(read_only=True)

    class Meta:
        model = EventTree
        exclude = ["study", "note"]


class AddressSerializer(StrictSerializer):
    shape = TextField(help_text="The tree's, since an address means something else in another.")
    address = serializers.ListField(
        child=WholeField(),
        max_length=200,
        help_text="The number of the path, from 0, at each fork on the way to the branch.",
    )

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(data.get("address"), str):
            data = data | {"address": data["address"].split()}
        return super().to_internal_value(data)


class SplitSerializer(AddressSerializer):
    heading = InStudy(queryset=Heading.objects.all())


class ForkNodeSerializer(AddressSerializer):
    node = NodeNameField(allow_blank=True, help_text="Empty for the heading's.")


class EventTreeViewSet(NamedViewSet):
    """A new one has an initiating event and one sequence. Adding a heading forks one path."""

    queryset = EventTree.objects.all()
    serializer_class = StoredEventTreeSerializer

    def create_row(self, values: dict[str, Any]) -> EventTree:
        return forks.add_event_tree(self.edit, **values)

    def delete_row(self, row: EventTree) -> None:
        forks.delete_event_tree(self.edit, row)

    def _addressed(self) -> tuple[EventTree, dict[str, Any]]:
        tree, values = self.get_object(), self.valid()
        self.serializer_class = StoredEventTreeSerializer
        if values["shape"] != tree.shape:
            raise Conflict(
                _("Someone has changed the forks since you loaded them. Reload the page.")
            )
        return tree, values

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, serializer_class=SplitSerializer)
    @recorded
    def split(self, request: Request, **route: Any) -> Response:
        """Fork a branch at a heading that it passes straight through."""
        tree, values = self._addressed()
        forks.split(self.edit, tree, values["address"], values["heading"])
        return Response(self.get_serializer(tree).data)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, serializer_class=AddressSerializer)
    @recorded
    def join(self, request: Request, **route: Any) -> Response:
        """Remove the fork at a branch's end, with the sequences of all its paths but the first."""
        tree, values = self._addressed()
        forks.join(self.edit, tree, values["address"])
        return Response(self.get_serializer(tree).data)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, url_path="use-node", serializer_class=ForkNodeSerializer)
    @recorded
    def use_node(self, request: Request, **route: Any) -> Response:
        """Give the fork at a branch's end a gate or event of its own."""
        tree, values = self._addressed()
        forks.use_node(self.edit, tree, values["address"], values["node"])
        return Response(self.get_serializer(tree).data)


class HeadingSerializer(VersionedSerializer[Heading]):
    node = NodeNameField(required=False, allow_blank=True, help_text="What makes it fail.")

    fork = serializers.BooleanField(
        write_only=True,
        help_text="For a new one: fork the first path that has no end state, or else the top one.",
        default=True,
    )

    fixed_fields = ("tree",)

    class Meta:
        model = Heading
        exclude = ["study", "note"]
        read_only_fields = ["name"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if self.instance and "fork" in values:
            raise refuse("fork", _("Use the tree's split for a heading that exists."))
        if not self.instance and not values.get("label"):
            raise refuse("label", _("Say what is asked, such as “Pump starts”."))
        return values


class HeadingViewSet(StudyPartViewSet):
    """The columns of event trees. Deleting one removes its forks."""

    queryset = Heading.objects.all()
    serializer_class = HeadingSerializer

    def create_row(self, values: dict[str, Any]) -> Heading:
        return forks.add_heading(self.edit, **values)

    def delete_row(self, row: Heading) -> None:
        forks.delete_heading(self.edit, row)

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="move-left")
    @recorded
    def move_left(self, request: Request, **route: Any) -> Response:
        forks.move_heading_left(self.edit, row := self.get_object())
        return Response(self.get_serializer(row).data)


class InitiatorSerializer(NamedSerializer[Initiator]):
    value = formula_field()

    class Meta:
        model = Initiator
        exclude = ["study", "note"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        self.check_rate(values)
        return values


class InitiatorViewSet(NamedViewSet):
    queryset = Initiator.objects.all()
    serializer_class = InitiatorSerializer
    stem = "IE"


class SequenceSerializer(NamedSerializer[Sequence]):
    end_state = NameField(required=False, allow_blank=True)

    class Meta:
        model = Sequence
        exclude = ["study", "note"]

    def validate_end_state(self, name: str) -> str:
        """Another spelling of one that exists would split its total in two."""
        others = Sequence.objects.filter(study=self.context["view"].study)
        used = others.exclude(pk=getattr(self.instance, "pk", 0)).values_list(
            "end_state", flat=True
        )
        name = " ".join(name.split())
        return next((each for each in used if each.casefold() == name.casefold()), name)

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        tree, plant = values.get("continues_in"), PlantModel(self.context["view"].study)
        if tree and self.instance in plant.sequences_of(tree):
            raise refuse("continues_in", _("A sequence cannot continue in its own tree."))
        return values


class SequenceViewSet(NamedViewSet):
    """Forks make and delete these."""

    queryset = Sequence.objects.all()
    serializer_class = SequenceSerializer
    stem = "S"
