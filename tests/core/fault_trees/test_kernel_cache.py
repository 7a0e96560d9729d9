"""Numba's cache, on a copy of the core to which two small kernel files are added."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hra_core

CALLER = """
from hra_core.fault_trees.kernels.jit import compile_from_now, kernel
from hra_core.fault_trees.kernels.step import step

compile_from_now()

@kernel
def caller(x):
    return step(x)
"""
STEP = """
from hra_core.fault_trees.kernels.jit import inlined

@inlined
def step(x):
    return x + %d
"""


@pytest.mark.slow
def test_a_kernel_is_compiled_again_when_another_file_changes_and_only_then(tmp_path):
    source, clutter = Path(hra_core.__file__).parent, shutil.ignore_patterns("__pycache__")
    kernels = shutil.copytree(source, tmp_path / "hra_core", ignore=clutter) / "fault_trees/kernels"
    (kernels / "caller.py").write_text(CALLER)

    def called():
        code = "from hra_core.fault_trees.kernels.caller import caller; print(caller(1))"
        env = os.environ | {"PYTHONPATH": "", "NUMBA_CACHE_DIR": "", "NUMBA_DEBUG_CACHE": "1"}
        said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=env)
        return int(said.split()[-1]), b"data loaded" in said

    (kernels / "step.py").write_text(STEP % 1)
    assert [called(), called()] == [(2, False), (2, True)]
    (kernels / "step.py").write_text(STEP % 100)
    assert called() == (101, False)
