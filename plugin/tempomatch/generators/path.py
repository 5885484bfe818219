"""The stream on a path whose line graph is a part of a king's graph."""

import numpy as np
import pandas as pd

from tempomatch_core.arrays import Mask


def path_stream(board: Mask) -> pd.DataFrame:
    """Rows of source, target and time whose conflicts for Δ = 2 are a king's moves on `board`.

    A marked square (i, j) links the vertices i and i + 1 in slot j + 1. So the optimum is the
    most kings that fit on the marked squares without attacking each other.

    References
    ----------
    Mertzios, Molter, Niedermeier, Zamaraev, Zschoche. Computing Maximum Matchings in Temporal
    Graphs. STACS 2020. Observation 9 and Corollary 10.
    """
    column, row = np.nonzero(np.transpose(board))
    return pd.DataFrame({"source": row, "target": row + 1, "time": column + 1})


def random_board(rows: int, columns: int, density: float, seed: int = 0) -> Mask:
    """A board on which each square is marked with the probability `density`."""
    return np.random.default_rng(seed).random((rows, columns)) < density
