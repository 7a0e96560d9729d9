"""Geometry of THERP's operator action tree: success to the left, failure to the right."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.common.plots import Drawing
from apps.common.templatetags.components import probability
from apps.common.text import wrapped
from hra_core.therp.action_tree import TherpFork

_DROP, _REACH, _TITLES, _MARGIN = 76, 64, 190, 100
_FAILS, _SUCCEEDS = "#a8231a", "#17663a"
_FORKS_A_FIGURE = 7


def action_tree(forks: Sequence[TherpFork], titles: Mapping[str, str]) -> dict[str, Any]:
    # The trunk moves left after a success that goes on, and right after such a failure.
    trunk = [0]
    for fork in forks[:-1]:
        trunk.append(trunk[-1] + (-_REACH if fork.success.leads_to == "next" else _REACH))
    shift = _TITLES + _MARGIN + _REACH - min(trunk)
    rows = []
    for index, (fork, x) in enumerate(zip(forks, trunk, strict=True)):
        x, y = x + shift, 12 + index * _DROP
        branches = [
            {
                "of": branch,
                "fails": side > 0,
                "x": x + side * _REACH,
                "label_x": x + side * (_REACH // 2 + 4),
                "end_x": x + side * (_REACH + 9),
                "colour": _FAILS if side > 0 else _SUCCEEDS,
                "anchor": "start" if side > 0 else "end",
            }
            for side, branch in ((-1, fork.success), (1, fork.failure))
        ]
        lines = wrapped(titles.get(fork.id, _("Diagnosis")), 28, 3)
        rows.append({"x": x, "y": y, "end_y": y + _DROP, "lines": lines, "branches": branches})
    width = max(trunk) + shift + _REACH + _MARGIN + 20
    return {"rows": rows, "width": width, "height": 30 + len(forks) * _DROP}


def drawings(forks: Sequence[TherpFork], titles: Mapping[str, str]) -> list[Drawing]:
    """For a report, each short enough for a page."""
    caption = _("The operator action tree. Success goes to the left, and failure to the right")
    found: list[Drawing] = []
    for start in range(0, len(forks), _FORKS_A_FIGURE):
        piece = forks[start : start + _FORKS_A_FIGURE]
        tree = action_tree(piece, titles)
        svg = render_to_string("therp/templates/action_tree.html", {"tree": tree})
        said = "; ".join(
            f"{titles.get(each.id, _('Diagnosis'))}: {probability(each.failure.path_probability)}"
            for each in piece
        )
        said = _("The probability of the path to each failure. %s") % said
        found.append(
            Drawing(svg, _("The operator action tree, continued") if start else caption, said)
        )
    return found
