"""What a team's method asks, and where the answers lead in a decision tree."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hra_core.team_method.definition import (
    NOT_ASKED,
    Part,
    TeamMethodDefinition,
    TeamMethodRow,
    Tree,
)

NO_RECOVERY = "none"
Answers = Mapping[str, str | float]


class Asked(NamedTuple):
    key: str
    part: Part
    label: str
    options: Mapping[str, TeamMethodRow | None]
    """A condition has its own row under an empty key, since its answer is a proportion."""
    tree: str = ""


def questions_of(definition: TeamMethodDefinition) -> dict[str, Asked]:
    return {each.key: each for each in _questions(definition)}


def _questions(definition: TeamMethodDefinition) -> Iterator[Asked]:
    if nominal := definition.named("nominal"):
        label = "Kind of task" if definition.shape == "conditions" else "Nominal value"
        yield Asked("nominal", "nominal", label, {row.name: row for [row] in nominal.values()})
    for key, rows in definition.named("factor").items():
        yield Asked(f"factor.{key}", "factor", rows[0].name, {row.option: row for row in rows})
    for key, [row] in definition.named("condition").items():
        yield Asked(f"condition.{key}", "condition", row.name, {"": row})
    for tree in definition.trees:
        for at, row in enumerate(tree.questions):
            yield Asked(
                tree.key(at), "question", row.option, dict.fromkeys(tree.answers(at)), tree.name
            )
        if tree.recoveries:
            options = {NO_RECOVERY: None} | {row.option: row for row in tree.recoveries}
            yield Asked(tree.recovery_key, "recovery", "Recovery", options, tree.name)


class Walk(NamedTuple):
    asked: list[int]
    """The questions on the way, by place. The last has no answer if several branches are left."""
    branches: list[TeamMethodRow]


def walk(tree: Tree, answers: Answers) -> Walk:
    asked, left = [], tree.branches
    for at in range(len(tree.questions)):
        if any(row.path[at] != NOT_ASKED for row in left):
            asked.append(at)
            if (answer := answers.get(tree.key(at))) not in tree.answers(at):
                break
            left = [row for row in left if row.path[at] in (NOT_ASKED, answer)]
    return Walk(asked, left)
