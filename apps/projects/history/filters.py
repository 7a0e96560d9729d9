"""Narrowing a study's history to a person, a kind of row, or one item."""

from typing import Any

from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from apps.common.serializers import StrictSerializer, TextField, WholeField, read_id
from apps.projects.history.words import kind_nouns, versioned_models
from apps.projects.models import Change, HistoryEntry, Study, Versioned
from hra_core.errors import not_one_of

TEAM, EXPERTS, EVERYONE = "team", "experts", "everyone"


class KindField(TextField):
    def to_internal_value(self, data: Any) -> str:
        label = super().to_internal_value(data).lower()
        if label not in versioned_models():
            raise ValidationError(not_one_of(label, versioned_models()))
        return label


class HistorySearch(StrictSerializer):
    person = TextField(required=False, help_text="A user's id, `team`, `experts` or `everyone`.")
    model = KindField(required=False, help_text="A kind of row, like `task_analyses.task`.")
    id = WholeField(required=False, help_text="One row of that kind.")

    def validate_person(self, person: str) -> str:
        if person not in (TEAM, EXPERTS, EVERYONE) and not read_id(person):
            raise ValidationError(_("Give a user's id, team, experts or everyone."))
        return person

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if "id" in values and "model" not in values:
            raise ValidationError({"model": [_("Say which kind of row has this id.")]})
        return values


def chosen_changes(model: str = "", id: int | None = None, **_rest: Any) -> QuerySet[Change]:
    changes = Change.objects.filter(model=model) if model else Change.objects.all()
    return changes if id is None else changes.filter(object_id=id)


def chosen_entries(study: Study, person: str = EVERYONE, **rows: Any) -> QuerySet[HistoryEntry]:
    entries = study.history.defer("response")
    if person in (TEAM, EXPERTS):
        entries = entries.filter(user__isnull=person == EXPERTS)
    elif person != EVERYONE:
        entries = entries.filter(user=read_id(person))
    if rows:
        changes = chosen_changes(**rows).filter(entry__study=study)
        entries = entries.filter(pk__in=changes.values("entry"))
    return entries


def rows_in(study: Study, model: type[Versioned]) -> QuerySet[Versioned]:
    """With the rows that they refer to, since some name themselves by those."""
    rows = model._default_manager.filter(**{"pk" if model is Study else "study": study.pk})
    fields = (field for field in model._meta.concrete_fields if field.name != "study")
    return rows.prefetch_related(*(field.name for field in fields if field.is_relation))


def item_of(study: Study, model: type[Versioned], row_id: int) -> Versioned | None:
    return rows_in(study, model).filter(pk=row_id).first()


def kind_names() -> dict[str, str]:
    """By model, as a heading or a choice shows it."""
    return {label: capfirst(noun) for label, noun in kind_nouns().items()}
