"""Time the solver beside SCRAM on the public models, for docs/reference/benchmarks.md.

Both programs are timed in processor seconds, all threads added, and by the clock. Every result is
checked before its time is used.
"""

import argparse
import csv
import os
import platform
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from math import isclose
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from hra_core.fault_trees import Budget, CompiledModel, FaultTreeOptions, FaultTreeSolution, solve
from hra_core.fault_trees.kernels.jit import compile_from_now
from hra_core.formats.open_psa import read_open_psa

NUS9601 = 9.94453321e-6
SMALLEST = (
    '<opsa-mef><define-fault-tree name="t"><define-gate name="top"><basic-event name="a"/>'
    '</define-gate><define-basic-event name="a"><float value="0.1"/></define-basic-event>'
    "</define-fault-tree></opsa-mef>"
)
Found = TypeVar("Found")


class Seconds(NamedTuple):
    processor: float
    """Of all threads, ours and our children's."""
    clock: float


def both_times(work: Callable[[], Found], repeats: int) -> tuple[Seconds, Found]:
    """The least of several runs. A long one runs once."""

    def now() -> Seconds:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        used = time.process_time() + children.ru_utime + children.ru_stime
        return Seconds(used, time.monotonic())

    best = Seconds(float("inf"), float("inf"))
    for _ in range(repeats):
        start = now()
        found = work()
        best = Seconds(
            *(min(x, end - begun) for x, end, begun in zip(best, now(), start, strict=True))
        )
        if best.processor > 10:
            break
    return best, found


def timed(work: Callable[[], Found], repeats: int) -> tuple[float, Found]:
    seconds, found = both_times(work, repeats)
    return seconds.processor, found


def scram(file: Path, *options: str, timeout: float | None = None) -> None:
    command = ["scram", "--bdd", "--probability", "true", "-l", "1", *options, str(file)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, timeout=timeout)


def ours(file: Path, **options: Any) -> FaultTreeSolution:
    settings = {"cut_sets": None, "time_limit": 600, "memory_limit": 2048} | options
    return solve(read_open_psa({file.name: file.read_bytes()}), FaultTreeOptions.read(settings))


def expected(folder: Path) -> list[dict[str, str]]:
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def peak_megabytes(usage: resource.struct_rusage) -> int:
    return usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)


def aralia(folder: Path, start_up: float, repeats: int) -> None:
    times = {}
    for row in expected(folder):
        file = folder / f"{row['tree']}.xml"
        plain, solution = both_times(partial(ours, file), repeats)
        [result] = solution.tops.values()
        assert result.exact and isclose(
            result.probability or 0, float(row["probability"]), rel_tol=1e-9
        )
        counting, solution = timed(partial(ours, file, cut_sets=10), repeats)
        assert [each.cut_set_count for each in solution.tops.values()] == [
            int(row["cut_set_count"])
        ]
        theirs = (max(each - start_up, 0) for each in both_times(partial(scram, file), repeats)[0])
        times[row["tree"]] = (*theirs, *plain, counting)

    def show(title: str, names: list[str]) -> None:
        theirs, their_clock, plain, clock, counting = (
            sum(times[name][column] for name in names) for column in range(5)
        )
        print(
            f"| {title} | {theirs:.3f} | {plain:.3f} | {theirs / plain:.1f} | {clock:.3f} | "
            f"{their_clock / clock:.1f} | {counting:.3f} |"
        )

    print(
        "| Tree | SCRAM, processor s | Ours, processor s | Times faster | Ours, clock s | "
        "Times faster by the clock | Ours with cut sets counted, s |\n|---|--:|--:|--:|--:|--:|--:|"
    )
    slowest = sorted(times, key=lambda name: -times[name][0])
    for name in slowest[:10]:
        show(name, [name])
    show(f"The other {len(slowest) - 10}", slowest[10:])
    show(f"**All {len(slowest)}**", slowest)
    show("**Without das9701**", [name for name in slowest if name != "das9701"])
    slower = [name for name in slowest if times[name][2] > times[name][0]]
    gap = max((times[name][2] - times[name][0] for name in slower), default=0)
    print(f"\nSCRAM is faster on {len(slower)} trees, by at most {gap * 1000:.0f} ms.")
    print(f"Our peak memory: {peak_megabytes(resource.getrusage(resource.RUSAGE_SELF))} MB.\n")


