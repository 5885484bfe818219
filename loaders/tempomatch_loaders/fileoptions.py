"""The options of the file readers."""

from tempomatch_loaders.optionset import option
from tempomatch_loaders.timekind import TimeOptions


class FileOptions(TimeOptions):
    """Reading a file."""

    source: str | None = option(None, "The column of the first vertex.", metavar="COLUMN")
    target: str | None = option(None, "The column of the second vertex.", metavar="COLUMN")
    time: str | None = option(None, "The column of the time.", metavar="COLUMN")
    columns: str | None = option(
        None, "The layout of a file without a header, as in source,target,-,time.", metavar="LAYOUT"
    )
