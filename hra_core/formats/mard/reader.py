"""A project's files as one model."""

from collections.abc import Mapping
from typing import Any

from hra_core.errors import InputError
from hra_core.fault_trees.definitions import STORED_FIGURE
from hra_core.fault_trees.remarks import some_of
from hra_core.formats.mard.event_trees import EventTrees
from hra_core.formats.mard.events import BUILT_IN, Events
from hra_core.formats.mard.logic import Logic
from hra_core.formats.mard.project import Project
from hra_core.formats.mard.rules import read_rules
from hra_core.formats.mard.sequences import read_sequences
from hra_core.formats.mard.worksheets import read_worksheets
from hra_core.formats.model_reading import ModelReading

Json = dict[str, Any]


def read_mard(
    files: Mapping[str, bytes], *, ignore_rules: bool = False, accept_house_events: bool = False
) -> ModelReading:
    """Raises InputError, by file and line.

    With `accept_house_events`, a sequence whose flag set is missing is solved without it.
    """
    project, where = Project(files), some_of(files)
    if not (project.has("FTL") or project.has("SQL") or project.has("ETL")):
        raise InputError.at(where, "There is no logic here. Export the fault trees (FTL) too.")
    reader = _Reader(project)
    reader.events_and_gates()
    reader.event_trees(accept_house_events)
    project.faults.raise_any()
    if not (reader.data["gates"] or reader.data["sequences"]):
        raise InputError.at(where, "These hold no fault tree and no sequence.")
    known = {n: x.value for n, x in reader.events.rows.items() if x.value is not None}
    values = {name: known[name] for name in reader.data["events"] if name in known}
    if ignore_rules:
        project.remarks.append("The rules that edit cut sets were left out, as was asked.")
    else:
        in_trees = {name: value for name, value in values.items() if name in reader.used}
        reader.data["exclusions"] = read_rules(project, in_trees, reader.never_in_cut_sets())
    of_type = set(reader.events.of_type("X"))
    worksheets = read_worksheets(project, {n: x for n, x in values.items() if n in of_type})
    model = project.faults.model(reader.finished(), project.places, where)
    return ModelReading(model, "MAR-D", project.remarks, worksheets)


class _Reader:
    def __init__(self, project: Project) -> None:
        self.project, self.logic = project, Logic(project)
        times = (
            project.faults.number(x, x.fields(2)[1], "The mission time")
            for x in project.rows("FAA")
        )
        self.events = Events(project, next(times, None))
        self.sequences, self.starts = read_sequences(project)
        self.used = dict(self.logic.leaves)
        for each in self.sequences:
            for top in (term.removeprefix("/") for term in each.terms):
                if top not in self.logic.gates:
                    self.used.setdefault(top, each.line)
        self.data: Json = {"events": {}, "house_events": {}, "initiators": {}}
        self.notes: Json = {}

    def events_and_gates(self) -> None:
        events, data, logic = self.events, self.data, self.logic
        ignored = {"<PASS>", *events.of_type("I")} & logic.leaves.keys()
        logic.leave_out(ignored)
        data["gates"] = logic.gates
        # Within fault trees SAPHIRE takes a frequency as a probability, which needs it below 1.
        large = any(
            (events.rows[n].value or 0) > 1 for n in events.of_type("N") if n in logic.leaves
        )
        unused = {
            name: event.line
            for name, event in events.rows.items()
            if name not in self.used and name not in logic.gates and not name.startswith("<")
            if event.type in "TF" or (event.value is not None and 0 <= event.value <= 1)
        }
        for name, line in (self.used | unused).items():
            event = events.rows.get(name)
            if name in ignored:
                continue
            if name in BUILT_IN or (event and event.type in ("T", "F")):
                data["house_events"][name] = BUILT_IN.get(name, bool(event and event.type == "T"))
            elif (
                event
                and name in logic.leaves
                and (event.is_initiator or (large and event.type == "N"))
            ):
                data["initiators"][name] = events.value(name, line)
            else:
                data["events"][name] = events.value(name, line)
        for name in events.of_type("V", "N"):
            if name not in self.used and (value := events.rows[name].value or 0) > 1:
                events.parameters.setdefault(name, value)
        data["initiators_as_flags"] = bool(data["initiators"])
        events.warn(self.used)
        for name in sorted(logic.tops & events.rows.keys()):
            if events.rows[name].process_flag in ("X", "Y"):
                text = (
                    f"SAPHIRE takes an event in place of the tree {name}. Here its logic is used."
                )
                self.project.caution(text, name)

    def event_trees(self, accept: bool) -> None:
        data, labels = self.data, self.project.labels("ETD")
        trees = EventTrees(
            self.project, {*data["events"], *data["house_events"], *data["initiators"]}, accept
        )
        trees.add(self.sequences)
        data |= {"event_trees": trees.trees, "sequences": trees.sequences, "initiating_events": {}}
        lines = {each.tree: each.line for each in self.sequences}
        for tree in (name for name in trees.trees if name in self.starts):
            start = self.starts[tree]
            name = f"{start} ({tree})" if start in data["initiating_events"] else start
            frequency = self.events.value(start, lines[tree])
            data["initiating_events"][name] = {"event_tree": tree, "frequency": frequency}
        for section in self.project.sections("SQD"):
            for number, label, *_ in (row.fields(2) for row in section.rows):
                if label and (name := f"{section.names[0]} {number.upper()}") in trees.notes:
                    trees.notes[name]["label"] = label
        self.notes["sequence"] = trees.notes
        self.notes["event_tree"] = {n: {"label": labels[n]} for n in trees.trees if n in labels}

    def never_in_cut_sets(self) -> set[str]:
        return self.events.rows.keys() - {*self.starts.values(), *self.data["initiators"]}

    def finished(self) -> Json:
        project, data, logic = self.project, self.data, self.logic
        of_events = project.labels("BED")
        labels = of_events | project.labels("GTD") | project.labels("FTD")
        notes: Json = {}
        for name in (*data["events"], *data["house_events"], *data["initiators"]):
            notes[name] = {"label": of_events.get(name)}
        for name in logic.gates.keys() & logic.written.keys():
            notes[name] = {"label": labels.get(logic.written[name])}
        for row in project.rows("FTA"):
            fields = [each.upper() for each in row.fields(23)]
            if (name := fields[0]) not in logic.tops:
                continue
            # Under a flag set it is the figure of another case.
            if not fields[22] and (stored := project.faults.number(row, fields[3], "The result")):
                notes[name]["attributes"] = [{"name": STORED_FIGURE, "value": str(stored)}]
            if fields[21]:
                text = (
                    f"SAPHIRE solves {name} under the flag set {fields[21]}, which is not applied."
                )
                project.caution(text, name)
        if first := next(project.rows("BET"), None):
            project.caveats.append(f"Transformations of events are not applied ({first.place}).")
        self.notes["event"] = {n: notes[n] for n in sorted(notes) if any(notes[n].values())}
        starts = data["initiating_events"]
        self.notes["initiating_event"] = {n: {"label": labels[n]} for n in starts if n in labels}
        return data | {
            "parameters": self.events.parameters,
            "tops": [] if self.sequences else sorted(self._whole_trees()),
            "notes": {kind: found for kind, found in self.notes.items() if found},
            "caveats": [*dict.fromkeys(project.caveats)],
            "cautions": project.cautions,
        }

    def _whole_trees(self) -> set[str]:
        rows = (row.fields(3) for row in self.project.rows("FTD"))
        return self.logic.tops - {fields[0].upper() for fields in rows if fields[2].upper() == "S"}
