"""What must hold of an archive's comparisons."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.comparisons.models import MOST_ITEMS, Comparison, Criterion, Item, Judgment
from apps.projects.archive.rules import JSON_CHECKS, Rows, archive_rule, place_of, too_many
from hra_core.ahp.inputs import check_value
from hra_core.cream.conditions import CONDITIONS
from hra_core.errors import Problem

JSON_CHECKS["comparisons.judgment.value"] = check_value


@archive_rule
def _comparisons(rows: Rows) -> Iterator[Problem]:
    conditions: dict[int, list[str]] = defaultdict(list)
    for item in rows.of(Item).values():
        conditions[item.comparison_id].append(item.condition)
    for comparison in rows.of(Comparison).values():
        found = conditions[comparison.pk]
        yield from too_many(Item, len(found), MOST_ITEMS)
        if comparison.of_conditions and Counter(found) != Counter(list(CONDITIONS)):
            yield Problem(place_of(comparison), _("Its items should be the nine conditions."))
        elif not comparison.of_conditions and any(found):
            yield Problem(place_of(comparison), _("Its items should name no condition."))


@archive_rule
def _judgments(rows: Rows) -> Iterator[Problem]:
    items = rows.of(Item)
    for row in rows.of(Judgment).values():
        first, second = items[row.first_id], items[row.second_id]
        if not first.pairs_with(second) or first.pk > second.pk:
            cause = _("Give an item of the same comparison, with a higher id than “first”.")
            yield Problem(place_of(row, "second"), cause)
        if (row.expert_id is None) != (row.round_id is None):
            cause = _("An expert's judgment has a round, and the analyst's has none.")
            yield Problem(place_of(row, "round"), cause)


@archive_rule
def _criteria(rows: Rows) -> Iterator[Problem]:
    of_alternatives = {row.comparison_id for row in rows.of(Criterion).values()}
    for row in rows.of(Criterion).values():
        if rows.of(Item)[row.item_id].comparison_id in of_alternatives:
            yield Problem(place_of(row, "item"), _("An alternative cannot be a criterion too."))
