"""Size and bound over the course of a search."""

from collections.abc import Sequence
from dataclasses import asdict

import altair as alt
import numpy as np
import pandas as pd

from tempomatch.charts.figure import BLUE, COUNT_AXIS, GREY, ORANGE, Figure, keyed, table
from tempomatch.solvers.search import Progress

_MOST_STEPS = 500
_COLOURS = {"upper bound": ORANGE, "size": BLUE}


def search(history: Sequence[Progress], seconds: float, headline: str) -> Figure:
    """The optimum lies between the two lines, which meet once it is proved."""
    steps, notes = pd.DataFrame([asdict(step) for step in history]), [headline]
    if len(steps) > _MOST_STEPS:
        notes.append(f"{_MOST_STEPS} of {len(steps):,} changes, evenly spaced.")
        steps = steps.iloc[np.linspace(0, len(steps) - 1, _MOST_STEPS).astype(int)]
    steps = pd.concat([steps, steps.tail(1).assign(seconds=max(seconds, history[-1].seconds))])
    scale, tooltip = _scale(steps, notes), ["seconds:Q", "size:Q", "upper_bound:Q"]
    base = table("steps").encode(
        alt.X("seconds:Q", scale=alt.Scale(domainMin=0), axis=alt.Axis(tickCount=6))
    )

    def count(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", scale=scale, axis=alt.Axis(title="pairings", **COUNT_AXIS))

    gap = base.mark_area(interpolate="step-after", color=GREY, opacity=0.15, clip=True)
    layers = [gap.encode(count("size"), y2="upper_bound")]
    for field, dash in (("upper_bound", [5, 3]), ("size", [1, 0])):
        line = base.mark_line(interpolate="step-after", strokeDash=dash, clip=True)
        # A solver that reports only once would leave a line too short to see.
        end = base.mark_circle(size=40, opacity=1).properties(data=alt.NamedData(name="end"))
        for marks in (line, end):
            placed = marks.encode(count(field), tooltip=tooltip)
            layers.append(keyed(placed, field.replace("_", " "), _COLOURS, "stroke"))
    tables = {"steps": steps, "end": steps.tail(1)}
    return Figure("Size and bound during the search", notes, layers, tables)


def _scale(steps: pd.DataFrame, notes: list[str]) -> alt.Scale:
    """A first bound is often twice the size, and would flatten all that follows."""
    low, high, best = steps["size"].min(), steps["upper_bound"].max(), steps["upper_bound"].min()
    if high > (ceiling := best + max(best - low, 2)):
        notes.append(f"The bound starts above the chart, at {high:,}.")
        high = ceiling
    margin = max((high - low) / 20, 1)
    return alt.Scale(domain=[float(max(low - margin, 0)), float(high + margin)], nice=False)
