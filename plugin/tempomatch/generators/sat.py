"""The link stream of a 3-SAT formula."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tempomatch_core.errors import InputError, LimitError

MAX_TIMED_EDGES = 10_000_000


@dataclass(frozen=True)
class Formula:
    """Clauses of literals, as in DIMACS: variables count from 1, and -3 is the negation of 3."""

    variables: int
    clauses: tuple[tuple[int, ...], ...]

    @property
    def target(self) -> int:
        """The optimum of its stream if it is satisfiable. Otherwise the optimum is smaller."""
        return (2 * len(self.clauses) + 1) * self.variables + len(self.clauses)


def sat_stream(formula: Formula, gamma: int = 2) -> pd.DataFrame:
    """Rows of source, target and time with a γ-matching of (2m + 1)n + m if, and only if, the
    formula of n variables and m clauses is satisfiable. Clauses may have any length.

    `x3=` works all the time with `x3+` (true) or with `x3-` (false). The other of the two then
    needs its helper for each clause, which leaves `c` only the helpers of true literals.

    References
    ----------
    Baste, Bui-Xuan, Roux. Temporal Matching. Theoretical Computer Science, 2020. Theorem 1.
    """
    if gamma < 2:
        raise InputError(f"The 3-SAT construction needs a gamma of at least 2, not {gamma}.")
    _require_room_for(formula.variables, len(formula.clauses), gamma)
    blocks = pd.DataFrame(_blocks(formula, gamma), columns=["source", "target", "time"])
    rows = blocks.loc[blocks.index.repeat(gamma)]
    times = rows["time"].to_numpy(np.int64) + np.arange(len(rows)) % gamma
    return rows.assign(time=times).sort_values("time", kind="stable", ignore_index=True)


def random_formula(variables: int, clauses: int, seed: int = 0) -> Formula:
    """Clauses of three distinct variables (or all, if there are fewer), each negated or not."""
    _require_room_for(variables, clauses, gamma=2)
    rng, width = np.random.default_rng(seed), min(variables, 3)
    literals = (
        (rng.choice(variables, width, replace=False) + 1) * rng.choice([-1, 1], width)
        for _ in range(clauses)
    )
    return Formula(variables, tuple(tuple(clause.tolist()) for clause in literals))


def parse_dimacs(text: str, name: str = "The formula") -> Formula:
    """Read DIMACS CNF. `name` is what errors call the text."""
    lines = _content(text)
    number, header = next(lines, (1, []))
    counts = [_integer(word) for word in header[2:]]
    if header[:2] != ["p", "cnf"] or len(counts) != 2 or any(n is None or n < 0 for n in counts):
        raise InputError(f"{name}, line {number}: expected the header 'p cnf VARIABLES CLAUSES'.")
    variables, announced = map(int, header[2:])
    clauses: list[list[int]] = [[]]
    for number, words in lines:
        for word in words:
            if (literal := _integer(word)) is None or abs(literal) > variables:
                raise InputError(
                    f"{name}, line {number}: {word!r} is no literal. Expected a number from "
                    f"-{variables} to {variables}, with 0 at the end of each clause."
                )
            if literal:
                clauses[-1].append(literal)
            else:
                clauses.append([])
    if not clauses[-1]:
        clauses.pop()
    if len(clauses) != announced:
        raise InputError(
            f"{name} has {len(clauses):,} clauses, but its header says {announced:,}. "
            "Check that each clause ends with 0."
        )
    return Formula(variables, tuple(map(tuple, clauses)))


def _blocks(formula: Formula, gamma: int) -> Iterator[tuple[str, str, int]]:
    """The stream as runs of `gamma` slots: two vertices and the first slot."""
    for variable in range(1, formula.variables + 1):
        for sign in "+-":
            for step in range(len(formula.clauses) + 1):
                yield f"x{variable}=", f"x{variable}{sign}", step * gamma
            for step in range(len(formula.clauses)):
                yield f"x{variable}{sign}", _helper(variable, sign, step), step * gamma + 1
    for step, clause in enumerate(formula.clauses):
        for literal in dict.fromkeys(clause):
            yield "c", _helper(abs(literal), "+" if literal > 0 else "-", step), step * gamma + 1


def _helper(variable: int, sign: str, clause: int) -> str:
    return f"x{variable}{sign}{sign}{clause}"


def _content(text: str) -> Iterator[tuple[int, list[str]]]:
    """Numbered lines without comments, up to the % with which SATLIB's files end."""
    for number, line in enumerate(text.removeprefix("\ufeff").splitlines(), start=1):
        if (words := line.split()) == ["%"]:
            return
        if words and not words[0].startswith("c"):
            yield number, words


def _integer(word: str) -> int | None:
    try:
        return int(word)
    except ValueError:
        return None


def _require_room_for(variables: int, clauses: int, gamma: int) -> None:
    if (count := ((4 * clauses + 2) * variables + 3 * clauses) * gamma) > MAX_TIMED_EDGES:
        raise LimitError(
            f"{variables:,} variables and {clauses:,} clauses make about {count:,} timed edges, "
            f"and the limit is {MAX_TIMED_EDGES:,}. Choose a smaller formula or a smaller gamma."
        )
