"""The options that read a table as positions over time."""

from typing import ClassVar, Self

from pydantic import model_validator

from tempomatch_core.errors import named
from tempomatch_core.options.declaration import OptionSet, option
from tempomatch_core.options.files import FileOptions
from tempomatch_core.options.model import ModelOptions
from tempomatch_core.options.values import Column, Columns

_COLUMNS = ("id", "coordinates", "latitude", "longitude")
_EDGE_COLUMNS = (
    "source",
    "target",
    "end_time",
    "duration",
    "weight",
    "request",
    "length",
    "place",
    "bipartite",
)


class PositionOptions(OptionSet):
    """Positions instead of edges."""

    radius: float | None = option(
        None,
        "Read positions over time, and link the vertices that are at most this far apart in a "
        "slot: in the coordinates' own unit, or in metres for latitude and longitude.",
        metavar="LENGTH",
        gt=0,
    )
    id: Column | None = option(
        None, "The column that says whose position, visit or calendar it is.", metavar="COLUMN"
    )
    coordinates: Columns | None = option(
        None, "The columns of the coordinates, any number of them, as in x,y,z.", metavar="COLUMNS"
    )
    latitude: Column | None = option(None, "The column of the latitude.", metavar="COLUMN")
    longitude: Column | None = option(None, "The column of the longitude.", metavar="COLUMN")

    @model_validator(mode="after")
    def _one_kind_of_position(self) -> Self:
        given = [name for name in _COLUMNS if getattr(self, name) is not None]
        if self.given("place", "availability", "busy"):
            given = [name for name in given if name != "id"]
        if given and self.radius is None:
            raise ValueError(
                f"{named(given[0])} names a column of positions, so give {named('radius')} too: "
                "the distance within which two vertices are linked."
            )
        if self.coordinates is not None and {"latitude", "longitude"} & set(given):
            raise ValueError(
                f"Give either {named('coordinates')}, "
                f"or {named('latitude')} and {named('longitude')}, but not both."
            )
        return self


class PositionFileOptions(PositionOptions, FileOptions):
    """A table of edges or, with a radius, of positions."""

    @model_validator(mode="after")
    def _edges_or_positions(self) -> Self:
        for name in self.given(*_EDGE_COLUMNS):
            if self.radius is not None:
                raise ValueError(
                    f"{named(name)} names a column of edges, "
                    f"and {named('radius')} reads positions. "
                    "Their columns are id, time, and coordinates or latitude and longitude."
                )
        return self


class BesideOptions(PositionFileOptions, ModelOptions):
    """A table beside the data. It is told the job's window and resolution, for its times."""

    is_beside: ClassVar[bool] = True
