"""Splitting and joining the branches of an event tree.

A branch's address is the number of the path taken at each fork on the way to it, from the tree's
start or from that of a named branch.
"""

import copy
from collections.abc import Sequence as Listed

from django.utils.translation import gettext as _

from apps.common.api import Conflict
from apps.fault_trees.models import EventTree, Heading, Initiator, Sequence
from apps.fault_trees.models.event_trees import HARMLESS
from apps.fault_trees.models.shapes import Branch
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.references import free_name
from apps.projects.edits import Edit

MOST_HEADINGS = 50


def new_sequence(edit: Edit, plant: PlantModel, end_state: str = "") -> str:
    name = free_name({*plant.sequences, *plant.nodes}, "S")
    return edit.create(Sequence(study=edit.study, name=name, end_state=end_state)).name


def add_event_tree(edit: Edit, **values: str) -> EventTree:
    """With an initiating event, and one sequence in which nothing fails."""
    plant = PlantModel(edit.study)
    values["name"] = values.get("name") or free_name(plant.event_trees, "ET")
    edit.summarise(_("Added the event tree “%s”") % (values.get("label") or values["name"]))
    start = {"sequence": new_sequence(edit, plant, HARMLESS)}
    tree = edit.create(EventTree(study=edit.study, start=start, **values))
    name = free_name(plant.initiators, "IE")
    edit.create(Initiator(study=edit.study, tree=tree, name=name, label=tree.label))
    return tree


def add_heading(edit: Edit, tree: EventTree, *, fork: bool = True, **values: str) -> Heading:
    """It comes last. With `fork`, the first path with no end state forks at it, or the top one."""
    headings = PlantModel(edit.study).headings(tree)
    if len(headings) >= MOST_HEADINGS:
        raise Conflict(_("An event tree has room for %d headings.") % MOST_HEADINGS)
    position = max((row.position + 1 for row in headings.values()), default=0)
    name = free_name(headings, "F")
    row = edit.create(Heading(study=edit.study, tree=tree, name=name, position=position, **values))
    if fork:
        split(Draft(edit, tree, _first_open_path(edit, tree)), row)
    return row


def _first_open_path(edit: Edit, tree: EventTree) -> list[int]:
    ended = {name for name, row in PlantModel(edit.study).sequences.items() if row.end_state}
    ends: list[tuple[bool, list[int]]] = []
    pending: list[tuple[Branch, list[int]]] = [(tree.start, [])]
    for branch, address in pending:
        pending += [(path, [*address, n]) for n, path in enumerate(branch.get("paths", ()))]
        if not branch.get("paths"):
            ends.append((branch.get("sequence") in ended, address))
    return min(ends)[1]


class Draft:
    """A copy of a tree's branching, with the branches on the way to one address."""

    def __init__(
        self, edit: Edit, tree: EventTree, address: Listed[int] = (), within: str = ""
    ) -> None:
        self.edit, self.stored = edit, tree
        self.tree = EventTree(
            start=copy.deepcopy(tree.start), branches=copy.deepcopy(tree.branches)
        )
        missing = Conflict(_("The tree has no such branch. Reload the page."))
        if within and within not in tree.branches:
            raise missing
        self.line: list[Branch] = [self.tree.branches[within] if within else self.tree.start]
        for number in address:
            if not 0 <= number < len(paths := self.line[-1].get("paths", ())):
                raise missing
            self.line.append(paths[number])

    def save(self) -> None:
        """Named branches and sequences that nothing leads to any more go too."""
        tree, ends = self.tree, PlantModel(self.edit.study).sequences_of(self.stored)
        used = {each.get("branch") for each in self.stored.every_branch()}
        while gone := used & tree.branches.keys() - {x.get("branch") for x in tree.every_branch()}:
            tree.branches = {name: x for name, x in tree.branches.items() if name not in gone}
        self.edit.update(self.stored, start=tree.start, branches=tree.branches)
        _delete_unreached(self.edit, ends)


