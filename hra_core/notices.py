"""Warnings with a code and values. Programs go by those, since the words may change."""

from collections.abc import Callable
from string import Formatter
from typing import Any, Self

from hra_core.numbers import format_number, format_probability


class Notice(str):
    """A warning's text, which knows its code and the names and figures that it speaks of."""

    code: str
    values: dict[str, Any]

    def __new__(cls, text: str, code: str = "uncoded", /, **values: Any) -> Self:
        notice = super().__new__(cls, text)
        notice.code, notice.values = code, values
        return notice

    @classmethod
    def of(cls, warning: str) -> "Notice":
        """A result that was stored before warnings had codes has only their text."""
        return warning if isinstance(warning, Notice) else cls(warning)

    @classmethod
    def about(cls, subject: object, warning: str) -> "Notice":
        """The same warning, led by what it is about."""
        inner = cls.of(warning)
        return cls(f"{subject}: {inner}", inner.code, **inner.values | {"about": str(subject)})


def code_of(warning: str) -> str:
    return Notice.of(warning).code


class _Figures(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        kind, *digits = format_spec.split(" ")
        if kind == "number":
            return format_number(value, *map(int, digits))
        return format_probability(value) if kind == "probability" else format(value, format_spec)


def catalogue(**texts: str) -> Callable[..., str]:
    """A module's warnings by code. A text may print `{x:probability}` or `{x:number 3}`."""

    def warning(code: str, /, **values: Any) -> str:
        # JSON has no place for NumPy's numbers.
        values = {name: v.item() if hasattr(v, "item") else v for name, v in values.items()}
        return Notice(_Figures().format(texts[code], **values), code, **values)

    return warning
