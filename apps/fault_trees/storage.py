"""From the solver's model, as a file gives it, to stored rows."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.failure_events.models.fields import LONGEST_REASON
from apps.fault_trees.models import (
    CommonCause,
    EventTree,
    Exclusion,
    Heading,
    Initiator,
    Kind,
    Named,
    Node,
    Sequence,
    TreeParameter,
)
from apps.fault_trees.models.shapes import Branch, Instruction
from apps.fault_trees.models.trees import LARGEST_ERROR_FACTOR, LONGEST_NAME
from apps.fault_trees.plant_model import PlantModel
from apps.projects.edits import Edit
from hra_core.errors import InputError, Problem
from hra_core.fault_trees import definitions as core
from hra_core.fault_trees.definitions import END_STATE
from hra_core.fault_trees.event_trees import branches_of
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.notation import parse_expression, parse_expressions, write_expression
from hra_core.fault_trees.remarks import some_of

MOST_NODES = 50_000
_MOST_VOTES = 32_767
Values = dict[str, dict[str, Any]]
NamedT = TypeVar("NamedT", bound=Named)


def store_model(
    edit: Edit, model: FaultTreeModel, *, replace: bool = False, keep_rest: bool = False
) -> None:
    """Add the model to the study, or raise InputError if one of its names is taken.

    With `replace`, rows of the same name are overwritten and the others deleted. They keep what a
    file does not hold: links to failure events, reasons and end states. `keep_rest` deletes only
    gates and events, and so spares event trees, groups and parameters.
    """
    _Storing(edit, model, replace, replace and not keep_rest).store()


def clashes(plant: PlantModel, model: FaultTreeModel) -> list[str]:
    """The model's names that the study has already."""
    pairs: list[tuple[Iterable[str], Iterable[str]]] = [
        (plant.nodes, model.node_names()),
        (plant.exclusions, [each.name for each in model.exclusions if each.name]),
        (plant.parameters, model.parameters),
        (plant.groups, [group.name for group in model.common_cause if group.name]),
        (plant.event_trees, model.event_trees),
        (plant.initiators, model.initiating_events),
        (plant.sequences, model.sequences),
    ]
    return [name for stored, new in pairs for name in sorted(set(stored).intersection(new))]


