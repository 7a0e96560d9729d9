"""What the files of a plant model hold."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hra_core.fault_trees.model import FaultTreeModel


class SparHRecord(NamedTuple):
    inputs: dict[str, Any]
    """As `hra calc spar-h` takes them."""
    value: float
    """The one that the file's trees use."""


@dataclass
class ModelReading:
    model: FaultTreeModel
    format: str
    remarks: list[str] = field(default_factory=list)
    """What was read how. What bears on a result is among the model's caveats and cautions."""
    spar_h: dict[str, SparHRecord] = field(default_factory=dict)
    """By basic event."""


def extension_of(name: str) -> str:
    return name.rpartition(".")[2].upper() if "." in name else ""
