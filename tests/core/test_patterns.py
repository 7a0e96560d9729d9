"""Debian 12's Python 3.11.2 misreads `(?:…)*+`, and reads `(?>…)*+` as later ones do."""

import re

from tests.servers import ROOT


def possessive_groups(line):
    """How each of them opens."""
    bare, opened = re.sub(r"\\.|\[(?:\\.|[^]\\])+]", "x", line), []
    for sign in re.finditer(r"\((?:\?.)?|\)(?:[*+?]\+)?", bare):
        if sign[0].startswith("("):
            opened.append(sign[0])
        elif opened and (opening := opened.pop()) and len(sign[0]) > 1:
            yield opening


def test_a_group_that_repeats_possessively_is_atomic():
    assert list(possessive_groups(r"(a)(?:[)]|\)|(b))*+")) == ["(?:"]
    found = {
        (file.name, opening)
        for package in ("hra_core", "hra_site", "apps")
        for file in (ROOT / package).rglob("*.py")
        for line in file.read_text("utf-8").splitlines()
        for opening in possessive_groups(line)
    }
    assert {opening for _name, opening in found} == {"(?>"}, found
