"""JSON, read so that nothing in it is silently lost."""

import json
import re
from collections import Counter
from itertools import islice
from typing import Any

from hra_core.errors import InputError, elided

LARGEST_JSON, MOST_VALUES, MOST_NAMES = 64 << 20, 2_000_000, 750_000
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]|[\ud800-\udfff]")
# A text, or a run of all but texts.
_PIECES = re.compile(r'"(?>[^"\\]++|\\.)*+"?|([^"]++)', re.DOTALL)


def read_json(content: bytes, name: str) -> Any:
    """Parse UTF-8, UTF-16 or UTF-32 JSON. `name` says where it came from, for messages.

    NaN and Infinity are let through, for validation to refuse by the name of their field.
    """

    def refuse_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError.at(
                name, f"The name {elided(repr(key), 80)} is given twice in one object."
            )
        return found

    if len(content) > LARGEST_JSON:
        raise InputError.at(name, f"The JSON is larger than the limit of {LARGEST_JSON >> 20} MB.")
    try:
        text = content.decode(json.detect_encoding(content), "surrogatepass")
        _refuse_too_many(text, name)
        data = json.loads(text, object_pairs_hook=refuse_repeats)
        if _SURROGATE.search(text):  # Half a pair of them parses, but is no text.
            json.dumps(data, ensure_ascii=False).encode()
    except InputError:
        raise
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise InputError.at(place, f"This is not JSON: {error.msg}.") from None
    except UnicodeError:
        raise InputError.at(name, "This is not valid Unicode text. Save it as UTF-8.") from None
    except RecursionError:
        raise InputError.at(name, "The JSON is nested too deeply.") from None
    except ValueError:
        raise InputError.at(name, "A number in the JSON has too many digits.") from None
    return data


def _refuse_too_many(text: str, name: str) -> None:
    """By its marks alone, before any memory goes into it. Those inside a text do not count."""

    def counts(piece: str) -> tuple[int, int]:
        return piece.count(",") + piece.count("[") + piece.count("{"), piece.count(":")

    values, names = counts(text)
    if values <= MOST_VALUES and names <= MOST_NAMES:
        return
    values = names = 0
    # No more pieces are needed: JSON that is within the limits has no more.
    pieces = islice(_PIECES.finditer(text), 2 * (MOST_VALUES + MOST_NAMES) + 2)
    while chunk := [found[1] or "" for found in islice(pieces, 50_000)]:
        more_values, more_names = counts("".join(chunk))
        values, names = values + more_values, names + more_names
        if values > MOST_VALUES or names > MOST_NAMES:
            limit = f"{MOST_VALUES:,} values, or {MOST_NAMES:,} names"
            raise InputError.at(name, f"The JSON holds more than the limit of {limit}.")
