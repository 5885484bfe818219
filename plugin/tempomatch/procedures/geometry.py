"""Measure a unit ball stream."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from tempomatch.procedures.gamma_edges import GammaEdges
from tempomatch_core.errors import InputError
from tempomatch_core.model.geometry import density, normalized_centres


@dataclass(frozen=True, eq=False)
class Geometry:
    """The figures of Picavet et al. for a unit ball stream.

    Attributes
    ----------
    dimension
        How many coordinates a position has. Latitude and longitude become three.
    velocity
        The furthest that a vertex moves in one slot, in radii.
    density
        The most candidates that start in one slot with their normalized centres in one unit cube.
    thickness
        The most candidates that start in one slot.
    centres
        The candidates, with their normalized centres in the columns centre_1, centre_2 and so on.
    """

    dimension: int
    velocity: float
    density: int
    thickness: int
    centres: pd.DataFrame = field(repr=False)

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        names = ("dimension", "velocity", "density", "thickness")
        return {name: getattr(self, name) for name in names}


def geometry(found: GammaEdges) -> Geometry:
    """Measure the candidates of a stream of positions."""
    problem = found.instance.problem
    if problem.positions is None:
        raise InputError("The data was read as edges. Give radius to read it as positions.")
    centres = normalized_centres(problem, problem.positions)
    columns = {f"centre_{axis}": values for axis, values in enumerate(centres.T, start=1)}
    return Geometry(
        dimension=problem.positions.dimension,
        velocity=problem.positions.velocity(),
        density=density(problem.start, centres),
        thickness=density(problem.start, centres[:, :0]),
        centres=found.frame.assign(**columns),
    )
