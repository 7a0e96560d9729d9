"""Which tests `--quick` runs. It goes by folder, so a new method or app is in it from the start."""

from collections import Counter
from pathlib import Path

TESTS = Path(__file__).parent
CORE, APPS, RELEASES = TESTS / "core", TESTS / "apps", TESTS / "releases"
CASES_OF_A_CORE_TEST = 3
LEFT_OUT = ("slow", "public_models")


def is_outside(path):
    inside = any(path.is_relative_to(folder) for folder in (CORE, APPS, RELEASES))
    return path.is_relative_to(TESTS) and path != TESTS and not inside


def chosen(items):
    """Each test of the core with its first cases, and the first test in each file of the apps."""
    taken = Counter()
    for item in items:
        if any(item.get_closest_marker(name) for name in LEFT_OUT):
            continue
        if item.path.is_relative_to(APPS):
            group, most = item.path, 1
        else:
            group, most = (item.path, item.originalname), CASES_OF_A_CORE_TEST
        taken[group] += 1
        if taken[group] <= most:
            yield item
