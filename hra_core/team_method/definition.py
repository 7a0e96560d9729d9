"""A method that a team has entered from its own handbook, as one table of rows."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from hashlib import sha256
from itertools import combinations
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, StringConstraints, model_validator

from hra_core.errors import InputError, Problem
from hra_core.inputs import Input, Number
from hra_core.translatable import gettext_noop as _

Shape = Literal["multipliers", "conditions", "decision_trees"]
Part = Literal["nominal", "factor", "condition", "question", "branch", "recovery", "floor", "cap"]
SHAPES: dict[Shape, str] = {
    "multipliers": _("Multipliers"),
    "conditions": _("Task types and conditions"),
    "decision_trees": _("Decision trees"),
}
PARTS: dict[Part, str] = {
    "nominal": _("Nominal value"),
    "factor": _("Factor"),
    "condition": _("Condition"),
    "question": _("Question"),
    "branch": _("Branch"),
    "recovery": _("Recovery"),
    "floor": _("Floor"),
    "cap": _("Cap"),
}
PARTS_OF: dict[Shape, tuple[Part, ...]] = {
    "multipliers": ("nominal", "factor", "floor", "cap"),
    "conditions": ("nominal", "condition", "floor", "cap"),
    "decision_trees": ("question", "branch", "recovery", "floor", "cap"),
}
CERTAIN, NOT_ASKED = "fail", "-"
MOST_ROWS, MOST_QUESTIONS, LONGEST_WORDS = 500, 12, 300
_PROBABILITY = (1e-30, 1.0)
_RANGES: dict[Part, tuple[float, float]] = {
    **dict.fromkeys(("nominal", "cap"), _PROBABILITY),
    **dict.fromkeys(("branch", "recovery", "floor"), (0.0, 1.0)),
    "factor": (1e-6, 1e6),
    "condition": (1, 1000),
}
_WITH_OPTION: tuple[Part, ...] = ("factor", "question", "branch", "recovery")
Words = Annotated[str, StringConstraints(strip_whitespace=True, max_length=LONGEST_WORDS)]


def slug(name: str) -> str:
    """Answers are stored under it, so they outlast a new version that keeps the name."""
    words = " ".join(name.casefold().split())
    plain = re.sub(r"[\W_]+", "_", words).strip("_")
    if len(plain) <= 22 and plain.replace("_", " ") == words:
        return plain
    return f"{plain[:15]}_{sha256(words.encode()).hexdigest()[:6]}"


class TeamMethodRow(Input):
    part: Part
    name: Words = Field("", description="Of the nominal value, factor, condition or tree.")
    option: Words = Field(
        "", description="A level, a question, a recovery, or a branch's answers, like `yes; -; no`."
    )
    value: Number | Literal["fail"] | None = Field(None, description="`fail`: failure is certain.")
    p05: Number | None = Field(None, description="Of a task type, whose value is then a median.")
    p95: Number | None = None

    @property
    def number(self) -> float:
        return math.inf if isinstance(self.value, str) else self.value or 0.0

    @cached_property
    def path(self) -> tuple[str, ...]:
        return tuple(each.strip().casefold() for each in re.split("[;,]", self.option))

    def problems(self, shape: Shape) -> Iterator[tuple[str, str]]:
        what = PARTS[self.part].lower()
        if self.part not in PARTS_OF[shape]:
            yield "part", f"A method of {SHAPES[shape].lower()} has no {what}."
            return
        if bool(self.name) == (self.part in ("floor", "cap")):
            yield "name", f"A {what} takes no name." if self.name else f"A {what} needs a name."
        if bool(self.option) != (self.part in _WITH_OPTION):
            yield "option", f"A {what} {'takes no' if self.option else 'needs an'} option."
        if self.part == "question":
            yield from [("value", "A question takes no value.")] * (self.value is not None)
        elif self.value != CERTAIN or self.part != "factor":
            low, high = _RANGES[self.part]
            if self.value is None or not low <= self.number <= high:
                yield "value", f"A {what} needs a value from {low:g} to {high:g}."
        if (self.p05, self.p95) == (None, None):
            return
        if (shape, self.part) != ("conditions", "nominal"):
            yield "p05", "Only a task type has percentiles."
        elif not 1e-30 <= (self.p05 or 0) <= self.number <= (self.p95 or 0) <= 1:
            yield "p05", "Give both percentiles, one on each side of the value."


class Tree(NamedTuple):
    name: str
    questions: list[TeamMethodRow]
    branches: list[TeamMethodRow]
    recoveries: list[TeamMethodRow]

    def key(self, at: int) -> str:
        return f"tree.{slug(self.name)}.{slug(self.questions[at].option)}"

    @property
    def recovery_key(self) -> str:
        return f"recovery.{slug(self.name)}"

    def answers(self, at: int) -> list[str]:
        return [*dict.fromkeys(x.path[at] for x in self.branches if x.path[at] != NOT_ASKED)]

    def problems(self) -> Iterator[tuple[TeamMethodRow, str]]:
        """Any answers must lead to one branch, and only one."""
        count, first = len(self.questions), [*self.questions, *self.branches, *self.recoveries][0]
        if not (self.branches and 1 <= count <= MOST_QUESTIONS):
            yield first, f"“{self.name}” needs 1 to {MOST_QUESTIONS} questions, and its branches."
            return
        if uneven := [x for x in self.branches if len(x.path) != count or not all(x.path)]:
            wanted = f"Give {count} answers with semicolons between them, and - for one not asked."
            yield from ((row, wanted) for row in uneven)
            return
        sizes = [len(self.answers(at)) for at in range(count)]
        for row, size in zip(self.questions, sizes, strict=True):
            yield from [(row, "The branches give this fewer than two answers.")] * (size < 2)
        for one, other in combinations(self.branches, 2):
            if all(
                a == b or NOT_ASKED in (a, b) for a, b in zip(one.path, other.path, strict=True)
            ):
                yield other, f"The same answers also lead to the branch “{one.option}”."
                return
        if min(sizes) > 1 and (gap := self._gap(sizes)):
            yield first, f"“{self.name}” has no branch for the answers “{'; '.join(gap)}”."

    def _gap(self, sizes: list[int]) -> list[str]:
        """The branches do not overlap, so they cover all answers if they cover as many."""

        def is_covered(start: list[str]) -> bool:
            rest = len(start)
            covered = sum(
                math.prod(n for n, x in zip(sizes[rest:], row.path[rest:], strict=True) if x == "-")
                for row in self.branches
                if all(x in (NOT_ASKED, y) for x, y in zip(row.path, start, strict=False))
            )
            return covered == math.prod(sizes[rest:])

        gap: list[str] = []
        for at in () if is_covered([]) else range(len(sizes)):
            gap.append(next(each for each in self.answers(at) if not is_covered([*gap, each])))
        return gap


class TeamMethodDefinition(Input):
    name: Annotated[Words, Field(min_length=1)]
    source: Annotated[Words, Field(min_length=1)] = Field(description="The handbook and edition.")
    shape: Shape
    rows: tuple[TeamMethodRow, ...] = Field(max_length=MOST_ROWS)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if problems := list(self._of_rows()) or list(self._of_the_whole()):
            raise InputError(problems)
        return self

    def _of_rows(self) -> Iterator[Problem]:
        seen = set()
        for at, row in enumerate(self.rows):
            yield from (
                Problem(f"rows[{at}].{name}", why) for name, why in row.problems(self.shape)
            )
            if (key := (row.part, slug(row.name), slug(row.option))) in seen:
                yield Problem(f"rows[{at}].name", "This is in the table already.")
            seen.add(key)

    def _of_the_whole(self) -> Iterator[Problem]:
        if not (self.trees or self.named("nominal")):
            needed = "tree" if self.shape == "decision_trees" else "nominal value"
            yield Problem("rows", f"The method needs at least one {needed}.")
        if self.floor > self.cap:
            yield Problem("rows", "The floor is above the cap.")
        for tree in self.trees:
            for row, cause in tree.problems():
                yield Problem(f"rows[{self.rows.index(row)}].option", cause)

    def named(self, part: Part) -> dict[str, list[TeamMethodRow]]:
        """By the slug of their name."""
        found = defaultdict(list)
        for row in self.rows:
            if row.part == part:
                found[slug(row.name)].append(row)
        return dict(found)

    @cached_property
    def trees(self) -> list[Tree]:
        parts: tuple[Part, ...] = ("question", "branch", "recovery")
        kinds = [self.named(part) for part in parts]
        names = {slug(row.name): row.name for row in self.rows if row.part in parts}
        return [Tree(name, *(kind.get(key, []) for kind in kinds)) for key, name in names.items()]

    @property
    def floor(self) -> float:
        return next((row.number for row in self.rows if row.part == "floor"), 0.0)

    @property
    def cap(self) -> float:
        return next((row.number for row in self.rows if row.part == "cap"), 1.0)
