"""Time SAPHIRE's, CAFTA's and whole plants' models beside SCRAM, for docs/reference/benchmarks.md.

SCRAM gets each top as an Open-PSA file of its own. Every result is checked before its time is used.
"""

import argparse
import subprocess
import tempfile
from collections import defaultdict
from functools import partial
from math import isclose
from pathlib import Path

from benchmarks.fault_trees import both_times, command, expected, scram
from hra_core.fault_trees import FaultTreeModel, FaultTreeOptions, FaultTreeSolution, solve
from hra_core.fault_trees.kernels.jit import compile_from_now
from hra_core.fault_trees.values import Values
from hra_core.formats.model_files import read_model_files
from hra_core.formats.open_psa import write_open_psa

_OPTIONS = FaultTreeOptions(cut_sets=None, time_limit=600, memory_limit=2048)
_PATIENCE = 20
"""Seconds for SCRAM on one file."""


def read(*files: Path) -> FaultTreeModel:
    return read_model_files({x.name: x.read_bytes() for x in files}, ignore_rules=True).model


def alone(model: FaultTreeModel, top: str, initiator: str) -> FaultTreeModel:
    """With only what is beneath the top, at its mean values, and given the initiator."""
    names, values = model.names_under(top), Values(model)
    values.set_parameters({})
    flags = model.house_events | {name: name == initiator for name in model.initiators}
    given = {
        "gates": {name: gate for name, gate in model.gates.items() if name in names},
        "events": {
            n: float(values.of(x)) for n, x in model.events.items() if x is not None and n in names
        },
        "house_events": {name: on for name, on in flags.items() if name in names},
    }
    return FaultTreeModel.read(given)


def with_scram(models: list[FaultTreeModel], file: Path) -> str:
    total, unfinished = 0.0, 0
    for model in models:
        file.write_bytes(write_open_psa(model).content)
        try:
            total += both_times(partial(scram, file, timeout=_PATIENCE), 1)[0].processor
        except subprocess.TimeoutExpired:
            total, unfinished = total + _PATIENCE, unfinished + 1
    return f"over {total:.1f}: {unfinished} unfinished" if unfinished else f"{total:.2f}"


def tops(folder: Path, files: list[str], rows: list[tuple[str, str, float]], scratch: Path) -> None:
    def each_top() -> FaultTreeModel:
        model = read(*(folder / name for name in files))
        for top, _initiator, value in rows:
            result = solve(model, _OPTIONS, [top]).tops[top]
            assert result.exact and isclose(result.probability or 0, value, rel_tol=1e-5), top
        return model

    ours, model = both_times(each_top, 2)
    theirs = with_scram([alone(model, top, start) for top, start, _value in rows], scratch)
    title = f"`{folder.name}/{files[0]}`, {len(rows)} tops"
    print(f"| {title} | {theirs} | {ours.processor:.2f} | {ours.clock:.2f} |", flush=True)


def event_tree(file: Path, values: dict[str, float], scratch: Path) -> None:
    ours, solution = both_times(lambda: solve(read(file), _OPTIONS), 2)
    for name, value in values.items():
        assert isclose(solution.sequences[name].probability or 0, value, rel_tol=1e-6), name
    title = f"`mhtgr/{file.name}`, {len(values)} sequences"
    theirs = with_scram([read(file)], scratch)
    print(f"| {title} | {theirs} | {ours.processor:.2f} | {ours.clock:.2f} |", flush=True)


def whole(file: Path, cache: Path) -> None:
    command(str(file), cache=cache)  # So that the solver is compiled.
    seconds, (_clock, megabytes, output) = both_times(partial(command, str(file), cache=cache), 2)
    solution = FaultTreeSolution.model_validate_json(output)
    results = [*solution.tops.values(), *solution.sequences.values()]
    solved = [each for each in results if each.probability is not None]
    assert solved and all(each.exact for each in solved)
    print(
        f"| `{file.name}` | {len(solved):,} | {seconds.processor:.1f} | {seconds.clock:.1f} | "
        f"{megabytes} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[2] / "shared" / "models"
    parser.add_argument("--models", type=Path, default=default)
    models = parser.parse_args().models
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name) / "model.xml"
        # First, since a child's peak memory starts from its parent's.
        print("| `hra tree` on | Results | Processor s | Clock s | MB in the largest process |")
        print("|---|--:|--:|--:|--:|")
        for file in ("pwr-plant.zip", "mard/G-PWR.zip", "mard/MHTGR.zip", "cafta/GT-MFT.ftp"):
            whole(models / file, Path(name) / "kernels")
        compile_from_now()
        print("\n| Model | SCRAM, processor s | Ours, processor s | Ours, clock s |")
        print("|---|--:|--:|--:|")
        sequences: dict[str, dict[str, float]] = defaultdict(dict)
        for row in expected(models / "mhtgr"):
            sequences[row["file"]][row["sequence"]] = float(row["probability"])
        for file, values in sequences.items():
            event_tree(models / "mhtgr" / f"{file}.xml", values, scratch)
        wanted = defaultdict(list)
        for row in expected(models / "cafta"):
            top = row["top"], row["initiator"], float(row["probability"])
            wanted["cafta", row["file"]].append(top)
        for row in (each for each in expected(models / "mard") if each["kind"] == "fault_tree"):
            wanted["mard", row["file"]].append((row["name"], "", float(row["value"])))
        for (folder, file), rows in wanted.items():
            tops(models / folder, [file, *["MHTGR.csv"] * (file == "LOOP.ftp")], rows, scratch)


if __name__ == "__main__":
    main()
