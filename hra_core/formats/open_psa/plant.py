"""A whole plant, given as a file for each event tree, in which each repeats all that it uses."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from hra_core.errors import InputError
from hra_core.fault_trees.definitions import (
    END_STATE,
    Definitions,
    FaultTreeAttribute,
    FaultTreeNote,
)
from hra_core.fault_trees.event_trees import follow_event_trees
from hra_core.fault_trees.merging import Merger
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of
from hra_core.formats.model_reading import ModelReading
from hra_core.formats.open_psa.reader import read_open_psa, read_part, with_doubts
from hra_core.formats.open_psa.vocabulary import EXTRAS, RESERVED

LISTED = "All listed sequences"
_FORMAT = "Open-PSA"
_NAMED = re.compile(rb"""<define-(?:fault-tree|basic-event)\s+name\s*=\s*["']([^"']*)""")
_EVENT = re.compile(rb"(<define-basic-event\b.*?</define-basic-event>)", re.DOTALL)
_TREE_START, _TREE_END = b"<define-fault-tree", b"</define-fault-tree>"
_UNUSUAL = (b"<!", b"xmlns", b"<define-CCF", b"<define-parameter", RESERVED.encode())
_FIELDS = ("gates", "events", "house_events", "initiating_events", "event_trees", "sequences")
_KINDS = {"gate": "gates", "basic-event": "events", "house-event": "house_events"}


def read_files(files: Mapping[str, bytes], mission_time: float | None = None) -> ModelReading:
    """As one model, or as a plant. A broken file of a plant is left out, with a caveat."""
    if not _are_a_plant(files):
        return ModelReading(read_open_psa(files, mission_time=mission_time), _FORMAT)
    try:
        return _plant(files, _Parts())
    except InputError:
        # Only a reading of each file as a whole can say where the fault is.
        return _plant(files, None)


def _are_a_plant(files: Mapping[str, bytes]) -> bool:
    if len(files) < 2 or not all(b"<define-initiating-event" in x for x in files.values()):
        return False
    if any(EXTRAS.encode() in content for content in files.values()):
        return False
    seen: set[bytes] = set()
    for content in files.values():
        if not seen.isdisjoint(names := _NAMED.findall(content)):
            return True
        seen.update(names)
    return False


def _plant(files: Mapping[str, bytes], parts: "_Parts | None") -> ModelReading:
    merger, broken = Merger(), dict[str, InputError]()
    for name in sorted(files):
        try:
            found = (parts and parts.assembled(files[name])) or read_open_psa({name: files[name]})
        except InputError as error:
            broken[name] = error
        else:
            merger.add(_with_frequencies(found))
    if len(broken) == len(files):
        raise InputError(problem for error in broken.values() for problem in error.problems)
    data = merger.merged()
    remarks = [f"Left out: {error.problems[0]}" for error in broken.values()]
    if broken:
        data["caveats"].append(
            f"{len(broken)} of the plant's {len(files)} files are broken and left out, so totals "
            f"lack their sequences: {some_of(broken)}."
        )
    if merger.has_left_out:
        remarks.append("Gates that their own file's event tree does not use are left out.")
    if differing := merger.differing:
        remarks.append(
            f"{len(differing):,} gates and events differ between the files under one name, such "
            f"as {min(differing)}. Each other version has @ and its event tree after its name."
        )
    model = with_doubts(FaultTreeModel.read(data))
    if summed := _with_end_state(model):
        remarks.append(
            "The files have no end states, and list only sequences with a failure. These are "
            f"added up as “{LISTED}”."
        )
    return ModelReading(summed or model, _FORMAT, remarks)


def _with_frequencies(model: Definitions) -> Definitions:
    """Files converted from SAPHIRE hold the frequency of INIT7 as the unused basic event BE7."""
    starts, notes = dict(model.initiating_events), model.notes.get("event", {})
    for name, start in model.initiating_events.items():
        holder = "BE" + name.removeprefix("INIT")
        label = (notes[holder].label or "") if holder in notes else ""
        if start.frequency is None and not start.gate and label.startswith("IE"):
            starts[name] = start.model_copy(update={"frequency": model.events.get(holder)})
            text = "Where an initiating event INITn has no frequency, the value of BEn is taken."
            labelled = model.notes.get("initiating_event", {}) | {name: FaultTreeNote(label=label)}
            update = {"initiating_events": starts, "caveats": (*model.caveats, text)}
            model = model.model_copy(
                update=update | {"notes": model.notes | {"initiating_event": labelled}}
            )
    return model


def _with_end_state(model: FaultTreeModel) -> FaultTreeModel | None:
    notes, sequences = dict(model.notes.get("sequence", {})), follow_event_trees(model).values()
    paths = (path for each in sequences for path in each.paths)
    if any(each.attribute(END_STATE) for each in notes.values()) or any(
        path.formulas and all(negated for _, negated, _ in path.formulas) for path in paths
    ):
        return None
    attribute = FaultTreeAttribute(name=END_STATE, value=LISTED)
    for name in (each.sequence or "" for each in sequences):
        note = notes.get(name) or FaultTreeNote()
        if attribute not in note.attributes:
            notes[name] = note.model_copy(update={"attributes": (*note.attributes, attribute)})
    return model.model_copy(update={"notes": model.notes | {"sequence": notes}})


class _Parts:
    """Reads each distinct fault tree and basic event once, which is a twentieth of the text."""

    def __init__(self) -> None:
        self._known: dict[bytes, tuple[Definitions, dict[str, str]]] = {}

    def assembled(self, content: bytes) -> Definitions | None:
        """None if anything is wrong or unusual."""
        declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!(?i:utf-8))""", content)
        if not declared and not any(sign in content for sign in _UNUSUAL):
            with suppress(InputError):
                return self._joined([*map(self._part, _pieces(content))])
        return None

    def _part(self, piece: bytes) -> tuple[Definitions, dict[str, str]]:
        if piece not in self._known:
            is_event = piece.startswith(b"<define-basic-event")
            self._known[piece] = read_part(
                b"<model-data>%s</model-data>" % piece if is_event else piece
            )
        return self._known[piece]

    @staticmethod
    def _joined(parts: list[tuple[Definitions, dict[str, str]]]) -> Definitions | None:
        data: dict[str, Any] = {name: {} for name in (*_FIELDS, "notes")}
        count, caveats = 0, list[str]()
        for part, _ in parts:
            for name in _FIELDS:
                if own := getattr(part, name):
                    data[name].update(own)
            for kind, notes in part.notes.items():
                data["notes"].setdefault(kind, {}).update(notes)
            count += len(part.gates) + len(part.events) + len(part.house_events)
            caveats += part.caveats
        model = Definitions.model_construct(**data, caveats=tuple(caveats))
        defined = model.node_names()
        for _, used in parts:
            if used and any(n not in data.get(_KINDS.get(x, ""), defined) for n, x in used.items()):
                return None
        return model if count == len(defined) else None


def _pieces(content: bytes) -> Iterator[bytes]:
    """The fault trees, the other basic events, and what is left."""
    rest, at = [], 0
    while (start := content.find(_TREE_START, at)) >= 0:
        if (end := content.find(_TREE_END, start)) < 0:
            break
        rest.append(content[at:start])
        at = end + len(_TREE_END)
        yield content[start:at]
    left = b"".join([*rest, content[at:]])
    # Each start must have its end, or the search for it would begin again and again.
    is_paired = left.count(b"<define-basic-event") == left.count(b"</define-basic-event>")
    split = _EVENT.split(left) if is_paired else [left]
    yield from split[1::2]
    yield b"".join(split[::2])
