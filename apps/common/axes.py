"""Where a value lies along a chart's axis, and where the ticks stand."""

import math
from collections.abc import Callable, Iterable

from hra_core.numbers import format_number

Span = tuple[float, float]
Mark = tuple[float, str]
_MOST_STEPS = 6


class Axis:
    """`ends` are powers of ten if it is logarithmic. What lies beyond one sits on it."""

    def __init__(self, ends: Span, span: Span, marks: Iterable[Mark], log: bool = False) -> None:
        self._ends, self._span, self._log = ends, span, log
        self.ticks = [(self.at(value), label) for value, label in marks]

    def at(self, value: float) -> float:
        (low, high), (start, end) = self._ends, self._span
        if self._log:
            value = math.log10(value) if value > 0 else low
        share = min(1.0, max(0.0, (value - low) / (high - low)))
        return round(start + share * (end - start), 1)


def log_axis(low: int, high: int, stride: int, span: Span, label: Callable[[int], str]) -> Axis:
    marks = [(10.0**power, label(power)) for power in range(low, high + 1, stride)]
    return Axis((low, high), span, marks, log=True)


def probability_axis(decades: int, span: Span) -> Axis:
    """Logarithmic, with a tick at 1."""
    stride = math.ceil(decades / _MOST_STEPS)
    low = -math.ceil(decades / stride) * stride
    return log_axis(low, 0, stride, span, lambda power: f"1E{power:+03d}" if power else "1")


def linear_axis(low: float, high: float, span: Span) -> Axis:
    """With round ticks that enclose these values."""
    rough = (high - low or abs(high) or 1) / _MOST_STEPS
    unit = 10 ** math.floor(math.log10(rough))
    step = next(size * unit for size in (1, 2, 5, 10, 20) if size * unit >= rough)
    first = math.floor(low / step + 1e-9)
    last = max(first + 1, math.ceil(high / step - 1e-9))
    marks = [(n * step, format_number(n * step, 8)) for n in range(first, last + 1)]
    return Axis((first * step, last * step), span, marks)
