"""Which request a pairing from outside meets, where it names one and where it does not."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from tempomatch.procedures.posing.slots import Slotted
from tempomatch.procedures.posing.vertices import id_text
from tempomatch_core.arrays import Array, Int32, Mask
from tempomatch_core.model.problem import NO_REQUEST, Problem
from tempomatch_core.model.stream import Stream
from tempomatch_core.model.verifier import non_candidates


def shows_requests(stream: Stream) -> bool:
    """Whether the user has named requests. Those of wishes have no value."""
    if stream.request is None:
        return False
    return stream.timeless is None or bool(pd.notna(stream.request.values).any())


def request_numbers(stream: Stream, values: Array | None, count: int) -> Int32:
    """The stream's number for each of `count` requests, or NO_REQUEST. They compare as text."""
    if values is None or stream.request is None:
        return np.full(count, NO_REQUEST, dtype=np.int32)
    named = enumerate(stream.request.values)
    known = {id_text(value): number for number, value in named if value is not None}
    numbers = [
        NO_REQUEST if pd.isna(one) else known.get(id_text(one), NO_REQUEST) for one in values
    ]
    return np.array(numbers, dtype=np.int32)


def with_requests(pairings: Problem, slots: Slotted, unnamed: Mask | None = None) -> Problem:
    """Give a request to the pairings that are `unnamed`, which by default are all.

    One that its pair's rows allow without a request gets none. Otherwise it meets a wish of its
    pair, whenever it is, or else a request that allows its time. The likeliest that is left wins.
    """
    stream, links = slots.stream, slots.edges if slots.stream.length is None else slots.rows
    if pairings.request is None or stream.request is None or links is None:
        return pairings
    request = pairings.request.copy()
    wanting = np.arange(len(pairings)) if unnamed is None else np.flatnonzero(unnamed)
    wanting = wanting[[fault.pairing for fault in non_candidates(links, pairings.subset(wanting))]]
    pairing, offer, is_wish = _offers(pairings, wanting, stream)
    tried = replace(pairings.subset(pairing), request=offer)
    allowed = np.ones(len(offer), dtype=np.bool_)
    allowed[[fault.pairing for fault in non_candidates(links, tried)]] = False
    choices = defaultdict(list)
    for at in np.argsort(~allowed, kind="stable"):
        if allowed[at] or is_wish[at]:
            choices[int(pairing[at])].append(int(offer[at]))
    met = set(request.tolist())
    for one, offers in sorted(choices.items(), key=lambda choice: len(choice[1])):
        request[one] = next((each for each in offers if each not in met), offers[0])
        met.add(int(request[one]))
    return replace(pairings, request=request)


def _offers(pairings: Problem, which: Array, stream: Stream) -> tuple[Array, Int32, Mask]:
    """Each of these pairings with each request of its pair, the likeliest first."""
    assert stream.request is not None
    rows = pd.DataFrame(
        {
            "source": np.minimum(stream.source, stream.target),
            "target": np.maximum(stream.source, stream.target),
            "request": stream.request.codes,
            "flipped": stream.source > stream.target,
            "weight": 0.0 if stream.weight is None else stream.weight,
            "is_wish": False if stream.timeless is None else stream.timeless,
        }
    )
    rows = rows[rows["request"] != NO_REQUEST].drop_duplicates(["source", "target", "request"])
    asking = {"source": pairings.source[which], "target": pairings.target[which], "pairing": which}
    found = pd.DataFrame(asking).merge(rows)
    unlike = np.zeros(len(found))
    for name, cost in (("weight", 2), ("flipped", 1)):
        if (ours := getattr(pairings, name)) is not None:
            unlike += cost * (ours[found["pairing"]] != found[name].to_numpy())
    found = found.iloc[np.argsort(unlike, kind="stable")]
    return found["pairing"].to_numpy(), found["request"].to_numpy(), found["is_wish"].to_numpy()
