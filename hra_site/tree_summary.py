"""What `hra tree` shows a person: its progress, and its results as text."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import TextIO

from hra_core.fault_trees import FaultTreeModel, FaultTreeResult, FaultTreeSolution
from hra_core.fault_trees.definitions import InitiatingEvent
from hra_core.fault_trees.results import EndStateResult
from hra_core.numbers import format_number, format_odds, format_probability

_FIGURES = 4
_MOST_EVENTS = 20


@contextmanager
def progress_line(stream: TextIO) -> Iterator[Callable[[str, float], None] | None]:
    """One line that is rewritten as the work goes on, if `stream` is a terminal."""
    if not stream.isatty():
        yield None
        return
    start, shown = time.monotonic(), ""

    def write(text: str) -> None:
        nonlocal shown
        if text != shown:
            print(f"\r{text:{len(shown)}}\r", end="", file=stream, flush=True)
            shown = text

    def show(stage: str, used: float) -> None:
        write(f"{stage}: {time.monotonic() - start:.0f} s, {used:.0%} of the time limit")

    write("Starting. The first large model after installing also compiles the solver.")
    try:
        yield show
    finally:
        write("")


def summarise(model: FaultTreeModel, solution: FaultTreeSolution) -> str:
    labels = {name: note.label or "" for name, note in model.notes.get("event", {}).items()}
    endings = {name: note.label or "" for name, note in model.notes.get("sequence", {}).items()}
    results = [
        *((f"Top event {name}", labels.get(name), each) for name, each in solution.tops.items()),
        *(
            (f"Sequence {name}", endings.get(name), each)
            for name, each in solution.sequences.items()
        ),
    ]
    # What holds for all is said once, at the end.
    shared = [
        text
        for text in results[0][2].warnings
        if all(text in each.warnings for *_, each in results)
    ]
    blocks = []
    for title, label, result in results:
        lines = [
            *_headline(result, model.initiating_events.get(result.initiating_event or "")),
            *_cut_sets(result),
            *_importance(result, labels),
            *_gates(result, labels),
        ]
        lines += [f"Warning: {text}" for text in result.warnings if text not in shared]
        heading = f"{title}: {label}" if label else title
        blocks.append("\n".join([heading, *(f"  {line}".rstrip() for line in lines)]))
    for name, state in solution.end_states.items():
        lines = [f"Summed over {len(state.sequences):,} sequences", *_importance(state, labels)]
        if state.frequency is not None:
            lines.insert(0, _frequency(state.frequency, state.exact))
        lines += [f"Warning: {text}" for text in state.warnings]
        blocks.append("\n".join([f"End state {name}", *(f"  {line}".rstrip() for line in lines)]))
    working = dict.fromkeys(line for *_, result in results for line in result.working)
    if working:
        rows = [
            [line.label, line.formula, "" if line.value is None else _figure(line.value)]
            for line in working
        ]
        blocks.append("\n".join(["Working", *_table(rows)]))
    if shared:
        blocks.append("\n".join(f"Warning: {text}" for text in shared))
    return "\n\n".join(blocks)


def _figure(value: float | str | None) -> str:
    if value is None or isinstance(value, str):
        return value or "-"
    return format_probability(value, _FIGURES) if value else "0"


def _outward(bound: float, rounding: str) -> str:
    """A bound must still hold once it is rounded."""
    return _figure(float(Context(_FIGURES, rounding).create_decimal(bound)))


def _frequency(value: float, exact: bool) -> str:
    return "Frequency: " + (
        _figure(value) if exact else f"at most {_outward(value, ROUND_CEILING)}"
    )


def _headline(result: FaultTreeResult, start: InitiatingEvent | None) -> Iterator[str]:
    given = f" given {result.initiating_event}" if result.initiating_event else ""
    if start and start.gate:
        given = f" together with {result.initiating_event}"
    elif result.frequency is not None and not given:
        given = " given an initiator"
    if result.probability is None or result.lower is None or result.upper is None:
        yield "Probability: not known"
    elif result.exact:
        odds = format_odds(result.probability)
        yield f"Probability{given}: {_figure(result.probability)} ({odds}), exact"
    else:
        lower, upper = _outward(result.lower, ROUND_FLOOR), _outward(result.upper, ROUND_CEILING)
        yield f"Probability{given}: NOT EXACT, between {lower} and {upper}"
    if result.frequency is not None:
        yield _frequency(result.frequency, result.exact)
    if result.initiators and len(result.initiators) > 1:
        rows = [[name, *(_figure(x) for _, x in each)] for name, each in result.initiators.items()]
        yield from _table([["Initiator", "Per year", "Probability given it", "Product"], *rows])
    if result.stored_figure is not None:
        yield f"Stored in the file, an approximation: {_figure(result.stored_figure)}"
    if result.probability_without_common_cause is not None:
        yield f"Without common cause: {_figure(result.probability_without_common_cause)}"
    if spread := result.uncertainty:
        yield (
            f"Uncertainty, from {spread.samples:,} samples with seed {spread.seed}: mean "
            f"{_figure(spread.mean)}, standard error {format_probability(spread.standard_error)}"
        )
        yield from _table(
            [
                [f"{key}%" for key in spread.percentiles],
                [*map(_figure, spread.percentiles.values())],
            ]
        )


def _cut_sets(result: FaultTreeResult) -> Iterator[str]:
    if result.cut_set_count is not None:
        yield f"Minimal cut sets: {result.cut_set_count:,}"
    if result.cut_sets_by_order:
        yield from _table(
            [["Order", "Count"], *([str(k), f"{n:,}"] for k, n in result.cut_sets_by_order.items())]
        )
    if result.matching_cut_set_count != result.cut_set_count:
        yield f"Of the orders and events asked for: {result.matching_cut_set_count:,}"
    if result.cut_sets:
        yearly = sum(each.initiating_frequency for each in (result.initiators or {}).values())
        yield "Leading cut sets" + ", per year" * bool(yearly)
        yield from _table(
            [
                [
                    _figure(each.probability and each.probability * (yearly or 1)),
                    ", ".join(each.events) or "(no failure)",
                ]
                for each in result.cut_sets
            ]
        )


def _importance(result: FaultTreeResult | EndStateResult, labels: dict[str, str]) -> Iterator[str]:
    if not result.importance:
        return
    count = len(result.importance)
    yield "Importance" + (
        f": the first {_MOST_EVENTS} of {count:,}; --json gives all" if count > _MOST_EVENTS else ""
    )
    rows = [["Event", "Probability", "Fussell-Vesely", "Birnbaum", "Diagnosis", "RAW", "RRW", ""]]
    for name, each in list(result.importance.items())[:_MOST_EVENTS]:
        small = map(_figure, (each.probability, each.fussell_vesely, each.birnbaum, each.diagnosis))
        worths = (
            format_number(worth) if isinstance(worth, float) else worth or "-"
            for worth in (each.raw, each.rrw)
        )
        rows.append([name, *small, *worths, labels.get(name, "")])
    yield from _table(rows)


def _gates(result: FaultTreeResult, labels: dict[str, str]) -> Iterator[str]:
    if result.gates:
        yield "Gates"
        yield from _table(
            [[name, _figure(value), labels.get(name, "")] for name, value in result.gates.items()]
        )


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows]
