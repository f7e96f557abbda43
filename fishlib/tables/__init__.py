"""From the files that an office has to checked frames."""

from fishlib.tables.analysis import read_tables
from fishlib.tables.reader import Table, read_table

__all__ = ["Table", "read_table", "read_tables"]
