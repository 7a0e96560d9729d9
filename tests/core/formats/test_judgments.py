import pytest

from hra_core.errors import InputError
from hra_core.formats.comparisons.judgments import format_judgment, parse_judgment, sentence
from hra_core.formats.comparisons.layout import read_pasted_matrix


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3", 3),
        (" 1 / 4 ", 0.25),
        ("0,25", 0.25),
        ("¼", 0.25),
        ("2 3 4", (2, 3, 4)),
        ("(2,3,4)", (2, 3, 4)),
        ("[2, 3, 4]", (2, 3, 4)),
        ("0,25; 1/2; 1", (0.25, 0.5, 1)),
    ],
)
def test_judgments_as_typed(text, value):
    assert parse_judgment(text) == value
    assert parse_judgment(format_judgment(value)) == value


@pytest.mark.parametrize("text", ["0", "10", "-3", "1/12", "4 3 2", "2 3", "nan", "much", "03-Jan"])
def test_refused_judgments(text):
    with pytest.raises(ValueError, match=r"should|triangle|not a number"):
        parse_judgment(text)


def test_a_sentence_puts_the_weightier_item_first():
    assert sentence("Noise", "Heat", 0.2) == "“Heat” is strongly more important than “Noise” (5)."
    assert sentence("Noise", "Heat", 1) == "“Noise” is as important as “Heat” (1)."
    assert sentence("نور", "Heat", 3).startswith("“\u2068نور\u2069” is moderately")


@pytest.mark.parametrize(
    "text",
    [
        "1\t0.33\t8\n3\t1\t2\n0.13\t0.5\t1",
        "1\t1/3\t8\n\t1\t2\n\t\t1\n",
        "\tC\tA\tB\nC\t1\t1/8\t1/2\nA\t8\t1\t1/3\nB\t2\t3\t1",
        "\t\t\n3\t\t\n1/8\t1/2\t",
        "\ta\tB\tC\nA\t1\t1/3\t8\nB\t3\t1\t2\nC\t1/8\t1/2\t1",
    ],
)
def test_matrices_as_copied(text):
    assert read_pasted_matrix(text, "ABC") == pytest.approx({(0, 1): 1 / 3, (0, 2): 8, (1, 2): 2})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\t3\n3\t1", "Row 2, column A: 3 is not the reverse of 3"),
        ("2\t3\n\t1", "Row 1, column A: An item against itself is 1"),
        ("1\t3", "2 rows of 2 cells"),
        ("\tB\tZ\nB\t1\t3\nZ\t\t1", "“Z” is not an item of this comparison"),
    ],
)
def test_refused_matrices(text, message):
    with pytest.raises(InputError, match=message):
        read_pasted_matrix(text, "AB")
