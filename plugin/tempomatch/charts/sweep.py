"""A sweep as a heat map of resolution against gamma or delta."""

import altair as alt
import pandas as pd

from tempomatch.charts.figure import INK, SHADES, Figure, table
from tempomatch.procedures.sweep import WEIGHT_COLUMNS
from tempomatch_core.errors import InputError

_COLUMNS = ["resolution", "gamma", "delta", "timed_edges", "candidates", "size", "upper_bound"]
_PIXELS_A_LABEL = 44


def sweep(cells: pd.DataFrame, width: int) -> Figure:
    """The size of the best matching in each cell, or with weights its weight."""
    if not set(_COLUMNS) <= set(cells) or not len(cells):
        raise InputError(f"A sweep has rows with the columns {', '.join(_COLUMNS)}.")
    weighted = set(WEIGHT_COLUMNS) <= set(cells)
    value, bound = WEIGHT_COLUMNS if weighted else ("size", "upper_bound")
    told, noun = ([*_COLUMNS, value, bound], "weight") if weighted else (_COLUMNS, "size")
    cells = cells[told].astype({"resolution": str})
    across, cells["column"] = _columns(cells)
    unproved = cells[value] < cells[bound]
    cells["label"] = cells[value].map("{:,.7g}".format) + unproved.map({True: "+", False: ""})
    cells["dark"] = cells[value] > 0.55 * cells[value].max()
    columns = cells.sort_values(["gamma", "delta"])["column"].unique().tolist()
    rows = cells["resolution"].unique().tolist()
    base = table("cells").encode(
        alt.X("column:O", title=across, scale=alt.Scale(domain=columns)).axis(
            labelAngle=0, labelOverlap=True, domain=False, ticks=False
        ),
        alt.Y("resolution:O", scale=alt.Scale(domain=rows)),
        tooltip=[f"{name}:N" for name in told],
    )
    scale = alt.Scale(range=SHADES, interpolate="lab", domainMin=0)
    shade = alt.Color(f"{value}:Q", scale=scale, title=None)
    layers = [base.mark_rect(stroke="white").encode(shade)]
    notes = [f"The {'weight' if weighted else 'number'} of the pairings in each cell."]
    if width / len(columns) > 1.2 * _PIXELS_A_LABEL:
        ink = alt.condition(alt.datum.dark, alt.value("white"), alt.value(INK))
        layers.append(base.mark_text().encode(text="label:N", color=ink))
        if unproved.any():
            notes.append(f"A + marks a {noun} that is not proved to be the largest.")
    elif unproved.any():
        notes.append(f"{unproved.sum():,} of the {noun}s are not proved to be the largest.")
    return Figure(
        f"Sweep of resolution and {across}", notes, layers, {"cells": cells}, 32 * len(rows)
    )


def _columns(cells: pd.DataFrame) -> tuple[str, pd.Series]:
    """What differs between the cells of one resolution, and each cell's value of it."""
    gamma, delta = cells["gamma"].astype(str), cells["delta"].astype(str)
    if gamma.equals(delta):
        return "gamma", gamma
    if gamma.nunique() <= 1:
        return "delta", delta
    return "gamma / delta", gamma + " / " + delta
