"""Sequences put together again as event trees, each under its flag set."""

import re
from collections import defaultdict
from collections.abc import Container
from typing import Any

from hra_core.fault_trees.definitions import END_STATE, STORED_FIGURE
from hra_core.fault_trees.remarks import some_of
from hra_core.formats.mard.project import Project
from hra_core.formats.mard.sequences import Sequence

_FLAG_SET = "Flag set"
_UNNAMED = "chosen by a rule"

Json = dict[str, Any]
_Rest = tuple[list[str], str]
"""The terms that a sequence has still to ask, and its name."""


class EventTrees:
    def __init__(self, project: Project, settable: Container[str], accept: bool) -> None:
        """With `accept`, a sequence whose flag set is missing is solved without it."""
        self.project, self._accept = project, accept
        self.trees: Json = {}
        self.sequences: Json = {}
        self.notes: Json = {}
        self._sets = self._flag_sets(settable)
        self._lacking: dict[str, int] = defaultdict(int)
        self._attributes = {
            (section.names[0], row.fields()[0].upper()): row
            for section in project.sections("SQA")
            for row in section.rows
            if section.names[1].partition("/")[0] in ("", "RANDOM")
        }
        self._linkage = {
            section.names[0]: " ".join(row.text.partition("|")[0] for row in section.rows).upper()
            for section in project.sections("ETR")
        }

    def _flag_sets(self, settable: Container[str]) -> dict[str, dict[str, bool]]:
        """Only those that do nothing but turn events on and off."""
        found = {}
        for section in self.project.sections("CSI"):
            rows = [[x.upper() for x in row.fields(2)[:2]] for row in section.rows]
            rows = [row for row in rows if row[0] != "^PROBABILITY"]
            rows = rows[:-1] if rows[-1:] == [["^CLASS", ""]] else rows
            if all(kind in ("T", "F") for _name, kind in rows):
                found[section.names[0]] = {n: kind == "T" for n, kind in rows if n in settable}
        return found

    def add(self, sequences: list[Sequence]) -> None:
        by_tree: dict[str, dict[str, list[_Rest]]] = defaultdict(lambda: defaultdict(list))
        for each in sequences:
            if (name := f"{each.tree} {each.number}") in self.sequences:
                self.project.faults.add(each.line, f"The sequence {name:.80} is defined twice.")
            flags = self._describe(name, each)
            by_tree[each.tree][flags if self._sets.get(flags) else ""].append((each.terms, name))
        for tree, by_flags in by_tree.items():
            columns = [_FLAG_SET] * (len(by_flags) > 1)
            paths = {}
            for flags, rests in by_flags.items():
                steps = [{"house_events": self._sets[flags]}] if flags else []
                paths[flags or "none"] = _branch(
                    steps, rests, columns, len(by_flags) > 1 and _FLAG_SET
                )
            [start, *others] = paths.values()
            start = {"functional_event": _FLAG_SET, "paths": paths} if others else start
            self.trees[tree] = {"initial_state": start, "functional_events": columns}
        self._remark()

    def _describe(self, name: str, sequence: Sequence) -> str:
        """Returns its flag set."""
        row = self._attributes.get((sequence.tree, sequence.number))
        fields = [each.upper() for each in row.fields(21)] if row else [""] * 21
        flags = fields[20] or fields[19]
        if not row and re.search(r"\bFLAG *\(", self._linkage.get(sequence.tree, "")):
            flags = _UNNAMED
        stored = row and self.project.faults.number(row, fields[2], "The stored frequency")
        attributes = {END_STATE: fields[1] or sequence.end_state, STORED_FIGURE: stored or ""}
        given = [{"name": key, "value": str(value)} for key, value in attributes.items() if value]
        self.sequences[name], self.notes[name] = {}, {"attributes": given}
        if flags and flags not in self._sets:
            self._lacking[flags] += 1
            if not self._accept:
                self.sequences[name]["withheld"] = (
                    f"It needs a flag set ({flags[:60]}) that the files lack, or that does more "
                    "than turn events on and off."
                )
        return flags

    def _remark(self) -> None:
        project = self.project
        words = f"{sum(self._lacking.values()):,} sequences need flag sets that could not be read"
        if self._lacking and self._accept:
            project.caveats.append(f"{words}. They are solved with the house events as they stand.")
        elif self._lacking:
            project.remarks.append(
                f"{words}, so they get no result: {some_of(self._lacking)}. Export the flag sets "
                "(CSI) too, or accept the house events as they stand."
            )
        ruled = [name for name, text in self._linkage.items() if text.strip()]
        if ruled and self.sequences and not project.sections("SQL"):
            project.caveats.append(
                f"The linkage rules of {some_of(ruled)} are not applied. Export the sequence logic "
                "(SQL), which has them worked in."
            )


def _branch(steps: list[Json], rests: list[_Rest], columns: list[str], after: str | bool) -> Json:
    """`columns` grows, so that every path asks its headings from left to right."""
    if len(rests) == 1 and not rests[0][0]:
        return {"instructions": steps, "sequence": rests[0][1]}
    groups: dict[tuple[str, str], list[_Rest]] = defaultdict(list)
    for terms, name in rests:
        groups[(terms[0], "") if terms else ("", name)].append((terms[1:], name))
    top = next((term for term, _ in groups if term), "Sequence").removeprefix("/")
    first = columns.index(after) + 1 if isinstance(after, str) else 0
    heading = next((each for each in columns[first:] if each.partition(" (")[0] == top), None)
    if heading is None:
        count = sum(each.partition(" (")[0] == top for each in columns)
        columns.insert(first, heading := f"{top} ({count + 1})" if count else top)
    paths = {}
    for (term, name), onward in groups.items():
        plain = term.removeprefix("/")
        state = name or ("failure" if plain == term else "success") + f" of {plain}" * (
            plain != top
        )
        step = [{"formula" if plain == term else "negated": plain}] if term else []
        paths[state] = _branch(step, onward, columns, heading)
    return {"instructions": steps, "functional_event": heading, "paths": paths}
