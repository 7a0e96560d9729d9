"""Numbers as people type them, and probabilities as the product prints them."""

import math
import re
import unicodedata
from decimal import ROUND_HALF_UP, Decimal

_SIGNS = str.maketrans("−–‐‑٫٪⁄∕×*·⋅", "----.%//xxxx", "\u200e\u200f\u061c\u202a\u202b\u202c")
_SUPERSCRIPT = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_FRACTION = re.compile("[¼-¾⅐-⅟]")
_DECIMAL = r"(?:\d+[.,]?\d*|[.,]\d+)"
_NUMBER = re.compile(
    rf"(?P<digits>[+-]?{_DECIMAL})"
    # Copied from a paper, 10⁻³ loses its superscript. Fortran writes D for E.
    r"(?:(?: ?e|d(?=[+-]))(?P<e>[+-]?\d{1,4})| ?x ?10(?:\^|(?=-))(?P<power>[+-]?\d{1,4})"
    rf"| ?/ ?(?P<below>{_DECIMAL}))?"
    r"(?P<percent> ?%)?"
)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_LONGEST = 60


def parse_number(text: str) -> float:
    """Read ``0,003``, ``3e-3``, ``0.3%``, ``1/3`` or ``3×10^-3``, in the digits of any script.

    Raises ValueError with a message for the person who typed it.
    """
    plain = re.sub(r"\^\(([+-]?\d+)\)", r"^\1", plain_digits(text).lower().replace("xx", "^"))
    plain = f"1x{plain}" if plain.startswith("10^") else plain
    match = _NUMBER.fullmatch(plain) if len(plain) <= _LONGEST else None
    if not match:
        raise ValueError(f"“{text:.60}” is not a number. Write it like 12, 0.003 or 3e-3.")
    value = _decimal(match["digits"]).scaleb(int(match["e"] or match["power"] or 0))
    if match["below"]:
        below = _decimal(match["below"])
        if not below:
            raise ValueError(f"“{text}” divides by zero.")
        if not value:
            raise ValueError(f"“{text}” may be a decimal written with a slash. Use a point.")
        value /= below
    number = float(value / 100 if match["percent"] else value)
    if math.isinf(number) or (value and not number):
        raise ValueError(f"“{text}” is too {'large' if number else 'small'} to compute with.")
    return number


def plain_digits(text: str) -> str:
    """The digits and signs of any script, as ASCII has them."""
    if len(plain := text.strip()) > 2 * _LONGEST:
        return plain[: 2 * _LONGEST] + "…"
    if not plain.isascii():
        plain = _SUPERSCRIPT.sub(lambda match: "^" + match[0], plain)
        # The space keeps 1½ from becoming 11/2.
        plain = unicodedata.normalize("NFKC", _FRACTION.sub(r" \g<0>", plain))
        plain = "".join(str(unicodedata.decimal(sign, sign)) for sign in plain)
    return plain.translate(_SIGNS).strip()


def _decimal(digits: str) -> Decimal:
    if _THOUSANDS.fullmatch(digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f"“{digits}” could mean {whole} or {decimal}. Write one of those.")
    return Decimal(digits.replace(",", "."))


def format_probability(value: float, figures: int = 2) -> str:
    """2.4E-03. Halves round up, as in a spreadsheet."""
    return f"{float(_round(value, figures)):.{figures - 1}E}"


def format_number(value: float, figures: int = 4) -> str:
    """A figure for the working: 0.144, 4800 or 5E-06."""
    rounded = _round(value, figures).normalize()
    if rounded and not Decimal("1e-4") <= abs(rounded) < Decimal("1e7"):
        return format_probability(value, len(rounded.as_tuple().digits))
    return f"{rounded:f}"


def format_odds(probability: float) -> str:
    """1 in 420, or 63 in 100."""
    if probability <= 0:
        return "never"
    if probability >= 1:
        return "certain"
    if probability > 0.95:
        return "almost certain"
    if probability < 1e-12:
        return "less than 1 in a trillion"
    if probability > 0.1:
        return f"{_round(100 * probability, 2).normalize():f} in 100"
    return f"1 in {_round(1 / probability, 2).normalize():,f}"


def _round(value: float, figures: int) -> Decimal:
    # Twelve digits first, so that 0.0144999999999999 is the half it was meant to be.
    exact = Decimal(f"{value + 0.0:.12g}")
    return exact.quantize(Decimal(1).scaleb(exact.adjusted() - figures + 1), ROUND_HALF_UP)
