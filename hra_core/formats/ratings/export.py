"""Ratings as the rows of a table that reads back the same."""

from hra_core.cream.conditions import CONDITIONS
from hra_core.formats.ratings.rows import (
    BY_ANALYST,
    BY_EXPERT,
    DOES_NOT_KNOW,
    LARGEST_CODE,
    OVERRULING,
    AnalystRow,
    Rated,
    RatingRow,
    Ratings,
)
from hra_core.formats.sheets.writer import Written, as_text
from hra_core.formats.tables.export import Export

_EXPERT_COLUMNS = {
    "role": "Role",
    "years": "Years of experience",
    "weight": "Weight",
    "left_out_because": "Left out because",
}


def ratings_table(ratings: Ratings) -> Export:
    given = [*(analyst := ratings.analyst or []), *ratings.rows]
    answers = [(name, rated) for row in given for name, rated in row.answers.items()]
    marks = ["Given as"] * bool(analyst)
    if any(row.counts for row in analyst):
        marks += ["Count of improved", "Count of reduced", "Reason for the counts"]
    commented = {name for name, rated in answers if rated.comment}
    comments = [name for name in CONDITIONS if name in commented]
    about = [name for name in _EXPERT_COLUMNS if any(name in e for e in ratings.experts.values())]
    like_codes = all((rated.score or 0) <= LARGEST_CODE for _name, rated in answers)
    rows: list[list[Written]] = [
        [
            *("Expert", "Step", "Task"),
            *(condition.label for condition in CONDITIONS.values()),
            *(f"{CONDITIONS[name].label} (comment)" for name in comments),
            *(_EXPERT_COLUMNS[name] for name in about),
            *marks,
        ]
    ]
    blank = Rated()
    rows += (
        [
            row.expert or "The analyst",
            *row.task,
            *(_rating(name, row.answers.get(name, blank), like_codes) for name in CONDITIONS),
            *(row.answers.get(name, blank).comment for name in comments),
            *(ratings.experts.get(row.expert, {}).get(name) for name in about),
            *_marks(row)[: len(marks)],
        ]
        for row in given
    )
    levels = ([*(x.label for x in each.levels), DOES_NOT_KNOW] for each in CONDITIONS.values())
    return Export(rows, (0, 1, 2), dict(enumerate(levels, 3)))


def _marks(row: RatingRow) -> list[Written]:
    if not isinstance(row, AnalystRow):
        return [BY_EXPERT, None, None, None]
    counts = row.counts or (None, None)
    return [OVERRULING if row.overrules else BY_ANALYST, *counts, row.reason_for_counts]


def _rating(condition: str, rated: Rated, like_codes: bool) -> Written:
    if rated.score is not None:
        return f"Score {as_text(rated.score)}" if like_codes else rated.score
    if rated.level:
        return CONDITIONS[condition].by_key[rated.level].label
    return DOES_NOT_KNOW if rated.unknown else None
