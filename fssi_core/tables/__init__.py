"""Tables of (x, y), read as people really save them.

bytes → lines (decoding) → rows of cells (splitting, or workbook) → header and data (layout)
→ chosen columns (columns) → numbers (values) → a checked Table (table).
"""

from fssi_core.tables.reading import read_table
from fssi_core.tables.table import Table

__all__ = ["Table", "read_table"]
