"""The ranked improvements of a subject, with the costs and scenarios that the study holds."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from apps.projects.edits import shortened
from apps.risk.change_keys import ChangeKeys
from apps.risk.judgments import judgments_of, may_have_dependence
from apps.risk.models import ChangeCost, Scenario, ScenarioChange
from apps.risk.questions import detailed_system_of, options_of
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject, Subjects
from hra_core.results import Warned
from hra_core.risk.inputs import BestSetInput, ChangesInput, OwnValue, RankingInput
from hra_core.risk.names import AFTER, SETS_AT_ONCE, SETS_IN_A_RUN, read_change_key
from hra_core.risk.results import BestSetEffect, Ranking, SetEffect

_LEADING, _LEAST_LEADING_SHARE = 5, 0.2


class Basis(Enum):
    """What the changes are ranked by. Only the API asks for the last two."""

    RESULT = auto()
    INDEPENDENT = auto()
    BOUND = auto()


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
    level: str = ""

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
    def __init__(self, subject: Subject, basis: Basis = Basis.RESULT) -> None:
        self.subject, self.settings, self._basis = subject, subject.plant.settings, basis
        self.with_dependence = basis != Basis.INDEPENDENT and may_have_dependence(subject)
        self._by_bound = self.with_dependence and basis == Basis.BOUND
        full = options_of(subject, independent=basis != Basis.RESULT)
        self._options = full or {"dependence": int(self._by_bound)}
        self._study = subject.plant.study
        self.keys = ChangeKeys(Subjects(self._study, subject.plant))

    @cached_property
    def _cost_rows(self) -> list[tuple[str, ChangeCost]]:
        rows = ChangeCost.objects.filter(study=self._study)
        return [(self.keys.in_force(row), row) for row in rows]

    @property
    def lapsed_costs(self) -> list[tuple[str, ChangeCost]]:
        """Those of changes that are no longer on offer as they were priced, each with its name."""
        lapsed = (row for key, row in self._cost_rows if not key and row.cost is not None)
        return [(self.keys.in_words(row), row) for row in lapsed]

    @cached_property
    def _scenarios(self) -> dict[Scenario, list[str]]:
        keys: dict[int, list[str]] = {}
        for row in ScenarioChange.objects.filter(study=self._study):
            keys.setdefault(row.scenario_id, []).append(self.keys.in_force(row))
        return {row: keys.get(row.pk, []) for row in Scenario.objects.filter(study=self._study)}

    @cached_property
    def _given(self) -> ChangesInput:
        subject, sizes = self.subject, self.keys.sizes._asdict()
        events = subject.scope.json["events"] if subject.scope else {}
        own = [
            OwnValue(title=row.name, event=row.node.name, probability=row.probability)
            for row in self.keys.own
            if row.node.name in events
        ]
        if subject.human:
            humans = {subject.name: subject.human}
            return ChangesInput(model=None, humans=humans, own=own, sizes=sizes, dependence=None)
        assert subject.scope
        judged = judgments_of(subject.scope, subject.linked) if self._by_bound else None
        system = detailed_system_of(subject, independent=self._basis != Basis.RESULT)
        return ChangesInput(**system, own=own, sizes=sizes, dependence=judged)

    @cached_property
    def answer(self) -> Answer[Ranking]:
        lacks, scenarios = self.subject.lacks, list(self._scenarios.values())
        given = None if lacks else RankingInput(**self._given, scenarios=scenarios)
        return Answer(self.subject, "improvements", given, lacks, self._options)

    @property
    def base(self) -> float | None:
        return self.answer.result["base"] if self.answer.result else None

    @property
    def exact(self) -> bool:
        return not self.answer.result or self.answer.result.get("exact", True)

    @property
    def warnings(self) -> tuple[str, ...]:
        return Warned.model_validate(self.answer.result or {}).warnings

    @cached_property
    def by_key(self) -> dict[str, Improvement]:
        """The greatest reduction first, including changes that have none."""
        rows = self.answer.result["changes"] if self.answer.result else ()
        costs = dict(self._cost_rows)
        found = {row["key"]: Improvement(**row, priced=costs.get(row["key"])) for row in rows}
        for key, each in found.items():
            about, name, lever = read_change_key(key)
            if about == "event" and not lever.startswith(AFTER):
                text = self.subject.plant.humans.by_name[name].description
                each.detail += f" ({shortened(text, 90)})" * bool(text)
        return found

    @property
    def ranked(self) -> list[Improvement]:
        """Those that have an effect by themselves, or a cost."""
        return [each for each in self.by_key.values() if each.reduction or each.cost is not None]

    @cached_property
    def groups(self) -> list[list[Improvement]]:
        """The sizes of each change together, the best first."""
        found: dict[str, list[Improvement]] = {}
        for each in self.ranked:
            found.setdefault(each.family, []).append(each)
        return list(found.values())

    @property
    def leading(self) -> list[list[Improvement]]:
        """The few that matter: those that come near the best one."""
        least = _LEAST_LEADING_SHARE * self.ranked[0].reduction if self.ranked else 0
        return [each for each in self.groups[:_LEADING] if each[0].reduction >= least > 0]

    @property
    def recommended(self) -> list[Improvement]:
        return [best for best, *_lesser in self.leading]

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
