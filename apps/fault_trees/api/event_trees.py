"""Event trees, their headings, initiating events and sequences."""

from collections.abc import Callable, Iterable
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import (
    ChoiceField,
    StrictSerializer,
    TextField,
    ValueField,
    WholeField,
    refuse,
)
from apps.fault_trees import fork_paths, forks
from apps.fault_trees.api.named import (
    NamedSerializer,
    NamedViewSet,
    NameField,
    check_expressions,
    formula_field,
)
from apps.fault_trees.models import EventTree, Heading, Initiator, Node, Sequence
from apps.fault_trees.plant_model import PlantModel
from apps.projects.batches import current_rows, versions_field
from apps.projects.models import Study
from apps.projects.viewsets import InStudy, StudyPartViewSet, VersionedSerializer, recorded
from hra_core.fault_trees.notation import LONGEST_FORMULA, parse_expression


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
    branch = NameField(
        default="", allow_blank=True, help_text="The named branch from which the address counts."
    )

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(data.get("address"), str):
            data = data | {"address": data["address"].split()}
        return super().to_internal_value(data)


class SplitSerializer(AddressSerializer):
    heading = InStudy(queryset=Heading.objects.all())


class ForkNodeSerializer(AddressSerializer):
    node = NodeNameField(allow_blank=True, help_text="Empty for the heading's.")


class NewPathSerializer(AddressSerializer):
    state = NameField()
    probability = ValueField(max_length=LONGEST_FORMULA, help_text="Its share of the top path.")

    def validate_probability(self, text: str) -> str:
        cause, study = _("A probability is from 0 to 1."), self.context["view"].study
        try:
            check_expressions(study, [parse_expression(text)] if text else [], 0, 1, cause)
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None
        return text


class PathSerializer(NewPathSerializer):
    outcome = ChoiceField(
        ["success", "failure"], allow_blank=True, help_text="Of the heading, or of `node`."
    )
    node = NodeNameField(default="", allow_blank=True, help_text="Empty for the heading's.")
    probability = ValueField(default="", allow_blank=True, max_length=LONGEST_FORMULA)
    continues = NameField(default="", allow_blank=True, help_text="A named branch.")


class BranchNameSerializer(AddressSerializer):
    name = NameField()


class SequenceAcceptanceSerializer(StrictSerializer):
    accepted = serializers.BooleanField(default=True)
    everywhere = serializers.BooleanField(default=False, help_text="In all event trees.")


class EventTreeViewSet(NamedViewSet):
    """A new one has an initiating event and one sequence. Adding a heading forks one path."""

    queryset = EventTree.objects.all()
    serializer_class = StoredEventTreeSerializer

    def create_row(self, values: dict[str, Any]) -> EventTree:
        return forks.add_event_tree(self.edit, **values)

    def delete_row(self, row: EventTree) -> None:
        forks.delete_event_tree(self.edit, row)

    def _change(self, change: Callable[..., None]) -> Response:
        """`change` takes a draft at the address, and the request's other fields."""
        tree, values = self.get_object(), self.valid()
        if values.pop("shape") != tree.shape:
            raise Conflict(
                _("Someone has changed the forks since you loaded them. Reload the page.")
            )
        change(forks.Draft(self.edit, tree, values.pop("address"), values.pop("branch")), **values)
        return Response(StoredEventTreeSerializer(tree).data)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, serializer_class=SplitSerializer)
    @recorded
    def split(self, request: Request, **route: Any) -> Response:
        """Fork a branch at a heading that it passes straight through."""
        return self._change(forks.split)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, serializer_class=AddressSerializer)
    @recorded
    def join(self, request: Request, **route: Any) -> Response:
        """Remove the fork at a branch's end, with the sequences of all its paths but the first."""
        return self._change(forks.join)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, url_path="use-node", serializer_class=ForkNodeSerializer)
    @recorded
    def use_node(self, request: Request, **route: Any) -> Response:
        """Give the fork at a branch's end a gate or event of its own."""
        return self._change(forks.use_node)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, url_path="add-path", serializer_class=NewPathSerializer)
    @recorded
    def add_path(self, request: Request, **route: Any) -> Response:
        """Give the fork at a branch's end another state, which ends in a new sequence."""
        return self._change(fork_paths.add_path)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, url_path="change-path", serializer_class=PathSerializer)
    @recorded
    def change_path(self, request: Request, **route: Any) -> Response:
        """Set what a path stands for, and the named branch in which it continues."""
        return self._change(fork_paths.change_path)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, url_path="remove-path", serializer_class=AddressSerializer)
    @recorded
    def remove_path(self, request: Request, **route: Any) -> Response:
        """Remove one path of a fork, with all that follows it."""
        return self._change(fork_paths.remove_path)

    @extend_schema(responses=StoredEventTreeSerializer)
    @action(["POST"], detail=True, url_path="name-branch", serializer_class=BranchNameSerializer)
    @recorded
    def name_branch(self, request: Request, **route: Any) -> Response:
        """Name the fork at a branch's end, so that other paths can continue in it."""
        return self._change(fork_paths.name_branch)

    @extend_schema(responses={204: None})
    @action(["POST"], detail=True, serializer_class=SequenceAcceptanceSerializer)
    @recorded
    def accept(self, request: Request, **route: Any) -> Response:
        """Solve the sequences that their file leaves without a result, as they stand."""
        tree, values, plant = self.get_object(), self.valid(), PlantModel(self.study)
        rows = plant.sequences.values() if values["everywhere"] else plant.sequences_of(tree)
        self.edit.summarise(
            _("Accepted sequences as they stand")
            if values["accepted"]
            else _("Withdrew the acceptance of sequences")
        )
        for row in rows:
            if row.withheld:
                self.edit.update(row, accepted=values["accepted"])
        return Response(status=status.HTTP_204_NO_CONTENT)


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
    node = NodeNameField(
        required=False, allow_blank=True, help_text="A gate that is solved with each sequence."
    )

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


