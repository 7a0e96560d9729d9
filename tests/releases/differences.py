"""Whether an answer still holds all that a release's answer did. It may hold more."""

from math import isclose

from hra_core import __version__


def differences(then, now, ignored=(), place=""):
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            if key not in now:
                yield f"{place}.{key} is gone"
            elif key not in ignored:
                yield from differences(then[key], now[key], ignored, f"{place}.{key}")
    elif isinstance(then, list) and isinstance(now, list):
        if len(then) != len(now):
            yield f"{place} had {len(then)} items, and has {len(now)}"
        else:
            for index, pair in enumerate(zip(then, now, strict=True)):
                yield from differences(*pair, ignored, f"{place}[{index}]")
    elif place.endswith(".version") and now == __version__:
        return  # A result that is worked out afresh names the software that did it.
    elif then != now and not _close(then, now):
        yield f"{place} was {then!r:.200}, and is {now!r:.200}"


def _close(then, now):
    """The last digits depend on the processor and on NumPy's version."""
    return type(then) is type(now) is float and isclose(then, now, rel_tol=1e-6, abs_tol=1e-15)
