"""A quantification's stored inputs, and reading them while noting what they lack."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.assessments.analysis import Analysis
from apps.common.masks import masked
from apps.common.plots import Chart
from apps.failure_events.models import FailureEvent, Quantification, WorksheetAnswer
from apps.failure_events.models.events import WorksheetRow
from apps.failure_events.questions import Question
from apps.failure_events.timelines import timeline_of
from apps.handbooks.corrections import StudyTables
from apps.projects.edits import Edit
from apps.projects.models import Study, StudyPart, Versioned
from apps.runs.jobs import Job
from apps.runs.orders import Stored
from hra_core.corrections import Correction, Tables
from hra_core.description import Description
from hra_core.errors import InputError
from hra_core.published_tables import table_values
from hra_core.reports.model import Block
from hra_core.timeline import Timeline
from hra_core.uncertainty import HepResult

RowT = TypeVar("RowT", bound=WorksheetRow)
PartT = TypeVar("PartT", bound=StudyPart)
T = TypeVar("T")
DIAGNOSIS, EXECUTION, TIME = "diagnosis", "execution", "time"
"""What a worksheet may cover."""


class Lack(NamedTuple):
    text: str
    url: str


class Incomplete(Exception):
    """There is no result yet. Unlike an InputError, this refuses no save."""

    def __init__(self, lacks: Iterable[Lack]) -> None:
        self.lacks = list(dict.fromkeys(lacks))
        super().__init__(self.lacks)


class Attempt(NamedTuple, Generic[T]):
    value: T | None
    lacks: list[Lack]


class Rows:
    """A study's worksheet rows, or those of one worksheet's event, with one query for each kind."""

    def __init__(self, study: Study, only: Quantification | None = None) -> None:
        self.study, self.tables, self._only = study, StudyTables(study), only
        self._loaded: dict[type, dict[int, list[Any]]] = {}

    def _grouped(self, rows: QuerySet[Any], by: str, way_to_event: str) -> dict[int, list[Any]]:
        if rows.model not in self._loaded:
            wanted = {way_to_event: self._only.event_id} if self._only else {"study": self.study}
            self._loaded[rows.model] = defaultdict(list)
            for row in rows.filter(**wanted):
                self._loaded[rows.model][getattr(row, by)].append(row)
        return self._loaded[rows.model]

    def of(self, model: type[RowT], quantification: Quantification) -> list[RowT]:
        rows = model._default_manager.all()
        return self._grouped(rows, "quantification_id", "quantification__event")[quantification.pk]

    def of_event(self, model: type[PartT], event: FailureEvent) -> list[PartT]:
        rows = model._default_manager.all()
        if model is Quantification:
            rows = rows.prefetch_related("study_method")
        return self._grouped(rows, "event_id", "event")[event.pk]

    @cached_property
    def events(self) -> dict[int, FailureEvent]:
        rows = [self._only.event] if self._only else FailureEvent.objects.filter(study=self.study)
        return {row.pk: row for row in rows}

    @cached_property
    def analysis(self) -> Analysis:
        return Analysis(self.study)


class Sheet:
    def __init__(
        self, quantification: Quantification, questions: Mapping[str, Question], rows: Rows
    ) -> None:
        self.quantification, self.questions, self.shared = quantification, questions, rows
        self.study = rows.study
        self.answers = {answer.question: answer for answer in self.rows(WorksheetAnswer)}

    def rows(self, model: type[RowT]) -> list[RowT]:
        return self.shared.of(model, self.quantification)

    @property
    def event(self) -> FailureEvent:
        return self.shared.events[self.quantification.event_id]

    @cached_property
    def tables(self) -> Tables:
        """Its method's, with the corrections that the study has taken up."""
        given = self.shared.tables.corrections(self.quantification.method)
        return Tables({key: Correction(**x) for key, x in given.items()}, table_values().values)

    def value(self, key: str) -> str:
        """After an undo, an answer may be of another version of its method. It is then empty."""
        given, question = (
            self.answers[key].value if key in self.answers else "",
            self.questions[key],
        )
        if given and question.kind == "text":
            return masked(given)
        return (given if question.takes(given) else "") if given else question.default

    def is_used(self, key: str) -> bool:
        """For a question that may be left empty."""
        answer = self.answers.get(key)
        return answer is not None and (answer.value != "" or answer.own_value is not None)

    def number(self, key: str) -> float | None:
        return float(value) if (value := self.value(key)) else None

    def reason(self, key: str) -> str:
        return self.answers[key].reason if key in self.answers else ""

    def url(self, tab: str = "", anchor: str = "") -> str:
        page = self.quantification.get_absolute_url()
        return page + (f"?step={tab}" if tab else "") + (f"#{anchor}" if anchor else "")

    def incomplete(self, text: str, tab: str = "") -> Incomplete:
        return Incomplete([Lack(text, self.url(tab))])

    @contextmanager
    def mended_on(self, tab: str, wording: str = "%s") -> Iterator[None]:
        """What the core refuses becomes a lack, with a link to that tab."""
        try:
            yield
        except InputError as error:
            raise self.incomplete(wording % error.problems[0].cause, tab) from None

    def attempt(self, work: Callable[[], T]) -> Attempt[T]:
        try:
            return Attempt(work(), [])
        except Incomplete as error:
            return Attempt(None, error.lacks)
        except InputError as error:
            return Attempt(None, [Lack(cause, self.url()) for _place, cause in error.problems])