def _as_spelt(end_state: str, study: Study, changing: Iterable[int]) -> str:
    """Another spelling of one that exists would split its total in two."""
    others = Sequence.objects.filter(study=study).exclude(pk__in=changing)
    name, used = " ".join(end_state.split()), others.values_list("end_state", flat=True)
    return next((each for each in used if each.casefold() == name.casefold()), name)


class EndingSerializer(StrictSerializer):
    sequences = versions_field()
    end_state = NameField(allow_blank=True)


class EndStateRenamingSerializer(StrictSerializer):
    end_state = NameField()
    name = NameField(help_text="Its new name.")


class SequenceSerializer(NamedSerializer[Sequence]):
    end_state = NameField(required=False, allow_blank=True)

    class Meta:
        model = Sequence
        exclude = ["study", "note"]

    def validate_end_state(self, name: str) -> str:
        return _as_spelt(name, self.context["view"].study, [getattr(self.instance, "pk", 0)])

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

    @extend_schema(responses={204: None})
    @action(["POST"], detail=False, url_path="set-end-state", serializer_class=EndingSerializer)
    @recorded
    def set_end_state(self, request: Request, **route: Any) -> Response:
        """Give several sequences one end state."""
        given = self.valid()
        rows = current_rows(self.get_queryset(), given["sequences"])
        text = ngettext(
            "Set the end state of %d sequence", "Set the end state of %d sequences", len(rows)
        )
        self.edit.summarise(text % len(rows))
        return self._end(rows, _as_spelt(given["end_state"], self.study, (row.pk for row in rows)))

    @extend_schema(responses={204: None})
    @action(
        ["POST"],
        detail=False,
        url_path="rename-end-state",
        serializer_class=EndStateRenamingSerializer,
    )
    @recorded
    def rename_end_state(self, request: Request, **route: Any) -> Response:
        """In every event tree. A headline that it is stays one."""
        given = self.valid()
        if not (rows := list(self.get_queryset().filter(end_state=given["end_state"]))):
            raise refuse("end_state", _("No sequence ends in “%s”.") % given["end_state"])
        name = _as_spelt(given["name"], self.study, (row.pk for row in rows))
        if name != given["end_state"] and self.get_queryset().filter(end_state=name).exists():
            cause = _("Another end state has this name. To join them, tick the sequences instead.")
            raise refuse("name", cause)
        self.edit.summarise(_("Renamed the end state “%(end_state)s” to “%(name)s”") % given)
        return self._end(rows, name)

    def _end(self, rows: list[Sequence], end_state: str) -> Response:
        for row in rows:
            self.edit.update(row, end_state=end_state)
        return Response(status=status.HTTP_204_NO_CONTENT)
