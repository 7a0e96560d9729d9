from typing import Any

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.masks import unmasked
from apps.common.plots import Plot, Series
from apps.comparisons.models import Comparison
from apps.comparisons.results import weighing, weights_by_label
from apps.failure_events.methods.slim.models import SlimAnchor, SlimFactor, SlimRating
from apps.failure_events.models import Quantification
from apps.failure_events.questions import error_factor
from apps.failure_events.sheets import Choice, Lack, Method, Reader, Sheet, by_key
from apps.projects.edits import Edit
from hra_core import slim
from hra_core.errors import InputError
from hra_core.notices import Notice
from hra_core.results import Line, Result, Source
from hra_core.uncertainty import HepResult

TABS = {"factors": _("Factors and anchors"), "ratings": _("Ratings")}


class SlimEventResult(HepResult):
    """The event's figures, and the calibration in which it is the first task."""

    whole: slim.SlimResult


def _ratings(sheet: Sheet) -> dict[tuple[int | None, int], SlimRating]:
    return {(rating.anchor_id, rating.factor_id): rating for rating in sheet.rows(SlimRating)}


def _compared_weights(reader: Reader, comparison: Comparison) -> dict[str, float]:
    url = reverse("comparison", args=[comparison.study_id, comparison.pk])
    try:
        weights = unmasked(weights_by_label(comparison))  # A factor's name is never masked.
    except InputError as error:
        reader.lacks.append(Lack(str(error), url))
        return {}
    names = [factor.name for factor in reader.sheet.rows(SlimFactor) if factor.name]
    for text, unmatched in (
        (
            gettext("Renaming or deleting what is not in the comparison: %s"),
            set(names) - set(weights),
        ),
        (gettext("A factor for each item of the comparison: %s"), set(weights) - set(names)),
    ):
        if unmatched:
            reader.lack(text % ", ".join(sorted(unmatched)), "factors")
    return weights


def _factors(reader: Reader) -> list[dict[str, Any]]:
    factors, comparison = reader.sheet.rows(SlimFactor), reader.sheet.quantification.comparison
    if not factors:
        reader.lack(gettext("At least one factor"), "factors")
    compared = _compared_weights(reader, comparison) if comparison else {}
    needed, given = ("name", "ideal") if comparison else ("name", "weight", "ideal"), []
    for factor in factors:
        reader.need_fields(factor, needed, "factors", str(factor))
        weight = compared.get(factor.name) if comparison else factor.weight
        given.append({"name": factor.name, "weight": weight, "ideal": factor.ideal})
        words = gettext("weight %(weight)s, ideal %(ideal)s")
        figures = {"weight": f"{weight or 0:.4g}", "ideal": f"{factor.ideal or 0:g}"}
        reader.choices.append(
            Choice(str(factor), words % figures, factor.reason, f"slim:{factor.pk}")
        )
    return given


def _weight_lines(comparison: Comparison | None, whole: slim.SlimResult) -> Result:
    origin, warnings = gettext("typed, and scaled to add up to 1"), []
    if comparison and (found := weighing(comparison).result):
        origin = gettext("from the comparison “%s”") % comparison
        warnings = [Notice.about(comparison, warning) for warning in found.warnings]
    lines = (
        Line(label=gettext("Weight of “%s”") % name, formula=origin, value=weight)
        for name, weight in whole.weights.items()
    )
    return Result(warnings=tuple(warnings), working=tuple(lines))


def _task(reader: Reader, anchor: SlimAnchor | None) -> dict[str, Any]:
    name = f"“{anchor}”" if anchor else gettext("(this event)")
    stored, ratings, unrated = _ratings(reader.sheet), [], []
    for factor in reader.sheet.rows(SlimFactor):
        rating = stored.get((anchor.pk if anchor else None, factor.pk))
        if rating is None or rating.value is None:
            unrated.append(str(factor))
        else:
            ratings.append(rating.value)
            label = f"{anchor or gettext('This event')}: {factor}"
            reader.choices.append(Choice(label, f"{rating.value:g}", rating.reason))
    if unrated:
        words = {"task": anchor or gettext("this event"), "list": ", ".join(unrated)}
        reader.lack(gettext("Ratings of %(task)s: %(list)s") % words, "ratings")
    known = anchor.probability if anchor else None
    return {"id": name, "ratings": ratings, "known_probability": known}


