"""What programs write in a cell that has no value, or for an interval that has no bound."""

import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_loaders.values.cells import Mask, as_mask, is_text, only, trimmed

# In lower case. R, SQL, MySQL's and PostgreSQL's dumps, pandas and spreadsheets write these.
MISSING = ("", "na", "null", "\\n", "nan", "nat", "none", "n/a", "#n/a", "<na>")
OPEN_END = (*MISSING, "inf", "+inf", "infinity", "+infinity", "∞")
OPEN_START = ("-inf", "-infinity", "-∞")


def marked(cells: pa.Array, marks: tuple[str, ...]) -> Mask:
    """The cells that hold one of `marks`, in any case. A null is an empty cell."""
    if is_text(cells) or pa.types.is_floating(cells.type):
        texts = pc.ascii_lower(trimmed(cells)).fill_null("")
        return as_mask(pc.is_in(texts, pa.array(marks)))
    return as_mask(cells.is_null()) & ("" in marks)


def without(cells: pa.Array, marks: tuple[str, ...]) -> pa.Array:
    """The cells, with null for each of `marks`."""
    if pa.types.is_integer(cells.type):
        return cells
    return only(cells, ~found) if (found := marked(cells, marks)).any() else cells
