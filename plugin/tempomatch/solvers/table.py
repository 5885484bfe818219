"""Every algorithm by name. A solver is imported only when it is run."""

from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from tempomatch.errors import InputError
from tempomatch_loaders.optionset import did_you_mean

if TYPE_CHECKING:
    from tempomatch.core.problem import Problem, Solution
    from tempomatch.solvers.search import Search


@dataclass(frozen=True)
class Algorithm:
    """A solver, and what a user needs to know to choose it."""

    name: str
    function: str
    guarantee: str
    cost: str
    choose_when: str

    def solve(self, problem: "Problem", search: "Search") -> "Solution":
        return resolve_name(f"tempomatch.solvers.{self.function}")(problem, search)


ALGORITHMS = (
    Algorithm(
        "auto",
        "auto:auto",
        guarantee="never worse than greedy, with a proved bound; often optimal",
        cost="the time limit, or less once it has a proof",
        choose_when="you have no reason to choose another",
    ),
    Algorithm(
        "milp",
        "milp:milp",
        guarantee="optimal if HiGHS finishes; otherwise its best, with a proved bound",
        cost="exponential at worst; stops at the time limit",
        choose_when="you want a general solver's opinion on a small problem",
    ),
    Algorithm(
        "greedy",
        "greedy:greedy",
        guarantee="at least half the optimum",
        cost="linear",
        choose_when="you need an answer at once",
    ),
)


def algorithm_named(name: str) -> Algorithm:
    """Look an algorithm up, or say which names there are."""
    known = {algorithm.name: algorithm for algorithm in ALGORITHMS}
    if name not in known:
        raise InputError(f"Unknown algorithm {name!r}. {did_you_mean(name, known)}")
    return known[name]
