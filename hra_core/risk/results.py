"""What each question answers. Runs store it and the API returns it, so it is plain JSON."""

from typing import Literal, NotRequired, TypedDict, cast

from hra_core.results import Warned
from hra_core.risk.inputs import Json
from hra_core.therp.dependence import Dependence

Ratio = float | Literal["inf"] | None


class Warnings(TypedDict):
    warnings: list[str]
    coded_warnings: list[Json]
    """Absent from a run that was stored before warnings had codes."""


def warned(warnings: list[str]) -> Warnings:
    return cast(Warnings, Warned(warnings=tuple(warnings)).model_dump(mode="json"))


class Solved(Warnings):
    """A `FaultTreeResult`, of which only what a headline needs is named here."""

    probability: float | None
    exact: bool
    lower: float | None
    probability_without_common_cause: float | None
    probability_by_implicit_model: NotRequired[float | None]
    working: list[Json]
    initiating_frequency: float | None


class PairInForce(TypedDict):
    before: str
    after: str
    level: Dependence
    confirmed: bool
    proposed: Dependence
    reason: str
    assumed: list[str]
    likeliest: float
    """What the cut sets of its likeliest combination add up to."""
    rise: float
    """Its part in what dependence adds to the cut sets."""


class SolvedWithDependence(Solved):
    probability_without_dependence: float | None
    exact_without_dependence: bool
    pairs: list[PairInForce]
    """Those that meet in a cut set. With none, this is the independent result."""
    floor_rise: float
    """What the floor adds to the cut sets."""


class DraggedAction(TypedDict):
    name: str
    after: str | None
    level: Dependence | None
    confirmed: bool


class CombinationInForce(TypedDict):
    actions: list[DraggedAction]
    cut_sets: int | None
    joint: float
    at_floor: bool
    independent: float
    dependent: float


class CombinationList(TypedDict):
    count: int
    combinations: list[CombinationInForce]


class ListedCutSet(TypedDict):
    events: list[str]
    value: float | None
    target: str


class CutSetList(Warnings):
    count: int | None
    by_order: list[list[int]]
    matching: int | None
    sets: list[ListedCutSet]
    more: bool


class Importance(TypedDict):
    """As in `EventImportance`."""

    event: str
    probability: float
    birnbaum: float
    fussell_vesely: float | None
    diagnosis: float | None
    raw: Ratio
    rrw: Ratio


class EventWorth(TypedDict):
    fussell_vesely: float | None
    raw: Ratio


class ImportanceList(Warnings):
    events: list[Importance]


class Cases(TypedDict):
    independent: float
    dependent: float
    """With the confirmed levels, and the floor."""
    proposed: float
    """The same, with the proposed level wherever none is confirmed."""


class CombinationRow(Cases):
    actions: list[str]
    levels: list[Dependence | None]
    cut_sets: int
    rest: float
    joint: float
    at_floor: bool


class PairRow(TypedDict):
    before: str
    after: str
    stake: float
    combinations: int
    proposed: Dependence
    reason: str
    assumed: list[str]


class Requantified(Cases, Warnings):
    exact: float
    combination_count: int
    unreviewed_count: int
    combinations: list[CombinationRow]
    pairs: list[PairRow]


class SettledLevel(TypedDict):
    level: str
    share: float
    value: float


class SplitRating(TypedDict):
    task: str
    title: str
    condition: str
    events: list[str]
    levels: list[SettledLevel]
    low: float
    high: float
    deviation: float


class Spread(TypedDict):
    point: float
    summary: Json
    """A `FaultTreeUncertainty`."""
    without_spread: list[str]
    split_ratings: list[SplitRating]


class Effect(TypedDict):
    value: float
    reduction: float


class Change(TypedDict):
    key: str
    family: str
    """Changes of one family are alternatives: a set holds at most one."""
    title: str
    detail: str
    estimated: bool
    level: NotRequired[Dependence]
    """For a weaker dependence: the level that the pair then has."""


class RankedChange(Change, Effect): ...


class SetEffect(Effect):
    keys: list[str]


class Ranking(Warnings):
    base: float
    exact: NotRequired[bool]
    """If not, some values are upper bounds."""
    changes: list[RankedChange]
    scenarios: list[SetEffect]


class BestSetEffect(SetEffect):
    cost: float
    proven: bool
    tried: int
    base: float
    provable: bool
