"""What a worksheet asks. One description gives the form, its validation and the API's listing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from django.utils.translation import gettext, gettext_lazy
from django_stubs_ext import StrOrPromise

from apps.failure_events.models import Quantification
from hra_core.errors import not_one_of
from hra_core.number_lists import parse_numbers
from hra_core.numbers import format_number, parse_number
from hra_core.results import Source
from hra_core.worksheets import TableRow

UNITS = [
    ("seconds", gettext_lazy("seconds")),
    ("minutes", gettext_lazy("minutes")),
    ("hours", gettext_lazy("hours")),
    ("days", gettext_lazy("days")),
]


class Option(NamedTuple):
    key: str
    label: StrOrPromise
    description: StrOrPromise = ""
    figure: str = ""
    source: Source | None = None
    entry: str = ""
    """The key under which a team may correct its figure."""


class Own(NamedTuple):
    """The analyst may replace the table's figure with one in this range."""

    label: StrOrPromise
    low: float
    high: float


@dataclass(frozen=True)
class Question:
    key: str
    label: StrOrPromise
    help: StrOrPromise = ""
    kind: Literal["choice", "number", "whole", "numbers", "text"] = "number"
    options: tuple[Option, ...] = ()
    low: float = 0
    high: float = 1e12
    default: str = ""
    """For settings only, where the form shows it. A judgment never has one."""
    own: Own | None = None
    reasoned: bool = True
    tab: str = ""
    group: StrOrPromise = ""
    entry: str = ""
    """As an option's, for a figure that its help gives."""
    switch: StrOrPromise = ""
    """What another answer does, where it changes which input is in force."""
    check: Callable[[Quantification, str], None] | None = None
    """Holds a new answer against the worksheet's rows. Raises InputError."""

    @property
    def name(self) -> str:
        label = str(self.label)
        if not self.group:
            return label
        return f"{self.group}: {label[0].lower() + label[1:] if label[1:].islower() else label}"

    def cleaned(self, given: str) -> str:
        """The value as it is stored. Raises ValueError for the person who typed it."""
        if not given or self.kind == "text":
            return given
        if self.kind == "choice":
            if given not in (keys := [option.key for option in self.options]):
                raise ValueError(not_one_of(given, keys))
            return given
        if self.kind == "numbers":
            if not 0 < len(numbers := parse_numbers(given)) <= 200:
                raise ValueError(gettext("Give from 1 to 200 values."))
            for number in numbers:
                check_range(number, self.low, self.high)
            return given
        number = check_range(parse_number(given), self.low, self.high)
        if self.kind == "whole" and not number.is_integer():
            raise ValueError(gettext("Give a whole number."))
        return f"{number:.15g}"

    def takes(self, value: str) -> bool:
        return not self.options or any(option.key == value for option in self.options)

    def check_own(self, value: float | None) -> None:
        if value is not None:
            if self.own is None:
                raise ValueError(gettext("This has no table value to replace."))
            check_range(value, self.own.low, self.own.high)


def check_range(number: float, low: float, high: float) -> float:
    if number < low:
        raise ValueError(gettext("Give %s or more.") % format_number(low, 12))
    if number > high:
        raise ValueError(gettext("Give %s or less.") % format_number(high, 12))
    return number


def table_options(
    table: Mapping[str, TableRow], entries: str, sign: str = ""
) -> tuple[Option, ...]:
    return tuple(
        Option(
            key,
            gettext_lazy(row.label),
            gettext_lazy(row.description) if row.description else "",
            f"{sign}{format_number(row.value)}",
            row.source,
            f"{entries}/{key}",
        )
        for key, row in table.items()
    )


def yes_or_no(key: str, label: StrOrPromise) -> Question:
    options = Option("yes", gettext_lazy("Yes")), Option("no", gettext_lazy("No"))
    return Question(key, label, kind="choice", options=options, reasoned=False)


def error_factor(tab: str = "") -> Question:
    return Question(
        "error_factor",
        gettext_lazy("Error factor"),
        gettext_lazy(
            "Optional: the 95th percentile over the median. The method gives no spread, so "
            "without this the result counts as exact."
        ),
        low=1,
        high=1000,
        tab=tab,
    )