class Choice(NamedTuple):
    """Something that the analyst chose or typed and that the result rests on."""

    label: str
    value: str
    reason: str
    item: str = ""
    """What a comment on it is about."""


class Reader:
    """Gathers all that one calculation lacks, so that the page can list it at once."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.lacks: list[Lack] = []
        self.choices: list[Choice] = []
        self.inputs: dict[str, Any] = {}
        """What the core was given, in the form that `hra_core.risk` varies."""
        self.scaled = False
        """Whether the mean is not that of `inputs`, and so moves in proportion when they change."""
        self.doubt = ""
        """Set where the result is weighted by judgments that contradict each other."""
        self.asked: set[str] = set()

    def lack(self, text: str, tab: str = "", anchor: str = "") -> None:
        self.lacks.append(Lack(text, self.sheet.url(tab, anchor)))

    def need(self, key: str) -> str:
        question, value = self.sheet.questions[key], self.sheet.value(key)
        self.asked.add(key)
        if not value:
            self.lack(question.name, question.tab, f"q-{key}")
        elif question.reasoned and (value != question.default or self.sheet.reason(key)):
            words = next((str(o.label) for o in question.options if o.key == value), value)
            item = f"answer:{self.sheet.quantification.pk}:{key}"
            self.choices.append(Choice(question.name, words, self.sheet.reason(key), item))
        return value

    def need_number(self, key: str) -> float:
        return float(self.need(key) or 0)

    def optional_number(self, key: str) -> float | None:
        return self.need_number(key) if self.sheet.value(key) else None

    def need_timeline(self) -> Timeline | None:
        event = self.sheet.event
        if not (found := timeline_of(event)):
            text = _("The event's timeline: its cue, its action and its deadline")
            self.lacks.append(Lack(text, f"{event.get_absolute_url()}#timeline"))
        return found

    def corrections(self) -> dict[str, Any]:
        """For the method's input. Stored runs are found by that, so it has none unless needed."""
        found = self.sheet.shared.tables.corrections(self.sheet.quantification.method)
        return {"corrections": found} if found else {}

    def own(self, key: str) -> dict[str, Any] | None:
        answer, question = self.sheet.answers.get(key), self.sheet.questions[key]
        if answer is None or answer.own_value is None:
            return None
        if not answer.reason:
            text = _("%s: the reason for your own value") % question.name
            self.lack(text, question.tab, f"q-{key}")
        return {"value": answer.own_value, "reason": answer.reason}

    def need_fields(self, row: WorksheetRow, names: Iterable[str], tab: str, label: str) -> None:
        empty = [name for name in names if getattr(row, name) in (None, "")]
        words = [str(row._meta.get_field(name).verbose_name) for name in empty]  # type: ignore[union-attr]
        if words:
            self.lack(f"{label}: {', '.join(words)}", tab, f"{row._meta.model_name}-{row.pk}")

    def take(self, work: Callable[[], T]) -> T | None:
        """An earlier stage's result, or else what it lacks."""
        value, lacks = self.sheet.attempt(work)
        self.lacks += lacks
        return value

    def done(self) -> None:
        if self.lacks:
            raise Incomplete(self.lacks)


