"""What the parsers of columns share. A parser gives null for each cell that it cannot read."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tempomatch_core.errors import InputError
from tempomatch_loaders.formats.table import Table, shown

Parse = Callable[[pa.Array], pa.Array]
Mask = NDArray[np.bool_]

_PADDING = " \0\t\N{NO-BREAK SPACE}\N{ZERO WIDTH SPACE}\ufeff"


def is_text(cells: pa.Array) -> bool:
    return pa.types.is_string(cells.type)


def is_number(cells: pa.Array) -> bool:
    return pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type)


def raw(texts: pa.Array) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """Arrow's own layout of text, for quick scans: cell i is `data[offsets[i]:offsets[i + 1]]`."""
    _, offsets, data = texts.buffers()
    return (
        np.frombuffer(offsets, np.int32, len(texts) + 1, 4 * texts.offset),
        np.frombuffer(data or b"", np.uint8),
    )


def has_empty(cells: pa.Array) -> bool:
    if not is_text(cells) or not len(cells):
        return False
    offsets, _ = raw(cells)
    return bool((offsets[1:] == offsets[:-1]).any())


def trimmed(cells: pa.Array) -> pa.Array:
    """The cells as text, without the spaces around them."""
    texts = cells.cast(pa.string())
    if len(texts):
        offsets, data = raw(texts)
        # As signed bytes, all that is not ASCII is below the space too.
        if data[offsets[0] : offsets[-1]].view(np.int8).min(initial=127) <= ord(" "):
            return pc.utf8_trim(texts, _PADDING)
    return texts


def digits_of(cells: pa.Array) -> pa.Array:
    """As `trimmed`, with all the digits of floats that are whole."""
    if pa.types.is_floating(cells.type) and (whole := try_cast(cells, pa.int64())) is not None:
        cells = whole
    return trimmed(cells)


def extremes_of(numbers: pa.Array) -> tuple[float, float]:
    """The least and the greatest, or zeros if there are none."""
    values = (numbers.drop_null() if numbers.null_count else numbers).to_numpy()
    return (values.min().item(), values.max().item()) if len(values) else (0, 0)


def as_mask(flags: pa.Array) -> Mask:
    return flags.fill_null(False).to_numpy(zero_copy_only=False)


def only(cells: pa.Array, keep: pa.Array | Mask) -> pa.Array:
    """The cells, with null for those not to `keep`."""
    return pc.if_else(keep, cells, pa.scalar(None, cells.type))


def try_cast(cells: pa.Array, kind: pa.DataType) -> pa.Array | None:
    """All the cells as `kind`, or None."""
    try:
        cells[:8].cast(kind)  # Arrow takes long to fail on many cells
        return cells.cast(kind)
    except pa.ArrowInvalid:
        return None


def mostly(cells: pa.Array, pattern: str) -> bool:
    """Whether most of the first cells that are not empty match `pattern`."""
    texts = trimmed(cells[:500])
    filled = texts.filter(pc.not_equal(texts, ""))
    return 2 * pc.match_substring_regex(filled, pattern).true_count > len(filled)


def choose(table: Table, columns: Sequence[int], readings: Mapping[str, Parse]) -> str:
    """The reading that reads the most of some columns, going as far down as it takes to tell.

    The key of a reading says what it means and which flag asks for it.
    """
    left, doubt = list(readings), None
    for batch in table.batches(columns) if len(left) > 1 else ():
        cells = pa.concat_arrays([column.cast(pa.string()) for column in batch.columns])
        values = {name: readings[name](cells) for name in left}
        fewest = min(parsed.null_count for parsed in values.values())
        left = [name for name in left if values[name].null_count == fewest]
        if len(left) == 1:
            return left[0]
        row = pc.index(pc.not_equal(values[left[0]], values[left[-1]]), True).as_py()
        if doubt is None and row >= 0:
            at, within = divmod(row, len(batch.places))
            where, label = table.where(batch.places[within]), table.label(columns[at])
            doubt = f"{where}: {shown(cells[row].as_py())} in {label}"
    if doubt is not None:
        raise InputError(
            f"{table.title}, {doubt} could have {' or '.join(left)}, "
            "and no other row settles it. Give the flag that is right."
        )
    return left[0]
