"""What the routes of an expert's link answer, for the schema."""

from typing import Any

from pydantic import Field

from hra_core.results import Output

Judged = float | list[float] | None


class Addressee(Output):
    id: int
    name: str


class AskingRound(Output):
    id: int
    number: int
    closed: bool
    scale: str
    message: str


class AskedLevel(Output):
    key: str
    label: str
    description: str
    score: int


class AskedCondition(Output):
    key: str
    label: str
    question: str
    levels: list[AskedLevel]


class AskedTask(Output):
    id: int
    title: str
    within: str
    steps: list[str]
    more_steps: int


class AskedItem(Output):
    id: int
    label: str
    description: str


class AskedComparison(Output):
    id: int
    name: str
    question: str
    items: list[AskedItem]
    pairs: list[tuple[int, int]] = Field(description="Items' ids, in the order of asking.")


class OwnRating(Output):
    task: int
    condition: str
    level: str
    score: float | None
    unknown: bool
    comment: str


class OwnJudgment(Output):
    first: int
    second: int
    value: Judged
    unknown: bool
    comment: str


class EarlierRating(Output):
    task: int
    condition: str
    own: str | float | None
    spread: list[int] | None = Field(description="Head counts by level. Null if too few answered.")
    median: float | None


class EarlierJudgment(Output):
    first: int
    second: int
    own: Judged
    spread: list[int] | None = Field(description="From the first mattering far more to the second.")


class Questionnaire(Output):
    language: str = Field(description="The expert's, or else the one that was asked for.")
    wording: str = Field(description="Send it back with answers, to keep the words that were seen.")
    study: str
    expert: Addressee
    round: AskingRound
    finished: bool
    new_questions: list[tuple[int, str | int]] = Field(
        description="Added since the expert finished, still open: task and condition, or a pair."
    )
    scale: dict[str, str] = Field(description="The words for each step of a comparison.")
    conditions: list[AskedCondition]
    tasks: list[AskedTask]
    comparisons: list[AskedComparison]
    answers: list[OwnRating | OwnJudgment]
    earlier: list[EarlierRating | EarlierJudgment] = Field(description="Of the round before.")


class RefusedAnswer(Output):
    index: int
    causes: dict[str, Any] = Field(description="Under the name of each field.")


class Clash(Output):
    index: int
    current: dict[str, Any] = Field(description="The answer and the comment that are stored.")


class Receipt(Output):
    refused: list[RefusedAnswer]
    clashes: list[Clash] = []


class OwnConflict(Output):
    first: int
    second: int
    given: float
    suggested: float


class Consistency(Output):
    connected: bool = Field(description="If false, too few pairs are judged, and nothing follows.")
    checkable: bool = False
    consistency_ratio: float | None = None
    consistent: bool | None = None
    ranking: list[str] = []
    conflicts: list[OwnConflict] = []
