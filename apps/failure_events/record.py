"""What the record of an event holds, by its type, and the checklist by which it is reviewed."""

from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.failure_events.models import ChecklistAnswer, FailureEvent

_RESPONSE, _ANY = ("", "causing", "after"), ("", "before", "causing", "after")


class Entry(NamedTuple):
    name: str
    label: str
    value: Any
    words: Any
    """As a report prints it."""
    help: StrOrPromise
    choices: list[Any]
    is_long: bool


class Part(NamedTuple):
    key: str
    title: StrOrPromise
    types: tuple[str, ...]
    helps: dict[str, StrOrPromise]
    """By field."""

    def entries(self, event: FailureEvent) -> list[Entry]:
        return [entry_of(event, name, text) for name, text in self.helps.items()]


def entry_of(event: FailureEvent, name: str, help_text: StrOrPromise = "") -> Entry:
    field: Any = FailureEvent._meta.get_field(name)
    value, choices = getattr(event, name), [("", ""), *field.choices] if field.choices else []
    words, is_long = dict(choices).get(value, value), (field.max_length or 0) > 200
    return Entry(name, capfirst(str(field.verbose_name)), value, words, help_text, choices, is_long)


PARTS = (
    Part(
        "scenario",
        _("Scenario and success"),
        _ANY,
        {
            "scenario": _("The plant's state, the initiating event and the sequences."),
            "success": _("The response that is needed, and what counts as having made it."),
            "lost": _("The function, system, train or component."),
        },
    ),
    Part(
        "routine",
        _("The routine activity"),
        ("before",),
        {
            "routine_activity": _("Such as a test, a calibration or a repair."),
            "several_trains": "",
            "found_after": _("How long the fault can lie unnoticed."),
            "checks_credited": _("A test after the work, an independent check, rounds."),
        },
    ),
    Part(
        "frequency",
        _("How often it is done"),
        ("causing",),
        {"occasions_a_year": _("Times the HEP, this gives the frequency of the initiating event.")},
    ),
    Part(
        "cues",
        _("Cues"),
        _RESPONSE,
        {
            "cue": _("What tells people to act."),
            "indications": _("Whether the instruments still work in this scenario."),
            "later_cues": _("Those that allow a recovery, and how clear each is."),
        },
    ),
    Part(
        "procedures",
        _("Procedures and training"),
        _ANY,
        {
            "procedures": _("With revision and step, for diagnosis, execution and recovery."),
            "training": _("In the classroom, the simulator or the field, and how often."),
        },
    ),
    Part(
        "crew",
        _("Crew and place"),
        _ANY,
        {
            "crew": "",
            "place": "",
            "staffing": _("The roles needed and on shift, and their other duties."),
            "surroundings": _("The route, light, heat and radiation; tools, keys and clothing."),
        },
    ),
    Part("assumptions", _("Assumptions"), _ANY, {"depth": "", "assumptions": ""}),
)


class Check(NamedTuple):
    number: int
    text: StrOrPromise
    fields: tuple[str, ...] = ()
    """Those that should not be empty, for a yes."""
    types: tuple[str, ...] = _ANY


CHECKLIST = (
    Check(
        1,
        _("It says who fails at what, in which scenario, and what success is."),
        ("description", "scenario", "success"),
    ),
    Check(
        2,
        _("The cue has a name and a time, and its instruments survive the scenario."),
        ("cue", "cue_minutes", "indications"),
        _RESPONSE,
    ),
    Check(
        3,
        _("The procedures are named, and staff have confirmed how they use them."),
        ("procedures",),
    ),
    Check(
        4,
        _("The times have a basis: plant analysis and measurement, if the event is important."),
        ("window_basis", "crew_time_basis"),
        _RESPONSE,
    ),
    Check(
        5,
        _("People can do it, in the time and with the means that they have."),
        ("action_minutes", "deadline_minutes"),
        _RESPONSE,
    ),
    Check(6, _("The result covers diagnosis and execution, with a reason for each choice.")),
    Check(7, _("Any credit for a recovery or a check has a basis, and allows for dependence.")),
    Check(
        8,
        _("If it touches several trains, it was not screened out."),
        ("several_trains",),
        ("before",),
    ),
    Check(
        9,
        _(
            "If it is important, it is analysed in detail, with a spread. If not, its "
            "screening value is cautious."
        ),
        ("depth",),
    ),
    Check(10, _("Its dependence on the other events of its sequences has been judged.")),
    Check(11, _("Its HEP is in order with those of easier and of harder actions.")),
    Check(
        12,
        _("Its assumptions are listed, and someone other than its author has read it."),
        ("assumptions",),
    ),
)


class Checked(NamedTuple):
    check: Check
    row: ChecklistAnswer | None
    empty: list[str]


def checklist_of(event: FailureEvent, answers: list[ChecklistAnswer]) -> list[Checked]:
    given = {row.item: row for row in answers}
    return [
        Checked(
            check,
            given.get(check.number),
            [
                entry_of(event, n).label.lower()
                for n in check.fields
                if getattr(event, n) in ("", None)
            ],
        )
        for check in CHECKLIST
        if event.type in check.types or check.number in given
    ]
