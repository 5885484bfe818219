"""Timed edges between all who are at one place for a whole slot."""

import numpy as np

from tempomatch_core.arrays import Int32, Int64, distinct_rows, run_starts
from tempomatch_core.errors import LimitError, named
from tempomatch_core.model.spans import Spans
from tempomatch_core.model.stream import MAX_INTERVAL_SLOTS, TimedEdges
from tempomatch_core.ranges import concatenated_ranges


def together(visits: Spans, place: Int32, vertex_count: int) -> TimedEdges:
    """Link the owners of visits that share a `place` and a slot.

    No two visits of one vertex to one place may overlap. The links are counted from the visits
    alone, so too many are refused at once. Otherwise the time is linear in them, but for a sort.
    """
    stretches, present = Spans(place, visits.begin, visits.end).loads()
    slots = (stretches.end - stretches.begin).astype(np.uint64).astype(np.float64)
    if (count := slots @ (present * (present - 1.0) / 2)) > MAX_INTERVAL_SLOTS:
        raise LimitError(
            f"Linking any two who could meet makes {count:,.0f} timed edges, and the limit is "
            f"{MAX_INTERVAL_SLOTS:,}. Choose a coarser {named('resolution')} or a narrower window "
            f"({named('start')}, {named('end')}), or give a list of the pairs who should meet."
        )
    shared = stretches.where(present > 1).merged()
    parts, visit = Spans(place, visits.begin, visits.end).within(shared)
    part, slot = Spans(np.arange(len(parts)), parts.begin, parts.end).slots()
    where, slot, vertex = distinct_rows(parts.owner[part], slot, visits.owner[visit][part])
    one, other = _pairs_within(np.flatnonzero(run_starts(where) | run_starts(slot)), len(slot))
    return TimedEdges.of(vertex[one], vertex[other], slot[one], vertex_count)


def _pairs_within(firsts: Int64, count: int) -> tuple[Int64, Int64]:
    """Each row with every later one of its group, where groups begin at the rows `firsts`."""
    rows, sizes = np.arange(count), np.diff(firsts, append=count)
    later = np.repeat(firsts + sizes, sizes) - rows - 1
    return np.repeat(rows, later), concatenated_ranges(rows + 1, later)