class _Storing:
    def __init__(self, edit: Edit, model: FaultTreeModel, replace: bool, whole: bool) -> None:
        self.edit, self.model, self.replace, self.whole = edit, model, replace, whole
        self.plant = PlantModel(edit.study)

    def store(self) -> None:
        plant, model = self.plant, self.model
        if not self.replace and (taken := clashes(plant, model)):
            cause = _("The study has these names already: %s. Rename them, or replace the trees.")
            raise InputError.at("", cause % some_of(taken))
        nodes = self.nodes()
        if len(nodes) + len(plant.nodes) * (not self.replace) > MOST_NODES:
            raise InputError.at("", _("A study holds at most %d gates and events.") % MOST_NODES)
        self.settings()
        self.put(Node, "event", plant.nodes, nodes, self.replace)
        parameters = {name: self.spread(name, each) for name, each in model.parameters.items()}
        self.put(TreeParameter, "parameter", plant.parameters, parameters, self.whole)
        self.put(CommonCause, "common_cause", plant.groups, self.groups(), self.whole)
        self.put(Exclusion, "exclusion", plant.exclusions, self.exclusions(), self.whole)
        self.event_trees()
        if rule := Node.broken_rule(self.edit.study, ()):
            raise InputError.at("", _("Together with the study's gates, %s") % rule)

    def put(
        self,
        model: type[NamedT],
        kind: core.NoteKind,
        stored: dict[str, NamedT],
        new: Values,
        delete_others: bool,
        prefix: str = "",
    ) -> dict[str, NamedT]:
        rows, notes = {}, self.model.notes.get(kind, {})
        for name, values in new.items():
            note = (
                notes[prefix + name].model_dump(mode="json", exclude_defaults=True)
                if prefix + name in notes
                else {}
            )
            values = values | {"label": note.pop("label", ""), "note": note}
            if kind == "sequence":
                values |= _end_state(note)
            _check_lengths(name, values)
            if name in stored:
                rows[name] = self.edit.update(stored[name], **values)
            else:
                rows[name] = model(study=self.edit.study, name=name, **values)
        self.edit.create_many([row for name, row in rows.items() if name not in stored])
        if delete_others and (gone := [row for name, row in stored.items() if name not in new]):
            self.edit.delete(*gone)
        return rows

    def text(self, name: str, expressions: Iterable[Expression], several: bool = False) -> str:
        text = "; ".join(map(write_expression, expressions))
        try:
            (parse_expressions if several else parse_expression)(text)
        except ValueError as error:
            raise InputError.at(name, str(error)) from None
        return text

    def spread(self, name: str, value: Expression | None) -> dict[str, Any]:
        """A lognormal goes into the two fields that the forms have for it."""
        factor = None
        if isinstance(value, FaultTreeFunction) and value.function == "lognormal":
            mean, given, confidence = value.arguments
            if confidence == 0.95 and isinstance(given, float) and given <= LARGEST_ERROR_FACTOR:
                value, factor = mean, given
        return {"value": "" if value is None else self.text(name, [value]), "error_factor": factor}

    def nodes(self) -> Values:
        found: Values = {}
        for name, gate in self.model.gates.items():
            if (gate.min or 0) > _MOST_VOTES:
                raise InputError.at(
                    name, _("A voting gate may need at most %d inputs.") % _MOST_VOTES
                )
            found[name] = {
                "kind": gate.type,
                "inputs": list(gate.inputs),
                "least": gate.min,
                "exclusive": gate.exclusive,
                "failure_event": None,
            }
        used = {name for gate in self.model.gates.values() for name in gate.inputs}
        for name in self.model.tops:
            if name in found and (name in used or self.model.event_trees):
                found[name]["is_top"] = True
        for name, value in self.model.initiators.items():
            found[name] = {"kind": Kind.INITIATOR.value, "inputs": [], "failure_event": None}
            found[name] |= self.spread(name, value)
        for name, value in self.model.events.items():
            measure = "probability"
            if isinstance(value, FaultTreeFunction) and value.function == "exponential":
                rate, time = value.arguments
                if isinstance(time, FaultTreeFunction) and time.function == "mission_time":
                    measure, value = "rate", rate
            found[name] = {"kind": Kind.BASIC.value, "inputs": [], "measure": measure}
            found[name] |= self.spread(name, value)
        for name, state in self.model.house_events.items():
            found[name] = {
                "kind": Kind.HOUSE.value,
                "inputs": [],
                "state": state,
                "failure_event": None,
            }
        return found

    def groups(self) -> Values:
        found: Values = {}
        taken = {group.name for group in self.model.common_cause} | set(self.plant.groups)
        free = (name for n in range(1, 10**6) if (name := f"CC{n}") not in taken)
        for group in self.model.common_cause:
            name = group.name or next(free)
            factors = self.text(name, group.factors, several=True)
            found[name] = {"model": group.model, "members": list(group.members), "factors": factors}
        return found

    def exclusions(self) -> Values:
        """One without a name takes that of the stored one with the same events."""
        stored = {frozenset(row.members): name for name, row in self.plant.exclusions.items()}
        taken = {each.name for each in self.model.exclusions} | set(self.plant.exclusions)
        free = (name for n in range(1, 10**6) if (name := f"X{n}") not in taken)
        return {
            each.name or stored.pop(frozenset(each.events), "") or next(free): {
                "members": [*each.events]
            }
            for each in self.model.exclusions
        }

    def settings(self) -> None:
        row, model = self.plant.settings, self.model
        values: dict[str, Any] = {}
        if model.mission_time is not None:
            if not self.replace and row.mission_time not in (None, model.mission_time):
                cause = _(
                    "The study's is %(old)g hours, and this model's %(new)g. Make them agree."
                )
                times = {"old": row.mission_time, "new": model.mission_time}
                raise InputError.at("mission_time", cause % times)
            values["mission_time"] = model.mission_time
        caveats, notes = ([], {}) if self.whole else (row.caveats, dict(row.notes))
        for kind in ("model", "fault_tree", "branch"):
            for name, note in model.notes.get(kind, {}).items():
                notes[kind] = notes.get(kind, {}) | {
                    name: note.model_dump(mode="json", exclude_defaults=True)
                }
        values |= {"caveats": list(dict.fromkeys([*caveats, *model.caveats])), "notes": notes}
        cautions = [] if self.whole else list(row.cautions)
        new = (each.model_dump(mode="json") for each in model.cautions)
        values["cautions"] = cautions + [each for each in new if each not in cautions]
        values["initiators_as_flags"] = model.initiators_as_flags or (
            row.initiators_as_flags and not self.whole
        )
        if any(getattr(row, name) != value for name, value in values.items()):
            self.edit.update(row if row.pk else self.edit.create(row), **values)

    def event_trees(self) -> None:
        plant, model = self.plant, self.model
        usual = {name: _usual_nodes(tree) for name, tree in model.event_trees.items()}
        shapes: Values = {
            name: {
                "start": self.branch(name, tree.initial_state, usual[name]),
                "branches": {
                    k: self.branch(name, b, usual[name]) for k, b in tree.branches.items()
                },
            }
            for name, tree in model.event_trees.items()
        }
        trees = self.put(EventTree, "event_tree", plant.event_trees, shapes, False)
        for name, tree in model.event_trees.items():
            headings: Values = {
                asked: {
                    "tree": trees[name],
                    "position": position,
                    "node": usual[name].get(asked, ""),
                }
                for position, asked in enumerate(tree.functional_events)
            }
            self.put(
                Heading, "functional_event", plant.headings(trees[name]), headings, True, f"{name}."
            )
        sequences: Values = {
            name: {
                "continues_in": trees.get(each.event_tree or ""),
                "instructions": self.instructions(name, each.instructions),
                "withheld": (each.withheld or "")[:LONGEST_REASON],
            }
            for name, each in model.sequences.items()
        }
        self.put(Sequence, "sequence", plant.sequences, sequences, self.whole)
        starts: Values = {
            name: {"tree": trees.get(each.event_tree or ""), "node": each.gate or ""}
            | self.spread(name, each.frequency)
            for name, each in model.initiating_events.items()
        }
        self.put(Initiator, "initiating_event", plant.initiators, starts, self.whole)
        if self.whole and (
            gone := [t for name, t in plant.event_trees.items() if name not in trees]
        ):
            self.edit.delete(*gone)

    def instructions(
        self, owner: str, given: Iterable[core.EventTreeInstruction]
    ) -> list[Instruction]:
        found: list[Any] = [
            each.model_dump(exclude_defaults=True)
            if each.probability is None
            else {"probability": self.text(owner, [each.probability])}
            for each in given
        ]
        return found

    def branch(
        self,
        tree: str,
        given: core.EventTreeBranch,
        usual: dict[str, str],
        under: str | None = None,
    ) -> Branch:
        branch: Branch = {}
        instructions = given.instructions
        if under is not None and (name := _first_node(given)):
            branch["outcome"] = "failure" if instructions[0].formula else "success"
            if name != usual[under]:
                branch["node"] = name
            instructions = instructions[1:]
        if instructions:
            branch["instructions"] = self.instructions(tree, instructions)
        if given.functional_event is not None:
            branch["heading"] = given.functional_event
            branch["paths"] = [
                {"state": state, **self.branch(tree, path, usual, given.functional_event)}
                for state, path in given.paths.items()
            ]
        elif given.sequence is not None:
            branch["sequence"] = given.sequence
        elif given.branch is not None:
            branch["branch"] = given.branch
        return branch


