from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from apps.failure_events.questions import Option, Question
from apps.failure_events.sheets import Choice, Method, Reader, by_key
from hra_core.description import Description
from hra_core.results import Line, Source
from hra_core.uncertainty import HepResult, TypedProbability

# The core's type, the name that it gives the probability, and its other figures.
_FORMS = {
    "point": ("point", "value", ()),
    "lognormal_mean": ("lognormal", "mean", ("error_factor",)),
    "lognormal_median": ("lognormal", "median", ("error_factor",)),
    "beta_mean": ("beta", "mean", ("alpha",)),
    "beta": ("beta", "", ("alpha", "beta")),
}
_OPTIONS = (
    Option("point", _("One value, with no spread")),
    Option("lognormal_mean", _("A mean and an error factor"), _("A lognormal distribution.")),
    Option("lognormal_median", _("A median and an error factor"), _("A lognormal distribution.")),
    Option("beta_mean", _("A mean and α"), _("A beta distribution.")),
    Option("beta", _("α and β"), _("A beta distribution.")),
)
QUESTIONS = by_key(
    Question("form", _("What the source gives"), kind="choice", options=_OPTIONS, reasoned=False),
    Question("probability", _("Probability"), _("Like 0.003 or 3e-3."), high=1, reasoned=False),
    Question(
        "error_factor",
        _("Error factor"),
        _("The 95th percentile over the median."),
        low=1,
        high=1000,
        reasoned=False,
    ),
    Question("alpha", "α", low=1e-3, high=1e15, reasoned=False),
    Question("beta", "β", low=1e-3, high=1e15, reasoned=False),
    Question(
        "source",
        _("Source"),
        _("The report and page, or the records, and why the value fits this event."),
        kind="text",
        reasoned=False,
    ),
)


def calculate(reader: Reader) -> HepResult:
    kind, name, others = _FORMS.get(reader.need("form"), _FORMS["point"])
    keys = {name: "probability"} if name else {}
    keys |= {other: other for other in others}
    figures = {field: reader.need_number(key) for field, key in keys.items()}
    citation = reader.need("source")
    reader.done()
    if kind != "point" and name and not 1e-15 <= figures[name] < 1:
        raise reader.sheet.incomplete(gettext("With a spread, the probability lies within 0 to 1."))
    result: HepResult = DESCRIPTION.calculate({"type": kind, **figures})
    source = Source(table=gettext("Typed value"), citation=citation.rstrip("."), mark="analyst")
    item = f"answer:{reader.sheet.quantification.pk}:source"
    reader.choices.append(Choice(gettext("Typed value"), f"{result.probability:g}", citation, item))
    working = [
        Line(label=QUESTIONS[key].name, value=figures[field], source=source)
        for field, key in keys.items()
    ]
    working.append(Line(label=gettext("Mean"), formula=kind, value=result.uncertainty.mean))
    return result.model_copy(update={"working": tuple(working)})


def _result(inputs: TypedProbability) -> HepResult:
    return inputs.result()


DESCRIPTION = Description(
    key="typed",
    title=gettext_noop("Typed value"),
    in_full=gettext_noop("A figure from records or another study"),
    calculation=_result,
)
METHOD = Method(
    DESCRIPTION, _("A figure from records or another study, with its source."), QUESTIONS, calculate
)
