"""Frames with the Arrow stream interface: those of Polars, Arrow, DuckDB and others."""

from collections.abc import Iterator, Sequence
from typing import Any, Protocol, runtime_checkable

import pyarrow as pa

from tempomatch_core.errors import InputError
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Batch, Table
from tempomatch_loaders.formats.typed import frame_ranges, plain


@runtime_checkable
class ArrowFrame(Protocol):
    """A frame that offers its rows as an Arrow stream."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


def arrow_table(frame: ArrowFrame, options: FileOptions) -> Table:
    """The stream is taken whole, since it may flow only once. A struct's field is `from.id`."""
    try:
        rows = pa.RecordBatchReader.from_stream(frame).read_all().flatten()
    except pa.ArrowException as error:
        raise InputError(f"The {type(frame).__name__} gives no table of rows: {error}") from None

    def batches(columns: Sequence[int]) -> Iterator[Batch]:
        for span in frame_ranges(len(rows)):
            yield Batch([plain(rows[at][span.start : span.stop]) for at in columns], span)

    return Table(
        title="The frame",
        place="row {} (from 0)",
        names=rows.column_names,
        batches=batches,
        typed=True,
    )
