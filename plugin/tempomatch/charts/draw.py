"""From what a procedure returned to a chart of it."""

from typing import TypeAlias

import numpy as np
import pandas as pd

from tempomatch.charts import activity
from tempomatch.charts.chart import Chart
from tempomatch.charts.figure import Figure
from tempomatch.charts.line_graph import line_graph
from tempomatch.charts.scene import Scene, headline_of, is_weighted
from tempomatch.charts.schedule import schedule
from tempomatch.charts.search import search
from tempomatch.charts.stream import stream
from tempomatch.charts.sweep import sweep
from tempomatch.phrases import model_text
from tempomatch.procedures.line_graph import LineGraph, gamma_edges_of
from tempomatch.procedures.result import Result, instance_of
from tempomatch_core.errors import InputError
from tempomatch_core.options.charts import ChartOptions, require_kind

Subject: TypeAlias = Result | LineGraph | Scene | pd.DataFrame

_OF_A_SCENE = {
    "stream": stream,
    "schedule": schedule,
    "pairings": activity.pairings,
    "busy": activity.busy,
    "line-graph": line_graph,
}


def draw(subject: Subject, kind: str | None, options: ChartOptions) -> Chart:
    """Draw a chart of this kind, or else the one that suits the subject."""
    what, kinds = kinds_of(subject)
    require_kind(kind := kind or kinds[0])
    if kind not in kinds:
        raise InputError(f"There is no {kind} chart of {what}. Choose from: {', '.join(kinds)}.")
    return Chart(_figure(subject, kind, options).spec(options))


def kinds_of(subject: object) -> tuple[str, list[str]]:
    """What a subject is, and the charts that it has."""
    match subject:
        case Result() if "slabs" in subject.parameters:
            kinds = ["schedule", "pairings", "busy", "search"]
            return "a matching from a Dask cluster, which keeps only its pairings", kinds
        case Result() if not instance_of(subject).problem.is_plain:
            kinds = ["stream", "schedule", "pairings", "busy", "search"]
            return "a matching with weights or rules", kinds
        case Result():
            return "a matching", [*_OF_A_SCENE, "search"]
        case Scene():
            return "a stored run, which keeps only its pairings", ["schedule", "pairings", "busy"]
        case LineGraph():
            return "a line graph", ["line-graph"]
        case pd.DataFrame():
            return "a table, which is taken for a sweep", ["sweep"]
    raise InputError(
        f"Cannot plot a {type(subject).__name__}. Give a result, a line graph or a sweep."
    )


def _figure(subject: Subject, kind: str, options: ChartOptions) -> Figure:
    match subject:
        case Result() if kind == "search":
            line, weighted = headline_of(subject), is_weighted(subject)
            return search(subject.history, subject.seconds.solve, line, weighted)
        case Result():
            scene = Scene.of_result(subject)
        case LineGraph():
            found, none = gamma_edges_of(subject), np.empty(0, dtype=np.int64)
            instance, line = found.instance, model_text(found.parameters)
            scene = Scene.of_instance(instance, none, instance.listing(none), line)
        case Scene():
            scene = subject
        case _:
            return sweep(subject, options.width)
    return _OF_A_SCENE[kind](scene.within(options), options)
