"""Random numbers for inner loops, where NumPy's generators would cost more than the moves."""

import numpy as np
from numpy.typing import NDArray

from tempomatch_core.jit import inlined

State = NDArray[np.uint64]

_LUCK = -np.log((np.arange(1024) + 0.5) / 1024)


def new_state(rng: np.random.Generator) -> State:
    return rng.integers(2**64, size=1, dtype=np.uint64)


@inlined
def below(state: State, limit: int) -> int:
    """A whole number from 0 to `limit - 1`: the top bits of Knuth's MMIX congruential generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64((state[0] >> np.uint64(32)) * np.uint64(limit) >> np.uint64(32))  # type: ignore[return-value]


@inlined
def fraction(state: State) -> float:
    return below(state, 1 << 24) / (1 << 24)


@inlined
def luck(state: State) -> float:
    """An exponential variate with mean 1: what a move may lose, in units of the heat."""
    draw = below(state, len(_LUCK))
    return _LUCK[draw] if draw else _LUCK[1] + _LUCK[below(state, len(_LUCK))]
