"""FTREX `.ftp` files, as CAFTA writes them. See docs/reference/plant-files.md."""

from hra_core.formats.ftrex.reader import read_ftp
from hra_core.formats.ftrex.writer import write_ftp, write_ftp_values

__all__ = ["read_ftp", "write_ftp", "write_ftp_values"]
