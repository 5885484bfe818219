"""Size and bound over the course of a search."""

from collections.abc import Sequence

import altair as alt
import numpy as np
import pandas as pd

from tempomatch.charts.figure import BLUE, COUNT_AXIS, GREY, ORANGE, Figure, keyed, table
from tempomatch.solvers.search import Progress

_MOST_STEPS = 500
_SIZES, _WEIGHTS = ("size", "upper_bound"), ("total_weight", "weight_bound")


def search(history: Sequence[Progress], seconds: float, headline: str, weighted: bool) -> Figure:
    """The optimum lies between the two lines, which meet once it is proved."""
    value, bound = _WEIGHTS if weighted else _SIZES
    steps, notes = pd.DataFrame(map(vars, history))[["seconds", value, bound]], [headline]
    if len(steps) > _MOST_STEPS:
        notes.append(f"{_MOST_STEPS} of {len(steps):,} changes, evenly spaced.")
        steps = steps.iloc[np.linspace(0, len(steps) - 1, _MOST_STEPS).astype(int)]
    steps = pd.concat([steps, steps.tail(1).assign(seconds=max(seconds, history[-1].seconds))])
    scale, tooltip = _scale(steps[value], steps[bound], notes), [f"{name}:Q" for name in steps]
    colours = {bound.replace("_", " "): ORANGE, value.replace("_", " "): BLUE}
    axis = alt.Axis(title="weight") if weighted else alt.Axis(title="pairings", **COUNT_AXIS)
    base = table("steps").encode(
        alt.X("seconds:Q", scale=alt.Scale(domainMin=0), axis=alt.Axis(tickCount=6))
    )

    def count(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", scale=scale, axis=axis)

    gap = base.mark_area(interpolate="step-after", color=GREY, opacity=0.15, clip=True)
    layers = [gap.encode(count(value), y2=bound)]
    for field, dash in ((bound, [5, 3]), (value, [1, 0])):
        line = base.mark_line(interpolate="step-after", strokeDash=dash, clip=True)
        # A solver that reports only once would leave a line too short to see.
        end = base.mark_circle(size=40, opacity=1).properties(data=alt.NamedData(name="end"))
        for marks in (line, end):
            placed = marks.encode(count(field), tooltip=tooltip)
            layers.append(keyed(placed, field.replace("_", " "), colours, "stroke"))
    title = f"{'Weight' if weighted else 'Size'} and bound during the search"
    tables = {"steps": steps, "end": steps.tail(1)}
    return Figure(title, notes, layers, tables)


def _scale(values: pd.Series, bounds: pd.Series, notes: list[str]) -> alt.Scale:
    """A first bound is often twice the size, and would flatten all that follows."""
    low, high, best = values.min().item(), bounds.max().item(), bounds.min().item()
    unit = min(abs(best) / 10, 1) or 1  # Weights may all be far below 1.
    if high > (ceiling := best + max(best - low, 2 * unit)):
        notes.append(f"The bound starts above the chart, at {high:,.10g}.")
        high = ceiling
    margin = max((high - low) / 20, unit)
    return alt.Scale(
        domain=[float(max(low - margin, min(low, 0))), float(high + margin)], nice=False
    )
