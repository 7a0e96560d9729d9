"""Queries that are put into SQL once, for those that nearly every request makes.

Django takes several times as long to write a small query as the database takes to answer it.
"""

import re
from collections.abc import Callable
from datetime import datetime
from typing import Any, Generic, TypeVar

from django.db import connection
from django.db.models import Func, Model, QuerySet, Value

RowT = TypeVar("RowT", bound=Model)

# A comment after a parameter names the argument that it came from. The others are constants.
_PARAMETER = re.compile(r"%s(?: /\*(\w+)\*/)?")


class Prepared(Generic[RowT]):
    """The first call notes the SQL that Django sends, and later ones give that to `raw()`.

    So all that varies must come through `build`'s arguments, and it cannot use `select_related`.
    """

    def __init__(self, build: Callable[..., QuerySet[RowT]]) -> None:
        self._build = build
        self._noted: tuple[type[RowT], str, list[tuple[str, Any]]] | None = None

    def first(self, **values: Model | datetime | int | str) -> RowT | None:
        given = {name: v.pk if isinstance(v, Model) else v for name, v in values.items()}
        if any(isinstance(value, int) and abs(value) >= 2**63 for value in given.values()):
            return None  # No row has such a number, and SQLite would refuse it.
        if self._noted is None:
            return self._note(given)
        model, sql, parameters = self._noted
        filled = [given[name] if name else constant for name, constant in parameters]
        return next(iter(model._default_manager.raw(sql, filled)), None)

    def _note(self, given: dict[str, Any]) -> RowT | None:
        named = {n: Func(Value(v), template=f"%(expressions)s /*{n}*/") for n, v in given.items()}
        rows, sent = self._build(**named)[:1], []

        def note(execute: Callable[..., Any], sql: str, constants: Any, *rest: Any) -> Any:
            sent.append((sql, list(zip(_PARAMETER.findall(sql), constants, strict=True))))
            return execute(sql, constants, *rest)

        connection.ensure_connection()
        with connection.execute_wrapper(note):
            found = next(iter(rows), None)
        [(sql, parameters)] = sent
        self._noted = rows.model, sql, parameters
        return found
