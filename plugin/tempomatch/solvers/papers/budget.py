"""The budget of time and states that every exponential solver keeps."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from tempomatch.solvers.search import Search
from tempomatch_core.errors import LimitError, named

_Item = TypeVar("_Item")

# A step is one turn of an inner loop in Python.
_STEPS_PER_CHECK = 2_000
_STEPS_PER_WORK_UNIT = 2_000_000
_BITS_PER_STATE = 1_024


class Stopped(Exception):
    """The monitor has asked the search to end. The solver answers with what it has."""


def weight(states: int, bits: int) -> int:
    """What states of this many bits count as, so that the limit on states is one on memory."""
    return states * (1 + bits // _BITS_PER_STATE)


class Budget:
    """Raises `LimitError` past the limits of a search, and `Stopped` once it has been stopped."""

    def __init__(self, search: Search, algorithm: str) -> None:
        self.search = search
        self._algorithm = algorithm
        self._steps = 0
        self._next_check = _STEPS_PER_CHECK

    def spend(self, steps: int = 1) -> None:
        """Count steps, and look at the clock every few milliseconds' worth."""
        self._steps += steps
        if self._steps >= self._next_check:
            self.check()

    def each(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """Pass the items on at a step each, more cheaply than a call of `spend` for each."""
        return chain.from_iterable(self._batches(iter(items)))

    def hold(self, states: int, bits: int = 0) -> None:
        """Declare how many states are, or are about to be, in memory."""
        limit = self.search.options.max_states
        if weight(states, bits) > limit:
            raise self._refusal(f"needs more than {limit:,} states", named("max_states"))

    def check(self) -> None:
        """Look at the monitor and the clock now."""
        self._next_check = self._steps + _STEPS_PER_CHECK
        search, work_limit = self.search, self.search.options.work_limit
        if search.monitor.stop.is_set():
            raise Stopped
        if search.elapsed >= search.time_limit:
            raise self._refusal(f"needs more than {search.time_limit:g} s", named("time_limit"))
        if work_limit is not None and self._steps > work_limit * _STEPS_PER_WORK_UNIT:
            raise self._refusal(
                f"needs more than {work_limit:g} units of work", named("work_limit")
            )

    def _batches(self, items: Iterator[_Item]) -> Iterator[list[_Item]]:
        while batch := list(islice(items, _STEPS_PER_CHECK)):
            self.spend(len(batch))
            yield batch

    def _refusal(self, reason: str, flag: str) -> LimitError:
        return LimitError(
            f"{self._algorithm} is past its budget: it {reason} for this problem. Use the "
            f"algorithm auto, which always answers, with a proved bound; or raise {flag}."
        )