def calculate(reader: Reader) -> SlimEventResult:
    factors, anchors = _factors(reader), reader.sheet.rows(SlimAnchor)
    if len(anchors) < 2:
        reader.lack(gettext("At least two anchors: tasks of known probability"), "factors")
    for anchor in anchors:
        reader.need_fields(anchor, ("name", "probability", "source"), "factors", str(anchor))
    tasks = [_task(reader, anchor) for anchor in (None, *anchors)]
    spread = reader.optional_number("error_factor")
    reader.done()
    reader.inputs = {"factors": factors, "tasks": tasks, "error_factor": spread}
    whole = slim.calculate(slim.SlimInput.read(reader.inputs))
    event = whole.tasks[0]
    known = [
        Line(
            label=gettext("Known probability of “%s”") % anchor,
            value=anchor.probability,
            source=Source(table=gettext("Anchor"), citation=anchor.source, mark="analyst"),
        )
        for anchor in anchors
    ]
    weights = _weight_lines(reader.sheet.quantification.comparison, whole)
    # The core ends with one line for each task; the event's own belongs last.
    *steps, own = whole.working[: len(whole.working) - len(anchors)]
    return SlimEventResult(
        probability=event.probability,
        probability_is=event.probability_is,
        uncertainty=event.uncertainty,
        warnings=(*weights.warnings, *whole.warnings),
        working=(*weights.working, *known, *steps, own),
        whole=whole,
    )


def page(sheet: Sheet, tab: str, result: SlimEventResult | None) -> dict[str, Any]:
    factors, anchors, stored = sheet.rows(SlimFactor), sheet.rows(SlimAnchor), _ratings(sheet)
    context: dict[str, Any] = {
        "factors": factors,
        "anchors": anchors,
        "comparisons": [
            ("", gettext("The table below")),
            *Comparison.objects.filter(study=sheet.study).values_list("id", "name"),
        ],
        "rated": [
            (anchor, [(f, stored.get((anchor.pk if anchor else None, f.pk))) for f in factors])
            for anchor in (None, *anchors)
        ],
    }
    if (comparison := sheet.quantification.comparison) and (found := weighing(comparison).result):
        context["compared"] = found.weights
    if result:
        event, *known = result.whole.tasks
        points = [(task.index, task.known_probability or 0) for task in known]
        context["plot"] = Plot(
            gettext("The line through the anchors, and where this event lies on it."),
            gettext("Success likelihood index"),
            gettext("Probability of failure"),
            [
                Series(gettext("Calibration"), result.whole.calibration.line),
                Series(gettext("Anchors"), points, "marker", "ink"),
                Series(gettext("This event"), [(event.index, event.probability)], "marker", "bad"),
            ],
            log=True,
        )
    return context


def add_compared_factors(edit: Edit, row: Quantification) -> None:
    """A factor for each item of the comparison that has none."""
    if row.comparison:
        names = set(SlimFactor.objects.filter(quantification=row).values_list("name", flat=True))
        items = [item for item in row.comparison.items.all() if item.label not in names]
        edit.create_many(
            [SlimFactor(study=edit.study, quantification=row, name=item.label) for item in items]
        )


METHOD = Method(
    slim.DESCRIPTION,
    _("Rated factors, calibrated on tasks of known probability."),
    by_key(error_factor("ratings")),
    calculate,
    page,
    TABS,
    links={"comparison": _("This changes where the factors' weights come from.")},
    add_rows=add_compared_factors,
)