def pwr(folder: Path, repeats: int) -> None:
    files: dict[str, dict[str, float]] = defaultdict(dict)
    for row in expected(folder):
        files[row["file"]][row["sequence"]] = float(row["probability"])
    print("| PWR file | Ours, s | With cut sets and importance, s |\n|---|--:|--:|")
    for name, sequences in files.items():
        seconds, solution = timed(partial(ours, folder / f"{name}.xml"), repeats)
        for key, value in sequences.items():
            assert isclose(solution.sequences[key].probability or 0, value, rel_tol=1e-9)
        in_full, _ = timed(
            partial(ours, folder / f"{name}.xml", cut_sets=10, importance=True), repeats
        )
        print(f"| {name} | {seconds:.3f} | {in_full:.3f} |")


def sampling(file: Path, scratch: Path, repeats: int) -> None:
    """Every event is made lognormal. A sample's cost is the difference between two run lengths."""
    point = '<float value="0.01"/>'
    spread = (
        f'<lognormal-deviate>{point}<float value="3"/><float value="0.95"/></lognormal-deviate>'
    )
    uncertain = scratch / "uncertain.xml"
    uncertain.write_text(file.read_text(encoding="utf-8").replace(point, spread), encoding="utf-8")
    compiled = CompiledModel(read_open_psa({file.name: uncertain.read_bytes()}))
    assert all(each.standard_deviation for each in compiled.uncertainty(100).values())

    def each_sample(run: Callable[[int], object], count: int) -> float:
        few, many = (timed(partial(run, each), repeats)[0] for each in (100, count + 100))
        return (many - few) / count

    theirs = each_sample(
        lambda n: scram(uncertain, "--uncertainty", "true", "--num-trials", str(n)), 2000
    )
    mine = each_sample(lambda n: compiled.uncertainty(n, budget=Budget(600)), 10_000)
    print(
        f"\nOne sample of {file.stem}: SCRAM {theirs * 1000:.2f} ms, ours {mine * 1000:.3f} ms, "
        f"{theirs / mine:.1f} times faster."
    )


def command(*arguments: str, cache: Path) -> tuple[float, int, bytes]:
    """Seconds by the clock, peak megabytes and output of `hra tree` in a new process."""
    start, environment = time.monotonic(), os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    program = [sys.executable, "-m", "hra_site", "tree", "--json", *arguments]
    with subprocess.Popen(program, env=environment, stdout=subprocess.PIPE) as process:
        output = process.stdout.read() if process.stdout else b""
        usage = os.wait4(process.pid, 0)[2]
    return time.monotonic() - start, peak_megabytes(usage), output


def new_processes(folder: Path, cache: Path) -> None:
    numpy = partial(subprocess.run, [sys.executable, "-c", "import numpy"], check=True)
    small = partial(command, str(folder / "chinese.xml"), "--cut-sets", "10", cache=cache)
    bare, first = both_times(numpy, 5)[0].clock, small()[0]
    later = both_times(small, 5)[0].clock
    print(
        f"hra tree on chinese, by the clock: {first:.2f} s with nothing compiled, then "
        f"{later:.2f} s. Importing NumPy takes {bare:.2f} s: {later / bare:.1f} times less."
    )
    hard = (str(folder / "edfpa14b.xml"), "--cut-sets", "10", "--importance")
    cold, warm = (command(*hard, cache=cache)[0] for _ in range(2))
    print(f"hra tree on edfpa14b, by the clock: {cold:.1f} s when it compiles, then {warm:.1f} s.")
    seconds, megabytes, output = command(
        str(folder / "nus9601.xml"), "--cut-sets", "10", cache=cache
    )
    [result] = FaultTreeSolution.model_validate_json(output).tops.values()
    assert result.cut_sets and (result.lower or 0) <= NUS9601 <= (result.upper or 0)
    print(
        f"nus9601 with a 60 s limit: {result.lower:.5e} to {result.upper:.5e}, "
        f"in {seconds:.0f} s and {megabytes} MB.\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[2] / "shared" / "models"
    parser.add_argument("--models", type=Path, default=default, help="holds aralia/ and pwr/")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    trees, repeats = arguments.models / "aralia", arguments.repeats
    if not trees.is_dir() or not shutil.which("scram"):
        parser.error(f"this needs scram, and the public models in {arguments.models}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        # First, since a child's peak memory starts from its parent's.
        new_processes(trees, scratch / "kernels")
        (scratch / "smallest.xml").write_text(SMALLEST)
        start_up, _ = timed(partial(scram, scratch / "smallest.xml"), 10)
        print(f"SCRAM's start-up, taken off its figures: {start_up * 1000:.0f} ms.\n")
        compile_from_now()
        ours(trees / "edfpa14b.xml", cut_sets=10, importance=True, samples=100)
        aralia(trees, start_up, repeats)
        pwr(arguments.models / "pwr", repeats)
        sampling(trees / "edfpa14b.xml", scratch, repeats)


if __name__ == "__main__":
    main()
