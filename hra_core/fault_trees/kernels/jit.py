"""Numba's decorator, with our options. Small work is interpreted, and so waits for no compiler.

Both ways do the same operations in the same order, so they give the same digits.
"""

import time
from collections.abc import Callable
from functools import cache, wraps
from hashlib import sha256
from pathlib import Path
from threading import RLock
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from hra_core.fault_trees.budget import off_the_clock

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_inlined: set[Callable[..., Any]] = set()
_lock = RLock()


class Interpreter:
    seconds_left = 0.15
    """Of this process. Beyond this, loading the compiled kernels is quicker."""
    compiling_elsewhere = False
    """Interpret until another process has filled the cache."""


def compile_from_now() -> None:
    Interpreter.seconds_left, Interpreter.compiling_elsewhere = 0.0, False


def kernel(function: _Function) -> _Function:
    """Kernels release the GIL and touch nothing but their arguments."""
    return interpreted_as(function)(function)


def interpreted_as(plain: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """For a kernel whose loops are long even in a small tree."""

    def decorate(function: _Function) -> _Function:
        compiled: Any = None

        @wraps(function)
        def call(*arguments: Any) -> Any:
            nonlocal compiled
            if compiled is not None:
                return compiled(*arguments)
            if Interpreter.seconds_left > 0 or Interpreter.compiling_elsewhere:
                start = time.perf_counter()
                with np.errstate(all="ignore"):
                    found = plain(*arguments)
                Interpreter.seconds_left -= time.perf_counter() - start
                return found
            with off_the_clock(), _lock:
                compiled = compiled or _compiled(function, arguments)
            return compiled(*arguments)

        return cast(_Function, call)

    return decorate


def inlined(function: _Function) -> _Function:
    """A step that only kernels call."""
    _inlined.add(function)
    return function


def _compiled(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    numba: Any = __import__("numba")
    own = _with_compiled_steps(function)
    # Numba watches only a kernel's own file, though it compiles in the steps and constants of
    # others. It names its cache files after the function, so the name carries the rest.
    own.__qualname__ += f"_{_source_mark()}"
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(own)
    except RuntimeError:
        # No folder is writable, as in a locked-down container: compile in every process.
        compiled = numba.njit(nogil=True, error_model="numpy")(own)
    compiled.compile(tuple(map(numba.typeof, arguments)))
    return compiled


def _with_compiled_steps(function: Callable[..., Any]) -> FunctionType:
    """A copy, since the function itself must stay fit to be interpreted."""
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(step := names.get(name), FunctionType) and step in _inlined:
            names[name] = __import__("numba").njit(inline="always")(_with_compiled_steps(step))
    return FunctionType(function.__code__, names, function.__name__)


@cache
def _source_mark() -> str:
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return sha256(b"\0".join(file.read_bytes() for file in sources)).hexdigest()[:12]
