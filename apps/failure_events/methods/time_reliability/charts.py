"""The charts of the time-based page."""

from typing import Any

from django.utils.translation import gettext as _

from apps.common.plots import Plot, Series, Shift, ShiftChart
from hra_core import timing
from hra_core.numbers import format_number

_SWEPT_SHOWN = 50


def tornado(result: timing.ScreeningResult, threshold: float) -> ShiftChart:
    rows = [
        Shift(
            bar.name,
            (bar.low_shift, bar.high_shift),
            _("failed") if bar.largest_shift is None else format_number(bar.largest_shift),
            (_("Kept") if bar.kept else _("Left out"))
            + (_(", by you") if bar.kept != bar.kept_by_rule else ""),
            not bar.kept,
        )
        for bar in result.parameters
    ]
    return ShiftChart(_("Tornado chart"), (_("At low"), _("At high")), rows, guide=threshold)


def drivers(result: timing.RankCorrelationResult) -> ShiftChart:
    rows = []
    for one in result.parameters:
        if one.correlation is None:
            continue  # It is held at one value.
        chance, figure = (one.p_value or 0) > 0.05, f"{one.correlation:+.2f}"
        note = _("May be chance") if chance else ""
        rows.append(Shift(one.name, [one.correlation], figure, note, chance))
    return ShiftChart(_("Rank correlations"), [_("Correlation")], rows, reach=1)


def fit_plots(fit: timing.TimeFitResult) -> list[Plot]:
    time = _("Time, in %s") % fit.distribution.unit
    pairs = [(point.fitted_time, point.time) for point in fit.points]
    ends = [(end, end) for end in (min(map(min, pairs)), max(map(max, pairs)))]
    data = [(point.time, point.observed) for point in fit.points]
    return [
        Plot(
            _("The fitted distribution function over the data."),
            time,
            _("Share of runs by then"),
            [Series(_("Data"), data, "dots", "ink"), Series(_("Fit"), fit.curve)],
        ),
        Plot(
            _("Each time against the time that the fit expects at its rank."),
            _("Time that the fit expects"),
            time,
            [Series(_("Data"), pairs, "dots", "ink"), Series(_("Perfect fit"), ends)],
        ),
    ]


def densities(curves: timing.DensityCurves) -> Plot:
    both = (curves.required, curves.available)
    top = max((density for curve in both for density in curve.densities or ()), default=1)

    def points(curve: timing.DensityCurve) -> list[tuple[float, float]]:
        if curve.densities is None:
            return [(curve.constant or 0, 0), (curve.constant or 0, top)]
        return list(zip(curves.times, curve.densities, strict=True))

    return Plot(
        _("The densities of the time required and the time available, and their overlap."),
        _("Time, in %s") % curves.unit,
        _("Density"),
        [
            Series(_("Required"), points(curves.required)),
            Series(_("Available"), points(curves.available), "dashed", "ink"),
            Series(
                _("Overlap"), list(zip(curves.times, curves.overlap, strict=True)), "area", "bad"
            ),
        ],
    )


def sweep_table(result: timing.SweepResult) -> dict[str, Any]:
    """Each cell with a shade by its rank, from 0 for the lowest probability to 1."""
    rows = [row[:_SWEPT_SHOWN] for row in result.probabilities[:_SWEPT_SHOWN]]
    ranked = sorted({value for row in rows for value in row})
    shades = {value: f"{rank / len(ranked):.2f}" for rank, value in enumerate(ranked)}
    return {
        "result": result,
        "sds": result.sds[:_SWEPT_SHOWN],
        "rows": [
            (mean, [(value, shades[value]) for value in row])
            for mean, row in zip(result.means, rows, strict=False)
        ],
        "cut": max(len(result.means), len(result.sds)) > _SWEPT_SHOWN,
    }
