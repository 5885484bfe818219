"""Write a matching that is too large for one transaction: stage it, and then switch it on."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from time import monotonic

from tempomatch.store.runs import Run, commit_run, put_in_place
from tempomatch.store.stages import Stage, close_stages, in_batches, sweep
from tempomatch.store.transaction import Graph, Transaction
from tempomatch.store.turns import claiming, take_turn
from tempomatch_core.errors import DatabaseError
from tempomatch_cypher.schema import create_index
from tempomatch_cypher.transaction import commit

# More pairings than these are not even tried in one transaction, which would starve all others.
MOST_AT_ONCE = 2_000_000
_SECONDS_BETWEEN_NOTES = 5.0

# Creates some of a run's pairings.
FillPart = Callable[[Transaction, Run, slice], None]


def write_staged(
    graph: Graph, run: Run, size: int, fill: FillPart, on_note: Callable[[str], None]
) -> tuple[Run, int]:
    """Put a run of `size` pairings in the place of any of its name.

    Returns it as stored, and how many relationships the one before had.

    The pairings are committed in batches, under a tag, and one last transaction has the run's
    node point to that tag. They keep it: to give them all the run's name in one transaction
    takes nearly as much memory as to create them, and in several it would show half a run.
    """
    stage = Stage.new(run.name, run.relationship_types[0])
    run, noted = replace(run, tag=stage.tag), monotonic()

    def create(done: int, most: int, transaction: Transaction) -> int:
        take_turn(transaction, run.name)
        stage.require_open(transaction)
        count = min(most, size - done)
        if (written := stage.advance(transaction, done, count)) > done:
            return written - done
        if count:
            fill(transaction, run, slice(done, done + count))
        return count

    def switch(transaction: Transaction) -> int:
        stage.require_open(transaction)
        stage.forget(transaction)
        return put_in_place(transaction, run, can_sweep=True)

    def give_up(transaction: Transaction) -> None:
        """Nothing happens after the switch, since the stage's record went in that transaction."""
        take_turn(transaction, run.name)
        close_stages(transaction, run.name, stage.tag)

    create_index(graph, stage.type, "run")
    with claiming(graph, run.name):
        try:
            commit(graph, lambda transaction: stage.record(transaction, is_open=True))
            for done in in_batches(graph, create):
                if monotonic() - noted >= _SECONDS_BETWEEN_NOTES:
                    on_note(f"Pairings staged: {done:,} of {size:,}.")
                    noted = monotonic()
            deleted = commit_run(graph, run, switch)
        finally:
            # One run is whole either way, and the next writer sweeps up what this one cannot.
            with suppress(DatabaseError):
                commit(graph, give_up)
                sweep(graph, run.name)
    on_note(
        f"The run was too large for one transaction, so its pairings have {stage.tag!r} as their "
        "`run`. Queries find that as the `tag` of its TempomatchRun node (see docs/graph.md)."
    )
    return run, deleted
