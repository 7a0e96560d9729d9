"""The changes that the worksheets and ratings of human failures allow. No tree is needed."""

from collections import defaultdict
from collections.abc import Mapping

from hra_core.cream.shares import Shares
from hra_core.levers import Lever, Sizes
from hra_core.registry import METHODS
from hra_core.risk.cream_tasks import Question
from hra_core.risk.human_models import HumanModel, Part
from hra_core.risk.inputs import HumanFailure
from hra_core.risk.names import change_key, family_of
from hra_core.risk.results import Change


class HumanChanges:
    def __init__(self, humans: Mapping[str, HumanFailure], sizes: Sizes) -> None:
        self.all: dict[str, Change] = {}
        self.levers: dict[str, Lever] = {}
        self.affected: dict[str, list[str]] = defaultdict(list)
        """By change, the human failures that it alters."""
        self.warnings: list[str] = []
        self.models = {name: HumanModel(human) for name, human in humans.items()}
        self._ratings: dict[str, tuple[Question, Shares]] = {}
        self._parts: dict[str, Part] = {}
        self._means: dict[tuple[str, frozenset[str]], float] = {}
        for name, model in self.models.items():
            self._add_ratings(name, model)
            for part in model.parts:
                self.warnings += (
                    part.method.untried(name, part.human["inputs"]) if part.method else ()
                )
            for part, lever in model.levers(sizes):
                key = change_key("event", name, lever.key)
                self._add(name, key, f"{lever.title} for {name}", lever, part.human["scaled"])
                self._parts[key] = part

    def _add(self, name: str, key: str, title: str, lever: Lever, estimated: bool = False) -> None:
        self.all[key] = Change(
            key=key, family=family_of(key), title=title, detail=lever.detail, estimated=estimated
        )
        self.levers[key] = lever
        self.affected[key].append(name)

    def _add_ratings(self, name: str, model: HumanModel) -> None:
        levers = METHODS["cream"].rating_levers
        assert levers
        for (number, condition), (title, now) in model.ratings.items():
            for lever in levers(condition, now):
                key = change_key("task", number, lever.key)
                self._add(name, key, f"{lever.title} for “{title}”", lever)
                self._ratings[key] = (number, condition), lever.values[condition,]

    def mean(self, name: str, keys: frozenset[str]) -> float:
        """With these of its changes made."""
        if (name, keys) not in self._means:
            self._means[name, keys] = self.models[name].mean(
                ((self._parts[key], self.levers[key]) for key in keys if key in self._parts),
                dict(self._ratings[key] for key in keys if key in self._ratings),
            )
        return self._means[name, keys]
