"""Which columns hold what users wrote. A new column of text does, unless it is named here."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any, NamedTuple

from django.db import models

from apps.archives.tables import input_tables
from apps.common.masks import mask_in_force
from apps.common.stored_names import stored_name
from apps.experts.models import Expert
from apps.fault_trees.models import EventTree
from apps.handbooks.models import StudyMethod, TableNote
from apps.projects.models import Study

_CODES = (
    "study.example studymethod.origin studycorrection.entry tablenote.table tablenote.entry "
    "photograph.content logo.content item.condition cause.antecedent attachment.digest "
    "resultfile.design_hash parameter.values parameter.probabilities phase.values "
    "phase.probabilities node.value treeparameter.value initiator.value commoncause.factors "
    "treesettings.subject changecost.aim changecost.lever scenariochange.aim scenariochange.lever "
    "plannedchange.aim plannedchange.lever plannedchange.of worksheetanswer.question"
)
_NOT_IN_THE_REPORT = (
    "expert.name expert.role expert.email round.message wording.part wording.text wording.original "
    "seenwording.digest logo.name reporttext.also_hidden reporttext.never_hidden"
)
# A signature stands as it is. An alias in its place would say that its owner is that expert.
_SIGNATURES = "reporttext.prepared_by reporttext.checked_by reporttext.approved_by"
# Only its worksheet knows whether an answer is prose or a code, and masks it.
ANSWER = "worksheetanswer.value"
_IDENTIFIERS = (
    "failureevent.identifier parameter.name phase.name slimfactor.name node.name "
    "treeparameter.name commoncause.name exclusion.name eventtree.name heading.name heading.node "
    "initiator.name initiator.node sequence.name sequence.end_state sequence.withheld "
    "pinnedresult.end_state ownchange.name"
)


class Column(NamedTuple):
    field: "models.Field[Any, Any]"
    key: str

    @property
    def is_identifier(self) -> bool:
        return self.key in _IDENTIFIERS.split()

    def rows(self, study: Study) -> "models.QuerySet[Any]":
        model: Any = self.field.model
        lookup = {Study: {"pk": study.pk}, TableNote: {"team": study.team_id or 0}}
        rows = model._default_manager.filter(**lookup.get(model, {"study": study}))
        found: models.QuerySet[Any] = rows.exclude(**{self.field.name: ""})
        return found


@cache
def text_columns() -> list[Column]:
    passed = f"{_CODES} {_NOT_IN_THE_REPORT} {_SIGNATURES}".split()
    kinds: list[type[models.Model]] = [*(table.model for table in input_tables()), TableNote]
    every = (
        Column(field, f"{stored_name(model).partition('.')[2]}.{field.name}")
        for model in kinds
        for field in model._meta.concrete_fields
        if isinstance(field, models.CharField | models.TextField) and field.choices is None
    )
    return [column for column in every if column.key not in passed]


def identifiers_of(study: Study) -> set[str]:
    found: set[str] = set()
    for column in text_columns():
        if column.is_identifier:
            found.update(column.rows(study).values_list(column.field.name, flat=True))
    for definition in StudyMethod.objects.filter(study=study).values_list("definition", flat=True):
        found.update((definition["name"], definition["source"]))
    for start, branches in EventTree.objects.filter(study=study).values_list("start", "branches"):
        found.update(branches, _states([start, *branches.values()]))
    return found


def _states(value: Any) -> Iterator[str]:
    """The names of a fork's paths, at any depth."""
    waiting = [value]
    while waiting:
        if isinstance(each := waiting.pop(), dict):
            if isinstance(state := each.get("state"), str) and state not in ("success", "failure"):
                yield state
            waiting += each.values()
        elif isinstance(each, list):
            waiting += each


def _converters(field: Any, connection: Any) -> list[Any]:
    own: list[Any] = type(field).get_db_converters(field, connection)
    if not (mask := mask_in_force()):
        return own
    if field.model is Expert and field.name == "name":
        return [*own, lambda value, *_query: mask.people.get(value, value)]
    return [*own, lambda value, *_query: value and mask.masked(value)]


def let_masks_apply() -> None:
    """Django asks a field for its converters once a query, so ordinary reading pays nothing."""
    prose = [x.field for x in text_columns() if not x.is_identifier and x.key != ANSWER]
    for field in (*prose, Expert._meta.get_field("name")):
        vars(field)["get_db_converters"] = partial(_converters, field)
