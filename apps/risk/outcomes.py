"""The one figure of each subject, which every page and file shows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from apps.common.templatetags.components import probability
from apps.failure_events.sheets import Lack
from apps.risk import questions
from apps.risk.judgments import may_have_dependence
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject
from hra_core.results import Line, Warned
from hra_core.risk.results import PairInForce, Solved, SolvedWithDependence

_Summed = Literal["probability", "lower", "probability_without_common_cause"]
Solution = Answer[Mapping[str, Solved]]
_LEADING_PAIRS, _LEAST_SHARE = 3, 0.05


@dataclass
class Outcome:
    """If it is not `exact`, `value` is the upper bound."""

    subject: Subject
    answer: Solution | None
    lacks: list[Lack]
    value: float | None = None
    exact: bool = True
    lower: float | None = None
    without_common_cause: float | None = None
    warnings: tuple[str, ...] = ()
    working: tuple[Line, ...] = ()
    independent: "Outcome | None" = None
    """Where human failures meet in a cut set, or may: the result if they did not depend."""
    pairs: list[PairInForce] = field(default_factory=list)
    """The one in the likeliest combination first."""
    floor_rise: float = 0.0
    implicit: float | None = None
    """Of a top event, if every common cause brought it about outright."""

    @property
    def figure(self) -> str:
        return "" if self.value is None else ("" if self.exact else "≤ ") + probability(self.value)

    @property
    def without_dependence(self) -> float | None:
        return (self.independent or self).value

    @property
    def relative_error(self) -> float | None:
        """Of leaving common cause out."""
        if self.without_common_cause is None or not self.value:
            return None
        return round((self.value - self.without_common_cause) / self.value, 12) or 0.0

    @property
    def unconfirmed(self) -> list[PairInForce]:
        return [each for each in self.pairs if not each["confirmed"]]

    @property
    def provisional(self) -> bool:
        return bool(self.unconfirmed)

    def share_of(self, rise: float) -> float:
        """Of all that dependence adds to the cut sets."""
        return rise and rise / (self.floor_rise + sum(each["rise"] for each in self.pairs))

    @property
    def leading_pairs(self) -> list[PairInForce]:
        """Those that make the difference from the independent figure."""
        ranked = sorted(self.pairs, key=lambda each: -each["rise"])[:_LEADING_PAIRS]
        return [each for each in ranked if self.share_of(each["rise"]) >= _LEAST_SHARE]

    @property
    def floor_leads(self) -> bool:
        return self.share_of(self.floor_rise) >= _LEAST_SHARE


class Solver:
    """Sequences that are solved together are asked for once."""

    def __init__(self) -> None:
        self._asked: dict[tuple[object, int], Any] = {}

    def _ask(self, question: Callable[[Subject], Answer[Any]], subject: Subject) -> Any:
        if (key := (question, id(subject.scope))) not in self._asked:
            self._asked[key] = question(subject)
        return self._asked[key]

    def independent(self, subject: Subject) -> Outcome:
        if subject.scope is None:
            value = None if subject.faults or not subject.human else subject.human["mean"]
            return Outcome(subject, None, subject.faults, value, warnings=tuple(subject.warnings))
        if lacks := subject.lacks:
            return Outcome(subject, None, lacks)
        return _summed(subject, self._ask(questions.probabilities, subject))

    def _covering(self, subject: Subject) -> Any:
        """An exact answer that holds its sequences already, as an end state's does."""
        trees = set(subject.scope.trees if subject.scope else ())
        for (question, _scope), answer in self._asked.items() if trees else ():
            if question is questions.with_dependence and answer.result:
                found = (answer.result.get(name) for name in subject.targets)
                within = trees.issubset(answer.subject.scope.trees)
                if within and all(each and each["exact"] for each in found):
                    return answer
        return None

    def outcome(self, subject: Subject) -> Outcome:
        if subject.lacks or not (
            (answer := self._covering(subject)) or may_have_dependence(subject)
        ):
            return self.independent(subject)
        answer = answer or self._ask(questions.with_dependence, subject)
        found = _summed(subject, answer)
        if answer.result is None:
            alone = self.independent(subject)
            return replace(found, independent=None if alone.value is None else alone)
        results: list[SolvedWithDependence] = [answer.result[name] for name in subject.targets]
        if not any(each["pairs"] for each in results):
            return found
        weights = _weights(subject, results)
        value = _total((each["probability_without_dependence"] for each in results), weights)
        exact = all(each["exact_without_dependence"] for each in results)
        return replace(
            found,
            independent=Outcome(subject, answer, [], value, exact),
            pairs=_merged(results, weights),
            floor_rise=_total((each["floor_rise"] for each in results), weights) or 0.0,
        )


def _weights(subject: Subject, results: Sequence[Solved]) -> list[float]:
    return [(each["initiating_frequency"] or 0) if subject.frequencies else 1 for each in results]


def _total(values: Iterable[float | None], weights: list[float]) -> float | None:
    terms = [None if x is None else x * weight for x, weight in zip(values, weights, strict=True)]
    return None if None in terms else sum(filter(None, terms), 0.0)


def _summed(subject: Subject, answer: Solution) -> Outcome:
    if answer.result is None:
        return Outcome(subject, answer, answer.lacks)
    results = [answer.result[name] for name in subject.targets]

    def total(key: _Summed) -> float | None:
        return _total((each[key] for each in results), _weights(subject, results))

    grouped = not subject.beneath.isdisjoint(subject.plant.group_of)
    warnings = [*subject.warnings, *subject.doubts]
    distinct = {tuple(each["warnings"]): each for each in results}.values()
    warnings += (text for each in distinct for text in Warned.model_validate(each).warnings)
    lines = (Line.model_validate(line) for each in results for line in each["working"])
    return Outcome(
        subject,
        answer,
        [],
        total("probability"),
        all(each["exact"] for each in results),
        total("lower"),
        total("probability_without_common_cause") if grouped else None,
        tuple(dict.fromkeys(warnings)),
        tuple(dict.fromkeys(lines)),
        implicit=results[0].get("probability_by_implicit_model") if len(results) == 1 else None,
    )


def _merged(results: list[SolvedWithDependence], weights: list[float]) -> list[PairInForce]:
    found: dict[tuple[str, str], PairInForce] = {}
    for result, weight in zip(results, weights, strict=True):
        for pair in result["pairs"]:
            row = found.setdefault(
                (pair["before"], pair["after"]), pair | {"likeliest": 0.0, "rise": 0.0}
            )
            row["likeliest"] = max(row["likeliest"], weight * pair["likeliest"])
            row["rise"] += weight * pair["rise"]
    return sorted(found.values(), key=lambda row: (-row["likeliest"], -row["rise"]))


def outcome(subject: Subject) -> Outcome:
    return Solver().outcome(subject)


def outcomes(subjects: Iterable[Subject]) -> list[Outcome]:
    """A page asks for the same ones several times, so each subject keeps its own."""
    solver, every = Solver(), list(subjects)
    for each in every:
        each.outcome = each.outcome or solver.outcome(each)
    return [each.outcome for each in every]
