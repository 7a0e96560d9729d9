"""The reports that the Report page has shown last, for as long as nothing behind them changes."""

from collections.abc import Hashable
from threading import Lock

from cachetools import TTLCache
from django.utils import timezone

from apps.common.turns import one_at_a_time
from apps.handbooks.models import TableNote
from apps.projects.models import Study
from apps.reports.builder import Built, build
from apps.reports.models import HouseFile
from apps.risk.solver_answers import late_answers
from apps.runs.models import Run

OF_THE_TEAM = (TableNote, HouseFile)
"""What a report reads besides its study's own rows and runs."""
_MOST_BLOCKS, _KEPT_SECONDS = 20_000, 3600


def _size(entry: tuple[Hashable, Built]) -> int:
    """A table's rows count, since they are most of a large report."""
    blocks = entry[1].report.blocks()
    return min(_MOST_BLOCKS, sum(1 + len(getattr(block, "rows", ())) for block in blocks))


_kept: TTLCache[Hashable, tuple[Hashable, Built]] = TTLCache(
    _MOST_BLOCKS, _KEPT_SECONDS, getsizeof=_size
)
_lock = Lock()


def _state(study: Study) -> Hashable:
    team = study.team_id or 0
    rows = (each.objects.filter(team=team).values_list("pk", "version") for each in OF_THE_TEAM)
    runs = Run.objects.filter(study=study).values_list("pk", "status")
    stamps = tuple(sorted(study.stamps.items()))
    today = timezone.localdate()  # An action falls due.
    return study.updated_at, stamps, today, late_answers(), tuple(runs), *map(tuple, rows)


def recently_built(study: Study, preset: str, zone: str) -> Built:
    """It is shared between requests, and must not be changed."""
    key, state = (study.pk, preset, zone), _state(study)
    with one_at_a_time(("report", key)):
        with _lock:
            then, built = _kept.get(key, (None, None))
        if built is None or then != state:
            built = build(study, preset, zone)
            with _lock:
                _kept[key] = state, built
    return built
