"""The changes to an expert that change whose answers count, and for how much."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.common.templatetags.components import typed
from apps.experts.models import Expert
from apps.projects.edits import shortened
from apps.projects.switches import SWITCHES, RowChange, Switch


def expert_switches(changes: list[RowChange]) -> Iterator[Switch]:
    for change in changes:
        words = {"name": shortened(change.row), "weight": typed(change.row.weight)}
        if change.alters("left_out_because") and change.toggles("left_out_because"):
            text = _("This counts the answers of “%(name)s” again.")
            if change.row.left_out_because:
                text = _("This leaves the answers of “%(name)s” out of the results.")
            yield Switch(text % words)
        elif change.alters("weight"):
            yield Switch(_("This gives the answers of “%(name)s” a weight of %(weight)s.") % words)


SWITCHES[Expert] = expert_switches