class Expected(NamedTuple):
    """The answer that the event's timeline gives to a question."""

    value: str
    more_is_kinder: bool = True

    @classmethod
    def of(cls, number: float, more_is_kinder: bool = True) -> "Expected":
        return cls(f"{number:.12g}", more_is_kinder)


class Contradiction(NamedTuple):
    text: str
    is_optimistic: bool
    can_be_taken: bool = False
    """Whether taking the timeline's answers ends it."""


class Offer(NamedTuple):
    """A way to start a worksheet. The event is added to the body of the POST."""

    title: str
    summary: StrOrPromise
    url: str
    body: dict[str, Any]


@dataclass(frozen=True)
class Method:
    """Everything that differs from one kind of quantification to the next."""

    description: Description
    summary: StrOrPromise
    questions: Mapping[str, Question]
    calculate: Callable[[Reader], HepResult]
    """Raises Incomplete or InputError while there is no result."""
    page: Callable[[Sheet, str, Any], dict[str, Any]] = lambda sheet, tab, result: {}
    """More for the template, given the tab and the result if there is one."""
    tabs: Mapping[str, StrOrPromise] = field(default_factory=dict)
    result_tab: str = ""
    """Where a finished worksheet opens, if not on its first tab."""
    links: Mapping[str, StrOrPromise] = field(default_factory=dict)
    """The quantification's fields that are this method's alone, and what changing each does."""
    add_rows: Callable[[Edit, Quantification], object] = lambda edit, quantification: None
    """Those that a worksheet needs when it is new, or has another link."""
    switches: Mapping[type[Versioned], Callable[..., Any]] = field(default_factory=dict)
    """For `projects.switches`, of its own rows."""
    jobs: Mapping[str, Job] = field(default_factory=dict)
    runs: Callable[[Sheet], Iterable[Stored]] = lambda sheet: ()
    report: Callable[[Sheet, Any], Sequence[Block | Chart]] | None = None
    """What follows its working and choices in a report. Without this, the page's `plot` does."""
    samples_spread: bool = False
    """Always from the seed 0, which a report states."""
    more_questions: Callable[[Quantification], Mapping[str, Question]] | None = None
    """All of them, where they are too many to make at the start, or depend on the worksheet."""
    offers: Callable[[Study], list[Offer]] | None = None
    """In place of the one that has its title and summary."""
    times: Callable[[Timeline, Sheet], Mapping[str, Expected]] = lambda timeline, sheet: {}
    """A new worksheet starts with these answers, and one that departs from them is a finding."""
    start: Callable[[Edit, Sheet, Timeline], object] = lambda edit, sheet, timeline: None
    against: Callable[[Timeline, Sheet, Any], Iterable[Contradiction]] = lambda *given: ()
    """These two do the same for times that are no answers. This one is also given the result."""
    covers: Callable[[Sheet], set[str]] = lambda sheet: set()
    """What it is sure to count, so that a part of an event does not count it twice."""
    parts: Callable[[Sheet], list[Any]] = lambda sheet: []
    """The evaluations of other worksheets that its result is made of."""

    def questions_of(self, quantification: Quantification) -> Mapping[str, Question]:
        return self.more_questions(quantification) if self.more_questions else self.questions

    @property
    def title(self) -> str:
        return _(self.description.title)

    @property
    def in_full(self) -> str:
        return _(self.description.in_full)


def by_key(*questions: Question) -> dict[str, Question]:
    return {question.key: question for question in questions}
