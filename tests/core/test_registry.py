import subprocess
import sys
from importlib import import_module

import pytest

from hra_core.registry import METHODS
from tests.reference import load_cases


@pytest.mark.parametrize("key", METHODS)
def test_a_description_names_its_key_and_its_module(key):
    method = METHODS[key]
    assert method.key == key
    assert import_module(method.module).calculate is method.calculation


@pytest.mark.parametrize("key", sorted(METHODS.keys() - {"fault-tree", "team-method"}))
def test_a_description_names_each_publication_that_the_working_cites(key):
    method = METHODS[key]
    cited = {
        line.source.citation
        for case in load_cases(key)
        if "expect" in case
        for line in method.calculate(case["input"]).working
        if line.source and line.source.mark not in ("analyst", "convention")
    }
    assert cited
    assert not [text for text in cited if not text.startswith(method.sources)]


def test_a_method_does_not_import_the_others():
    others = {method.module for method in METHODS.values()} - {"hra_core.hcr"}
    program = (
        "import sys; from hra_core.registry import METHODS; list(METHODS); METHODS['hcr'];"
        "print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert "hra_core.hcr" in loaded
    assert not loaded & others
