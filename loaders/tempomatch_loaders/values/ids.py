"""Ids are int64 where that loses nothing, and text otherwise."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_loaders.formats.typed import from_objects, text_of
from tempomatch_loaders.values.cells import has_empty, is_text, only, raw, trimmed, try_cast

_EXACT_FLOAT = 2**53
WHOLE = r"^(0|-?[1-9]\d{0,17})(\.0+)?$"


def parse_ids(cells: pa.Array, *, typed: bool) -> pa.Array:
    """The ids in a column. Text in a `typed` input stays just as it is."""
    if pa.types.is_integer(cells.type):
        return cells
    if pa.types.is_floating(cells.type):
        # Beyond 2^53 a float may stand for any of several ids.
        cells = only(cells, pc.less_equal(pc.abs(cells), float(_EXACT_FLOAT)))
        if (whole := try_cast(cells, pa.int64())) is not None:
            return whole
    if not is_text(cells):
        return from_objects([text_of(cell) for cell in cells.to_pylist()])
    if not typed:
        if (whole := integers(cells)) is not None:
            return whole
        cells = trimmed(cells)
    if has_empty(cells):
        cells = only(cells, pc.not_equal(cells, ""))
    return cells if typed or (whole := integers(cells)) is None else whole


def integers(texts: pa.Array) -> pa.Array | None:
    """The numbers that `texts` spell, if each would be written back the same. 007 would not."""
    numbers = try_cast(texts, pa.int64())
    if numbers is None or numbers.null_count == len(numbers):
        return numbers
    # Only a zero or a minus in front can make another spelling: 007, 0x7, -0.
    offsets, data = raw(texts)
    doubtful = np.flatnonzero(data.take(offsets[:-1], mode="clip") <= ord("0"))
    same = numbers.take(doubtful).cast(pa.string()).equals(texts.take(doubtful))
    return numbers if same else None


def first_word(texts: pa.Array) -> str | None:
    """The first id that is not a whole number, as 7 and 7.0 are."""
    for part in (texts[:8], texts):
        if (row := pc.index(pc.match_substring_regex(part, WHOLE), False).as_py()) >= 0:
            return part[row].as_py()
    return None


def as_whole(ids: pa.Array) -> pa.Array:
    """Ids that are whole, as int64."""
    return pc.replace_substring_regex(ids, r"\.0+$", "").cast(pa.int64()) if is_text(ids) else ids
