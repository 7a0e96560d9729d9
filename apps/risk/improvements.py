"""The ranked improvements of a subject, with the costs and scenarios that the study holds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from apps.fault_trees.plant_model import PlantModel
from apps.projects.edits import shortened
from apps.risk.models import ChangeCost, OwnChange, Scenario, ScenarioChange
from apps.risk.questions import (
    detailed_system_of,
    judgments_of,
    may_have_dependence,
    outcome,
    outcomes,
    with_dependence,
)
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject, Subjects
from apps.task_analyses.outline import Outline
from hra_core.results import Warned
from hra_core.risk.inputs import BestSetInput, ChangesInput, OwnValue, RankingInput
from hra_core.risk.names import SETS_AT_ONCE, SETS_IN_A_RUN, change_key, read_change_key
from hra_core.risk.results import BestSetEffect, Ranking, SetEffect


class ChangeKeys:
    """Between a change's key, which has names, and its row, which has links that outlast them."""

    def __init__(self, plant: PlantModel) -> None:
        self.plant = plant

    @cached_property
    def own(self) -> list[OwnChange]:
        return list(OwnChange.objects.filter(study=self.plant.study).select_related("node"))

    @cached_property
    def _names(self) -> dict[str, dict[int, str]]:
        plant = self.plant
        return {
            "task": {node.id: node.number for node in Outline(plant.study)},
            "event": {key: event.identifier for key, event in plant.humans.events.items()},
            "group": {row.pk: name for name, row in plant.groups.items()},
            "own": {row.pk: row.name for row in self.own},
        }

    def of(self, row: ChangeCost | ScenarioChange) -> str:
        for about, names in self._names.items():
            if name := names.get(getattr(row, f"{about}_id")):
                return change_key(about, name, row.lever)
        return ""

    def fields(self, key: str) -> dict[str, Any]:
        """Raises ValueError if the study has no such thing."""
        about, name, lever = read_change_key(key)
        found = next((pk for pk, each in self._names.get(about, {}).items() if each == name), None)
        if found is None or bool(lever) != (about in ("task", "event")) or len(lever) > 300:
            raise ValueError(_("“%s” is not a change of this study.") % key[:200])
        return {f"{about}_id": found, "lever": lever}


def risk_words(reduction: float) -> str:
    """“risk down 42%”. Never 0% or 100% for what is only close to it."""
    if not reduction:
        return _("no effect")
    size = abs(reduction)
    if size < 0.001:
        figure = _("under 0.1%")
    elif 0.999 < size < 1:
        figure = _("over 99.9%")
    else:
        figure = f"{size:.1%}" if size < 0.095 or 0.99 < size < 1 else f"{size:,.0%}"
    return (_("risk down %s") if reduction > 0 else _("risk up %s")) % figure


@dataclass
class Improvement:
    key: str
    family: str
    title: str
    detail: str
    estimated: bool
    value: float
    reduction: float
    priced: ChangeCost | None = None

    @property
    def effect(self) -> str:
        return risk_words(self.reduction)

    @property
    def recommendation(self) -> str:
        return f"{self.title}: {self.effect}"

    @property
    def cost(self) -> float | None:
        return self.priced.cost if self.priced else None


@dataclass
class ChangeSet:
    """Changes that are made together: a scenario, or the best set."""

    changes: list[Improvement]
    value: float
    reduction: float
    scenario: Scenario | None = None
    left_out: int = 0
    """The scenario's changes that do not bear on this result, or that have been made since."""
    proven: bool = False
    tried: int = 0

    @property
    def effect(self) -> str:
        return risk_words(self.reduction)

    @property
    def cost(self) -> float | None:
        costs = [each.cost for each in self.changes]
        return None if None in costs else sum(filter(None, costs))


