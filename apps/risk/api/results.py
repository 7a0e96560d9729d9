"""The results of the trees, and the improvements."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.serializers import ChoiceField, StrictSerializer
from apps.failure_events.api.unfinished import unfinished
from apps.projects.viewsets import StudyView, recorded
from apps.risk.improvements import ChangeSet, Improvement
from apps.risk.jobs import TREE_JOBS
from apps.risk.outcomes import Outcome, Solver
from apps.risk.query_parameters import QUESTIONS, ask, chosen_subject, improvements_of
from apps.risk.questions import FULL_DEPENDENCE
from apps.risk.subjects import Subjects
from apps.runs.api import RunSerializer
from apps.runs.orders import start
from hra_core.results import Output, Warned

_OF = OpenApiParameter("of", str, description="A `key` from `trees/`, `task:0` or `event:NAME`.")
_DEPENDENCE = OpenApiParameter(
    "dependence", int, enum=[0, 1], description="Rank by the min-cut upper bound with dependence."
)
_FULL = OpenApiParameter(
    FULL_DEPENDENCE, int, enum=[0, 1], description="With dependence, as pages and reports have it."
)
_OPTIONS = [
    _OF,
    _DEPENDENCE,
    _FULL,
    *(OpenApiParameter(name, int) for name in ("min_order", "max_order", "offset", "thorough")),
    OpenApiParameter("min_probability", float),
    OpenApiParameter("containing", str, description="Names of events, with commas between them."),
]


class Standing(Output):
    lacks: list[str] = Field(description="Why there is no result, if the study is unfinished.")
    needs_run: bool = Field(description="It is too slow to find at once. POST to `trees/run/`.")


class WithDependence(Output):
    value: float | None
    exact: bool
    lower: float | None
    provisional: bool = Field(description="It uses a level of dependence that is not confirmed.")
    needs_run: bool


class TreeOutcome(Standing, Warned):
    key: str
    title: str
    value: float | None = Field(
        description="With human failures independent. If `exact` is false, the upper bound."
    )
    is_frequency: bool
    exact: bool
    lower: float | None
    without_common_cause: float | None
    with_dependence: WithDependence = Field(description="The figure that pages and reports show.")


class TreeOutcomes(Output):
    results: list[TreeOutcome]


class TreeAnswer(Standing):
    of: str
    result: dict[str, Any] | None = Field(description="See docs/reference/routes.md.")
    changed_since_run: list[str] | None = Field(description="Set if its last run is out of date.")


class RankedImprovement(Output):
    key: str
    family: str = Field(description="The same for the sizes of one change.")
    recommendation: str
    title: str
    detail: str
    value: float = Field(description="The result with this change made.")
    reduction: float = Field(description="(base - value)/base. Below 0 if the result rises.")
    estimated: bool = Field(description="A bootstrap's mean was scaled, not run again.")
    cost: float | None


class ImprovementSet(Output):
    name: str | None
    changes: list[str]
    value: float
    reduction: float
    cost: float | None
    proven: bool | None = Field(description="For the best set: every affordable set was tried.")


class RankedImprovements(Standing, Warned):
    of: str
    base: float | None
    with_dependence: bool
    exact: bool = Field(description="With `full_dependence`, false if some values are bounds.")
    currency: str
    count: int
    results: list[RankedImprovement]
    scenarios: list[ImprovementSet]
    best_set: ImprovementSet | None


class RunOrderSerializer(StrictSerializer):
    kind = ChoiceField(list(TREE_JOBS))


def _with_dependence(found: Outcome) -> WithDependence:
    return WithDependence(
        value=found.value,
        exact=found.exact,
        lower=found.lower,
        provisional=found.provisional,
        needs_run=bool(found.answer and found.answer.needs_run),
    )


class TreeViewSet(StudyView):
    pagination_class = None

    @extend_schema(responses=TreeOutcomes, operation_id="trees_list")
    def list(self, request: Request, **route: Any) -> Response:
        """Every end state, sequence and top event, with its value."""
        subjects = Subjects(self.study)
        sequences = (
            s for tree in subjects.plant.event_trees.values() for s in subjects.sequences(tree)
        )
        every = [*subjects.end_states, *sequences, *map(subjects.gate, subjects.plant.tops)]
        solver = Solver()
        rows = [
            TreeOutcome(
                key=found.subject.key,
                title=found.subject.title,
                value=found.value,
                is_frequency=found.subject.frequencies,
                exact=found.exact,
                lower=found.lower,
                without_common_cause=found.without_common_cause,
                warnings=found.warnings,
                lacks=[lack.text for lack in found.lacks],
                needs_run=bool(found.answer and found.answer.needs_run),
                with_dependence=_with_dependence(solver.outcome(found.subject)),
            )
            for found in map(solver.independent, {each.key: each for each in every}.values())
        ]
        return Response(TreeOutcomes(results=rows).model_dump(mode="json"))

    @extend_schema(
        responses=TreeAnswer,
        parameters=[OpenApiParameter("question", str, enum=[*QUESTIONS]), *_OPTIONS],
    )
    @action(["GET"], detail=False)
    def answer(self, request: Request, **route: Any) -> Response:
        """One question about one result. By default, the probabilities of the main one."""
        question = request.query_params.get("question", "probabilities")
        found = ask(Subjects(self.study), question, request.query_params)
        stored = found.stored
        answer = TreeAnswer(
            of=found.subject.key,
            result=found.result,
            lacks=[lack.text for lack in found.lacks],
            needs_run=found.needs_run,
            changed_since_run=stored.changed if stored and stored.outdated else None,
        )
        return Response(answer.model_dump(mode="json"))

    @extend_schema(responses={202: RunSerializer}, parameters=_OPTIONS)
    @action(["POST"], detail=False, serializer_class=RunOrderSerializer)
    @once  # A run has no history entry to keep the key.
    @recorded
    def run(self, request: Request, **route: Any) -> Response:
        """Start the run for a question. If this very input has one already, that is returned."""
        kind = self.valid()["kind"]
        found = ask(Subjects(self.study), kind.removeprefix("tree-"), request.query_params)
        if found.order is None:
            raise unfinished(found.lacks)
        run = start(self.study, found.run_subject, kind, found.order, signed_in(request))
        return Response(RunSerializer(run).data, status.HTTP_202_ACCEPTED)


def _ranked(each: Improvement) -> RankedImprovement:
    return RankedImprovement(
        **{name: getattr(each, name) for name in RankedImprovement.model_fields}
    )


def _set(found: ChangeSet) -> ImprovementSet:
    return ImprovementSet(
        name=found.scenario.name if found.scenario else None,
        changes=[each.key for each in found.changes],
        value=found.value,
        reduction=found.reduction,
        cost=found.cost,
        proven=None if found.scenario else found.proven,
    )


class ImprovementViewSet(StudyView):
    pagination_class = None

    @extend_schema(
        responses=RankedImprovements,
        parameters=[_OF, _DEPENDENCE, _FULL],
        operation_id="improvements_list",
    )
    def list(self, request: Request, **route: Any) -> Response:
        """Single changes, the greatest reduction first; the scenarios; and the best set."""
        subject = chosen_subject(Subjects(self.study), request.query_params)
        found = improvements_of(subject, request.query_params)
        ranked = RankedImprovements(
            of=subject.key,
            base=found.base,
            with_dependence=found.with_dependence,
            exact=found.exact,
            currency=found.settings.currency,
            warnings=(*subject.warnings, *found.warnings),
            lacks=[lack.text for lack in found.answer.lacks],
            needs_run=found.answer.needs_run,
            count=len(found.ranked),
            results=[_ranked(each) for each in found.ranked],
            scenarios=[_set(each) for each in found.scenarios],
            best_set=_set(found.best_set) if found.best_set else None,
        )
        return Response(ranked.model_dump(mode="json"))
