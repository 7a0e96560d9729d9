"""History in words: labels for fields and choices, and names for the rows referred to."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import takewhile
from operator import eq
from typing import Any, NamedTuple

from django.apps import apps
from django.db.models import DateField, Field, Model
from django.utils.formats import localize
from django.utils.text import camel_case_to_spaces
from django.utils.translation import gettext as _

from apps.common.stored_names import stored_name
from apps.projects.edits import shortened
from apps.projects.models import Change, Study, Versioned

_SECRET = re.compile("digest|secret|password|token")
_LEAD = 40


class Difference(NamedTuple):
    field: str
    before: str
    after: str


def versioned_models() -> dict[str, type[Versioned]]:
    return {stored_name(m): m for m in apps.get_models() if issubclass(m, Versioned)}


def kind_nouns() -> dict[str, str]:
    """Two models that go by one name are told apart by those of their classes."""
    models = versioned_models()
    names = {label: str(model._meta.verbose_name) for label, model in models.items()}
    uses = Counter(names.values())
    return {
        label: name if uses[name] == 1 else camel_case_to_spaces(models[label].__name__)
        for label, name in names.items()
    }


def without_secrets(values: dict[str, Any] | None) -> dict[str, Any] | None:
    return values and {name: value for name, value in values.items() if not _SECRET.search(name)}


class Wording:
    """Words the changes of one study. Texts are cut to `longest` around where they differ."""

    def __init__(self, study: Study, longest: int | None = None) -> None:
        self.study, self.longest, self.kinds = study, longest, kind_nouns()
        self.names: dict[tuple[type[Model], int], str] = {}
        # A number or a position that the software keeps means nothing to a reader.
        self.fields = {
            label: [
                field
                for field in model._meta.concrete_fields
                if (field.editable or field.choices or field.is_relation)
                and field.name not in ("id", "version", "study")
                and not _SECRET.search(field.name)
            ]
            for label, model in versioned_models().items()
        }

    def look_up(self, changes: Iterable[Change]) -> None:
        """Find the names of all that these changes refer to, with a query or two for each kind."""
        wanted: dict[Any, set[int]] = defaultdict(set)
        for change in changes:
            for field, *values in self._changed(change):
                for value in values if field.is_relation else ():
                    if value is not None and (field.related_model, value) not in self.names:
                        wanted[field.related_model].add(value)
        for model, ids in wanted.items():
            rows = model._default_manager.all()
            rows = rows.filter(study=self.study) if hasattr(model, "study") else rows
            names = {pk: str(row) for pk, row in rows.in_bulk(ids).items()}
            if gone := ids - names.keys():
                past = Change.objects.filter(entry__study=self.study, model=stored_name(model))
                names |= past.filter(object_id__in=gone).values_list("object_id", "label")
            unknown = _("a deleted %s") % model._meta.verbose_name
            self.names |= {(model, pk): names.get(pk, unknown) for pk in ids}

    def differences(self, change: Change) -> list[Difference]:
        self.look_up([change])
        return [
            Difference(
                str(field.verbose_name), *self._cut(self._text(field, old), self._text(field, new))
            )
            for field, old, new in self._changed(change)
        ]

    def _changed(self, change: Change) -> Iterator[tuple[Field[Any, Any], Any, Any]]:
        before, after = change.before or {}, change.after or {}
        for field in self.fields.get(change.model, ()):
            old, new = before.get(field.attname), after.get(field.attname)
            # A new or deleted row has every field, of which only those filled in are news.
            blank = not (before and after) and (new if after else old) == field.get_default()
            if old != new and not blank:
                yield field, old, new

    def _text(self, field: Any, value: Any) -> str:
        if value is None:
            return ""
        if field.is_relation:
            return self.names[field.related_model, value]
        if isinstance(field, DateField):
            return str(localize(field.to_python(value)))
        if field.choices and isinstance(value, str | int):
            return str(dict(field.flatchoices).get(value, value))
        return _plain(value)

    def _cut(self, old: str, new: str) -> tuple[str, str]:
        if self.longest is None or max(len(old), len(new)) <= self.longest:
            return old, new
        alike = sum(1 for _pair in takewhile(lambda two: eq(*two), zip(old, new, strict=False)))
        if (start := alike - _LEAD) > 0:
            old, new = f"…{old[start:]}", f"…{new[start:]}"
        return shortened(old, self.longest), shortened(new, self.longest)


def _plain(value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        # Every digit, or a small change would read as none. A judgment's third stays a third.
        return next(
            (f"1/{n}" for n in (3, 6, 7, 9) if value == 1 / n), repr(value).removesuffix(".0")
        )
    if isinstance(value, list):
        return f"({', '.join(map(_plain, value))})"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, dict) else str(value)
