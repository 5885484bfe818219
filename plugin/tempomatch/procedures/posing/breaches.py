"""A broken rule, in words."""

import numpy as np

from tempomatch.procedures.posing.vertices import first_few
from tempomatch_core.errors import named
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import Stream
from tempomatch_core.model.verifier import Breach
from tempomatch_core.time.grid import Grid


def breach_text(breach: Breach, pairings: Problem, stream: Stream, grid: Grid) -> str:
    """Which rule these pairings break, for whom and when."""
    some, names = pairings.subset(np.array(breach.pairings)), stream.vertices
    count, limit = len(some), breach.limit
    starts = first_few(dict.fromkeys(map(grid.clock.text, sorted(grid.ticks(some.start)))))
    who = f"{names[some.source[0]]} and {names[some.target[0]]} have"
    if breach.vertex is not None:
        who = f"{names[breach.vertex]} has"
    within = "" if breach.window is None else f" within {breach.window:,} slots"
    if breach.rule == "request":
        assert stream.request is not None
        assert some.request is not None
        value = stream.request.values[some.request[0]]
        what = "Their wish" if value is None else f"The {named('request')} {value}"
        return f"{what} is met {count:,} times, at {starts}, and a request is met at most once."
    if breach.rule == "pair":
        return f"{who} {count:,} pairings at once, from {starts}, and a pair may have one."
    fault = {
        "capacity": f"{who} {count:,} pairings at once, counting the rest after each",
        "max_at_once": f"{count:,} pairings are in progress at once",
    }.get(breach.rule, f"{who} {count:,} pairings{within}")
    return f"{fault} (starting at {starts}), and {named(breach.rule)} allows {limit:,}."
