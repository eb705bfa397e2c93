"""Read and write networks. docs/file-formats.md describes the formats."""

from mcf_core.formats.options import Reading, ReadOptions, ReadWarning
from mcf_core.formats.reader import read_files, read_network
from mcf_core.formats.rows import Rows
from mcf_core.formats.writers import export, write_network

__all__ = [
    "ReadOptions",
    "ReadWarning",
    "Reading",
    "Rows",
    "export",
    "read_files",
    "read_network",
    "write_network",
]
