"""What holds for an expert's ratings and comparisons alike."""

from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.common.api import Conflict
from apps.common.serializers import read_id
from apps.experts.closed_rounds import has_changed_since
from apps.experts.models import Expert, Round, current_round
from apps.projects.edits import Edit
from apps.projects.models import Study
from apps.projects.viewsets import StudyPartViewSet


def rounds_shown(request: HttpRequest, study: Study) -> tuple[list[Round], Round]:
    """All rounds, and the one that a page is to show: `?round=1`, or else the last."""
    rounds = list(Round.objects.filter(study=study))
    wanted = read_id(request.GET.get("round"))
    return rounds, next((each for each in rounds if each.number == wanted), rounds[-1])


def past_context(request: HttpRequest, study: Study) -> dict[str, Any]:
    """For a page of results. `past` is the closed round that it shows, or None for the study now.

    The last round's results are the study's, until the panel is changed after it has closed.
    """
    rounds, as_of = rounds_shown(request, study)
    last = rounds[-1]
    has_moved_on = last.closed and has_changed_since(study.pk, last.number)
    is_named = read_id(request.GET.get("round")) == last.number
    past = as_of.number if as_of != last or (has_moved_on and is_named) else None
    return {
        "study": study,
        "rounds": rounds,
        "as_of": as_of,
        "past": past,
        "has_moved_on": has_moved_on,
        "round_query": f"?round={past}" if past else "",
    }


def require_open(asked_in: Round) -> None:
    if asked_in.closed:
        raise Conflict(_("%s is closed, and takes no more changes.") % asked_in)


def hold_open(edit: Edit, asked_in: Round) -> None:
    """An undo needs each noted row to be as it was left, so none reaches a closed round."""
    require_open(asked_in)
    edit.note(asked_in, {"closed": False}, {"closed": False})


class ReplyViewSet(StudyPartViewSet):
    """An expert's answers are marked as keyed in, and go to the open round unless one is named."""

    def valid(self, row: Any = None) -> dict[str, Any]:
        values = super().valid(row)
        if row is None and values.get("expert") and not values.get("round"):
            values["round"] = current_round(self.study)
        return values

    def create_row(self, values: dict[str, Any]) -> Any:
        return super().create_row(
            values | self.keying_in(values.get("expert"), values.get("round"))
        )

    def update_row(self, row: Any, values: dict[str, Any]) -> None:
        if any(getattr(row, name) != value for name, value in values.items()):
            super().update_row(row, values | self.keying_in(row.expert, row.round))

    def delete_row(self, row: Any) -> None:
        self.keying_in(row.expert, row.round)
        super().delete_row(row)

    def keying_in(self, expert: Expert | None, asked_in: Round | None) -> dict[str, Any]:
        if expert is None or asked_in is None:
            return {}
        hold_open(self.edit, asked_in)
        self.edit.summarise(_("Keyed in for “%s”") % expert)
        return {"keyed_in": True, "given_at": timezone.now()}
