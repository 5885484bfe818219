"""DataFrames, and cells that have types of their own."""

from collections.abc import Iterator, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import BATCH_ROWS, SAMPLE_ROWS, Batch, Table

_FRAME_ROWS = 5 * BATCH_ROWS
# Arrow converts a list exactly if its values are all of one of these types.
_PLAIN = {int, float, str, date, timedelta}


def frame_table(frame: pd.DataFrame, options: FileOptions) -> Table:
    """The columns of a frame, and then those levels of its index that have a name or hold times."""
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame]
    series = [frame.iloc[:, at] for at in range(len(names))]
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if (name is not None and str(name) not in names) or (not name and values.dtype.kind == "M"):
            names.append("" if name is None else str(name))
            series.append(pd.Series(values))

    def batches(columns: Sequence[int]) -> Iterator[Batch]:
        for span in frame_ranges(len(frame)):
            parts = (series[at].iloc[span.start : span.stop] for at in columns)
            yield Batch(list(map(_from_series, parts)), span)

    return Table(
        title="The DataFrame", place="row iloc[{}]", names=names, batches=batches, typed=True
    )


def frame_ranges(rows: int) -> Iterator[range]:
    """The rows of each batch of a frame. The first is a sample's size."""
    starts = [0, *range(SAMPLE_ROWS, rows, _FRAME_ROWS)]
    return map(range, starts, [*starts[1:], rows])


def from_objects(values: Sequence[Any]) -> pa.Array:
    """Python values as an array. Those of several types become text, which loses nothing."""
    types = set(map(type, values)) - {type(None)}
    try:
        if len(types) == 1 and types <= _PLAIN:
            return pa.array(values)
        if types and all(kind is int or issubclass(kind, np.integer) for kind in types):
            return pa.array(values, pa.int64())
    except (OverflowError, pa.ArrowException, UnicodeError):
        pass
    return pa.array([text_of(value) for value in values], pa.string())


def text_of(value: Any) -> str | None:
    """One value as text that the parsers read back, with 7.0 as 7."""
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, float | np.floating | Decimal):
        if value != value:
            return None
        return str(int(value)) if abs(float(value)) < 2**63 and value == int(value) else str(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if hasattr(value, "iso_format"):  # the Neo4j driver's temporal values
        return value.iso_format()
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return str(value).encode(errors="backslashreplace").decode()


def _from_series(series: pd.Series) -> pa.Array:
    if isinstance(series.dtype, pd.CategoricalDtype):
        series = series.cat.remove_unused_categories()
        codes = series.cat.codes.to_numpy()
        return _from_series(pd.Series(series.cat.categories)).take(pa.array(codes, mask=codes < 0))
    if isinstance(series.dtype, pd.PeriodDtype):
        series = series.dt.to_timestamp()
    if series.dtype != object:
        try:
            return plain(pa.array(series, from_pandas=True))
        except (pa.ArrowException, TypeError):
            pass
    return from_objects(series.to_numpy(dtype=object, na_value=None).tolist())


def plain(array: pa.Array | pa.ChunkedArray) -> pa.Array:
    """As int64, float64, string, date32, timestamp or duration, which the parsers know."""
    if isinstance(array, pa.ChunkedArray):
        array = array.combine_chunks()
    if pa.types.is_dictionary(array.type):
        array = plain(array.dictionary).take(array.indices)
    kind = array.type
    if pa.types.is_timestamp(kind) or pa.types.is_duration(kind):
        return array
    try:
        if pa.types.is_integer(kind):
            return array.cast(pa.int64())
        if pa.types.is_floating(kind):
            return array.cast(pa.float64())
        if pa.types.is_date(kind):
            return array.cast(pa.date32())
        if not pa.types.is_decimal(kind) and not isinstance(kind, pa.BaseExtensionType):
            return array.cast(pa.string())
    except pa.ArrowException:
        pass
    return from_objects(array.to_pylist())
