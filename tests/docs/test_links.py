"""Whatever the manual points to is there."""

import re
from collections import Counter
from importlib import import_module
from urllib.parse import unquote, urlsplit

import pytest

from hra_core.fault_trees import CompiledModel
from tests.docs.pages import PAGES, name_of, prose, tables
from tests.servers import ROOT

INDEX = ROOT / "docs" / "index.md"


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


def test_the_readme_leads_to_the_index_and_that_to_every_page():
    readme, *others = PAGES
    assert INDEX.resolve() in {file for _link, file, _anchor in links(readme)}
    linked = {INDEX.resolve(), *(file for _link, file, _anchor in links(INDEX))}
    assert not [name_of(page) for page in others if page.resolve() not in linked]


def test_the_pages_that_the_code_names_exist():
    folders = ("apps", "benchmarks", "hra_core", "hra_site", "static", "templates", "tests")
    named = {
        name
        for folder in folders
        for file in (ROOT / folder).rglob("*")
        if file.suffix in (".py", ".js", ".html")
        for name in re.findall(r"\bdocs/[\w/-]+\.md", file.read_text(encoding="utf-8"))
    }
    assert named
    assert not [name for name in named if not (ROOT / name).exists()]


def test_the_paths_that_the_manual_names_exist():
    path = re.compile(r"`((?:apps|hra_core|hra_site|scripts|static|templates|tests)/[\w./-]*)`")
    named = {name for page in PAGES for name in path.findall(prose(page))}
    assert named
    assert not [name for name in named if not (ROOT / name).exists()]


def test_only_contributors_are_told_names_in_apps():
    assert not [
        name_of(page)
        for page in PAGES
        if page.parent.name != "contributing" and re.search(r"`apps[./`]", prose(page))
    ]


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
