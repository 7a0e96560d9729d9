"""Whatever the manual points to is there."""

import re
from collections import Counter
from importlib import import_module
from urllib.parse import unquote, urlsplit

import pytest

from hra_core.fault_trees import CompiledModel
from tests.docs.pages import PAGES, name_of, prose, tables
from tests.servers import ROOT


def links(page):
    """Each relative link's text, with the file and the anchor that it names."""
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    for link in re.findall(r'(?:\]\(|\b(?:src|href)=")([^)"\s]+)', text):
        if not (parts := urlsplit(link)).scheme:
            file = (page.parent / unquote(parts.path)).resolve() if parts.path else page
            yield link, file, unquote(parts.fragment)


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"(?m)^#+ (.+)$", prose(page))
    counts = Counter(re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings)
    return {f"{name}-{n}" if n else name for name, count in counts.items() for n in range(count)}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_resolves(page):
    assert not [
        link
        for link, file, anchor in links(page)
        if not (file.exists() and file.is_relative_to(ROOT.resolve()))
        or (anchor and anchor not in anchors(file))
    ]


def test_the_readme_links_to_every_page():
    readme, *others = PAGES
    linked = {file for _link, file, _anchor in links(readme)}
    assert not [name_of(page) for page in others if page.resolve() not in linked]


def test_the_librarys_stable_names_exist():
    found = tables(ROOT / "docs" / "reference" / "library.md")
    named = [
        (import_module(row["Module"].strip("`")), name)
        for row in found["The stable names"][0]
        for name in re.findall(r"`(\w+)`", row["Names"])
    ] + [
        (CompiledModel, name)
        for row in found["Requantifying"][0]
        for name in re.findall(r"`\.(\w+)", row["Of a `CompiledModel`"])
    ]
    assert named
    assert not [(owner, name) for owner, name in named if not hasattr(owner, name)]
