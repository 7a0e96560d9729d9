"""What IDHEAS-ECA asks. An attribute's key is like `task.1.action.HSI9`."""

from collections.abc import Iterator
from functools import cache

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from apps.failure_events.questions import Option, Own, Question, error_factor
from apps.failure_events.sheets import by_key
from hra_core.idheas_eca.tables import ATTRIBUTES, FUNCTIONS, Attribute, Function, value_key
from hra_core.numbers import format_number, format_probability

TASKS = range(1, 11)
APPLIES = "yes"
_CALLED_ON = (Option("no", _("Not called on")), Option(APPLIES, _("The task calls on it")))
_SOURCES_OF_TIME = (
    Option(
        "timeline",
        _("From the event's timeline"),
        _("Its times are taken as medians of lognormals."),
    ),
    Option("typed", _("A probability that I give")),
    Option("none", _("Not assessed"), _("It then counts as 0.")),
)
QUESTIONS = by_key(
    Question("time", _("Running out of time"), kind="choice", options=_SOURCES_OF_TIME),
    Question("time_probability", _("Its probability, Pt"), high=1),
    Question(
        "required_spread",
        _("Error factor of the time required"),
        _("The 95th percentile over the median."),
        low=1.001,
        high=100,
    ),
    Question(
        "available_spread",
        _("Error factor of the time available"),
        _("1 if it is known exactly."),
        low=1,
        high=100,
    ),
    error_factor(),
)


@cache
def offered(function: Function) -> list[Attribute]:
    return [x for x in ATTRIBUTES.values() if x.has_impact and x.levels_for(function)]


@cache
def options_of(code: str, function: Function) -> tuple[Option, ...]:
    known = ATTRIBUTES[code]
    return tuple(
        Option(
            key or APPLIES,
            level.label or _("Applies"),
            figure=format_probability(value) if known.pif.is_base else f"×{format_number(value)}",
            source=known.pif.source,
            entry=value_key(code, key, function),
        )
        for key, level in known.levels_for(function).items()
        if (value := level.values[function]) is not None
    )


def _of_a_task(number: int) -> Iterator[Question]:
    task = format_lazy(_("Task {}"), number)
    yield Question(
        f"task.{number}", _("What must be done"), kind="text", reasoned=False, group=task
    )
    for function, words in FUNCTIONS.items():
        key, mode = f"task.{number}.{function}", format_lazy("{}, {}", task, function)
        yield Question(
            key,
            function.capitalize(),
            _(words),
            "choice",
            _CALLED_ON,
            default="no",
            reasoned=False,
            group=task,
        )
        recovery = _("It divides this mode's HEP. Above 1, it needs a reason.")
        yield Question(
            f"{key}.recovery",
            _("Recovery factor"),
            recovery,
            low=1,
            high=1e6,
            default="1",
            group=mode,
        )
        for each in offered(function):
            yield Question(
                f"{key}.{each.code}",
                f"{each.code} {each.label}",
                f"{each.pif.name}, table {each.pif.table}",
                "choice",
                options_of(each.code, function),
                own=Own(_("Own base HEP"), 0, 1)
                if each.pif.is_base
                else Own(_("Own weight"), 1, 1e6),
                group=mode,
            )


@cache
def every_question() -> dict[str, Question]:
    return QUESTIONS | by_key(*(each for number in TASKS for each in _of_a_task(number)))
