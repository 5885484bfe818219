"""Answer one call after another, for as long as Neo4j runs."""

import traceback
from dataclasses import asdict
from functools import partial
from threading import Thread
from typing import Any

from tempomatch.relay.call import Call
from tempomatch.relay.calls import PROCEDURES
from tempomatch.relay.columns import Batch
from tempomatch.relay.pipe import Pipe, Stopped
from tempomatch.relay.transaction import PipeTransaction
from tempomatch.solvers.preload import preload
from tempomatch.solvers.search import Monitor, Progress
from tempomatch.store.transaction import Within
from tempomatch_core.errors import FrontEnd, TempomatchError, key_of, speaking


def serve(pipe: Pipe) -> None:
    pipe.greet()
    Thread(target=preload, daemon=True).start()
    while True:
        procedure, argument = pipe.next_call()
        try:
            with speaking(FrontEnd.CYPHER):
                last = _answer(pipe, procedure, argument)
        except Stopped:
            pipe.send("failed", "The query was terminated.")
        except TempomatchError as error:
            pipe.send("failed", str(error))
        except MemoryError:
            pipe.send("failed", "tempomatch ran out of memory. Choose a narrower window.")
        except Exception as error:
            traceback.print_exc()
            pipe.send("failed", f"A fault in tempomatch: {error!r}. neo4j.log has the details.")
        else:
            pipe.send("done", last)


def _answer(pipe: Pipe, procedure: str, argument: Any) -> Batch:
    """Send every batch but the last, so that a small answer frees the worker in one message."""

    def report(progress: Progress) -> None:
        pipe.send("progress", {key_of(name): value for name, value in asdict(progress).items()})

    monitor = Monitor(on_progress=report, on_note=partial(pipe.send, "note"), stop=pipe.stop)
    batches = PROCEDURES[procedure](Call(Within(PipeTransaction(pipe)), argument, monitor))
    batch = next(batches, {})
    for following in batches:
        pipe.send("rows", batch)
        pipe.receive()
        batch = following
    if pipe.stop.is_set():
        raise Stopped
    return batch
