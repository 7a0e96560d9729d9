"""SAPHIRE's MAR-D flat files. See docs/reference/plant-files.md."""

from hra_core.formats.mard.project import EXTENSIONS
from hra_core.formats.mard.reader import read_mard
from hra_core.formats.mard.writer import write_mard, write_mard_values

__all__ = ["EXTENSIONS", "read_mard", "write_mard", "write_mard_values"]
