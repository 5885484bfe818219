"""Write a matching that is too large for one transaction: stage it, and then switch it on."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from time import monotonic

from tempomatch.errors import DatabaseError
from tempomatch.store.runs import Run, require_no_lookalikes, retire, stored_runs
from tempomatch.store.stages import Stage, close_stages, in_batches, sweep
from tempomatch.store.transaction import Graph, Transaction
from tempomatch_cypher.schema import create_index
from tempomatch_cypher.statements import statement
from tempomatch_cypher.transaction import TooLargeError, commit

# More pairings than these are not even tried in one transaction, which would starve all others.
MOST_CREATED = 500_000
MOST_RENAMED = 5_000_000
_SECONDS_BETWEEN_NOTES = 5.0

# Creates some of a run's pairings.
FillPart = Callable[[Transaction, Run, slice], None]


def write_staged(
    graph: Graph, run: Run, size: int, fill: FillPart, on_note: Callable[[str], None]
) -> Run:
    """Put a run of `size` pairings in the place of any of its name, and return it as stored.

    The pairings are committed in batches, under a tag. One last transaction retires the old run
    and gives them the run's name. Where even that is too much, they keep the tag, and that
    transaction only has the run's node point to it.
    """
    stage = Stage.new(run.name, run.relationship_types[0])
    tagged, noted = replace(run, tag=stage.tag), monotonic()

    def create(done: int, most: int, transaction: Transaction) -> int:
        stage.require_open(transaction)
        if count := min(most, size - done):
            fill(transaction, tagged, slice(done, done + count))
        return count

    create_index(graph, stage.type, "run")
    try:
        commit(graph, partial(_open, stage, run))
        for done in in_batches(graph, create):
            if monotonic() - noted >= _SECONDS_BETWEEN_NOTES:
                on_note(f"Pairings staged: {done:,} of {size:,}.")
                noted = monotonic()
        if size <= MOST_RENAMED:
            with suppress(TooLargeError):
                return commit(graph, partial(_switch, stage, run))
        commit(graph, partial(_switch, stage, tagged))
        on_note(
            "The run is too large to be given its name in one transaction, so the `run` of its "
            f"pairings is {stage.tag!r}. That is the property `tag` of its TempomatchRun node."
        )
        return tagged
    finally:
        # The run is whole either way, and the next writer sweeps up what this one cannot.
        with suppress(DatabaseError):
            commit(graph, partial(_give_up, stage))
            sweep(graph, run.name)


def _open(stage: Stage, run: Run, transaction: Transaction) -> None:
    transaction.run(statement("runs/lock"))
    if not stored_runs(transaction, run.name):
        require_no_lookalikes(transaction, run)
    stage.record(transaction, is_open=True)


def _switch(stage: Stage, run: Run, transaction: Transaction) -> Run:
    stage.require_open(transaction)
    stage.forget(transaction)
    close_stages(transaction, run.name)
    for old in stored_runs(transaction, run.name):
        retire(transaction, old)
    if run.tag is None:
        require_no_lookalikes(transaction, run)
        stage.rename(transaction, stage.tag, run.name)
    transaction.run(statement("runs/save"), {"run": run.properties()})
    return run


def _give_up(stage: Stage, transaction: Transaction) -> None:
    """Nothing happens if the stage was switched on, since its record went in that transaction."""
    transaction.run(statement("runs/lock"))
    close_stages(transaction, stage.run, stage.tag)
