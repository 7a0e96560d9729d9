"""Jobs that misbehave on request."""

import os
import time
from pathlib import Path

from hra_core.errors import InputError


def obey(data, seed, progress):
    if "pid_file" in data:
        Path(data["pid_file"]).write_text(str(os.getpid()))
    progress(0.25)
    print("Noise on standard output")
    ballast = b"x" * data.get("megabytes", 0) * 2**20
    time.sleep(data.get("sleep", 0))
    if data.get("do") == "refuse":
        raise InputError.at("size", "Too small.")
    if data.get("do") == "divide":
        return {"value": 1 / len(ballast)}
    if data.get("do") == "die":
        os._exit(9)
    return {"seed": seed, "pid": os.getpid(), "value": float(data.get("value", 0))}


def echo(data, seed, progress):
    return data
