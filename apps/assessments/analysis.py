"""A study's CREAM results, worked out from its stored inputs whenever they are read."""

from collections import defaultdict
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, cast

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.assessments.answers import pooled_ratings
from apps.assessments.models import Counts, CreamSettings, Rating
from apps.assessments.precedence import Precedence
from apps.comparisons.models import Comparison
from apps.comparisons.results import weighing
from apps.handbooks.corrections import StudyTables
from apps.projects.models import Study
from apps.task_analyses.outline import Node, Outline
from hra_core.ahp import AhpResult
from hra_core.ahp.tables import ACCEPTABLE_RATIO
from hra_core.cream.combinations import Rules, Variant, scaled_weights
from hra_core.cream.failures import FAILURE_TYPES, FailureType, NominalValues
from hra_core.cream.hierarchy import Assessment, Situation, TaskInput, assess
from hra_core.cream.method import BasicFigures, basic_figures
from hra_core.cream.pooling import Pooled
from hra_core.cream.shares import Shares, level_shares
from hra_core.cream.working import rule_warnings
from hra_core.notices import Notice


class StoredRating(NamedTuple):
    level: str
    reason: str
    overrules: bool


@dataclass(slots=True)
class TaskResult:
    node: Node
    result: Assessment
    analysis: "Analysis"

    @property
    def failure_type(self) -> FailureType | None:
        return FAILURE_TYPES.get(self.node.failure) if self.result.is_step else None

    @property
    def largest(self) -> "TaskResult | None":
        place = self.result.largest
        return None if place is None else self.analysis.at(place)

    @property
    def basic(self) -> BasicFigures | None:
        basic = self.result.situation.basic
        return basic_figures(basic) if basic else None

    @property
    def unweighted(self) -> Assessment | None:
        results = self.analysis.unweighted
        return results[self.node.place] if results else None

    def steps_rated_otherwise(self, condition: str) -> int:
        """Those beneath this task that do not take its rating of the condition."""
        return self.result.steps - self.analysis.precedence.steps_reached(self.node.id, condition)

    @property
    def panel_url(self) -> str:
        return f"{self.analysis.panel_url}{self.node.id}/"

    @property
    def working_url(self) -> str:
        return f"{self.analysis.results_url}{self.node.id}/{self.analysis.round_query}"

    @property
    def conditions_url(self) -> str:
        return f"{self.analysis.conditions_url}?task={self.node.id}"


