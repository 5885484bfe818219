"""The partial matchings of a beam search, and the kernels that move them on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined

Scores = NDArray[np.float32]

NONE = -1

_STEPS_BETWEEN_CHECKS = 3_000_000
_DEAD = np.float32(-1e30)
_STATES, _LINKS = 0, 1


class Candidates(NamedTuple):
    """`waits` is what each end adds to a score if it is free and lets the candidate pass.

    `earlier` has the first rows of the pair's candidate before this one. A state that was free for
    that one need not try this one, as no matching gets worse by starting a pairing earlier.
    So many low bits of a row number are left out when states are compared: `grain`.
    """

    ends: Int32
    spans: Int32
    earlier: Int32
    takes: Scores
    waits: Scores
    grain: int


class States(NamedTuple):
    """State s has vertex v free from row `free[v, s]` on. Rows before `now[v]` are past.

    Its last pairing is `links[last[s]]`, which holds a candidate and the link before it. `counts`
    has the number of states and of links, and `reach[0]` how far below the best a score may be.
    The rest is room to work in. `can_words` is `can`, eight marks to an integer.
    """

    free: Int32
    now: Int32
    scores: Scores
    last: Int32
    links: Int32
    counts: Int64
    reach: Scores
    can: Mask
    can_words: Int64
    moves: NDArray[np.uint32]
    keys: NDArray[np.uint32]
    table: Int32


def first_states(vertices: int, room: int) -> States:
    words = np.zeros(room // 8 + 2, dtype=np.int64)
    return States(
        free=np.zeros((vertices, room), dtype=np.int32),
        now=np.zeros(vertices, dtype=np.int32),
        scores=np.zeros(room, dtype=np.float32),
        last=np.full(room, NONE, dtype=np.int32),
        links=np.empty((40 * room, 2), dtype=np.int32),
        counts=np.array([1, 0]),
        reach=np.full(1, np.inf, dtype=np.float32),
        can=words.view(np.bool_),
        can_words=words,
        moves=np.empty((2, room + 1), dtype=np.uint32),
        keys=np.empty(room, dtype=np.uint32),
        table=np.empty(2 << room.bit_length(), dtype=np.int32),
    )


def with_room(state: States) -> States:
    """If links run short, forget those that no state leads to, and see that half are spare."""
    if state.counts[_LINKS] + 2 * len(state.scores) <= len(state.links):
        return state
    last, links = state.last[: state.counts[_STATES]], state.links[: state.counts[_LINKS]]
    state.counts[_LINKS] = _compact(last, links, np.full(len(links) + 1, NONE, dtype=np.int32))
    if 2 * state.counts[_LINKS] < len(state.links):
        return state
    return state._replace(links=np.concatenate([state.links, state.links]))


def best_matching(state: States) -> Int64:
    link, chosen = state.last[state.scores[: state.counts[_STATES]].argmax()], []
    while link != NONE:
        candidate, link = state.links[link]
        chosen.append(candidate)
    return np.array(chosen[::-1], dtype=np.int64)


@compiled
def _compact(last: Int32, links: Int32, numbers: Int32) -> int:
    """A link comes after the one that it leads to. The spare last of `numbers` stands for none."""
    for link in last:
        numbers[link] = 0
    for link in range(len(links) - 1, -1, -1):
        if numbers[link] == 0:
            numbers[links[link, 1]] = 0
    numbers[NONE], count = NONE, 0
    for link in range(len(links)):
        if numbers[link] == 0:
            links[count, 0], links[count, 1] = links[link, 0], numbers[links[link, 1]]
            numbers[link], count = count, count + 1
    for at, link in enumerate(last):
        last[at] = numbers[link]
    return count


@compiled
def advance(candidates: Candidates, state: States, at: int, width: int) -> tuple[int, int]:
    """Go on for a while from candidate `at`. Returns the next one, and the steps spent."""
    counts, steps, best = state.counts, 0, _highest(state)
    while at < len(candidates.takes) and steps < _STEPS_BETWEEN_CHECKS:
        if counts[_LINKS] + len(state.scores) > len(state.links):
            break
        if at % 32 == 0:
            best = _highest(state)
            state.reach[0] *= 1.005
        born = _branch(candidates, state, at, best - state.reach[0])
        steps += 10 + counts[_STATES] // 4 + born * (20 + 2 * len(state.now) // 3)
        if 2 * counts[_STATES] >= 3 * width:
            _merge_twins(state, np.int32(candidates.grain))
            _prune(state, width)
            best = np.float32(0)
        at += 1
    return at, steps


@inlined
def _branch(candidates: Candidates, state: States, at: int, least: float) -> int:
    """Each state lets the candidate pass, and a copy takes it if it can score `least` that way."""
    ends, spans, _, takes, waits, _ = candidates
    size, links = state.counts[_STATES], state.counts[_LINKS]
    _let_pass(candidates, state, at, np.float32(least - takes[at]))
    # Few states can take it, so they are sought eight at a time.
    born = 0
    for word in range((size + 7) // 8):
        for index in range(8 * word, min(8 * word + 8, size) if state.can_words[word] else 0):
            state.moves[0, np.uint32(born)], state.moves[1, np.uint32(born)] = index, size + born
            born += state.can[np.uint32(index)]
    born = min(born, len(state.scores) - size)
    _move(state, born)
    for index in range(size, size + born):
        for side in (0, 1):
            state.free[ends[at, side], index] = spans[at, 2 * side + 1]
        state.scores[index] += takes[at] - waits[at, 0] - waits[at, 1]
        state.links[links, 0], state.links[links, 1] = at, state.last[index]
        state.last[index], links = links, links + 1
    state.counts[_STATES], state.counts[_LINKS] = size + born, links
    return born


@inlined
def _let_pass(candidates: Candidates, state: States, at: int, least: np.float32) -> None:
    """Also marks the states that `can` take the candidate. The loop has no branch."""
    (ends, spans, earlier, _, waits, _), scores, can = candidates, state.scores, state.can
    one, other = state.free[ends[at, 0]], state.free[ends[at, 1]]
    first, first_before, first_wait = spans[at, 0], earlier[at, 0], waits[at, 0]
    second, second_before, second_wait = spans[at, 2], earlier[at, 1], waits[at, 1]
    state.now[ends[at, 0]], state.now[ends[at, 1]] = first, second
    for index in range(state.counts[_STATES]):
        here, there, score = one[index], other[index], scores[index]
        is_new = (here > first_before) | (there > second_before)
        can[index] = (here <= first) & (there <= second) & is_new & (score > least)
        score += first_wait * np.float32(here <= first)
        scores[index] = score + second_wait * np.float32(there <= second)


@inlined
def _move(state: States, count: int) -> None:
    """Copy states as the first `count` columns of `moves` say."""
    origins, places = state.moves[0], state.moves[1]
    for vertex in range(len(state.now) if count else 0):
        free = state.free[vertex]
        for index in range(count):
            free[places[index]] = free[origins[index]]
    for index in range(count):
        state.scores[places[index]] = state.scores[origins[index]]
        state.last[places[index]] = state.last[origins[index]]


@inlined
def _merge_twins(state: States, grain: np.int32) -> None:
    """Of states with nearly the same future, or with the same hash of it, only the best lives."""
    size, keys, table, scores = state.counts[_STATES], state.keys, state.table, state.scores
    half = np.int32((1 << grain) // 2)
    for index in range(size):
        keys[index] = 0
    for vertex in range(len(state.now)):
        free, now = state.free[vertex], state.now[vertex]
        for index in range(size):
            wait = np.uint32(max(free[index] - now + half, 0) >> grain)
            mixed = np.uint32((keys[index] + wait) * np.uint32(0x9E3779B1))
            keys[index] = mixed ^ (mixed >> np.uint32(15))
    places = min(3 * size, len(table))
    for place in range(places):
        table[place] = NONE
    for index in range(size):
        place = int(np.int64(keys[index]) * places >> 32)
        while table[place] != NONE and keys[table[place]] != keys[index]:
            place = place + 1 if place + 1 < places else 0
        twin = table[place]
        if twin != NONE and scores[twin] >= scores[index]:
            scores[index] = _DEAD
        else:
            table[place] = index
            if twin != NONE:
                scores[twin] = _DEAD


@inlined
def _prune(state: States, width: int) -> None:
    """Keep about the `width` best states, and count their scores from the best one's."""
    size, scores, lives, best = state.counts[_STATES], state.scores, state.can, _highest(state)
    low, high = best - np.float32(8), best
    for _ in range(14):
        middle, above = (low + high) / np.float32(2), 0
        for index in range(size):
            above += scores[index] >= middle
        low, high = (middle, high) if above > width else (low, middle)
    count = 0
    for index in range(size):
        lives[index] = (scores[index] >= high) | ((scores[index] >= low) & (count < width))
        count += lives[index]
    # Those beyond the new end fill the places of the dead before it.
    moved = holes = 0
    for index in range(count, size):
        state.moves[0, np.uint32(moved)] = index
        moved += lives[np.uint32(index)]
    for index in range(count):
        state.moves[1, np.uint32(holes)] = index
        holes += not lives[index]
    _move(state, moved)
    count = min(count, width + width // 4)
    for index in range(count):
        scores[index] -= best
    state.counts[_STATES], state.reach[0] = count, best - low + 1e-3


@inlined
def _highest(state: States) -> np.float32:
    best = _DEAD
    for index in range(state.counts[_STATES]):
        best = max(best, state.scores[index])
    return best
