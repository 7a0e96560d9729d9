"""Solve the fault trees or event trees in Open-PSA, MAR-D or FTREX files."""

import argparse
import gc
import io
import json
import sys

from hra_core.errors import InputError, Problem
from hra_site.input_files import model_contents

_OPTIONS = (
    "cut_sets",
    "importance",
    "gate_probabilities",
    "samples",
    "seed",
    "switches",
    "time_limit",
    "memory_limit",
)
_FILTERS = ("min_order", "max_order", "min_probability", "containing")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        metavar="FILE",
        nargs="+",
        help="a model's files, zip or folder; - for standard input",
    )
    add("--json", action="store_true", help="print JSON in place of the summary")
    add(
        "--top",
        metavar="NAME",
        action="append",
        help="solve only this gate or sequence (repeatable)",
    )
    add(
        "--cut-sets",
        metavar="N",
        type=int,
        help="count the minimal cut sets, and list the N likeliest",
    )
    add("--min-order", metavar="N", type=int, help="list only cut sets of at least N events")
    add("--max-order", metavar="N", type=int, help="list only cut sets of at most N events")
    add("--min-probability", metavar="P", type=float, help="list only cut sets this likely")
    add(
        "--containing",
        metavar="EVENT",
        action="append",
        help="list only cut sets with it (repeatable)",
    )
    add("--importance", action="store_true", help="find five measures for every event")
    add("--gate-probabilities", action="store_true", help="find every gate's probability")
    add("--samples", metavar="N", type=int, help="find the uncertainty from N samples")
    add("--seed", metavar="S", type=int, default=0, help="for the samples (default: 0)")
    add("--ignore-rules", action="store_true", help="leave out a MAR-D model's cut set rules")
    add(
        "--accept-house-events",
        action="store_true",
        help="solve MAR-D sequences whose flag sets are missing, with the house events as they are",
    )
    add("--mission-time", metavar="HOURS", type=float, help="default: 8760, with a warning")
    add(
        "--switches",
        choices=("auto", "keep", "fold"),
        default="auto",
        help="whether events of probability 0 or 1 stay in cut sets and importance",
    )
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        default=60.0,
        help="then give bounds (default: 60)",
    )
    add(
        "--memory-limit",
        metavar="MB",
        type=int,
        default=2048,
        help="then give bounds (default: 2048)",
    )


def run(arguments: argparse.Namespace) -> None:
    from hra_core import fault_trees
    from hra_core.fault_trees.batches import cores
    from hra_core.formats.model_files import read_model_files
    from hra_site.tree_summary import progress_line, summarise

    given = vars(arguments)
    only = {name: given[name] for name in _FILTERS if given[name] is not None}
    if only and arguments.cut_sets is None:
        raise InputError.at(_flag(next(iter(only))), "This needs --cut-sets.")
    try:
        options = fault_trees.FaultTreeOptions.read(
            {name: given[name] for name in _OPTIONS} | {"cut_set_filter": only}
        )
        fault_trees.FaultTreeModel.read({"mission_time": arguments.mission_time})
    except InputError as error:
        raise InputError(Problem(_flag(place), cause) for place, cause in error.problems) from None
    gc.disable()
    reading = read_model_files(
        model_contents(arguments.files),
        mission_time=arguments.mission_time,
        ignore_rules=arguments.ignore_rules,
        accept_house_events=arguments.accept_house_events,
    )
    model = reading.model
    gc.freeze()  # So that the collector does not search a plant's objects again and again.
    gc.enable()
    with progress_line(sys.stderr) as progress:
        solution = fault_trees.solve(
            model, options, arguments.top, progress=progress, processes=cores()
        )
    if arguments.json:
        print(
            json.dumps(
                solution.model_dump(mode="json") | {"remarks": reading.remarks},
                indent=2,
                allow_nan=False,
            )
        )
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A label may be in a script that the console's code page lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    print("\n\n".join([summarise(model, solution), *(f"Note: {x}" for x in reading.remarks)]))


def _flag(field: str) -> str:
    return "--" + field.rpartition(".")[2].replace("_", "-")
