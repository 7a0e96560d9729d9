"""Picking an imported model's human errors by their labels, and making failure events of them."""

import re
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.failure_events.methods.typed.worksheet import DESCRIPTION as TYPED
from apps.failure_events.models import FailureEvent, Quantification, WorksheetAnswer
from apps.fault_trees.models import Kind, Node
from apps.fault_trees.plant_model import PlantModel
from apps.projects.edits import Edit
from hra_core import spar_h
from hra_core.fault_trees.expressions import FaultTreeFunction
from hra_core.fault_trees.notation import parse_expression
from hra_core.formats.model_reading import SparHRecord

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
    if node.value and node.measure == "rate":
        return _("Its value is a failure rate.")
    try:
        _typed_answers(node)
    except ValueError as error:
        return str(error)
    return ""


def _typed_answers(node: Node) -> dict[str, str]:
    """Raises ValueError if a failure event cannot hold its value."""
    if not node.value:
        return {}
    outside = ValueError(_("Its spread is outside what a failure event can hold."))
    source = {"source": node.reason or _("The value that %s had in the tree.") % node.name}
    match parse_expression(node.value), node.error_factor or 1:
        case float(value), 1:
            return source | {"form": "point", "probability": repr(value)}
        case float(mean), factor:
            if not (1e-15 <= mean < 1 and factor <= _LARGEST_FACTOR):
                raise outside
            spread = {"probability": repr(mean), "error_factor": repr(factor)}
            return source | {"form": "lognormal_mean"} | spread
        case FaultTreeFunction(function="beta", arguments=(float(alpha), float(beta))), 1:
            if not 1e-3 <= min(alpha, beta) <= max(alpha, beta) <= 1e15:
                raise outside
            return source | {"form": "beta", "alpha": repr(alpha), "beta": repr(beta)}
    raise ValueError(
        _("Its value is a formula or a shared parameter, which a failure event cannot hold.")
    )


def make_failure_events(edit: Edit, plant: PlantModel, nodes: list[Node]) -> list[FailureEvent]:
    """Each starts with its present value as a typed one, so no result changes."""
    edit.summarise(_("Made failure events of %d basic events") % len(nodes))
    answers = {
        node: [WorksheetAnswer(question=q, value=x) for q, x in _typed_answers(node).items()]
        for node in nodes
    }
    return _link(edit, plant, TYPED.key, answers)


def add_worksheets(edit: Edit, records: Mapping[str, SparHRecord], file: str) -> None:
    """For a file's SPAR-H events. One that is linked already keeps its analysis."""
    if records:
        plant, reason = PlantModel(edit.study), _("As rated in %s.") % file
        nodes = (plant.nodes[name] for name in records if not plant.nodes[name].failure_event_id)
        answers = {node: [*_spar_h_answers(records[node.name].inputs, reason)] for node in nodes}
        _link(edit, plant, spar_h.DESCRIPTION.key, answers)


def _spar_h_answers(given: Mapping[str, Any], reason: str) -> Iterator[WorksheetAnswer]:
    parts = [part for part in spar_h.NOMINAL if part in given]
    chosen = {"parts": parts[0] if len(parts) == 1 else "both", "dependence": given["dependence"]}
    chosen |= {} if given.get("adjust", True) else {"adjust": "no"}
    for question, value in chosen.items():
        yield WorksheetAnswer(question=question, value=value, reason=reason)
    for part in parts:
        for name in spar_h.FACTORS:
            own = given[part]["overrides"].get(name, {"value": None, "reason": reason})
            yield WorksheetAnswer(
                question=f"{part}.{name}",
                value=given[part][name],
                own_value=own["value"],
                reason=own["reason"],
            )
        if own := given[part].get("nominal_override"):
            yield WorksheetAnswer(
                question=f"{part}.nominal", value=repr(own["value"]), reason=reason
            )


def _link(
    edit: Edit, plant: PlantModel, method: str, answers: Mapping[Node, list[WorksheetAnswer]]
) -> list[FailureEvent]:
    study, taken = edit.study, {name.casefold() for name in plant.humans.by_name}
    events = {}
    for node in answers:
        # Some plant models keep the readable identifier in the label.
        stem = node.label if re.fullmatch(r"\S+", node.label) else node.name
        stem = stem[: _LONGEST_IDENTIFIER - 8]
        names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
        name = next(each for each in names if each.casefold() not in taken)
        taken.add(name.casefold())
        description = node.label * (node.label != stem)
        events[node] = FailureEvent(study=study, identifier=name, description=description)
    edit.create_many([*events.values()])
    sheets = {
        node: Quantification(study=study, event=event, method=method, adopted=True)
        for node, event in events.items()
        if answers[node]
    }
    edit.create_many([*sheets.values()])
    for node, sheet in sheets.items():
        for answer in answers[node]:
            answer.study, answer.quantification = study, sheet
    edit.create_many([answer for own in answers.values() for answer in own])
    for node, event in events.items():
        edit.update(node, failure_event=event)
    return [*events.values()]
