"""The importance plot and the uncertainty histogram, each complete in itself."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.common.templatetags.components import probability
from hra_core.numbers import format_number

Json = Mapping[str, Any]

SIGNIFICANT_SHARE, SIGNIFICANT_WORTH = 0.005, 2
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 500, 24, 280
_LEAST_SHARE, _MOST_DOTS, _NAMED = 1e-7, 2000, 8


class _Scale:
    def __init__(self, low: float, high: float, start: float, end: float, log: bool = True) -> None:
        self.start, self.end, self.log = start, end, log
        if log:
            self.low = float(math.floor(math.log10(low)))
            self.high = max(self.low + 1, math.ceil(math.log10(high)))
            powers = range(int(self.low), int(self.high) + 1, math.ceil((self.high - self.low) / 7))
            plain = self.low >= -3 and self.high <= 4
            marks = [(10.0**n, format_number(10.0**n) if plain else f"1E{n:+03d}") for n in powers]
        else:
            self.low, self.high = low, high
            values = (low + (high - low) * step / 4 for step in range(5))
            marks = [(value, probability(value)) for value in values]
        self.ticks = [(self.at(value), label) for value, label in marks]

    def at(self, value: float) -> float:
        if self.log:
            value = math.log10(value) if value > 0 else self.low
        share = min(1.0, max(0.0, (value - self.low) / (self.high - self.low)))
        return round(self.start + share * (self.end - self.start), 1)


def _rendered(name: str, **context: Any) -> SafeString:
    frame = {"left": _LEFT, "right": _RIGHT, "top": _TOP, "bottom": _BOTTOM}
    return render_to_string(f"risk/{name}.svg", frame | context)


def importance_plot(events: Sequence[Json], humans: Mapping[str, object]) -> SafeString | None:
    """Fussell-Vesely against RAW. What lies off an axis sits on its edge."""
    rows = [
        each
        for each in events
        if (each["fussell_vesely"] or 0) > 0 and isinstance(each["raw"], float)
    ]
    if not rows:
        return None
    least = max(
        _LEAST_SHARE, min(SIGNIFICANT_SHARE / 2, *(each["fussell_vesely"] for each in rows))
    )
    x = _Scale(least, 1, _LEFT, _RIGHT)
    y = _Scale(1, max(10, *(min(each["raw"], 1e300) for each in rows)), _BOTTOM, _TOP)
    dots: list[dict[str, Any]] = [
        {
            "x": x.at(each["fussell_vesely"]),
            "y": y.at(each["raw"]),
            "name": each["event"],
            "human": each["event"] in humans,
        }
        for each in rows[:_MOST_DOTS]
    ]
    taken = [(dot["x"] - 5, dot["x"] + 5, dot["y"]) for dot in dots]
    for dot in dots[:_NAMED]:
        # A name goes only where no other dot could be taken for its own.
        reach = 7 * min(len(dot["name"]), 20) + 22
        for side, (left, right) in {"end": (-reach, -6), "start": (6, reach)}.items():
            left, right = dot["x"] + left, dot["x"] + right
            in_the_way = (a < right and left < b and abs(up - dot["y"]) < 11 for a, b, up in taken)
            if left > _LEFT and right < _RIGHT + 30 and not any(in_the_way):
                dot["side"] = side
                taken.append((left, right, dot["y"]))
                break
    guides = {"x": x.at(SIGNIFICANT_SHARE), "y": y.at(SIGNIFICANT_WORTH)}
    corner = {"width": round(_RIGHT - guides["x"], 1), "height": round(guides["y"] - _TOP, 1)}
    return _rendered("importance", x=x, y=y, dots=dots[::-1], guides=guides, corner=corner)


def histogram(summary: Json, label: str) -> SafeString | None:
    """None if all samples are equal."""
    edges, counts = (summary["histogram"][key] for key in ("edges", "counts"))
    if not summary["standard_deviation"] or edges[0] >= edges[-1]:
        return None
    x = _Scale(edges[0], edges[-1], _LEFT, _RIGHT, summary["histogram"]["logarithmic"])
    tallest = max(counts)
    bars = [
        {
            "x": x.at(low),
            "width": round(max(0.5, x.at(high) - x.at(low) - 1), 1),
            "y": round(_BOTTOM - (height := (_BOTTOM - _TOP - 24) * count / tallest), 1),
            "height": round(height, 1),
        }
        for low, high, count in zip(edges, edges[1:], counts, strict=False)
    ]
    marks = [
        (x.at(summary["percentiles"]["5"]), _TOP + 12, _("5%"), False),
        (x.at(summary["percentiles"]["95"]), _TOP + 12, _("95%"), False),
        (x.at(summary["mean"]), _TOP - 4, _("mean"), True),
    ]
    return _rendered("histogram", x=x, bars=bars, marks=marks, label=label, tallest=tallest)
