"""Expressions as people type them: ``0,003``, ``exponential(2 * rate)``, ``"pump-a rate"``."""

import re
from collections.abc import Callable

from hra_core.errors import InputError, not_one_of
from hra_core.fault_trees.expressions import DEEPEST_EXPRESSION, Expression, FaultTreeFunction
from hra_core.fault_trees.functions import FUNCTIONS
from hra_core.number_lists import parse_numbers
from hra_core.numbers import parse_number

LONGEST_FORMULA = 10_000

_NAME = r"[^\W\d][\w.]*"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{_NAME})
    |"(?P<quoted>(?:[^"]|"")+)"|(?P<sign>[-+*/(),;])|(?P<other>\S))""",
    re.VERBOSE,
)
_OPERATORS = ({"+": "add", "-": "sub"}, {"*": "mul", "/": "div"})
_DECIMAL_COMMA = re.compile(r"(?<![\w.])(?<!\d[eE][-+])[0-9]+,[0-9]+(?![\d.])")
_ONLY_FIGURES = re.compile(r"[\d\s.,%eE+-]*\d[\d\s.,%eE+-]*")


def parse_expression(text: str) -> Expression:
    """Raises ValueError with a message for the person who typed it."""
    try:
        return parse_number(text)
    except ValueError:
        if _ONLY_FIGURES.fullmatch(text) and not re.fullmatch(_NAME, text.strip()):
            raise
    [expression, *more] = _Parser(text).expressions()
    if more:
        raise ValueError("Give one value, not a list.")
    return expression


def parse_expressions(text: str) -> list[Expression]:
    """Numbers with spaces or semicolons between them, or formulas with semicolons."""
    if _ONLY_FIGURES.fullmatch(text.replace(";", " ")) and not re.search(r"(?<!\d)[eE]", text):
        return list(parse_numbers(text))
    return [parse_expression(part) for part in _between_semicolons(text) if part.strip()]


def write_expression(expression: Expression) -> str:
    """Text that `parse_expression` reads back to the last digit."""
    if isinstance(expression, FaultTreeFunction):
        return f"{expression.function}({', '.join(map(write_expression, expression.arguments))})"
    if not isinstance(expression, str):
        return repr(expression).removesuffix(".0")
    return expression if re.fullmatch(_NAME, expression) else _quoted(expression)


def with_name_changed(text: str, old: str, new: str) -> str:
    """The same formula, as it was typed, with another name for one parameter."""

    def replaced(match: re.Match[str]) -> str:
        is_call = text[match.end() :].lstrip().startswith("(")
        if is_call or old not in (match["name"], (match["quoted"] or "").replace('""', '"')):
            return match[0]
        return match[0][: len(match[0]) - len(match[0].lstrip())] + write_expression(new)

    return _TOKEN.sub(replaced, text)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _between_semicolons(text: str) -> list[str]:
    return re.findall(r'(?:"[^"]*"|[^;])+', text)


class _Parser:
    def __init__(self, text: str) -> None:
        if len(text) > LONGEST_FORMULA:
            raise ValueError(f"A formula may have at most {LONGEST_FORMULA:,} characters.")
        if doubtful := _DECIMAL_COMMA.search(re.sub('"[^"]*"', "", text)):
            raise ValueError(
                f"“{doubtful[0]:.40}” could be one number or two. In a formula, write decimals "
                "with a point, and put a space after a comma."
            )
        found = [(m.lastgroup or "", m[m.lastgroup or 0]) for m in _TOKEN.finditer(text)]
        self.tokens, self.depth = [("end", ""), *reversed(found)], 0

    def take(self, *signs: str) -> str:
        kind, text = self.tokens[-1]
        return self.tokens.pop()[1] if kind == "sign" and text in signs else ""

    def unexpected(self) -> ValueError:
        kind, text = self.tokens[-1]
        if kind == "end":
            return ValueError("The formula ends too soon. Is a value or a bracket missing?")
        return ValueError(
            f"“{text:.40}” is out of place. Write a number like 0.003, or a formula like "
            "exponential(2 * rate)."
        )

    def expressions(self, closing: str = "") -> list[Expression]:
        found = [self.operation(0)]
        while self.take(","):
            found.append(self.operation(0))
        if not (self.take(closing) if closing else self.tokens[-1][0] == "end"):
            raise self.unexpected()
        return found

    def operation(self, rank: int) -> Expression:
        if rank == len(_OPERATORS):
            return self.deeper(self.operand)
        value = self.operation(rank + 1)
        while sign := self.take(*_OPERATORS[rank]):
            value = _call(_OPERATORS[rank][sign], [value, self.operation(rank + 1)])
        return value

    def deeper(self, read: Callable[[], Expression]) -> Expression:
        self.depth += 1
        if self.depth > DEEPEST_EXPRESSION:
            raise _too_deep()
        value = read()
        self.depth -= 1
        return value

    def operand(self) -> Expression:
        if self.take("-"):
            value = self.deeper(self.operand)
            return -value if isinstance(value, float) else _call("neg", [value])
        if self.take("("):
            [value, *more] = self.expressions(")")
            if more:
                raise ValueError("In a formula, write decimals with a point.")
            return value
        if self.tokens[-1][0] not in ("number", "name", "quoted"):
            raise self.unexpected()
        kind, text = self.tokens.pop()
        if kind == "number":
            return parse_number(text)
        if kind == "name" and self.take("("):
            return _call(text, [] if self.take(")") else self.expressions(")"))
        return text.replace('""', '"')


def _too_deep() -> ValueError:
    return ValueError(f"The formula is nested deeper than the limit of {DEEPEST_EXPRESSION}.")


def _depth(expression: Expression) -> int:
    if not isinstance(expression, FaultTreeFunction):
        return 0
    return 1 + max(map(_depth, expression.arguments), default=0)


def _call(function: str, arguments: list[Expression]) -> Expression:
    if function not in FUNCTIONS:
        raise ValueError(not_one_of(function, FUNCTIONS))
    if max(map(_depth, arguments), default=0) >= DEEPEST_EXPRESSION - 2:
        raise _too_deep()
    names = FUNCTIONS[function].arguments or ()
    # Only a last argument may be left out: anything else would shift the others.
    by_name = len(arguments) == len(names) - 1 and names[-1] in ("time", "confidence")
    given = dict(zip(names, arguments, strict=False)) if by_name else arguments
    try:
        return FaultTreeFunction.read({"function": function, "arguments": given})
    except InputError as error:
        raise ValueError(error.problems[0].cause) from None
