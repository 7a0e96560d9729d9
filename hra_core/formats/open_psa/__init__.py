"""Open-PSA Model Exchange files, to and from `FaultTreeModel`. See docs/reference/open-psa.md."""

from hra_core.formats.open_psa.elements import LARGEST_FILE
from hra_core.formats.open_psa.reader import read_open_psa
from hra_core.formats.open_psa.writer import OpenPsaFile, write_open_psa

__all__ = ["LARGEST_FILE", "OpenPsaFile", "read_open_psa", "write_open_psa"]
