"""The options of the file readers."""

import codecs
from typing import ClassVar, Literal, Self

from pydantic import field_validator, model_validator

from tempomatch_core.errors import named
from tempomatch_core.options.declaration import option
from tempomatch_core.options.rows import RowOptions
from tempomatch_core.options.time import TimeOptions
from tempomatch_core.options.values import Column, Columns

# As a time format: days since the end of 1899, as spreadsheets count them.
SPREADSHEET = "spreadsheet"

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


class FileOptions(RowOptions, TimeOptions):
    """Reading a file."""

    # Whether the table is read beside the data, so that no option can name its columns.
    is_beside: ClassVar[bool] = False

    source: Column | None = option(
        None, "The column of the first vertex: its name, or its number from 1.", metavar="COLUMN"
    )
    target: Column | None = option(None, "The column of the second vertex.", metavar="COLUMN")
    time: Column | None = option(None, "The column of the time.", metavar="COLUMN")
    end_time: Column | None = option(
        None, "The column of the time at which each row's interval ends.", metavar="COLUMN"
    )
    duration: Column | None = option(
        None, "The column of the length of each row's interval.", metavar="COLUMN"
    )
    request: Column | None = option(
        None,
        "The column of each row's request. Of the rows of one request, one is met at most.",
        metavar="COLUMN",
    )
    length: Column | None = option(
        None, "The column of each row's own length, in place of gamma.", metavar="COLUMN"
    )
    columns: Columns | None = option(
        None, "The layout of a file without a header, as in source,target,-,time.", metavar="LAYOUT"
    )
    time_format: str | None = option(
        None,
        "How times are written, as in '%d/%m/%Y %H:%M', or spreadsheet for its day numbers.",
        metavar="FORMAT",
    )
    delimiter: str | None = option(
        None, "What separates the cells: one character, tab or space.", metavar="CHARACTER"
    )
    decimal: Literal[".", ","] | None = option(
        None, "The decimal mark: a point or a comma.", metavar="MARK"
    )
    encoding: str | None = option(
        None, "The encoding of a text file, such as cp1252.", metavar="NAME"
    )
    sheet: Column | None = option(
        None, "The sheet of a workbook, or the file in a zip archive.", metavar="NAME"
    )
    max_decompressed: int | None = option(
        None,
        "The most megabytes that a compressed file may hold. "
        "Default: 100 times its size, and at least 256.",
        metavar="MB",
        gt=0,
    )

    @field_validator("time_format")
    @classmethod
    def _has_codes(cls, pattern: str | None) -> str | None:
        if pattern is not None and pattern != SPREADSHEET and "%" not in pattern:
            raise ValueError("must be made of strftime codes, as in '%d/%m/%Y %H:%M'")
        return pattern

    @field_validator("delimiter")
    @classmethod
    def _one_character(cls, name: str | None) -> str | None:
        if name is None:
            return None
        mark = _DELIMITERS.get(name.casefold(), name)
        if len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0':
            raise ValueError("must be one ASCII character, 'tab' or 'space'")
        return mark

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            raise ValueError("must be an encoding such as 'utf-8' or 'cp1252'") from None
        return codecs.lookup(name).name

    @model_validator(mode="after")
    def _one_end(self) -> Self:
        if self.end_time is not None and self.duration is not None:
            raise ValueError(f"Give {named('end_time')} or {named('duration')}, not both.")
        return self
