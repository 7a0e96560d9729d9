"""Finding the comparisons whose weights would move if partial matrices were passed over.

Studies from before `needs_every_expert` are brought up to date with this, in a database and in an
archive alike. Rows are as an archive holds them.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from hra_core.ahp.pairs import connected_groups

Rows = Iterable[Mapping[str, Any]]


def links_all(items: Iterable[int], pairs: Iterable[tuple[int, int]]) -> bool:
    named = ((str(first), str(second)) for first, second in pairs)
    return len(connected_groups([str(item) for item in items], named)) == 1


def with_a_partial_matrix(experts: Rows, rounds: Rows, items: Rows, judgments: Rows) -> set[int]:
    """Those in which, after some round, an expert who counts had begun and not linked all items."""
    counted = {row["id"] for row in experts if not row["left_out_because"]}
    numbers = {row["id"]: row["number"] for row in rounds}
    comparison_of = {row["id"]: row["comparison"] for row in items}
    by_round: dict[tuple[int, int, int], list[Mapping[str, Any]]] = defaultdict(list)
    for row in judgments:
        if row["expert"] in counted:
            by_round[numbers[row["round"]], comparison_of[row["first"]], row["expert"]].append(row)
    standing: dict[tuple[int, int], set[tuple[int, int]]] = defaultdict(set)
    found = set()
    for (_number, comparison, expert), rows in sorted(by_round.items()):
        pairs = standing[comparison, expert]
        pairs -= {(row["first"], row["second"]) for row in rows if row["unknown"]}
        pairs |= {(row["first"], row["second"]) for row in rows if row["value"] is not None}
        own = (item for item, owner in comparison_of.items() if owner == comparison)
        if pairs and not links_all(own, pairs):
            found.add(comparison)
    return found
