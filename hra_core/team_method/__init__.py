"""A method whose tables a team has entered, in one of three shapes.

- Multipliers: a nominal value times one level of each factor, as in Petro-HRA.
- Task types and conditions: nominal × Π((maximum − 1) × proportion + 1), as in HEART and NARA.
- Decision trees: the sum of the trees' values, each times its recovery, as in CBDT.
"""

from collections.abc import Iterator

from hra_core.description import Description
from hra_core.levers import Json, Lever, Path, Sizes
from hra_core.numbers import format_number
from hra_core.team_method.definition import NOT_ASKED, TeamMethodDefinition, Tree, slug
from hra_core.team_method.method import TeamMethodInput, calculate
from hra_core.team_method.questions import Answers, Asked, questions_of, walk
from hra_core.translatable import gettext_noop as _

__all__ = ["DESCRIPTION", "TeamMethodDefinition", "TeamMethodInput", "calculate"]


def _better_levels(asked: Asked, now: str) -> Iterator[Lever]:
    values = {level: row.number for level, row in asked.options.items() if row}
    better = sorted((x for x in values if values[x] < values[now]), key=lambda x: -values[x])
    titles = {
        "better": f"A better level of “{asked.label}”",
        "best": f"The best level of “{asked.label}”",
    }
    for (extent, title), level in zip(titles.items(), better[:1] + better[1:][-1:], strict=False):
        changed: dict[Path, str | None] = {
            ("answers", asked.key): level,
            ("overrides", asked.key): None,
        }
        key = f"{asked.key.replace('.', '_')}.{extent}"
        yield Lever(key, title, f"From {now} to {level}", changed, f"to {level}"[:200])


def _other_answers(tree: Tree, answers: Answers) -> Iterator[Lever]:
    """Where another answer opens questions that were not asked, the worst branch is taken."""
    asked, [now] = walk(tree, answers)
    for at in asked:
        for other in tree.answers(at):
            left = walk(tree, {**answers, tree.key(at): other}).branches
            worst = max(left, key=lambda row: row.number)
            if worst.number >= now.number or worst.path[at] != other:
                continue
            way = {tree.key(n): each for n, each in enumerate(worst.path) if each != NOT_ASKED}
            question = tree.questions[at].option
            yield Lever(
                f"tree_{slug(tree.name)}.{slug(question)}_{slug(other)}",
                f"Another answer to “{question}”",
                f"From {answers[tree.key(at)]} to {other}, in “{tree.name}”",
                {("answers", key): each for key, each in way.items() if answers.get(key) != each},
            )


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    definition, answers = TeamMethodDefinition.read(given["definition"]), given["answers"]
    for key, asked in questions_of(definition).items():
        if asked.part == "factor":
            yield from _better_levels(asked, answers[key])
        elif asked.part == "condition" and answers.get(key):
            detail = f"From a proportion of {format_number(answers[key])} to 0"
            title = f"An end to “{asked.label}”"
            yield Lever(key.replace(".", "_"), title, detail, {("answers", key): 0.0})
    for tree in definition.trees:
        yield from _other_answers(tree, answers)


DESCRIPTION = Description(
    key="team-method",
    title=_("A team's method"),
    in_full=_("A method that the team entered from its own handbook"),
    calculation=calculate,
    levers=_levers,
)
