"""Planning again from a stored run: read the pairings to keep, and write the new plan over them."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.store import listings, runs, vertices
from tempomatch.store.pairings import stored_pairings
from tempomatch.store.rows import Haul, Rows
from tempomatch.store.streams import Origin, stream_of_haul
from tempomatch.store.transaction import Graph, Transaction
from tempomatch.store.turns import claiming
from tempomatch.store.vertices import GraphStream, StoredPlan
from tempomatch_core.arrays import Int64, Mask
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_core.model.listing import Listing
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_core.time.grid import Grid
from tempomatch_cypher.statements import statement

_NEW = -1


def with_plan(transaction: Transaction, stream: GraphStream, options: Options) -> GraphStream:
    """The stream with the pairings of the options' `keep_run` beside it."""
    name, key, notes = str(options.keep_run), stream.key, stream.notes
    if name == options.write and runs.stored_run(transaction, name) is None:
        plan, haul = StoredPlan(name, None, pd.DataFrame()), Haul()
        notes += (f"There is no run named {name!r} yet, so there is nothing to keep.",)
    else:
        run, pairings = stored_pairings(transaction, name)
        plan, haul = StoredPlan(name, run, pairings), Haul([_rows(run, pairings)])
        if name == options.write:
            _require_same_type(run, options)
        if stream.element_ids is None and options.key is None:
            key = run.key
    origin = Origin(key=key, bipartite=stream.is_target is not None)
    kept = replace(stream_of_haul(transaction, haul, None, origin, Options()), notes=())
    return replace(stream, beside=replace(stream.beside, kept=kept), plan=plan, notes=notes)


def successor(run: runs.Run, plan: StoredPlan, options: Options) -> runs.Run:
    """A run as the next plan of the stored one, whose relationships it shares."""
    if (old := plan.run) is None:
        return run
    _require_same_type(old, options)
    types = old.relationship_types
    return replace(run, relationship_types=types, tag=old.tag, plan=(old.plan or 0) + 1)


def write_over(
    graph: Graph, run: runs.Run, stream: GraphStream, grid: Grid, answer: Listing
) -> tuple[int, int]:
    """Write a run over the one that it keeps. Returns how many relationships came and went.

    A pairing that is still at its time keeps its relationship, and so the user's own properties.
    """
    plan, kept = stream.plan, stream.beside.kept
    assert plan is not None
    assert kept is not None
    twin = _twins(answer, kept)
    stays = twin != _NEW

    def rewrite(transaction: Transaction) -> int:
        _require_unchanged(transaction, plan)
        if plan.run is None:
            runs.put_in_place(transaction, run, can_sweep=False)
            gone = []
        else:
            runs.save(transaction, run)
            gone = plan.pairings["element"].drop(twin[stays]).tolist()
            for batch in vertices.batches(gone):
                transaction.run(statement("runs/delete_pairings"), {"elements": batch})
            staying = _Staying(answer.subset(stays), plan.pairings.iloc[twin[stays]], plan.run)
            staying.update(transaction, run, grid)
            staying.turn(transaction, kept.source[twin[stays]] != answer.source[stays])
        listings.create_pairings(transaction, run, stream, grid, answer.subset(~stays))
        return len(gone)

    with claiming(graph, run.name):
        return int((~stays).sum()), runs.commit_run(graph, run, rewrite)


@dataclass(frozen=True, eq=False)
class _Staying:
    """The same pairings as they are to be, and as they are `stored` in the run `old`."""

    wanted: Listing
    stored: pd.DataFrame
    old: runs.Run

    def update(self, transaction: Transaction, run: runs.Run, grid: Grid) -> None:
        """Give a pairing its slot, weight, request or kind of time, where that is another now."""
        differs = np.full(len(self.wanted), self.old.time_kind is not run.time_kind)
        for name in ("slot", *run.columns):
            differs |= getattr(self.wanted, name).astype(object) != self.stored[name].to_numpy()
        some = self.wanted.subset(differs)
        more = listings.columns_of(some)
        text = statement("runs/update_pairings", **listings.parts(grid, more))
        elements = {"element": self.stored["element"].to_numpy()[differs]}
        for batch in listings.batches(run, grid, some, more | elements):
            transaction.run(text, batch)

    def turn(self, transaction: Transaction, which: Mask) -> None:
        text = statement("runs/turn_pairings", type=self.old.relationship_types[0])
        for batch in vertices.batches(self.stored["element"][which].tolist()):
            transaction.run(text, {"elements": batch})


def _rows(run: runs.Run, pairings: pd.DataFrame) -> Rows:
    weight, request = pairings["weight"], pairings["request"]
    return Rows(
        run.time_kind,
        pairings["source"].to_numpy(),
        pairings["target"].to_numpy(),
        pairings["start"].to_numpy(),
        pairings["end"].to_numpy(),
        weight=weight.astype(float).fillna(0).to_numpy() if weight.notna().any() else None,
        request=request.to_numpy() if request.notna().any() else None,
    )


def _twins(answer: Listing, kept: Stream) -> Int64:
    """For each pairing, the stored one of the same pair at the same time, or `_NEW`.

    One that meets another request now is new, whatever its time.
    """
    twin = np.full(len(answer), _NEW)
    if kept.end is None:
        return twin
    asked = [None] * len(kept) if kept.request is None else kept.request.decoded(kept.request.codes)
    waiting = defaultdict(list)
    for row, key in enumerate(_keys(kept.source, kept.target, kept.time, kept.end)):
        waiting[key].append(row)
    for at, key in enumerate(_keys(answer.source, answer.target, answer.start, answer.end)):
        for row in waiting[key]:
            if (
                answer.request is None
                or asked[row] is None
                or str(asked[row]) == str(answer.request[at])
            ):
                twin[at] = row
                waiting[key].remove(row)
                break
    return twin


def _keys(source: Any, target: Any, start: Any, end: Any) -> list[tuple[Any, ...]]:
    columns = (np.minimum(source, target), np.maximum(source, target), start, end)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _require_same_type(old: runs.Run, options: Options) -> None:
    (stored,) = old.relationship_types
    given = options.write_relationship_type
    if "write_relationship_type" in options.model_fields_set and given != stored:
        raise InputError(
            f"The pairings of {old.name!r} stay in place, and they are of the type {stored}, not "
            f"{given}. Leave out {named('write_relationship_type')}, or write another run."
        )


def _require_unchanged(transaction: Transaction, plan: StoredPlan) -> None:
    """The rules hold only with the very pairings that the search has seen."""
    is_same = runs.stored_run(transaction, plan.name) == plan.run
    if is_same and plan.run is not None:
        is_same = stored_pairings(transaction, plan.name)[1].equals(plan.pairings)
    if not is_same:
        raise DatabaseError(
            f"The run {plan.name!r} was changed after its pairings had been read to be kept, so "
            "this plan might break a rule with them. Nothing was written. Run the job again."
        )
