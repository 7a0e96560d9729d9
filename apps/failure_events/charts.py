"""Means and their ranges, side by side on a log axis."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from apps.common.charts import LogChart, LogRow
from apps.failure_events.results import Evaluation, Events


def _row(evaluation: Evaluation, label: str, note: str, emphasised: bool = False) -> LogRow:
    spread = evaluation.uncertainty
    assert spread
    url = evaluation.working_url
    return LogRow("", label, note, url, spread.mean, spread.p05, spread.p95, emphasised)


def quantification_chart(evaluations: Iterable[Evaluation]) -> LogChart:
    rows = []
    for one in (evaluation for evaluation in evaluations if evaluation.result):
        adopted = one.quantification.adopted
        rows.append(_row(one, one.quantification.title, _("Adopted") * adopted, adopted))
    return LogChart(rows)


def event_chart(events: Events, most: int) -> LogChart:
    """The likeliest events, by their adopted means."""
    rows = [
        _row(evaluation, event.identifier, event.description)
        for event in events.all
        if (evaluation := events.adopted(event)) and evaluation.result
    ]
    return LogChart(sorted(rows, key=lambda row: -(row.value or 0))[:most])


def evidence_chart(evaluation: Evaluation) -> LogChart:
    if not (update := evaluation.update) or not (seen := evaluation.evidence):
        return LogChart([])
    url, prior, after = evaluation.working_url, update.prior, update.uncertainty
    counts = _("Observed: %(failures)d of %(opportunities)d") % dict(seen)
    share = seen.failures / seen.opportunities
    return LogChart(
        [
            LogRow(
                "",
                _("Prior"),
                evaluation.quantification.title,
                url,
                prior.mean,
                prior.p05,
                prior.p95,
            ),
            LogRow("", counts, "", url, share, share, share),
            LogRow("", _("Posterior"), "", url, after.mean, after.p05, after.p95, True),
        ]
    )
