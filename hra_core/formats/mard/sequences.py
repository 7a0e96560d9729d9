"""Each event tree's sequences, as lists of terms: from SQL, or else from the trees in ETL."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from hra_core.errors import InputError
from hra_core.fault_trees.checks import DEEPEST_FORK
from hra_core.formats.mard.project import Project, Section
from hra_core.formats.plain_text.lines import Line

MOST_SEQUENCES = 20_000
_ENTRY = re.compile(r"([+-]?)([0-9]{1,4})(?:\.[0-9]{1,4})?")


@dataclass
class Sequence:
    tree: str
    number: str
    terms: list[str]
    """Tops, with a leading / for success."""
    line: Line
    end_state: str = ""


@dataclass
class _Row:
    line: Line
    terms: list[str]
    end_state: str = ""
    transfers: bool = False


@dataclass
class _Tree:
    initiator: str
    rows: list[_Row] = field(default_factory=list)


def read_sequences(project: Project) -> tuple[list[Sequence], dict[str, str]]:
    """With each tree's initiator."""
    initiators = {name: start for name, start, *_ in _upper(project, "ETA") if start}
    found = list(_listed(project))
    if not found or not project.has("ETA"):
        trees = dict(_tree(project, section) for section in project.sections("ETL"))
        initiators = {name: x.initiator for name, x in trees.items() if x.initiator} | initiators
        found = found or from_trees(trees)
    for each in found:
        if len(each.terms) >= DEEPEST_FORK - 1:
            project.faults.add(each.line, f"It has more tops than the limit of {DEEPEST_FORK - 2}.")
    if len(found) > MOST_SEQUENCES:
        raise _too_many(found[-1].line)
    return found, initiators


def _upper(project: Project, extension: str) -> Iterator[list[str]]:
    return ([each.upper() for each in row.fields(2)] for row in project.rows(extension))


def _too_many(line: Line) -> InputError:
    cause = f"There are more sequences than the limit of {MOST_SEQUENCES:,}."
    return InputError.at(line.place, cause)


def _listed(project: Project) -> Iterator[Sequence]:
    for section in project.sections("SQL"):
        tree, number, _ = section.names[:3]
        terms = [word for row in section.rows for word in row.text.upper().split()]
        if not (tree and number):
            project.faults.add(section.heading, "The heading needs a tree and a sequence.")
        elif terms[-1:] != ["."] or "." in terms[:-1] or "/" in terms:
            line = (section.rows or [section.heading])[-1]
            project.faults.add(line, "A sequence is a list of tops that ends in one full stop.")
        else:
            yield Sequence(tree, number, terms[:-1], section.heading)


def _tree(project: Project, section: Section) -> tuple[str, _Tree]:
    parts: dict[str, list[Line]] = {}
    lines: list[Line] = []
    for row in section.rows:
        if text := row.text.partition("//")[0].strip().upper():
            if text.startswith("^"):
                lines = parts.setdefault(text.split()[0], [])
            else:
                lines.append(row._replace(text=text))
    name, start, is_target = section.names[:3]
    tops = [top for line in parts.get("^TOPS", ()) for top in line.text.replace(",", " ").split()]
    tree = _Tree("" if is_target == "T" else start)
    tree.rows += _logic(project, parts.get("^LOGIC", []), tops, parts.get("^NODESUBS", []))
    ends = parts.get("^SEQUENCES", [])[1:]
    if len(ends) != len(tree.rows) or not ends:
        cause = f"^LOGIC has {len(tree.rows)} whole rows, and ^SEQUENCES {len(ends)}."
        project.faults.add(section.heading, cause)
    for path, end in zip(tree.rows, ends, strict=False):
        fields = end.fields(9)
        path.end_state, path.transfers = fields[3], fields[8] == "T"
    return name or start, tree


def _logic(
    project: Project, lines: list[Line], tops: list[str], subs: list[Line]
) -> Iterator[_Row]:
    others, node = dict[int, str](), 0
    for line in subs:
        if found := re.fullmatch(r"NODEPOS ([0-9]{1,9})", " ".join(line.text.split())):
            node = int(found[1])
        elif "=" in line.text:
            others[node] = line.text.partition("=")[2].strip()
    path: list[str] = []
    entries = ((line, word) for line in lines for word in line.text.split())
    for number, (line, word) in enumerate(entries, 2):
        column = int(entry[2]) if (entry := _ENTRY.fullmatch(word)) else 0
        # A row goes on with the next column. A new one leaves the row above at any column.
        allowed = range(1, len(tops) + 1) if len(path) == len(tops) else [len(path) + 1]
        if not entry or column not in allowed:
            project.faults.add(line, f"{word[:20]!r} is not the next of the {len(tops)} columns.")
            return
        top = others.get(number, tops[column - 1])
        path[column - 1 :] = [{"+": f"/{top}", "-": top, "": ""}[entry[1]]]
        if column == len(tops):
            yield _Row(line, [term for term in path if term])


def from_trees(trees: dict[str, _Tree]) -> list[Sequence]:
    """Through their transfers. As in SQL, those that end well are left out."""
    found, followed = [], 0
    for start in (name for name, tree in trees.items() if tree.initiator):
        pending: list[tuple[tuple[str, ...], str, list[str], _Row | None]] = [
            ((start,), "", [], None)
        ]
        while pending:
            within, number, terms, row = pending.pop()
            if row and (followed := followed + 1) > 10 * MOST_SEQUENCES:
                raise _too_many(row.line)
            if row and not row.transfers:
                if row.end_state != "OK" and not row.end_state.startswith("@"):
                    found.append(Sequence(start, number[1:], terms, row.line, row.end_state))
                continue
            if row and (row.end_state not in trees or row.end_state in within):
                cause = (
                    f"This transfers to {row.end_state:.60}, which is missing or leads back here."
                )
                raise InputError.at(row.line.place, cause)
            within += (row.end_state,) if row else ()
            rows = trees[within[-1]].rows
            pending += [
                (within, f"{number}-{at:0{len(str(len(rows)))}}", terms + each.terms, each)
                for at, each in reversed(list(enumerate(rows, 1)))
            ]
    return found
