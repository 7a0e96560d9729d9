"""The paths of a fork with any number of states, and the named branches that paths share."""

from collections import defaultdict
from copy import deepcopy
from typing import Literal

from django.utils.translation import gettext as _

from apps.common.api import Conflict
from apps.common.serializers import refuse
from apps.fault_trees.forks import Draft, new_sequence, take_continuation
from apps.fault_trees.models import EventTree
from apps.fault_trees.models.shapes import Branch
from apps.fault_trees.plant_model import PlantModel
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.fault_trees.notation import parse_expression, write_expression

MOST_PATHS = 100


def _paths(branch: Branch) -> list[Branch]:
    if not branch.get("paths"):
        raise Conflict(_("There is no fork here. Reload the page."))
    return branch["paths"]


def _path_and_others(draft: Draft) -> tuple[Branch, list[Branch]]:
    if len(draft.line) < 2:
        raise Conflict(_("This is not a path of a fork. Reload the page."))
    return draft.line[-1], [each for each in draft.line[-2]["paths"] if each is not draft.line[-1]]


def _require_free(state: str, others: list[Branch]) -> None:
    if state in (each.get("state") for each in others):
        raise refuse("state", _("Another path of this fork has this state."))


def first_factor(path: Branch) -> str:
    """The first, which is the one that is edited."""
    steps = path.get("instructions", ())
    return next((each["probability"] for each in steps if "probability" in each), "")


def _set_factor(path: Branch, factor: str) -> None:
    steps = path.pop("instructions", [])
    at = next((n for n, each in enumerate(steps) if "probability" in each), len(steps))
    steps[at : at + 1] = [{"probability": factor}] if factor else []
    if steps:
        path["instructions"] = steps


def _divided(factor: str, share: str) -> tuple[str, str]:
    """What is left of it, and the share."""
    whole, part = parse_expression(factor or "1"), parse_expression(share)
    if isinstance(whole, float) and isinstance(part, float):
        return f"{whole * (1 - part):.15g}", f"{whole * part:.15g}"
    start, share = f"{write_expression(whole)} * " * bool(factor), write_expression(part)
    found = f"{start}(1 - {share})", start + share
    try:
        parse_expression(found[0])
    except ValueError as error:
        raise refuse("probability", str(error)) from None
    return found


def add_path(draft: Draft, state: str, probability: str) -> None:
    """It takes that share of the top path, so that the fork's total stays as it was."""
    paths = _paths(draft.line[-1])
    _require_free(state, paths)
    if len(paths) >= MOST_PATHS:
        raise Conflict(_("A fork has room for %d paths.") % MOST_PATHS)
    draft.edit.summarise(_("Added the path “%s”") % state)
    take_continuation(path := deepcopy(paths[0]))
    for each, factor in zip(
        (paths[0], path), _divided(first_factor(path), probability), strict=True
    ):
        _set_factor(each, factor)
    path["state"] = state
    path["sequence"] = new_sequence(draft.edit, PlantModel(draft.edit.study))
    paths.append(path)
    draft.save()


def overfull_forks(tree: EventTree) -> dict[str, float]:
    """By heading, the totals above 1 of paths that can be taken together and have plain shares."""
    found = {}
    for fork in tree.every_branch():
        shares: dict[tuple[str | None, str | None], float] = defaultdict(float)
        for path in fork.get("paths", ()):
            if len(path.get("instructions", ())) == bool(factor := first_factor(path)):
                share = parse_expression(factor or "1")
                if isinstance(share, float) and (factor or "outcome" in path):
                    shares[path.get("outcome"), path.get("node")] += share
        total = shares.pop((None, None), 0) + max(shares.values(), default=0)
        if total > 1 + 1e-9:
            found[fork["heading"]] = total
    return found


def change_path(
    draft: Draft,
    state: str,
    outcome: Literal["success", "failure", ""],
    node: str,
    probability: str,
    continues: str,
) -> None:
    """`probability` is its first factor. What else it collects stays."""
    path, others = _path_and_others(draft)
    _require_free(state, others)
    had_value = "outcome" in path or bool(path.get("instructions"))
    _set_factor(path, probability)
    if node and not outcome:
        raise refuse("outcome", _("Say whether this gate or event occurs on the path."))
    if had_value and not (outcome or "instructions" in path):
        raise refuse("probability", _("Give a probability, or the path would be certain."))
    path.pop("outcome", None)
    path.pop("node", None)
    path["state"] = state
    if outcome:
        path["outcome"] = outcome
    if node:
        path["node"] = node
    if continues != path.get("branch", ""):
        _continue_in(draft, path, continues)
    draft.edit.summarise(_("Changed the path “%s”") % state)
    draft.save()


def _continue_in(draft: Draft, path: Branch, name: str) -> None:
    branches = draft.tree.branches
    if path.get("paths"):
        raise refuse("continues", _("This path forks again. Remove that fork first."))
    if name and name not in branches:
        raise refuse("continues", _("The tree has no branch named “%s”.") % name)
    take_continuation(path)
    if not name:
        path["sequence"] = new_sequence(draft.edit, PlantModel(draft.edit.study))
        return
    path["branch"] = name
    if in_dependency_order({key: _leads_to(each) for key, each in branches.items()})[1]:
        raise refuse("continues", _("The branch would lead back into itself."))


def _leads_to(start: Branch) -> list[str]:
    pending = [start]
    for branch in pending:
        pending += branch.get("paths", ())
    return [each["branch"] for each in pending if "branch" in each]


def remove_path(draft: Draft) -> None:
    """With all that follows it."""
    path, others = _path_and_others(draft)
    if not others:
        raise Conflict(_("This is the fork's only path. Remove the fork instead."))
    draft.edit.summarise(_("Removed the path “%s”") % path.get("state", ""))
    draft.line[-2]["paths"] = others
    draft.save()


def name_branch(draft: Draft, name: str) -> None:
    """A fork and all that follows it, so that other paths can continue there. Or a new name."""
    branch, branches = draft.line[-1], draft.tree.branches
    _paths(branch)
    if name in branches:
        raise refuse("name", _("This name is used already."))
    draft.edit.summarise(_("Named the branch “%s”") % name)
    if old := next((key for key, each in branches.items() if each is branch), None):
        branches[name] = branches.pop(old)
        for each in draft.tree.every_branch():
            if each.get("branch") == old:
                each["branch"] = name
    else:
        branches[name] = take_continuation(branch)
        branch["branch"] = name
    draft.save()
