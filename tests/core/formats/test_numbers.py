import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hra_core.numbers import format_number, format_odds, format_probability, parse_number


@pytest.mark.parametrize(
    "text",
    ["0.003", "0,003", " 3e-3 ", "3E−3", "0.3%", "0,3 %", "3×10^-3", "3 x 10⁻³", "3/1000", "۰٫۰۰۳"],
)
def test_usual_ways_to_write_a_number(text):
    assert parse_number(text) == 0.003


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,234", "could mean 1234 or 1.234"),
        ("1/1,000", "could mean 1000"),
        ("NaN", "not a number"),
        ("inf", "not a number"),
        ("", "not a number"),
        ("1 2", "not a number"),
        ("1½", "not a number"),
        ("1e999", "too large"),
        ("1e-999", "too small"),
        ("1/0", "divides by zero"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_number(text)


@given(st.text("0123456789.,e-+/%x^ ⁻³", max_size=12))
def test_any_text_gives_a_finite_number_or_a_message(text):
    try:
        assert math.isfinite(parse_number(text))
    except ValueError as error:
        assert "“" in str(error)


def test_formats():
    assert [format_probability(p) for p in (0.0024, 0.125, 0.996, 0)] == [
        "2.4E-03", "1.3E-01", "1.0E+00", "0.0E+00",
    ]  # fmt: skip
    assert [format_number(n) for n in (0.03 * 4.8, 4800, 5e-6, -0.0, 2 / 3)] == [
        "0.144", "4800", "5E-06", "0", "0.6667",
    ]  # fmt: skip
    assert [format_odds(p) for p in (0.0024, 0.28, 0.1, 1e-6, 1)] == [
        "1 in 420", "28 in 100", "1 in 10", "1 in 1,000,000", "certain",
    ]  # fmt: skip
