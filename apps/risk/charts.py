"""The importance plot and the uncertainty histogram, each complete in itself."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.common.axes import Axis, Span, log_axis
from apps.common.templatetags.components import probability
from hra_core.formats.sheets.writer import Rows
from hra_core.numbers import format_number
from hra_core.risk.inputs import Json
from hra_core.risk.results import Importance

SIGNIFICANT_SHARE, SIGNIFICANT_WORTH = 0.005, 2
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 500, 24, 280
_LEGEND_END = 270
_LEAST_SHARE, _MOST_DOTS, _NAMED = 1e-7, 2000, 8


def _log_axis(least: float, most: float, span: Span) -> Axis:
    low = math.floor(math.log10(least))
    high = max(low + 1, math.ceil(math.log10(most)))

    def label(power: int) -> str:
        return format_number(10.0**power) if low >= -3 and high <= 4 else f"1E{power:+03d}"

    return log_axis(low, high, math.ceil((high - low) / 7), span, label)


def _rendered(name: str, **context: Any) -> SafeString:
    frame = {"left": _LEFT, "right": _RIGHT, "top": _TOP, "bottom": _BOTTOM}
    return render_to_string(f"risk/{name}.svg", frame | context)


def importance_plot(
    events: Sequence[Importance], humans: Mapping[str, object]
) -> SafeString | None:
    """Fussell-Vesely against RAW. What lies off an axis sits on its edge."""
    rows = [
        (each["event"], share, worth)
        for each in events
        if (share := each["fussell_vesely"] or 0) > 0 and isinstance(worth := each["raw"], float)
    ]
    if not rows:
        return None
    _names, shares, worths = zip(*rows, strict=True)
    least = max(_LEAST_SHARE, min(SIGNIFICANT_SHARE / 2, *shares))
    x = _log_axis(least, 1, (_LEFT, _RIGHT))
    y = _log_axis(1, max(10, min(max(worths), 1e300)), (_BOTTOM, _TOP))
    dots: list[dict[str, Any]] = [
        {"x": x.at(share), "y": y.at(worth), "name": name, "human": name in humans}
        for name, share, worth in rows[:_MOST_DOTS]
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
    if "side" not in (first := dots[0]):
        # The one that matters most is always named: in the margin above, with a line to its dot.
        first["lead"] = round(_TOP - 8 - first["y"], 1)
        first["side"] = "end" if first["x"] > _LEGEND_END + 150 else "start"
    guides = {"x": x.at(SIGNIFICANT_SHARE), "y": y.at(SIGNIFICANT_WORTH)}
    corner = {"width": round(_RIGHT - guides["x"], 1), "height": round(guides["y"] - _TOP, 1)}
    return _rendered("importance", x=x, y=y, dots=dots[::-1], guides=guides, corner=corner)


def importance_table(events: Sequence[Importance]) -> Rows:
    rows = ((each["event"], each["fussell_vesely"], each["raw"]) for each in events)
    return [(_("Event"), _("Fussell-Vesely"), _("RAW")), *rows]


def histogram_table(summary: Json) -> Rows:
    edges, counts = (summary["histogram"][key] for key in ("edges", "counts"))
    return [(_("From"), _("To"), _("Samples")), *zip(edges, edges[1:], counts, strict=False)]


def histogram(summary: Json, label: str) -> SafeString | None:
    """None if all samples are equal."""
    edges, counts = (summary["histogram"][key] for key in ("edges", "counts"))
    if not summary["standard_deviation"] or edges[0] >= edges[-1]:
        return None
    least, most = edges[0], edges[-1]
    if summary["histogram"]["logarithmic"]:
        x = _log_axis(least, most, (_LEFT, _RIGHT))
    else:
        quarters = (least + (most - least) * step / 4 for step in range(5))
        x = Axis((least, most), (_LEFT, _RIGHT), [(at, probability(at)) for at in quarters])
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
