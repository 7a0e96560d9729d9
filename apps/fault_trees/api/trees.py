"""Gates, events, parameters and common cause groups."""

import math
from collections import Counter
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.serializers import StrictSerializer, WholeField, refuse
from apps.fault_trees import gate_inputs
from apps.fault_trees.api.named import (
    NamedSerializer,
    NamedViewSet,
    NameField,
    NamesField,
    formula_field,
)
from apps.fault_trees.models import CommonCause, Exclusion, Kind, Node, TreeParameter
from apps.fault_trees.models.trees import EVENT_KINDS
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.references import free_name
from apps.fault_trees.storage import MOST_NODES
from apps.projects.viewsets import InStudy, recorded
from hra_core.fault_trees.notation import parse_expressions


class TreeNodeSerializer(NamedSerializer[Node]):
    inputs = NamesField(help_text="Names of gates and events. They may be defined later.")
    value = formula_field()
    under = InStudy(
        queryset=Node.objects.all(),
        required=False,
        write_only=True,
        help_text="For a new row: the gate that it becomes an input of.",
    )

    class Meta:
        model = Node
        exclude = ["study", "note"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        kind, inputs = (self.resulting(values, name) for name in ("kind", "inputs"))
        if self.instance and "under" in values:
            raise refuse("under", _("Use add-input or move-input for a row that exists."))
        if kind in EVENT_KINDS and inputs:
            raise refuse("kind", _("An event has no inputs. Move or delete those first."))
        if kind != Kind.BASIC and self.resulting(values, "failure_event"):
            raise refuse("kind", _("Only a basic event takes a human failure. Unlink it first."))
        if self.instance and self.instance.kind == Kind.BASIC != kind:
            plant = PlantModel(self.instance.study)
            if group := plant.group_of.get(self.instance.name):
                raise refuse("kind", _("Take it out of the common cause group %s first.") % group)
            if self.instance.name in plant.excluded:
                raise refuse("kind", _("Take it out of the events that are never together first."))
        before = getattr(self.instance, "inputs", [])
        if twice := Counter(inputs) - (Counter(before) | Counter({*inputs})):
            raise refuse("inputs", _("%s is listed twice.") % next(iter(twice)))
        if values.get("least") == 0:
            raise refuse("least", _("Give 1 or more."))
        if kind == Kind.INITIATOR or self.resulting(values, "measure") == "rate":
            self.check_rate(values)
        else:
            self.check_value(values, 0, 1, _("A probability is from 0 to 1."))
        return values


class InputSerializer(StrictSerializer):
    name = NameField()


class RemovalSerializer(InputSerializer):
    keep = serializers.BooleanField(
        default=False, help_text="Keep it even if nothing else uses it."
    )


class InputMoveSerializer(InputSerializer):
    to = InStudy(queryset=Node.objects.all(), help_text="Another gate, or the same one.")
    place = WholeField(
        required=False, min_value=0, max_value=MOST_NODES, help_text="From 0. By default, last."
    )


class NodeViewSet(NamedViewSet):
    """Gates and events. Deleting one also deletes what only it uses."""

    queryset = Node.objects.all()
    serializer_class = TreeNodeSerializer

    def create_row(self, values: dict[str, Any]) -> Node:
        plant, under = PlantModel(self.study), values.pop("under", None)
        names, inputs = plant.wiring.names, plant.wiring.parents
        if len(names) >= MOST_NODES:
            raise refuse("name", _("A study holds at most %d gates and events.") % MOST_NODES)
        # A name that is only referred to so far is not free: it is meant for something else.
        taken = {*names, *inputs, *plant.asked_by, *plant.group_of, *plant.sequences}
        stem = "E" if values["kind"] in EVENT_KINDS else "G"
        row: Node = super().create_row({"name": free_name(taken, stem)} | values)
        if under:
            gate_inputs.add_input(self.edit, under, row.name)
        elif row.inputs:
            gate_inputs.refuse_loops(self.edit)
        return row

    def update_row(self, row: Node, values: dict[str, Any]) -> None:
        super().update_row(row, values)
        if values.keys() & {"name", "inputs"}:
            gate_inputs.refuse_loops(self.edit)

    def delete_row(self, row: Node) -> None:
        gate_inputs.delete_tree(self.edit, row)

    def _changed(self, gate: Node) -> Response:
        return Response(TreeNodeSerializer(gate).data)

    @extend_schema(responses=TreeNodeSerializer)
    @action(["POST"], detail=True, url_path="add-input", serializer_class=InputSerializer)
    @recorded
    def add_input(self, request: Request, **route: Any) -> Response:
        """Share a gate or event that exists."""
        gate, name = self.get_object(), self.valid()["name"]
        if not self.get_queryset().filter(name=name).exists():
            raise refuse("name", _("No gate or event is named “%s”.") % name)
        self.edit.summarise(_("Put “%(name)s” beneath “%(gate)s”") % {"name": name, "gate": gate})
        gate_inputs.add_input(self.edit, gate, name)
        return self._changed(gate)

    @extend_schema(responses=TreeNodeSerializer)
    @action(["POST"], detail=True, url_path="remove-input", serializer_class=RemovalSerializer)
    @recorded
    def remove_input(self, request: Request, **route: Any) -> Response:
        """The input is deleted too, with all beneath it, unless something else uses them."""
        gate, values = self.get_object(), self.valid()
        self.edit.summarise(_("Took “%(name)s” from “%(gate)s”") % (values | {"gate": gate}))
        gate_inputs.take_input(self.edit, gate, values["name"])
        if not values["keep"]:
            gate_inputs.delete_if_unused(self.edit, values["name"])
        return self._changed(gate)

    @extend_schema(responses=TreeNodeSerializer)
    @action(["POST"], detail=True, url_path="move-input", serializer_class=InputMoveSerializer)
    @recorded
    def move_input(self, request: Request, **route: Any) -> Response:
        gate, values = self.get_object(), self.valid()
        gate_inputs.move_input(self.edit, gate, values["name"], values["to"], values.get("place"))
        return self._changed(gate)


class TreeParameterSerializer(NamedSerializer[TreeParameter]):
    value = formula_field()

    class Meta:
        model = TreeParameter
        exclude = ["study", "note"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        self.check_value(values, -math.inf, math.inf, "")
        return values


class ParameterViewSet(NamedViewSet):
    """Named values. All that use one share its draw in each sample."""

    queryset = TreeParameter.objects.all()
    serializer_class = TreeParameterSerializer
    stem = "P"


def _require_basic_events(plant: PlantModel, names: list[str]) -> None:
    rows = Node.objects.filter(study=plant.study, kind=Kind.BASIC)
    basic = set(rows.values_list("name", flat=True))
    for name, count in Counter(names).items():
        if name not in basic:
            raise serializers.ValidationError(_("No basic event is named “%s”.") % name)
        if count > 1:
            raise serializers.ValidationError(_("%s is listed twice.") % name)


class CommonCauseSerializer(NamedSerializer[CommonCause]):
    members = NamesField()
    factors = formula_field()

    class Meta:
        model = CommonCause
        exclude = ["study", "note"]

    def validate_members(self, members: list[str]) -> list[str]:
        plant = PlantModel(self.context["view"].study)
        _require_basic_events(plant, members)
        for name in members:
            group = plant.group_of.get(name)
            if group and group != self.instance:
                cause = _("%(name)s is in the group %(group)s already.")
                raise serializers.ValidationError(cause % {"name": name, "group": group})
        return members

    def validate_factors(self, text: str) -> str:
        try:
            self.check_expressions(parse_expressions(text), 0, 1, _("A factor is from 0 to 1."))
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None
        return text


class CommonCauseViewSet(NamedViewSet):
    queryset = CommonCause.objects.all()
    serializer_class = CommonCauseSerializer
    stem = "CC"


class ExclusionSerializer(NamedSerializer[Exclusion]):
    members = NamesField(help_text="Basic events of which no two occur together.")

    class Meta:
        model = Exclusion
        exclude = ["study", "note"]

    def validate_members(self, members: list[str]) -> list[str]:
        plant = PlantModel(self.context["view"].study)
        _require_basic_events(plant, members)
        if grouped := [name for name in members if name in plant.group_of]:
            cause = _("%s is in a common cause group, so it cannot exclude another event.")
            raise serializers.ValidationError(cause % grouped[0])
        return members


class ExclusionViewSet(NamedViewSet):
    """Sets of basic events that never occur together. Each event keeps its probability."""

    queryset = Exclusion.objects.all()
    serializer_class = ExclusionSerializer
    stem = "X"