class Analysis:
    """At one task, the panel's answers come before the analyst's rating, unless it overrules."""

    def __init__(self, study: Study, up_to_round: int | None = None) -> None:
        self.study = study
        self.outline = Outline(study)
        self.settings = CreamSettings.objects.select_related("weights_from").get(study=study)
        weights, self.weights_problem, self.weights_doubt = _condition_weights(
            self.settings.weights_from, up_to_round
        )
        corrections = StudyTables(study).corrections("cream")
        self.rules = Rules(
            cast(Variant, self.settings.variant),
            cast(NominalValues, self.settings.nominal_values),
            self.settings.adjust_dependencies,
            weights,
            tuple((key, x["value"], x["reason"]) for key, x in corrections.items()),
        )
        self.ratings: dict[int, dict[str, StoredRating]] = defaultdict(dict)
        rated = Rating.objects.filter(study=study).exclude(level="").order_by()
        for task, condition, level, reason, overrules in rated.values_list(
            "task_id", "condition", "level", "reason", "overrules"
        ):
            self.ratings[task][condition] = StoredRating(level, reason, overrules)
        self.counts = {
            task: (improved, reduced)
            for task, improved, reduced in Counts.objects.filter(study=study).values_list(
                "task_id", "improved", "reduced"
            )
        }
        self.pooled = pooled_ratings(study.pk, up_to_round)
        self.inputs = self._inputs()
        self.results = assess(self.inputs, self.rules)
        self.round_query = f"?round={up_to_round}" if up_to_round else ""
        self.results_url = reverse("results", args=[study.pk])
        self.conditions_url = reverse("conditions", args=[study.pk])
        self.panel_url = reverse("panel-results", args=[study.pk])

    def _inputs(self) -> list[TaskInput]:
        shares: dict[int, dict[str, Shares]] = {
            task: {key: found.shares for key, found in pooled.items()}
            for task, pooled in self.pooled.items()
        }
        for task, ratings in self.ratings.items():
            own = shares.setdefault(task, {})
            for key, rating in ratings.items():
                if rating.overrules or key not in own:
                    own[key] = level_shares(key, rating.level)
        return [
            TaskInput(
                node.parent.place if node.parent else None,
                shares.get(node.id),
                self.counts.get(node.id),
                node.failure,
                node.own_nominal,
            )
            for node in self.outline
        ]

    def core_task(self, top: Node) -> dict[str, Any]:
        """A task with all that is above and beneath it, as `hra_core.risk.cream_tasks` reads it."""
        nodes = [*top.ancestors(), *self.outline.subtree(top)]
        places: dict[Node | None, int] = {node: place for place, node in enumerate(nodes)}
        tasks = [
            self.inputs[node.place]._asdict()
            | {
                "parent": places.get(node.parent),
                "ratings": dict(sorted((self.inputs[node.place].ratings or {}).items())),
                "number": node.number,
                "title": node.name,
            }
            for node in nodes
        ]
        # Stored runs are found by their input, which has no corrections unless there are some.
        rules = {name: value for name, value in asdict(self.rules).items() if value != ()}
        return {"rules": rules, "place": places[top], "tasks": tasks}

    def panel_in_force(self, task_id: int, condition: str) -> Pooled | None:
        rating = self.ratings.get(task_id, {}).get(condition)
        if task_id in self.counts or (rating and rating.overrules):
            return None
        return self.pooled.get(task_id, {}).get(condition)

    @cached_property
    def precedence(self) -> Precedence:
        return Precedence(
            {node.id: node.parent.id if node.parent else None for node in self.outline},
            {(t, key): r.overrules for t, own in self.ratings.items() for key, r in own.items()},
            {(task, key) for task, pooled in self.pooled.items() for key in pooled},
            self.counts,
        )

    @cached_property
    def unweighted(self) -> list[Assessment] | None:
        """The results without the weights on the conditions, if there are weights."""
        return (
            assess(self.inputs, replace(self.rules, weights=None)) if self.rules.weights else None
        )

    @property
    def warnings(self) -> list[str]:
        return [
            *filter(None, [self.weights_problem, self.weights_doubt]),
            *rule_warnings(self.rules),
        ]

    def at(self, place: int) -> TaskResult:
        return TaskResult(self.outline.nodes[place], self.results[place], self)

    @property
    def goal(self) -> TaskResult:
        return self.at(0)

    @cached_property
    def situations(self) -> list[Situation]:
        """Those that steps are carried out in, in reading order."""
        used = {
            result.situation.origin: result.situation for result in self.results if result.is_step
        }
        return [used[origin] for origin in sorted(used)]

    def ranked_steps(self, top: Node) -> list[int]:
        """The places of the steps that can fail: the settled ones first, likeliest first."""
        results = self.results
        places = [
            n.place for n in self.outline.subtree(top) if results[n.place].nominal is not None
        ]
        return sorted(places, key=lambda at: (results[at].unsettled, -results[at].high))


class _Weights(NamedTuple):
    weights: tuple[float, ...] | None = None
    problem: str = ""
    """Why those that were asked for are not there."""
    doubt: str = ""
    """Why those that are there should not be trusted."""


def _condition_weights(comparison: Comparison | None, up_to_round: int | None) -> _Weights:
    if comparison is None:
        return _Weights()
    found = weighing(comparison, up_to_round)
    if found.result is None:
        text = _("These results are not weighted, since “%s” has no weights yet.")
        return _Weights(problem=Notice(text % comparison, "no_weights", name=comparison.name))
    weights = {item.condition: found.result.weights[item.label] for item in found.items}
    return _Weights(scaled_weights(weights), doubt=_inconsistency(comparison, found.result))


def _inconsistency(comparison: Comparison, result: AhpResult) -> str:
    """It names no expert, since it goes into every report."""
    ratios = [e.priorities.consistency_ratio for e in result.experts if e.priorities]
    if not result.consistent:
        ratio = result.consistency_ratio
        text = _(
            "CREAM's results are weighted by “%(name)s”, whose judgments contradict each other: "
            "the consistency ratio is %(ratio).3f, above the limit of %(limit)s."
        )
    elif (ratio := max(ratios, default=0)) > ACCEPTABLE_RATIO:
        text = _(
            "CREAM's results are weighted by “%(name)s”, in which an expert's judgments "
            "contradict each other: the highest consistency ratio is %(ratio).3f, above the "
            "limit of %(limit)s."
        )
    else:
        return ""
    values = {"name": comparison.name, "ratio": ratio, "limit": ACCEPTABLE_RATIO}
    return Notice(text % values, "inconsistent_weights", **values)
