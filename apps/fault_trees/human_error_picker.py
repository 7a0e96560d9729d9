"""Picking an imported model's human errors by their labels, and making failure events of them."""

import re
from itertools import count
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.failure_events.methods.typed.worksheet import DESCRIPTION as TYPED
from apps.failure_events.models import FailureEvent, Quantification, WorksheetAnswer
from apps.fault_trees.models import Kind, Node
from apps.fault_trees.plant_model import PlantModel
from apps.projects.edits import Edit
from hra_core.numbers import parse_number

_LONGEST_IDENTIFIER, _LARGEST_FACTOR = 100, 1000


class Match(NamedTuple):
    node: Node
    obstacle: str
    """Why it is left as it is, if it is."""


def matches(plant: PlantModel, pattern: str) -> list[Match]:
    """Basic events whose name or label holds the pattern, in any case. * stands for any text."""
    parts = [part for part in pattern.casefold().strip().split("*") if part]

    def holds(text: str) -> bool:
        text, at = text.casefold(), 0
        for part in parts:
            if (at := text.find(part, at)) < 0:
                return False
            at += len(part)
        return True

    events = (node for node in plant.nodes.values() if node.kind == Kind.BASIC)
    found = (node for node in events if pattern.strip() and (holds(node.label) or holds(node.name)))
    return [Match(node, _obstacle(plant, node)) for node in found]


def _obstacle(plant: PlantModel, node: Node) -> str:
    if node.failure_event_id:
        return _("It is linked already.")
    if node.name in plant.group_of:
        return _("It is in a common cause group, whose members share one value.")
    try:
        value = parse_number(node.value) if node.value else None
    except ValueError:
        return _("Its value is a formula or a shared parameter, which a failure event cannot hold.")
    if value is not None and node.measure == "rate":
        return _("Its value is a failure rate.")
    spread = value is not None and (node.error_factor or 1) > 1
    if spread and not (1e-15 <= (value or 0) < 1 and (node.error_factor or 1) <= _LARGEST_FACTOR):
        return _("Its spread is outside what a failure event can hold.")
    return ""


def make_failure_events(edit: Edit, plant: PlantModel, nodes: list[Node]) -> list[FailureEvent]:
    """Each starts with its present value as a typed one, so no result changes."""
    study, taken = edit.study, {name.casefold() for name in plant.humans.by_name}
    edit.summarise(_("Made failure events of %d basic events") % len(nodes))
    events = []
    for node in nodes:
        # Plant models keep the readable identifier in the label.
        stem = (node.label if re.fullmatch(r"\S+", node.label) else node.name)[
            : _LONGEST_IDENTIFIER - 8
        ]
        names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
        name = next(each for each in names if each.casefold() not in taken)
        taken.add(name.casefold())
        events.append(
            FailureEvent(
                study=study, identifier=name, description=node.label * (node.label != stem)
            )
        )
    edit.create_many(events)
    sheets = {
        node: Quantification(study=study, event=event, method=TYPED.key, adopted=True)
        for node, event in zip(nodes, events, strict=True)
        if node.value
    }
    edit.create_many(list(sheets.values()))
    edit.create_many(
        [
            WorksheetAnswer(study=study, quantification=sheet, question=question, value=value)
            for node, sheet in sheets.items()
            for question, value in _answers(node).items()
        ]
    )
    for node, event in zip(nodes, events, strict=True):
        edit.update(node, failure_event=event)
    return events


def _answers(node: Node) -> dict[str, str]:
    answers = {
        "form": "point",
        "probability": repr(parse_number(node.value)),
        "source": node.reason or _("The value that %s had in the tree.") % node.name,
    }
    if (node.error_factor or 1) > 1:
        answers |= {"form": "lognormal_mean", "error_factor": repr(node.error_factor)}
    return answers
