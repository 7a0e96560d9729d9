"""Settings, costs, own changes and scenarios."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.common.serializers import TextField, WholeField, refuse
from apps.fault_trees.api.named import NameField
from apps.fault_trees.models import Kind, Node, TreeSettings
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer
from apps.risk.change_keys import ChangeKeys
from apps.risk.models import ChangeCost, OwnChange, Scenario, ScenarioChange
from apps.risk.subjects import Subjects
from hra_core.fault_trees.options import MOST_SAMPLES
from hra_core.risk.names import read_change_key

_MOST_SCENARIOS, _MOST_CHANGES = 100, 500


class TreeSettingsSerializer(VersionedSerializer[TreeSettings]):
    samples = WholeField(required=False, min_value=100, max_value=MOST_SAMPLES)
    seed = WholeField(required=False, min_value=0, max_value=2**31 - 1)

    class Meta:
        model = TreeSettings
        exclude = ["study", "notes", "cautions"]

    def validate_subject(self, key: str) -> str:
        if key and not Subjects(self.context["view"].study).find(key):
            raise serializers.ValidationError(_("The study has no result “%s”.") % key)
        return key


class SettingsViewSet(StudyPartViewSet):
    """At most one. A study without one has the defaults."""

    queryset = TreeSettings.objects.order_by("id")
    serializer_class = TreeSettingsSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        self.refuse_second()
        return super().create_row(values)


class OwnChangeSerializer(VersionedSerializer[OwnChange]):
    name = NameField()

    class Meta:
        model = OwnChange
        exclude = ["study"]

    def validate_node(self, node: Node) -> Node:
        if node.kind != Kind.BASIC:
            raise serializers.ValidationError(_("Choose a basic event."))
        return node

    def validate_name(self, name: str) -> str:
        others = OwnChange.objects.filter(study=self.context["view"].study, name=name)
        if others.exclude(pk=getattr(self.instance, "pk", 0)).exists():
            raise serializers.ValidationError(_("This name is used already."))
        return name


class OwnChangeViewSet(StudyPartViewSet):
    """Changes that give one basic event another probability, to be ranked with the rest."""

    queryset = OwnChange.objects.all()
    serializer_class = OwnChangeSerializer


class _KeyedSerializer(VersionedSerializer[Any]):
    @cached_property
    def keys(self) -> ChangeKeys:
        return ChangeKeys(Subjects(self.context["view"].study))

    def links(self, field: str, key: str) -> dict[str, Any]:
        try:
            return self.keys.fields(key)
        except ValueError as error:
            raise refuse(field, error) from None


class _ChangeField(TextField):
    def get_attribute(self, row: ChangeCost) -> str:
        assert isinstance(self.parent, _KeyedSerializer)
        return self.parent.keys.of(row)


class ChangeCostSerializer(_KeyedSerializer):
    change = _ChangeField(max_length=600, help_text="A `key` from `improvements/`.")

    class Meta:
        model = ChangeCost
        fields = ["id", "version", "change", "cost"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        key = values.pop("change", None)
        if self.instance and key not in (None, self.keys.of(self.instance)):
            raise refuse("change", _("This cannot be changed."))
        if not self.instance:
            return values | self.links("change", key)
        # A new price is for the change as it is now, unless that has a price already.
        key, others = (
            self.keys.of(self.instance),
            ChangeCost.objects.filter(study=self.instance.study_id),
        )
        if self.keys.in_force(self.instance) and self.instance.aim:
            return values
        taken = any(self.keys.in_force(row) == key for row in others.exclude(pk=self.instance.pk))
        aim = self.links("change", key)["aim"]
        return values | {"aim": aim} if aim and not taken else values


class ChangeCostViewSet(StudyPartViewSet):
    queryset = ChangeCost.objects.all()
    serializer_class = ChangeCostSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        keys, new = ChangeKeys(Subjects(self.study)), ChangeCost(**values)
        same = (row.pk for row in self.get_queryset() if keys.in_force(row) == keys.of(new))
        self.refuse_second(pk__in=list(same))
        return super().create_row(values)


class _ChangesField(serializers.ListField):
    def get_attribute(self, scenario: Scenario) -> list[str]:
        assert isinstance(self.parent, _KeyedSerializer)
        return [
            self.parent.keys.of(row) for row in ScenarioChange.objects.filter(scenario=scenario)
        ]


class ScenarioSerializer(_KeyedSerializer):
    changes = _ChangesField(
        child=TextField(), max_length=_MOST_CHANGES, help_text="Keys from `improvements/`."
    )

    class Meta:
        model = Scenario
        exclude = ["study"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if "changes" not in values:
            return values
        if not values["changes"]:
            raise refuse("changes", _("Tick at least one change."))
        links = [self.keys.for_a_scenario(self.links("changes", key)) for key in values["changes"]]
        nodes = {row.name: row.node.name for row in self.keys.own}
        groups = self.keys.plant.group_of
        seen: dict[tuple[str, ...], str] = {}
        for key in values["changes"]:
            about, name, lever = read_change_key(key)
            if about == "own":
                group = groups.get(nodes[name])
                name = group.members[0] if group and group.model != "square_root" else nodes[name]
            if (family := (about, name, lever.partition(".")[0])) in seen:
                cause = _("Two of these change the same thing: %(what)s. Keep one of them.")
                what = f"{name}, {family[2].replace('_', ' ')}" if lever else name
                raise refuse("changes", cause % {"what": what})
            seen[family] = key
        return values | {"changes": links}


class ScenarioViewSet(StudyPartViewSet):
    """Sets of changes that are compared with the study, which they leave as it is."""

    queryset = Scenario.objects.all()
    serializer_class = ScenarioSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        if self.get_queryset().count() >= _MOST_SCENARIOS:
            raise refuse("name", _("A study has room for %d scenarios.") % _MOST_SCENARIOS)
        changes = values.pop("changes")
        row = super().create_row(values)
        self._fill(row, changes)
        return row

    def update_row(self, row: Scenario, values: dict[str, Any]) -> None:
        self.edit.summarise(_("Changed the scenario “%s”") % row)
        if changes := values.pop("changes", None):
            if old := list(ScenarioChange.objects.filter(scenario=row)):
                self.edit.delete(*old)
            self._fill(row, changes)
        super().update_row(row, values)

    def _fill(self, row: Scenario, changes: list[dict[str, Any]]) -> None:
        self.edit.create_many(
            [ScenarioChange(study=self.study, scenario=row, **each) for each in changes]
        )
