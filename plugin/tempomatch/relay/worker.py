"""Answer one call after another, for as long as Neo4j runs."""

import traceback
from functools import partial
from typing import Any

from tempomatch.relay.calls import PROCEDURES, Call
from tempomatch.relay.pipe import Pipe, Stopped
from tempomatch.relay.transaction import PipeTransaction
from tempomatch.solvers.search import Monitor
from tempomatch.store.transaction import Within
from tempomatch_core.errors import FrontEnd, TempomatchError, speaking


def serve(pipe: Pipe) -> None:
    pipe.greet()
    while True:
        procedure, argument = pipe.next_call()
        try:
            with speaking(FrontEnd.CYPHER):
                _answer(pipe, procedure, argument)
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
            pipe.send("done")


def _answer(pipe: Pipe, procedure: str, argument: Any) -> None:
    monitor = Monitor(on_note=partial(pipe.send, "note"), stop=pipe.stop)
    call = Call(Within(PipeTransaction(pipe)), argument, monitor)
    for batch in PROCEDURES[procedure](call):
        if pipe.stop.is_set():
            raise Stopped
        pipe.send("rows", batch)
