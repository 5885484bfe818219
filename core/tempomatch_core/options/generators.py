"""The options of the generators."""

from typing import Any, Self

from pydantic import model_validator

from tempomatch_core.options.declaration import OptionSet, option, option_of
from tempomatch_core.options.search import SearchOptions

MAX_COORDINATES = 50_000_000


def _length(default: float, description: str, **constraints: Any) -> Any:
    return option(default, description, metavar="LENGTH", le=1e9, **constraints)


class SeedOptions(OptionSet):
    """The stream."""

    seed: int = option_of(SearchOptions, "seed")


class MotionOptions(SeedOptions):
    """The stream."""

    slots: int = option(100, "How many slots the stream lasts.", metavar="N", ge=1)

    def _require_room_for(self, points: int, dimension: int) -> None:
        if (count := self.slots * points * dimension) > MAX_COORDINATES:
            raise ValueError(
                f"{points:,} points in {self.slots:,} slots have {count:,} coordinates, "
                f"and the limit is {MAX_COORDINATES:,}. Choose fewer points or fewer slots."
            )


class ParticleOptions(MotionOptions):
    """The particles."""

    particles: int = option(60, "How many particles there are.", metavar="N", ge=2)
    groups: int | None = option(
        None,
        "How many groups they form. A group is a vertex. Default: one for each particle.",
        metavar="N",
        ge=2,
    )
    side: float = _length(100.0, "The side of the square that they move in.", ge=1e-9)
    radius: float = _length(8.0, "Two particles this close link their groups.", ge=1e-9)
    speed: float = _length(3.0, "The furthest that a particle moves in a slot.", ge=0)
    wind: float = _length(1.0, "The strongest random push on a particle in a slot.", ge=0)
    friction: float = option(
        0.1,
        "The share of its velocity that a particle loses in a slot.",
        metavar="FRACTION",
        ge=0,
        le=1,
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.groups is not None and self.groups > self.particles:
            raise ValueError(
                f"groups ({self.groups}) must be at most particles ({self.particles}): "
                "each group needs a particle."
            )
        self._require_room_for(self.particles, 2)
        return self


class UnitBallOptions(MotionOptions):
    """The unit balls."""

    vertices: int = option(60, "How many vertices there are.", metavar="N", ge=2)
    dimension: int = option(2, "How many coordinates a position has.", metavar="N", ge=1, le=16)
    velocity: float = _length(0.5, "The furthest that a vertex moves in a slot, in radii.", ge=0)
    density: int = option(
        4,
        "The most candidates of one slot with their normalized centres in one unit cube.",
        metavar="N",
        ge=1,
    )
    gamma: int = option(
        2, "The gamma at which the density is measured.", metavar="N", ge=1, le=10**9
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._require_room_for(self.vertices, self.dimension)
        return self


class SatOptions(SeedOptions):
    """The formula."""

    variables: int = option(5, "The variables of a random formula.", metavar="N", ge=1)
    clauses: int = option(10, "The clauses of a random formula.", metavar="N", ge=1)
    gamma: int = option(2, "The gamma that the stream is made for.", metavar="N", ge=2)


class CubicOptions(SeedOptions):
    """The graph."""

    vertices: int = option(20, "The vertices of a random cubic graph.", metavar="N", ge=4, le=10**6)


class PathOptions(SeedOptions):
    """The board."""

    rows: int = option(
        8, "The rows of a random board: edges of the path.", metavar="N", ge=1, le=5000
    )
    columns: int = option(8, "Its columns: slots.", metavar="N", ge=1, le=5000)
    density: float = option(
        0.7, "The share of its squares that are marked.", metavar="FRACTION", ge=0, le=1
    )
