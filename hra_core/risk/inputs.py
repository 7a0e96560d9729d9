"""What each question is given. Runs store it, and are found by its hash, so it is plain JSON."""

from typing import Any, Generic, NotRequired, TypedDict, TypeVar

from hra_core.fault_trees.dependence_input import Rule

Json = dict[str, Any]
"""A dump of a pydantic model, which is read only where its result is not at hand already."""


NOT_FEASIBLE = "not-feasible"
"""In place of a method. Its one input is `feasible_mean`, which is null if that is not known."""


class Evidence(TypedDict):
    prior: float
    failures: int
    opportunities: int


class HumanFailure(TypedDict):
    method: str
    mean: float
    uncertainty: NotRequired[Json]
    inputs: Json
    """The method's own."""
    scaled: bool
    """A change moves `mean` in proportion, since the method is too slow to run again in full."""
    evidence: NotRequired[Evidence]
    """With this, `mean` and `uncertainty` are the posterior's."""


Humans = TypeVar("Humans", list[str], dict[str, HumanFailure])


class Circumstances(TypedDict, total=False):
    """Only proposals and warnings need these."""

    crew: str
    place: str
    cue: str
    type: str
    start: float | None
    minutes: float | None
    conditional: bool
    """Its worksheet has a level of dependence already."""


class Action(Circumstances):
    name: str
    events: list[str]
    """Those that stand for it in the cut sets."""


class Judgments(TypedDict):
    actions: list[Action]
    """In the order in which they happen."""
    levels: list[list[Any]]
    """The confirmed ones, as [name, name, level]."""
    floor: float


class StudyDependence(Judgments):
    """A pair with no confirmed level takes the proposed one."""

    close_minutes: float
    rule: Rule


class SystemInput(TypedDict, Generic[Humans]):
    """A `FaultTreeModel`, and the results of it to add up, as probabilities or as frequencies."""

    model: Json
    targets: list[str]
    frequencies: bool
    humans: Humans
    """The model has a parameter for each, named by `human_parameter`."""
    full_dependence: NotRequired[StudyDependence | None]


class CutSetsInput(SystemInput[list[str]]):
    filter: Json


class EventsInput(SystemInput[list[str]]):
    events: dict[str, list[str]]
    """By failure event, the written-out events that fail it."""


class UncertaintyInput(SystemInput[dict[str, HumanFailure]]):
    samples: int
    seed: int


class DependenceInput(SystemInput[list[str]], Judgments):
    close_minutes: float


class OwnValue(TypedDict):
    title: str
    event: str
    probability: float


class ChangesInput(TypedDict):
    """Without a model, the result is the probability of its one human failure."""

    model: Json | None
    targets: NotRequired[list[str]]
    frequencies: NotRequired[bool]
    humans: dict[str, HumanFailure]
    own: list[OwnValue]
    sizes: dict[str, float]
    dependence: Judgments | None
    """For the min-cut upper bound in place of the result."""
    full_dependence: NotRequired[StudyDependence | None]


class RankingInput(ChangesInput):
    scenarios: list[list[str]]


class BestSetInput(ChangesInput):
    costs: dict[str, float]
    budget: float
    most_sets: int
    """How many to try one by one."""
