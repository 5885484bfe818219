"""A frame as an Excel workbook, in which dates are dates and text is never a formula."""

import re
from datetime import date
from typing import Any, BinaryIO

import pandas as pd

from tempomatch_core.errors import LimitError

# A cell has no zone. Zoned times show their own wall clock, and this column names the zone.
ZONE = "timezone"

_MOST_ROWS = 1_048_575
_EXACT_DIGITS = 15
_WIDEST = 60
# XML cannot hold these characters. ECMA-376 spells them _xHHHH_, and so must escape that too.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_workbook(frame: pd.DataFrame, file: BinaryIO) -> None:
    """One sheet, with a header that stays in view and filters."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    if len(frame) > _MOST_ROWS:
        raise LimitError(
            f"A sheet holds {_MOST_ROWS:,} rows, not {len(frame):,}. Save them as CSV."
        )
    frame = _on_the_wall_clock(frame)
    book = Workbook(write_only=True)
    sheet = book.create_sheet("pairings" if "start" in frame else "rows")
    letters = [get_column_letter(at + 1) for at in range(frame.shape[1])]
    for letter, (name, column) in zip(letters, frame.items(), strict=True):
        widest = max(len(str(cell)) for cell in [name, *column.head(1000)])
        sheet.column_dimensions[letter].width = min(widest + 4, _WIDEST)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{letters[-1]}{len(frame) + 1}"
    formats = [_date_format(column) for _, column in frame.items()]

    def cell_of(value: Any, date_format: str = "") -> Any:
        cell = WriteOnlyCell(sheet, value := _storable(value))
        if isinstance(value, str):
            cell.data_type = "s"  # openpyxl takes =A1 for a formula, and #N/A for an error.
        elif isinstance(value, date):
            cell.number_format = date_format
        return cell

    header = [cell_of(str(name)) for name in frame]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in frame.itertuples(index=False, name=None):
        sheet.append(list(map(cell_of, row, formats)))
    book.save(file)


def with_zone(frame: pd.DataFrame) -> pd.DataFrame:
    """Put the `start` and `end` of a sheet that was read back into the zone that it names."""
    if ZONE not in frame or frame[ZONE].nunique() != 1:
        return frame
    first = [True] * len(frame)
    times = {
        name: pd.to_datetime(frame[name], format="ISO8601")
        for name in ("start", "end")
        if name in frame
    }
    zoned = {
        name: wall.dt.tz_localize(frame[ZONE].iloc[0], ambiguous=first, nonexistent="shift_forward")
        for name, wall in times.items()
    }
    return frame.drop(columns=ZONE).assign(**zoned)


def _on_the_wall_clock(frame: pd.DataFrame) -> pd.DataFrame:
    zoned = {name: one for name, one in frame.items() if isinstance(one.dtype, pd.DatetimeTZDtype)}
    if not zoned:
        return frame
    wall = {name: column.dt.tz_localize(None) for name, column in zoned.items()}
    return frame.assign(**wall, **{ZONE: str(next(iter(zoned.values())).dt.tz)})


def _date_format(column: pd.Series) -> str:
    if column.dtype.kind != "M":
        return "yyyy-mm-dd"
    return "yyyy-mm-dd hh:mm" + (":ss" if column.dt.second.any() else "")


def _storable(value: Any) -> Any:
    if pd.isna(value):
        return None
    if isinstance(value, date):
        moment = value.to_pydatetime() if isinstance(value, pd.Timestamp) else value
        return moment if value.year >= 1900 else value.isoformat()  # Excel's calendar begins then.
    if isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**_EXACT_DIGITS):
        return value
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", str(value))