def _first_node(path: core.EventTreeBranch) -> str | None:
    return (
        path.instructions[0].formula or path.instructions[0].negated if path.instructions else None
    )


def _usual_nodes(tree: core.EventTree) -> dict[str, str]:
    """For each heading, the gate or event that its first fork collects."""
    found: dict[str, str] = {}
    for start in (tree.initial_state, *tree.branches.values()):
        for _place, branch in branches_of(start, ""):
            for name in filter(None, map(_first_node, branch.paths.values())):
                found.setdefault(branch.functional_event or "", name)
    return found


def _end_state(note: dict[str, Any]) -> dict[str, str]:
    """Takes it out of the note."""
    attributes = note.pop("attributes", [])
    if others := [each for each in attributes if each["name"] != END_STATE]:
        note["attributes"] = others
    given = [each["value"] for each in attributes if each["name"] == END_STATE]
    return {"end_state": given[0]} if given else {}


def _check_lengths(name: str, values: dict[str, Any]) -> None:
    limits = (
        (gettext_noop("name"), name, LONGEST_NAME),
        (gettext_noop("label"), values["label"], LONGEST_REASON),
        (gettext_noop("end state"), values.get("end_state", ""), LONGEST_NAME),
    )
    cause = gettext_noop("Its %(what)s is longer than the limit of %(limit)d characters.")
    if problems := [
        Problem(name[:60], _(cause) % {"what": _(what), "limit": limit})
        for what, text, limit in limits
        if len(text) > limit
    ]:
        raise InputError(problems)
