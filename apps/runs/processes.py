"""A process that work is given to, as its parent watches and stops it."""

import os
import subprocess
import sys
from contextlib import suppress

import psutil


class ChildProcess:
    def __init__(self, module: str) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        )

    def _family(self) -> list[psutil.Process]:
        """On Windows, a virtual environment's Python starts the real one beneath it."""
        with suppress(psutil.Error):
            if self._process.poll() is None:
                process = psutil.Process(self._process.pid)
                return [*process.children(recursive=True), process]
        return []

    def megabytes(self) -> float:
        used = 0
        for process in self._family():
            with suppress(psutil.Error):
                used += process.memory_info().rss
        return used / 2**20

    def close(self) -> None:
        for process in self._family():
            with suppress(psutil.Error):
                process.kill()
        self._process.wait()
