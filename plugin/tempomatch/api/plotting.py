"""The Python front end for charts."""

from typing import TYPE_CHECKING, Unpack

from tempomatch.api import groups, keywords
from tempomatch.api.signatures import showing
from tempomatch.charts.chart import Chart
from tempomatch.extras import require_extra
from tempomatch_core.options.charts import ChartOptions

if TYPE_CHECKING:
    from tempomatch.charts.draw import Subject


@showing(groups.PLOT)
def plot(subject: "Subject", kind: str | None = None, /, **options: Unpack[keywords.Plot]) -> Chart:
    """Draw a result, a line graph or a sweep. This needs the extra `charts`.

    The kinds of a result are "stream" (the default), "schedule", "pairings", "busy", "search" and
    "line-graph". `start`, `end`, `vertices` and `rows` choose what is shown, and `width` and
    `title` how. What does not fit is counted in bins or left out, and the subtitle says so.

    Examples
    --------
    >>> import pandas as pd, tempomatch as tm
    >>> calls = pd.DataFrame({"source": ["a", "a"], "target": ["b", "b"], "time": [1, 2]})
    >>> tm.plot(tm.match(calls, gamma=2), "schedule").spec["title"]["subtitle"]
    ['1 pairing, optimal · gamma 2, delta 2, resolution 1']
    """
    require_extra("charts")
    from tempomatch.charts.draw import draw

    return draw(subject, kind, ChartOptions.parse(options))
