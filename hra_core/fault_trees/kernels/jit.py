"""Numba's decorator, with our options and with types that mypy can follow."""

from collections.abc import Callable
from functools import wraps
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from hra_core.fault_trees.budget import off_the_clock

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_njit: Any = numba.njit
_typeof: Any = numba.typeof
_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
_SOURCE_MARK = sha256(b"\0".join(file.read_bytes() for file in _SOURCES)).hexdigest()[:12]


def kernel(function: _Function) -> _Function:
    """Compile on first call. Kernels release the GIL and touch nothing but their arguments."""
    # Numba watches only a kernel's own file, though it compiles in the steps and constants of
    # others. It names its cache files after the function, so the name carries the rest.
    function.__qualname__ += f"_{_SOURCE_MARK}"
    try:
        compiled = _njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:
        # No folder is writable, as in a locked-down container: compile in every process.
        compiled = _njit(nogil=True, error_model="numpy")(function)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if not compiled.overloads:
            with off_the_clock():
                compiled.compile(tuple(map(_typeof, arguments)))
        return compiled(*arguments)

    return cast(_Function, call)


def inlined(function: _Function) -> _Function:
    """A step that only kernels call."""
    return cast(_Function, _njit(inline="always")(function))
