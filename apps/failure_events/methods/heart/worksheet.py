from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.failure_events.questions import Own, Question, table_options
from apps.failure_events.sheets import Contradiction, Method, Reader, Sheet, by_key
from hra_core import heart
from hra_core.notices import Notice
from hra_core.numbers import format_number
from hra_core.timeline import Timeline

_CONDITIONS = {f"condition.{number}": number for number in heart.CONDITIONS}
QUESTIONS = by_key(
    Question(
        "task_type",
        _("Kind of task"),
        kind="choice",
        options=tuple(
            option._replace(label=format_lazy("{}: {}", option.key, option.label))
            for option in table_options(heart.TASK_TYPES, "heart/type")
        ),
        own=Own(_("Own nominal probability"), 1e-30, 1),
    ),
    *(
        Question(
            f"condition.{number}",
            format_lazy("{}. {}", number, _(row.label)),
            format_lazy(_("{} At most ×{}."), _(row.description), format_number(row.value)),
            high=1,
            entry=f"heart/condition/{number}",
            own=Own(_("Own maximum"), 1, 1000),
        )
        for number, row in heart.CONDITIONS.items()
    ),
)


def calculate(reader: Reader) -> heart.HeartResult:
    given = {
        "task_type": reader.need("task_type"),
        "nominal_override": reader.own("task_type"),
        "conditions": [
            {"number": number, "proportion": reader.need_number(key), "override": reader.own(key)}
            for key, number in _CONDITIONS.items()
            if reader.sheet.is_used(key)
        ],
    } | reader.corrections()
    reader.done()
    reader.inputs = given
    result = heart.calculate(heart.HeartInput.read(given))
    if result.conditions:
        return result
    text = gettext("No error-producing condition is given, so this is the best case.")
    return result.model_copy(update={"warnings": (*result.warnings, Notice(text, "best_case"))})


def against(timeline: Timeline, sheet: Sheet, result: heart.HeartResult) -> list[Contradiction]:
    text = gettext("The timeline has no time to spare, and “Too little time” does not apply here")
    return [Contradiction(text, True)] * (timeline.is_tight and not sheet.number("condition.2"))


def page(sheet: Sheet, tab: str, result: heart.HeartResult | None) -> dict[str, Any]:
    return {
        "used": [key for key in _CONDITIONS if sheet.is_used(key)],
        "unused": [key for key in _CONDITIONS if not sheet.is_used(key)],
        "effects": sorted(result.conditions, key=lambda one: -one.effect) if result else [],
    }


METHOD = Method(
    heart.DESCRIPTION,
    _("A kind of task, and the conditions that make errors likelier."),
    QUESTIONS,
    calculate,
    page,
    against=against,
)
