"""The changes that the worksheets and ratings of human failures allow. No tree is needed."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from hra_core.cream.shares import Shares
from hra_core.description import Description
from hra_core.levers import Lever, Sizes, pulled
from hra_core.registry import METHODS
from hra_core.risk.cream_tasks import CreamTask, Question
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
        self._humans, self._sizes = humans, sizes
        self._tasks: dict[str, CreamTask] = {}
        self._ratings: dict[str, tuple[Question, Shares]] = {}
        self._means: dict[tuple[str, frozenset[str]], float] = {}
        for name, human in humans.items():
            method = METHODS.get(human["method"])  # A typed value has none.
            if method and method.rating_levers:
                self._add_ratings(name, CreamTask(human["inputs"]), method.rating_levers)
            elif method:
                self._add_levers(name, human, method)

    def _add(self, name: str, key: str, title: str, lever: Lever, estimated: bool = False) -> None:
        self.all[key] = Change(
            key=key, family=family_of(key), title=title, detail=lever.detail, estimated=estimated
        )
        self.levers[key] = lever
        self.affected[key].append(name)

    def _add_ratings(
        self, name: str, task: CreamTask, levers: Callable[[str, Shares], Iterable[Lever]]
    ) -> None:
        self._tasks[name] = task
        for (number, condition), (title, now) in task.ratings.items():
            for lever in levers(condition, now):
                key = change_key("task", number, lever.key)
                self._add(name, key, f"{lever.title} for “{title}”", lever)
                self._ratings[key] = (number, condition), lever.values[condition,]

    def _add_levers(self, name: str, human: HumanFailure, method: Description) -> None:
        self.warnings += method.untried(name, human["inputs"])
        for lever in method.levers(human["inputs"], self._sizes):
            key = change_key("event", name, lever.key)
            self._add(name, key, f"{lever.title} for {name}", lever, human["scaled"])

    def mean(self, name: str, keys: frozenset[str]) -> float:
        """With these of its changes made."""
        if (name, keys) not in self._means:
            human = self._humans[name]
            if name in self._tasks:
                mean = self._tasks[name].probability(dict(self._ratings[key] for key in keys))
            else:
                changed = pulled(human["inputs"], map(self.levers.__getitem__, keys))
                mean = METHODS[human["method"]].mean(changed)
            if human["scaled"] and keys:
                before = self.mean(name, frozenset())
                mean = min(1.0, human["mean"] * mean / before) if before else human["mean"]
            self._means[name, keys] = mean
        return self._means[name, keys]
