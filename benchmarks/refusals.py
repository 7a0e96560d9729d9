"""How quickly oversized input is refused. Run: python -m benchmarks.refusals

Each case is a process of its own, so its time includes the start, and its memory is the peak.
It reads that from /proc, and so needs Linux.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import xlsxwriter

_MEASURED = (
    "import re, sys; from hra_site.cli import main; code = main(sys.argv[1:]); "
    "print(int(re.search(r'VmHWM:\\s*(\\d+)', open('/proc/self/status').read())[1]) // 1024); "
    "sys.exit(code)"
)


def workbook(rows: int, columns: int) -> Callable[[Path], None]:
    def write(path: Path) -> None:
        with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
            sheet = book.add_worksheet()
            for row in range(rows):
                sheet.write_row(row, 0, range(row % 7, row % 7 + columns))

    return write


def text(make: Callable[[], str]) -> Callable[[Path], object]:
    return lambda path: path.write_text(make(), encoding="utf-8")


def as_json(make: Callable[[], object]) -> Callable[[Path], object]:
    return text(lambda: json.dumps(make(), separators=(",", ":")))


def keys(count: int) -> dict[str, int]:
    return {f"k{number}": 1 for number in range(count)}


def steps(count: int, **step: object) -> dict[str, object]:
    return {"counts": {"improved": 1, "reduced": 1}, "steps": [step] * count}


_TIMES, _CREAM = ("read", "times"), ("calc", "cream")
CASES: dict[str, tuple[tuple[str, ...], Callable[[Path], object]]] = {
    "A workbook of 3.1 million cells": (_TIMES, workbook(100_000, 31)),
    "A workbook of 120,000 rows": (_TIMES, workbook(120_000, 20)),
    "A CSV file of 3.1 million cells": (_TIMES, text(lambda: ("12," * 30 + "1\n") * 100_000)),
    "A CSV file of 100,000 bad times": (_TIMES, text(lambda: "time\n" + "-5\n" * 100_000)),
    "JSON with 1.5 million unknown names": (_CREAM, as_json(lambda: keys(1_500_000))),
    "JSON with 700,000 unknown names": (_CREAM, as_json(lambda: keys(700_000))),
    "JSON with a name of 10 MB": (_CREAM, as_json(lambda: {"x" * 10**7: 1})),
    "6 million empty steps": (_CREAM, as_json(lambda: steps(6_000_000))),
    "900,000 empty steps": (_CREAM, as_json(lambda: steps(900_000))),
    "300,000 sound steps": (_CREAM, as_json(lambda: steps(300_000, id="1", failure="E1"))),
    "100,000 steps of no such type": (_CREAM, as_json(lambda: steps(100_000, id="1", failure="X"))),
    "700,000 gates that are numbers": (
        ("calc", "fault-tree"),
        as_json(lambda: {"gates": keys(700_000)}),
    ),
}


def main() -> None:
    print("| Input | Seconds | Peak, MB | Text, bytes |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for title, (words, write) in CASES.items():
            write(path := Path(folder) / "input")
            command, start = (
                [sys.executable, "-c", _MEASURED, *words, str(path)],
                time.perf_counter(),
            )
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            taken = time.perf_counter() - start
            assert done.returncode == 2, done.stderr[-500:]
            peak, size = done.stdout.split()[-1], len(done.stderr.encode())
            print(f"| {title} | {taken:.1f} | {peak} | {size:,} |")


if __name__ == "__main__":
    main()
