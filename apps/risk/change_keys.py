"""Between a change's key, which has names, and its row, which has links that outlast them."""

from functools import cached_property
from typing import Any
from urllib.parse import unquote

from django.utils.translation import gettext as _

from apps.risk.models import ChangeCost, OwnChange, SavedChange
from apps.risk.subjects import Subjects
from apps.task_analyses.outline import Outline
from hra_core.levers import Lever, Sizes, key_part
from hra_core.risk.human_changes import HumanChanges
from hra_core.risk.names import AFTER, change_key, family_of, read_change_key

_LONGEST = 300
_SIZED = ("more_time", "faster")


class ChangeKeys:
    def __init__(self, subjects: Subjects) -> None:
        self.subjects, self.plant = subjects, subjects.plant
        self._offered: dict[str, dict[str, Lever]] = {}

    @cached_property
    def own(self) -> list[OwnChange]:
        return list(OwnChange.objects.filter(study=self.plant.study).select_related("node"))

    @property
    def sizes(self) -> Sizes:
        settings = self.plant.settings
        return Sizes(settings.extra_minutes, settings.faster_percent / 100)

    @cached_property
    def _names(self) -> dict[str, dict[int, str]]:
        plant = self.plant
        return {
            "task": {node.id: node.number for node in Outline(plant.study)},
            "event": {key: event.identifier for key, event in plant.humans.events.items()},
            "group": {row.pk: name for name, row in plant.groups.items()},
            "own": {row.pk: row.name for row in self.own},
        }

    @cached_property
    def _factors(self) -> list[Any]:
        model: Any = ChangeCost._meta.get_field("factor").related_model
        return list(model.objects.filter(study=self.plant.study).select_related("quantification"))

    def of(self, row: SavedChange) -> str:
        """As it was saved, but with the names that things have now."""
        lever, (_part, dot, extent) = row.lever, row.lever.partition(".")
        if row.earlier_id:
            lever = f"{AFTER}{key_part(self._names['event'][row.earlier_id])}{dot}{extent}"
        elif row.factor_id:
            [factor] = (each for each in self._factors if each.pk == row.factor_id)
            lever = f"{key_part(factor.name)}{dot}{extent}"
        for about, names in self._names.items():
            if name := names.get(getattr(row, f"{about}_id")):
                return change_key(about, name, lever)
        return ""

    def in_force(self, row: SavedChange) -> str:
        """The key that now stands for what was saved. Empty if no change leads there any more.

        “One level better” is another change once the rating has moved.
        """
        key = self.of(row)
        if not row.aim:
            return key
        levers = self.levers(key).items()
        same = (k for k, lever in levers if (family_of(k), lever.aim) == (family_of(key), row.aim))
        return next(same, "")

    def in_words(self, row: SavedChange) -> str:
        about, name, lever = read_change_key(self.of(row))
        thing = _("Task %s") % name if about == "task" else name
        return f"{thing}: {unquote(lever.partition('.')[0]).replace('_', ' ')}, {row.aim}"

    def levers(self, key: str) -> dict[str, Lever]:
        """Those that the thing allows now."""
        about, name, _lever = read_change_key(key)
        if about not in ("task", "event"):
            return {}
        if (of := "task:0" if about == "task" else f"event:{name}") not in self._offered:
            subject = self.subjects.find(of)
            humans = {subject.name: subject.human} if subject and subject.human else {}
            self._offered[of] = HumanChanges(humans, self.sizes).levers
        return self._offered[of]

    def fields(self, key: str) -> dict[str, Any]:
        """Raises ValueError if the study has no such thing."""
        about, name, lever = read_change_key(key)
        found = next((pk for pk, each in self._names.get(about, {}).items() if each == name), None)
        if found is None or bool(lever) != (about in ("task", "event")) or len(lever) > _LONGEST:
            raise ValueError(_("“%s” is not a change of this study.") % key[:200])
        offered, part = self.levers(key).get(key), lever.partition(".")[0]
        fields = {f"{about}_id": found, "lever": lever, "aim": offered.aim if offered else ""}
        if about == "event":
            events = self._names["event"].items()
            earlier = (pk for pk, each in events if part == AFTER + key_part(each))
            factors = (
                each.pk
                for each in self._factors
                if (each.quantification.event_id, key_part(each.name)) == (found, part)
                and each.quantification.adopted
            )
            fields |= {"earlier_id": next(earlier, None), "factor_id": next(factors, None)}
        return fields

    @staticmethod
    def for_a_scenario(fields: dict[str, Any]) -> dict[str, Any]:
        """A price is for so many minutes. A scenario tries as many as the settings say."""
        return fields | {"aim": ""} if fields["lever"] in _SIZED else fields
