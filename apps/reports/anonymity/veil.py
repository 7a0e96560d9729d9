"""How one report hides names."""

import re
from typing import Any, TypeVar
from xml.sax.saxutils import escape, unescape

from apps.common.masks import Mask
from apps.experts.models import Expert
from apps.projects.models import Study
from apps.reports.anonymity.columns import identifiers_of
from apps.reports.anonymity.names import Names, aliases_of
from apps.reports.models import ReportText
from hra_core.reports.model import Part

PartT = TypeVar("PartT", bound=Part)
_CODES = frozenset(("kind", "tone", "style", "bound", "url", "item", "key", "preset"))
_DRAWN_TEXT = re.compile('(?<=>)[^<]+|(?<=aria-label=")[^"]+')
_QUOTES = {"&quot;": '"', "&#x27;": "'"}


def names_in(study: Study, written: ReportText) -> Names:
    also, never = (
        [line.strip() for line in text.splitlines()]
        for text in (written.also_hidden, written.never_hidden)
    )
    return Names(list(Expert.objects.filter(study=study)), also, never)


class Veil:
    """Make it before its `mask` is in force. Unless names are `hidden`, it changes nothing."""

    def __init__(self, study: Study) -> None:
        written = ReportText.objects.filter(study=study).first() or ReportText()
        self.hidden = written.hide_names
        self.mask: Mask | None = None
        if self.hidden:
            self.mask = Mask(names_in(study, written).replace, identifiers_of(study))
            experts = list(Expert.objects.filter(study=study))
            self._aliases = aliases_of(experts)
            for expert in experts:
                self.mask.call(expert.name, self._aliases[expert.pk])

    def name(self, expert: Expert) -> str:
        """Two experts may have one name."""
        return self._aliases[expert.pk] if self.hidden else expert.name

    def over(self, part: PartT) -> PartT:
        """With the aliases written out."""
        if not self.mask:
            return part
        changes = {name: self._within(name, value) for name, value in part if name not in _CODES}
        return part.model_copy(update=changes)

    def _within(self, name: str, value: Any) -> Any:
        mask = self.mask
        assert mask
        if isinstance(value, tuple):
            return tuple(self._within(name, each) for each in value)
        if isinstance(value, Part):
            return self.over(value)
        if name == "svg":
            return _DRAWN_TEXT.sub(
                lambda found: escape(mask.shown(unescape(found[0], _QUOTES)), {'"': "&quot;"}),
                value,
            )
        return mask.shown(value) if isinstance(value, str) else value
