"""The quick way through delimited text: blocks in which every line is one whole row."""

from collections.abc import Sequence

import pyarrow as pa
from pyarrow import csv

from tempomatch_loaders.formats.escapes import may_have_escapes
from tempomatch_loaders.formats.text import Block
from tempomatch_loaders.values.cells import has_empty
from tempomatch_loaders.values.ids import integers

SPACES = " "


def regular_columns(
    delimiter: str, width: int, columns: Sequence[int], block: Block
) -> list[pa.Array] | None:
    """The `columns` of a block, or None if it has comments, blank rows or anything else unusual.

    Integers are converted here, where that loses nothing, since this runs in several threads.
    """
    _, count, data = block
    mark, quoted = delimiter.encode(), b'"' in data
    if _begins_a_line(b"#", data) or _begins_a_line(b"%", data):
        return None
    if delimiter == SPACES:
        data = _single_spaced(data)
    if quoted:
        # Arrow takes a quote after padding for text, and spaces within quotes must stay.
        if data != block[2] or mark + b' "' in data or may_have_escapes(data):
            return None
        # If a quote is left open it swallows this row, which then is missed in the count.
        data += mark.join([b"."] * width) + b"\n"
    table = _parse(data, delimiter, width, columns, quoted)
    if table is None or len(table) != count + quoted:
        return None
    texts = [table[str(at)].chunk(0)[:count] for at in columns]
    arrays = [cells if (whole := integers(cells)) is None else whole for cells in texts]
    may_be_blank = all(map(has_empty, arrays))
    return None if may_be_blank else arrays


def _parse(
    data: bytes, delimiter: str, width: int, columns: Sequence[int], quoted: bool
) -> pa.Table | None:
    wanted = dict.fromkeys(map(str, columns), pa.string())
    names = list(map(str, range(width)))
    try:
        return csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
            csv.ParseOptions(
                delimiter=delimiter, quote_char=quoted and '"', newlines_in_values=quoted
            ),
            csv.ConvertOptions(column_types=wanted, include_columns=list(wanted), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None


def _begins_a_line(mark: bytes, data: bytes) -> bool:
    return mark in data and (data.startswith(mark) or b"\n" + mark in data or b"\r" + mark in data)


def _single_spaced(data: bytes) -> bytes:
    data = data.replace(b"\t", b" ")
    while b"  " in data:
        data = data.replace(b"  ", b" ")
    for ending in (b"\n", b"\r"):
        if ending in data:
            data = data.replace(b" " + ending, ending).replace(ending + b" ", ending)
    return data.lstrip(b" ")
