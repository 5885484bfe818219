"""Any supported input as a table of raw columns, and the parsers that make those tidy.

`open_table` finds the format and the header, `layout` says which column is what, and
`read_columns` parses the chosen columns, batch by batch.
"""

from tempomatch_loaders.files.formats import Data, open_table
from tempomatch_loaders.files.names import named_columns, time_column
from tempomatch_loaders.files.rows import read_columns
from tempomatch_loaders.files.table import Table

__all__ = [
    "Data",
    "Table",
    "named_columns",
    "open_table",
    "read_columns",
    "time_column",
]