class Improvements:
    """`with_dependence` ranks by the bound with dependence, in place of the exact result."""

    def __init__(self, subject: Subject, with_dependence: bool | None = None) -> None:
        self.subject, self.settings = subject, subject.plant.settings
        wanted = self.settings.with_dependence if with_dependence is None else with_dependence
        self.with_dependence = wanted and may_have_dependence(subject)
        self._options = {"dependence": int(self.with_dependence)}
        self._keys, self._study = ChangeKeys(subject.plant), subject.plant.study

    @cached_property
    def _costs(self) -> dict[str, ChangeCost]:
        return {self._keys.of(row): row for row in ChangeCost.objects.filter(study=self._study)}

    @cached_property
    def _scenarios(self) -> dict[Scenario, list[str]]:
        keys: dict[int, list[str]] = {}
        for row in ScenarioChange.objects.filter(study=self._study):
            keys.setdefault(row.scenario_id, []).append(self._keys.of(row))
        return {row: keys.get(row.pk, []) for row in Scenario.objects.filter(study=self._study)}

    @cached_property
    def _given(self) -> ChangesInput:
        subject, settings = self.subject, self.settings
        events = subject.scope.json["events"] if subject.scope else {}
        sizes = {"extra_minutes": settings.extra_minutes, "faster": settings.faster_percent / 100}
        own = [
            OwnValue(title=row.name, event=row.node.name, probability=row.probability)
            for row in self._keys.own
            if row.node.name in events
        ]
        if subject.human:
            humans = {subject.name: subject.human}
            return ChangesInput(model=None, humans=humans, own=own, sizes=sizes, dependence=None)
        judged = judgments_of(subject) if self.with_dependence else None
        return ChangesInput(**detailed_system_of(subject), own=own, sizes=sizes, dependence=judged)

    @cached_property
    def answer(self) -> Answer[Ranking]:
        lacks, scenarios = self.subject.lacks, list(self._scenarios.values())
        given = None if lacks else RankingInput(**self._given, scenarios=scenarios)
        return Answer(self.subject, "improvements", given, lacks, self._options)

    @property
    def base(self) -> float | None:
        return self.answer.result["base"] if self.answer.result else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return Warned.model_validate(self.answer.result or {}).warnings

    @cached_property
    def by_key(self) -> dict[str, Improvement]:
        """The greatest reduction first, including changes that have none."""
        rows = self.answer.result["changes"] if self.answer.result else ()
        found = {row["key"]: Improvement(**row, priced=self._costs.get(row["key"])) for row in rows}
        for key, each in found.items():
            about, name, _lever = read_change_key(key)
            if about == "event" and (text := self.subject.plant.humans.by_name[name].description):
                each.detail += f" ({shortened(text, 90)})"
        return found

    @property
    def ranked(self) -> list[Improvement]:
        """Those that have an effect by themselves, or a cost."""
        return [each for each in self.by_key.values() if each.reduction or each.cost is not None]

    @property
    def recommended(self) -> list[Improvement]:
        """Those that lower the result. Of several sizes of one change, only the best."""
        best: dict[str, Improvement] = {}
        for each in self.by_key.values():
            if each.reduction > 0:
                best.setdefault(each.family, each)
        return list(best.values())

    @cached_property
    def otherwise(self) -> "Improvements | None":
        """Ranked the other way, if human failures meet in a cut set."""
        meet = with_dependence(outcome(self.subject))
        return Improvements(self.subject, not self.with_dependence) if meet else None

    @property
    def first_otherwise(self) -> str:
        """A warning, if another change comes first when they are ranked the other way."""
        ours, theirs = self.recommended, self.otherwise.recommended if self.otherwise else []
        if not theirs or (ours and ours[0].family == theirs[0].family):
            return ""
        if self.with_dependence:
            text = _("If human failures were independent, another change would come first. %s.")
        else:
            text = _("With dependence between human failures, another change comes first. %s.")
        return text % theirs[0].recommendation

    def _set(self, found: SetEffect, **more: Any) -> ChangeSet:
        changes = [each for key, each in self.by_key.items() if key in found["keys"]]
        return ChangeSet(changes, found["value"], found["reduction"], **more)

    @cached_property
    def scenarios(self) -> list[ChangeSet]:
        if not self.answer.result:
            return []
        pairs = zip(self._scenarios.items(), self.answer.result["scenarios"], strict=True)
        return [
            self._set(found, scenario=row, left_out=len(keys) - len(found["keys"]))
            for (row, keys), found in pairs
        ]

    def search(self, *, thorough: bool = False) -> Answer[BestSetEffect] | None:
        """None until there is a budget, and a cost for a change that bears on this result."""
        costs = {key: e.cost for key, e in sorted(self.by_key.items()) if e.cost is not None}
        if (budget := self.settings.budget) is None or not costs:
            return None
        most = SETS_IN_A_RUN if thorough else SETS_AT_ONCE
        given = BestSetInput(**self._given, costs=costs, budget=budget, most_sets=most)
        options = self._options | {"thorough": int(thorough)}
        return Answer(self.subject, "best-set", given, options=options)

    @cached_property
    def searches(self) -> list[Answer[BestSetEffect]]:
        """The quick search, and after it the thorough one if that could prove more."""
        quick = self.search()
        if quick and quick.result and not quick.result["proven"] and quick.result["provable"]:
            return [quick, *filter(None, [self.search(thorough=True)])]
        return [quick] if quick else []

    @cached_property
    def best_set(self) -> ChangeSet | None:
        found = next((each.result for each in reversed(self.searches) if each.result), None)
        return self._set(found, proven=found["proven"], tried=found["tried"]) if found else None


def main_subject(subjects: Subjects) -> Subject:
    """The chosen one; else the largest harmful result of the trees; else the job itself."""
    if chosen := subjects.find(subjects.plant.settings.subject):
        return chosen
    if headlines := subjects.headlines:
        first = [each for each in headlines if each.kind == headlines[0].kind]
        return max(
            outcomes(first), key=lambda each: -1 if each.value is None else each.value
        ).subject
    events = map(subjects.event, subjects.plant.humans.events.values())
    ready = (each for each in events if not each.faults)
    return next(ready, subjects.task) if subjects.task.faults else subjects.task
