"""Generated streams as frames: of timed edges, or of the positions behind them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

import pandas as pd

from tempomatch.generators.cubic import cubic_stream, random_cubic_graph
from tempomatch.generators.motion import Motion
from tempomatch.generators.particles import particles
from tempomatch.generators.path import path_stream, random_board
from tempomatch.generators.sat import parse_dimacs, random_formula, sat_stream
from tempomatch.generators.unit_balls import density_of, unit_balls
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import TimedEdges
from tempomatch_core.options.declaration import OptionSet, did_you_mean
from tempomatch_core.options.generators import (
    CubicOptions,
    ParticleOptions,
    PathOptions,
    SatOptions,
    UnitBallOptions,
)
from tempomatch_loaders.formats.constructions import read_board, read_pairs, read_text

File = str | PathLike[str] | None


@dataclass(frozen=True, eq=False)
class Generated:
    """A frame of source, target and time, or of positions, and sentences on how to solve it."""

    frame: pd.DataFrame
    notes: tuple[str, ...]

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        if "id" in self.frame:
            return {"vertices": self.frame["id"].nunique(), "positions": len(self.frame)}
        ends = pd.concat([self.frame["source"], self.frame["target"]])
        return {"vertices": ends.nunique(), "timed_edges": len(self.frame)}


def edge_frame(edges: TimedEdges) -> pd.DataFrame:
    """Timed edges as source, target and time, in time order."""
    columns = {"source": edges.source, "target": edges.target, "time": edges.slot}
    return pd.DataFrame(columns, dtype="int64").sort_values(
        "time", kind="stable", ignore_index=True
    )


def position_frame(motion: Motion) -> pd.DataFrame:
    """Positions as id, time and x, y, z (x1, x2 … past three), and `group` if there are groups."""
    rows = motion.rows()
    axes = "xyz" if rows.dimension <= 3 else [f"x{axis + 1}" for axis in range(rows.dimension)]
    columns = {"id": rows.vertex, "time": rows.slot} | dict(zip(axes, rows.point.T, strict=False))
    if motion.vertex.max() + 1 < len(motion.vertex):
        columns["group"] = motion.vertex[rows.vertex]
    return pd.DataFrame(columns).sort_values("time", kind="stable", ignore_index=True)


def particle_stream(options: ParticleOptions, positions: bool = False) -> Generated:
    """Baste et al.'s groups of particles."""
    return _moving(particles(options), positions)


def unit_ball_stream(options: UnitBallOptions, positions: bool = False) -> Generated:
    """Picavet et al.'s unit ball streams."""
    motion = unit_balls(options)
    note = (
        f"The cube has a side of {motion.side:.3g}, and the density for gamma {options.gamma} "
        f"is {density_of(motion, options.gamma):,}."
    )
    return _moving(motion, positions, note)


def sat_construction(options: SatOptions, file: File = None) -> Generated:
    """The stream of a formula in a DIMACS file, or of a random one."""
    if file is None:
        formula = random_formula(options.variables, options.clauses, options.seed)
    else:
        _require_no_sizes(options, "variables", "clauses")
        formula = parse_dimacs(read_text(file), str(file))
    note = (
        f"With gamma {options.gamma} the optimum is {formula.target:,} "
        "if the formula is satisfiable, and less if it is not."
    )
    return Generated(sat_stream(formula, options.gamma), (note,))


def cubic_construction(options: CubicOptions, file: File = None) -> Generated:
    """The stream of a cubic graph in a file of edges, or of a random one."""
    if file is None:
        edges: list[Any] = random_cubic_graph(options.vertices, options.seed)
    else:
        _require_no_sizes(options, "vertices")
        edges = read_pairs(file)
    note = f"With delta 2 the optimum is {len(edges):,} plus the graph's independence number."
    return Generated(cubic_stream(edges), (note,))


def path_construction(options: PathOptions, file: File = None) -> Generated:
    """The stream of a board that is drawn in a file, or of a random one."""
    if file is None:
        board = random_board(options.rows, options.columns, options.density, options.seed)
    else:
        _require_no_sizes(options, "rows", "columns", "density")
        board = read_board(file)
    note = (
        "With delta 2 the optimum is the most kings that can stand in peace on the marked squares."
    )
    return Generated(path_stream(board), (note,))


# Each kind's options, its function, and that function's other argument.
_KINDS: dict[str, tuple[type[OptionSet], Callable[..., Generated], str]] = {
    "particles": (ParticleOptions, particle_stream, "positions"),
    "unit-balls": (UnitBallOptions, unit_ball_stream, "positions"),
    "sat": (SatOptions, sat_construction, "file"),
    "cubic": (CubicOptions, cubic_construction, "file"),
    "path": (PathOptions, path_construction, "file"),
}


def generate(kind: str, values: Mapping[str, Any]) -> Generated:
    """The stream of this kind. `values` are its options, and `positions` or `file`."""
    if kind not in _KINDS:
        raise InputError(f"Unknown generator {kind!r}. {did_you_mean(str(kind), _KINDS)}")
    model, make, argument = _KINDS[kind]
    options = model.parse({name: value for name, value in values.items() if name != argument})
    return make(options, values.get(argument))


def _moving(motion: Motion, positions: bool, *notes: str) -> Generated:
    if positions:
        return Generated(
            position_frame(motion), (*notes, f"Link them with radius {motion.radius:g}.")
        )
    return Generated(edge_frame(motion.edges()), notes)


def _require_no_sizes(options: OptionSet, *names: str) -> None:
    for name in names:
        if name in options.model_fields_set:
            raise InputError(f"{name} is for a random input. Give it or a file, but not both.")