def take_continuation(branch: Branch) -> Branch:
    rest: Branch = {}
    for key in ("heading", "paths", "sequence", "branch"):
        if key in branch:
            rest[key] = branch.pop(key)
    return rest


def split(draft: Draft, heading: Heading) -> None:
    """What followed now follows success, and failure ends in a new sequence."""
    edit, tree, (*before, branch) = draft.edit, draft.stored, draft.line
    plant = PlantModel(edit.study)
    places = {name: row.position for name, row in plant.headings(tree).items()}
    earlier = [places.get(each.get("heading", ""), -1) for each in before]
    later = places.get(branch.get("heading", ""), heading.position + 1)
    if heading.tree_id != tree.pk or not max(earlier, default=-1) < heading.position < later:
        raise Conflict(_("This branch does not pass straight through “%s”.") % heading)
    edit.summarise(_("Added a fork at “%s”") % heading)
    success: Branch = {"state": "success", "outcome": "success", **take_continuation(branch)}
    failure: Branch = {
        "state": "failure",
        "outcome": "failure",
        "sequence": new_sequence(edit, plant),
    }
    branch |= {"heading": heading.name, "paths": [success, failure]}
    draft.save()


def _join(branch: Branch) -> None:
    first = branch["paths"][0]
    take_continuation(branch)
    branch |= take_continuation(first)
    # Settings hold for what follows. What else the path collected belonged to the fork.
    if settings := [each for each in first.get("instructions", ()) if "house_events" in each]:
        branch["instructions"] = [*branch.get("instructions", ()), *settings]


def join(draft: Draft) -> None:
    """Takes out the fork at the end of a branch. What follows its top path stays."""
    branch = draft.line[-1]
    if not branch.get("paths"):
        raise Conflict(_("There is no fork here. Reload the page."))
    draft.edit.summarise(_("Removed a fork of “%s”") % draft.stored)
    _join(branch)
    draft.save()


def use_node(draft: Draft, node: str) -> None:
    """Another gate or event for one fork. With none it takes its heading's again."""
    paths = [each for each in draft.line[-1].get("paths", ()) if "outcome" in each]
    if not paths:
        raise Conflict(_("There is no fork by success and failure here. Reload the page."))
    for path in paths:
        path.pop("node", None)
        if node:
            path["node"] = node
    draft.save()


def delete_heading(edit: Edit, heading: Heading) -> None:
    draft = Draft(edit, heading.tree)
    for branch in draft.tree.every_branch():
        while branch.get("heading") == heading.name and branch.get("paths"):
            _join(branch)
    edit.delete(heading)
    draft.save()


def move_heading_left(edit: Edit, heading: Heading) -> None:
    tree = heading.tree
    rows = [
        r for r in PlantModel(edit.study).headings(tree).values() if r.position < heading.position
    ]
    if not rows:
        return
    left = rows[-1]
    for branch in tree.every_branch():
        following = (path.get("heading") for path in branch.get("paths", ()))
        if branch.get("heading") == left.name and heading.name in following:
            cause = _("A path forks at both “%(left)s” and “%(right)s”. Remove one fork first.")
            raise Conflict(cause % {"left": left, "right": heading})
    edit.summarise(_("Moved the heading “%s”") % heading)
    positions = left.position, heading.position
    edit.update(heading, position=positions[0])
    edit.update(left, position=positions[1])


def delete_event_tree(edit: Edit, tree: EventTree) -> None:
    """Its fault trees stay."""
    ends = PlantModel(edit.study).sequences_of(tree)
    edit.delete(tree)
    _delete_unreached(edit, ends)


def _delete_unreached(edit: Edit, sequences: list[Sequence]) -> None:
    plant = PlantModel(edit.study)
    reached = {row for tree in plant.event_trees.values() for row in plant.sequences_of(tree)}
    if gone := [row for row in sequences if row not in reached]:
        edit.delete(*gone)
