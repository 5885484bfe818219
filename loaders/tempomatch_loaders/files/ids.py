"""Ids are int64 where that loses nothing, and text otherwise."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_loaders.files.cells import is_text, only, trimmed, try_cast
from tempomatch_loaders.files.typed import from_objects, text_of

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
    if pc.min(pc.binary_length(cells)).as_py() == 0:
        cells = only(cells, pc.not_equal(cells, ""))
    return cells if typed or (whole := integers(cells)) is None else whole


def integers(texts: pa.Array) -> pa.Array | None:
    """The numbers that `texts` spell, if each would be written back the same. 007 would not."""
    numbers = try_cast(texts, pa.int64())
    if numbers is None or not len(numbers):
        return numbers
    if numbers.null_count == 0 and pc.min(numbers).as_py() >= 0:
        # Only a zero or a minus in front makes another spelling: 007, 0x7, -0.
        offsets = np.frombuffer(texts.buffers()[1], np.int32, len(texts) + 1, 4 * texts.offset)
        first = np.frombuffer(texts.buffers()[2], np.uint8).take(offsets[:-1])
        doubtful = np.flatnonzero(first <= ord("0"))
        return None if (offsets[doubtful + 1] - offsets[doubtful] > 1).any() else numbers
    return numbers if numbers.cast(pa.string()).equals(texts) else None


def first_word(texts: pa.Array) -> str | None:
    """The first id that is not a whole number, as 7 and 7.0 are."""
    for part in (texts[:8], texts):
        if (row := pc.index(pc.match_substring_regex(part, WHOLE), False).as_py()) >= 0:
            return part[row].as_py()
    return None


def as_whole(ids: pa.Array) -> pa.Array:
    """Ids that are whole, as int64."""
    return pc.replace_substring_regex(ids, r"\.0+$", "").cast(pa.int64()) if is_text(ids) else ids
