"""Tables of (x, y), read from text files and xlsx workbooks.

bytes → lines → rows of cells (files) → header and data (layouts) → chosen columns (columns)
→ numbers (conversion) → points in order (order) → a checked Table (table).
"""

from fssi_core.tables.reading import read_table
from fssi_core.tables.table import Table

__all__ = ["Table", "read_table"]
