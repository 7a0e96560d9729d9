"""The fault trees as a zip of flat files, or only some events' values as BEI."""

import io
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from hra_core.errors import InputError
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of
from hra_core.formats.plain_text.flat import (
    Flat,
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
    spreads_left_out="Only the mean is written for these, whose spreads or formulas the format "
    "cannot hold: {names}.",
    exclusions_as_rules="Exclusions are written as rules that delete cut sets, which SAPHIRE "
    "applies as an approximation.",
)
_TOOL, _PROJECT = "SAPHIRE", "HRA"
_COLUMNS = (
    "* Name, FdT, UdC, UdT, UdValue, Prob, Lambda, Tau, Mission, Init, PF, UdValue2, Calc. Prob, "
    "Freq, Analysis Type, Phase Type, Project"
)


def write_mard(model: FaultTreeModel) -> WrittenModel:
    flat = flatten(model, _TOOL)
    if bare := [name for name, value in flat.values.items() if value is None]:
        raise InputError.at("events", f"MAR-D needs a value for each of these: {some_of(bare)}.")
    short = flat.short_names(24, "-_&/<>")
    uses = Counter(name for gate in flat.gates.values() for name in {x for x, _ in gate.inputs})
    tops = flat.tops
    trees = dict.fromkeys([*tops, *(name for name in flat.gates if uses[name] > 1)])
    heading, leaves = f"{_PROJECT} =", [*flat.values, *flat.model.house_events]
    files = {
        "FTL": [line for name in trees for line in _tree(flat, name, trees, short)],
        "BEI": [heading, _COLUMNS, *_values(flat, short)],
        "BED": [heading, *(f"{short[n]}, {flat.label(n)}, {_PROJECT}" for n in leaves)],
        "GTD": [heading, *(f"{short[n]}, {flat.label(n)}, , {_PROJECT}" for n in flat.gates)],
        "FTD": [heading]
        + [f"{short[n]}, {flat.label(n)}, {'S' * (n not in tops)}, , {_PROJECT}" for n in trees],
    }
    if flat.exclusions:
        pairs = (pair for each in flat.exclusions for pair in combinations(each.events, 2))
        rules = [f"if {short[a]} * {short[b]} then DeleteRoot; endif" for a, b in pairs]
        files["FAS"] = files["FAY"] = [heading, *rules]
        flat.warnings.append(_warning("exclusions_as_rules"))
    files["MARD"] = [f"{_PROJECT}.{extension}" for extension in files]
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for extension, lines in files.items():
            entry = zipfile.ZipInfo(f"{_PROJECT}.{extension}")
            archive.writestr(entry, as_file(lines), zipfile.ZIP_DEFLATED)
    renamed = {name: new for name, new in short.items() if name != new}
    return WrittenModel(content.getvalue(), tuple(flat.warnings), renamed)


def write_mard_values(values: Sequence[HandedBack]) -> WrittenModel:
    """A BEI file. Each event becomes one with a plain probability."""
    require_plain_names(values, _TOOL)
    lines = [f"{_PROJECT} =", _COLUMNS]
    for name, mean, factor, beta in values:
        spread = ("L", factor) if factor else ("B", beta) if beta else None
        lines.append(_row(name.upper(), "1", mean, spread))
    return WrittenModel(as_file(lines), (not_tried(_TOOL),), {})


def _tree(
    flat: Flat, top: str, trees: Mapping[str, None], short: Mapping[str, str]
) -> Iterator[str]:
    yield f"{_PROJECT}, {short[top]} ="
    pending, transfers = [top], dict[str, None]()
    while pending:
        needed, inputs = flat.gates[name := pending.pop()]
        kind = (
            "OR" if needed == 1 else "AND" if needed == len(inputs) else f"{needed}/{len(inputs)}"
        )
        words = ("/" * negated + short[each] for each, negated in inputs)
        yield from rows(f"{short[name]} {kind}", f"{short[name]} CONT", words)
        for each in dict.fromkeys(each for each, _ in inputs if each in flat.gates):
            if each in trees:
                transfers[each] = None
            else:
                pending.append(each)
    yield from (f"{short[name]} TRAN" for name in transfers)
    yield "^EOS"


def _values(flat: Flat, short: Mapping[str, str]) -> Iterator[str]:
    model, plain, classes = flat.model, [], dict[str, str]()
    for name, given in (model.events | model.initiators).items():
        shared = given if isinstance(given, str) else None
        spread = _spread(model.parameters[shared] if shared else given)
        if spread and shared:
            classes.setdefault(shared, f"CLASS-{len(classes) + 1}")
        plain += [name] * (not spread and not isinstance(given, float))
        kind, mean = "N" if name in model.initiators else "1", flat.values[name] or 0.0
        yield _row(short[name], kind, mean, spread, classes.get(shared or "", ""))
    for name, on in model.house_events.items():
        yield _row(short[name], "T" if on else "F", float(on), None)
    if plain:
        flat.warnings.append(_warning("spreads_left_out", names=some_of(plain)))


def _spread(value: Expression | None) -> tuple[str, float] | None:
    if isinstance(value, FaultTreeFunction):
        match value.function, value.arguments:
            case "lognormal", (float(), float(factor), 0.95):
                return "L", factor
            case "beta", (float(), float(b)):
                return "B", b
            case "gamma", (float(shape), float()):
                return "G", shape
    return None


def _row(
    name: str, kind: str, mean: float, spread: tuple[str, float] | None, shared: str = ""
) -> str:
    code, u = spread or ("", 0.0)
    zero, value = figure(0), figure(mean)
    fields = [name, kind, shared, code, figure(u), value, zero, zero, zero, "I" * (kind == "N")]
    return ", ".join([*fields, "", zero, value, "Y", "RANDOM", "CD", _PROJECT])
