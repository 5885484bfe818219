"""A sweep as a heat map of resolution against gamma or delta."""

import altair as alt
import pandas as pd

from tempomatch.charts.figure import INK, SHADES, Figure, table
from tempomatch_core.errors import InputError

_COLUMNS = ["resolution", "gamma", "delta", "timed_edges", "candidates", "size", "upper_bound"]
_PIXELS_A_LABEL = 44


def sweep(cells: pd.DataFrame, width: int) -> Figure:
    """The size of the best matching in each cell."""
    if not set(_COLUMNS) <= set(cells) or not len(cells):
        raise InputError(f"A sweep has rows with the columns {', '.join(_COLUMNS)}.")
    cells = cells[_COLUMNS].astype({"resolution": str})
    across, cells["column"] = _columns(cells)
    unproved = cells["size"] < cells["upper_bound"]
    cells["label"] = cells["size"].map("{:,}".format) + unproved.map({True: "+", False: ""})
    cells["dark"] = cells["size"] > 0.55 * cells["size"].max()
    columns = cells.sort_values(["gamma", "delta"])["column"].unique().tolist()
    rows = cells["resolution"].unique().tolist()
    base = table("cells").encode(
        alt.X("column:O", title=across, scale=alt.Scale(domain=columns)).axis(
            labelAngle=0, labelOverlap=True, domain=False, ticks=False
        ),
        alt.Y("resolution:O", scale=alt.Scale(domain=rows)),
        tooltip=[f"{name}:N" for name in _COLUMNS],
    )
    scale = alt.Scale(range=SHADES, interpolate="lab", domainMin=0)
    layers = [base.mark_rect(stroke="white").encode(alt.Color("size:Q", scale=scale, title=None))]
    notes = ["The number of pairings in each cell."]
    if width / len(columns) > 1.2 * _PIXELS_A_LABEL:
        ink = alt.condition(alt.datum.dark, alt.value("white"), alt.value(INK))
        layers.append(base.mark_text().encode(text="label:N", color=ink))
        if unproved.any():
            notes.append("A + marks a size that is not proved to be the largest.")
    elif unproved.any():
        notes.append(f"{unproved.sum():,} of the sizes are not proved to be the largest.")
    return Figure(
        f"Sweep of resolution and {across}", notes, layers, {"cells": cells}, 32 * len(rows)
    )


def _columns(cells: pd.DataFrame) -> tuple[str, pd.Series]:
    """What differs between the cells of one resolution, and each cell's value of it."""
    gamma, delta = cells["gamma"].astype(str), cells["delta"].astype(str)
    if gamma.equals(delta):
        return "gamma", gamma
    if gamma.nunique() == 1:
        return "delta", delta
    return "gamma / delta", gamma + " / " + delta
