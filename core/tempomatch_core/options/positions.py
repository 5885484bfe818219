"""The options that read a table as positions over time."""

from typing import Any, Self

from pydantic import field_validator, model_validator

from tempomatch_core.options.declaration import OptionSet, option
from tempomatch_core.options.files import FileOptions

_COLUMNS = ("id", "coordinates", "latitude", "longitude")
_EDGE_COLUMNS = ("source", "target", "end_time", "duration")


class PositionOptions(OptionSet):
    """Positions instead of edges."""

    radius: float | None = option(
        None,
        "Read positions over time, and link the vertices that are at most this far apart in a "
        "slot: in the coordinates' own unit, or in metres for latitude and longitude.",
        metavar="LENGTH",
        gt=0,
    )
    id: str | None = option(None, "The column that says whose position it is.", metavar="COLUMN")
    coordinates: str | None = option(
        None, "The columns of the coordinates, any number of them, as in x,y,z.", metavar="COLUMNS"
    )
    latitude: str | None = option(None, "The column of the latitude.", metavar="COLUMN")
    longitude: str | None = option(None, "The column of the longitude.", metavar="COLUMN")

    @field_validator(*_COLUMNS, mode="before")
    @classmethod
    def _as_text(cls, columns: Any) -> Any:
        if isinstance(columns, list | tuple):
            return ",".join(map(str, columns))
        return str(columns) if type(columns) is int else columns

    @model_validator(mode="after")
    def _one_kind_of_position(self) -> Self:
        named = [name for name in _COLUMNS if getattr(self, name) is not None]
        if named and self.radius is None:
            raise ValueError(
                f"{named[0]} names a column of positions, so give radius too: "
                "the distance within which two vertices are linked."
            )
        if self.coordinates is not None and {"latitude", "longitude"} & set(named):
            raise ValueError("Give either coordinates, or latitude and longitude, but not both.")
        return self


class PositionFileOptions(PositionOptions, FileOptions):
    """A table of edges or, with a radius, of positions."""

    @model_validator(mode="after")
    def _edges_or_positions(self) -> Self:
        for name in _EDGE_COLUMNS:
            if self.radius is not None and getattr(self, name) is not None:
                raise ValueError(
                    f"{name} names a column of edges, and radius reads positions. "
                    "Their columns are id, time, and coordinates or latitude and longitude."
                )
        return self
