"""What must hold between an archive's rows, beyond their fields and references.

Only what holds in every real study is asked for. An undo can leave a cue after its deadline, or a
row more than the API allows, and such a study must still travel.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _

from apps.archives.contents import Contents
from apps.archives.limits import DEEPEST_TREE
from apps.archives.problems import place_of
from apps.archives.tables import input_tables
from apps.assessments.models import Answer, CreamSettings, Rating
from apps.common.stored_names import stored_name
from apps.comparisons.models import MOST_ITEMS, Comparison, Item, Judgment
from apps.experts.models import MOST_EXPERTS, Expert, Round
from apps.task_analyses.models import Task
from hra_core.cream.conditions import CONDITIONS
from hra_core.errors import Problem, not_one_of

_FARTHEST_POSITION = 1e9


def problems(contents: Contents) -> Iterator[Problem]:
    for rule in (_trees, _tasks, _positions, _panel, _comparisons, _judgments, _ratings):
        yield from rule(contents)


def too_many(model: type[Model], count: int, usual_limit: int) -> Iterator[Problem]:
    if count > 2 * usual_limit:
        cause = _("There are %(count)d of these in one place, and there is room for %(most)d.")
        yield Problem(stored_name(model), cause % {"count": count, "most": usual_limit})


def _trees(contents: Contents) -> Iterator[Problem]:
    """For every table whose rows point to a parent in the same table."""
    for table in input_tables():
        if table.references.get("parent") is not table.model:
            continue
        rows: dict[int, Any] = contents.of(table.model)
        children: dict[int | None, list[int]] = defaultdict(list)
        for row in rows.values():
            children[row.parent_id].append(row.pk)
        level = children.pop(None, [])
        for _depth in range(DEEPEST_TREE + 1):
            level = [child for parent in level for child in children.pop(parent, ())]
        if level:
            cause = _("A hierarchy may be at most %d levels deep.") % DEEPEST_TREE
            yield Problem(place_of(rows[level[0]], "parent"), cause)
        elif children:
            stray = rows[min(child for left in children.values() for child in left)]
            yield Problem(place_of(stray, "parent"), _("Its parents go round in a loop."))


def _tasks(contents: Contents) -> Iterator[Problem]:
    if not contents.of(Task):
        yield Problem(stored_name(Task), _("A study has a goal: one task with no parent."))


def _positions(contents: Contents) -> Iterator[Problem]:
    """A new row is placed by counting on from these."""
    for table in input_tables():
        rows: Any = contents.of(table.model).values() if "position" in table.columns else ()
        for row in rows:
            if abs(row.position) > _FARTHEST_POSITION:
                yield Problem(place_of(row, "position"), _("Give at most 1E+09 either way."))


def _panel(contents: Contents) -> Iterator[Problem]:
    numbers = sorted(each.number for each in contents.of(Round).values())
    if not numbers or numbers != list(range(1, len(numbers) + 1)):
        cause = _("A study has one round or more, numbered from 1 with no gap.")
        yield Problem(stored_name(Round), cause)
    # An earlier round that is open has a rule of its own, which names the real cause.
    rounds = contents.of(Round).values()
    closed = {str(each.number) for each in rounds if each.closed or each.number < numbers[-1]}
    for expert in contents.of(Expert).values():
        if not closed >= expert.closed_rounds.keys():
            yield Problem(place_of(expert, "closed_rounds"), _("Name only rounds that are closed."))
    yield from too_many(Expert, len(contents.of(Expert)), MOST_EXPERTS)


def _comparisons(contents: Contents) -> Iterator[Problem]:
    conditions: dict[int, list[str]] = defaultdict(list)
    for item in contents.of(Item).values():
        conditions[item.comparison_id].append(item.condition)
    for comparison in contents.of(Comparison).values():
        found = conditions[comparison.pk]
        yield from too_many(Item, len(found), MOST_ITEMS)
        if comparison.of_conditions and Counter(found) != Counter(list(CONDITIONS)):
            yield Problem(place_of(comparison), _("Its items should be the nine conditions."))
        elif not comparison.of_conditions and any(found):
            yield Problem(place_of(comparison), _("Its items should name no condition."))


def _judgments(contents: Contents) -> Iterator[Problem]:
    items = contents.of(Item)
    for row in contents.of(Judgment).values():
        first, second = items[row.first_id], items[row.second_id]
        if first.comparison_id != second.comparison_id or first.pk >= second.pk:
            cause = _("Give an item of the same comparison, with a higher id than “first”.")
            yield Problem(place_of(row, "second"), cause)
        if (row.expert_id is None) != (row.round_id is None):
            cause = _("An expert's judgment has a round, and the analyst's has none.")
            yield Problem(place_of(row, "round"), cause)


def _ratings(contents: Contents) -> Iterator[Problem]:
    if not contents.of(CreamSettings):
        yield Problem(stored_name(CreamSettings), _("A study has one row of these."))
    for settings in contents.of(CreamSettings).values():
        source = contents.of(Comparison).get(settings.weights_from_id or 0)
        if source and not source.of_conditions:
            cause = _("Choose a comparison of the nine conditions.")
            yield Problem(place_of(settings, "weights_from"), cause)
    rated: list[Rating | Answer] = [*contents.of(Rating).values(), *contents.of(Answer).values()]
    for row in rated:
        if row.level and row.level not in (levels := CONDITIONS[row.condition].by_key):
            yield Problem(place_of(row, "level"), not_one_of(row.level, levels))
    for answer in contents.of(Answer).values():
        if bool(answer.level) + (answer.score is not None) + answer.unknown > 1:
            yield Problem(place_of(answer), _("Give only one of level, score and unknown."))
