"""The fault trees as one file, or only some events' values."""

from collections.abc import Sequence

from hra_core.fault_trees.model import FaultTreeModel
from hra_core.formats.ftrex.reader import KEYWORDS, NO_VALUE
from hra_core.formats.plain_text.flat import (
    HandedBack,
    WrittenModel,
    as_file,
    figure,
    flatten,
    not_tried,
    require_plain_names,
    rows,
)
from hra_core.notices import catalogue

_warning = catalogue(
    means_only="The format has no distributions or labels: only means are written."
)
_TOOL = "CAFTA"


def write_ftp(model: FaultTreeModel) -> WrittenModel:
    flat = flatten(model, _TOOL)
    if flat.exclusions:
        flat.write_exclusions_as_gates()
    short = flat.short_names(32, "-_/&", KEYWORDS)
    lines = ["**CHAR32"]
    for name, (needed, inputs) in flat.gates.items():
        kind = "+" if needed == 1 else "*" if needed == len(inputs) else str(needed)
        words = ("-" * negated + short[each] for each, negated in inputs)
        lines += rows(f"{short[name]} {kind}", " " * 8, words)
    lines += ["ENDTREE", " ".join(["PROCESS", *(short[name] for name in flat.tops)]), "IMPORT"]
    values = flat.values | {name: float(on) for name, on in flat.model.house_events.items()}
    lines += [_row(short[n], value) + " I" * (n in model.initiators) for n, value in values.items()]
    renamed = {name: new for name, new in short.items() if name != new}
    warnings = (*flat.warnings, _warning("means_only"))
    return WrittenModel(as_file([*lines, "LIMIT 1.000000E-12", "*XEQ"]), warnings, renamed)


def write_ftp_values(values: Sequence[HandedBack]) -> WrittenModel:
    """Rows for the IMPORT part of the plant's own file."""
    require_plain_names(values, _TOOL)
    lines = ["IMPORT", *(_row(each.name, each.mean) for each in values)]
    return WrittenModel(as_file(lines), (not_tried(_TOOL),), {})


def _row(name: str, value: float | None) -> str:
    return f"{' ' * 8} {figure(NO_VALUE if value is None else value)} {name}"
