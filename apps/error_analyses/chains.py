"""An incident's causes as a tree, with where each chain ends."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from django.utils.translation import gettext as _

from apps.common.box_sheets import Entry
from apps.error_analyses.models import Cause, Incident
from hra_core.cream import retrospective
from hra_core.cream.retrospective import CATEGORIES, Consequent, consequents


@dataclass(eq=False)
class Link:
    """One cause, in its chain."""

    row: Cause
    parent: "Link | None"
    children: list["Link"] = field(default_factory=list)

    @cached_property
    def chain(self) -> list["Link"]:
        return [*(self.parent.chain if self.parent else ()), self]

    @property
    def consequent(self) -> Consequent:
        """A specific antecedent counts under its parent."""
        if self.parent and self.row.link == "specific":
            return self.parent.consequent
        return consequents()[self.row.antecedent]

    @property
    def ends_by_the_table(self) -> bool:
        return retrospective.ends_by_the_table(self.row.antecedent, self.row.link)

    @property
    def is_final(self) -> bool:
        return not self.children and (self.ends_by_the_table or bool(self.row.ends_because))

    @property
    def is_open(self) -> bool:
        return not self.children and not self.is_final

    @property
    def name(self) -> str:
        sharper = self.row.specific_consequent
        return f"{self.row} ({_(sharper).lower()})" if sharper else str(self.row)

    @property
    def path(self) -> str:
        return " → ".join(each.name for each in self.chain)

    @property
    def category(self) -> str:
        return _(CATEGORIES.get(self.consequent.category, "Error mode"))

    @property
    def why_final(self) -> str:
        if self.row.link == "specific":
            return _("A specific antecedent")
        return _("It has no antecedents") if self.ends_by_the_table else self.row.ends_because


class CauseTree:
    def __init__(self, incident: Incident) -> None:
        self.incident, self.roots = incident, list[Link]()
        beneath: dict[int | None, list[Cause]] = defaultdict(list)
        for row in Cause.objects.filter(incident=incident):
            beneath[row.parent_id].append(row)
        self.links: list[Link] = []
        waiting: list[tuple[Cause, Link | None]] = [(row, None) for row in beneath[None][::-1]]
        while waiting:
            self.links.append(link := Link(*waiting.pop()))
            (link.parent.children if link.parent else self.roots).append(link)
            waiting += [(row, link) for row in beneath[link.row.pk][::-1]]

    @property
    def final(self) -> list[Link]:
        return [each for each in self.links if each.is_final]

    @property
    def open(self) -> list[Link]:
        return [each for each in self.links if each.is_open]

    @property
    def counts(self) -> list[tuple[str, str, int]]:
        """Of the final causes, by category and group."""
        found = Counter((each.category, _(each.consequent.group)) for each in self.final)
        return [(*names, count) for names, count in sorted(found.items())]

    def entries(self) -> tuple[Entry, list[Entry]]:
        """As `box_sheets` draws them."""

        def entry(link: Link) -> Entry:
            kinds = {"indirect": _("indirect link"), "off_table": _("off the table")}
            label = link.category if link.parent else _("What was seen")
            label = ", ".join(filter(None, (label, kinds.get(link.row.link))))
            note = link.row.evidence
            return Entry(len(link.chain), label, link.name, note, link.is_final, link.is_open)

        return Entry(0, _("Incident"), self.incident.title), list(map(entry, self.links))


def cause_trees(study_id: int) -> list[CauseTree]:
    return list(map(CauseTree, Incident.objects.filter(study=study_id)))


def path_to(parent: Cause | None) -> list[str]:
    found: list[str] = []
    while parent:
        found.insert(0, parent.antecedent)
        parent = parent.parent
    return found


def why_not(row: Cause, path: list[str]) -> tuple[str, str] | None:
    """The field and the cause, if the method does not allow this cause at the end of the path."""
    if not path:
        if row.link != "direct" or row.antecedent not in (
            m.id for m in retrospective.error_modes()
        ):
            modes = ", ".join(each.id for each in retrospective.error_modes())
            return "antecedent", _("A chain starts from an error mode: %s.") % modes
    elif path[-1] not in consequents():
        return "parent", _("A specific antecedent ends its chain.")
    elif cause := retrospective.why_not(path, row.antecedent, row.link):  # type: ignore[arg-type]
        return "antecedent", cause
    own = [] if row.link == "specific" else consequents()[row.antecedent].specific_consequents
    if row.specific_consequent not in ("", *own):
        return "specific_consequent", _("“%(name)s” has these: %(list)s.") % {
            "name": row,
            "list": ", ".join(own) or _("none"),
        }
    return None
