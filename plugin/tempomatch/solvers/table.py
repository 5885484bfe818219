"""Every algorithm by name. A solver is imported only when it is run."""

from dataclasses import dataclass, replace
from functools import partial
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from tempomatch_core.errors import InputError
from tempomatch_core.options.declaration import did_you_mean

if TYPE_CHECKING:
    from tempomatch.solvers.search import Search
    from tempomatch_core.model.problem import Problem, Solution


@dataclass(frozen=True)
class Algorithm:
    """A solver, and what a user needs to know to choose it."""

    name: str
    function: str
    guarantee: str
    cost: str
    choose_when: str
    decides_k: bool = False
    takes_rules: bool = False

    def solve(self, problem: "Problem", search: "Search") -> "Solution":
        from tempomatch_core.jit import loading_code

        with loading_code():
            solve = resolve_name(f"tempomatch.solvers.{self.function}")
            if self.takes_rules and (problem.planned is not None or problem.prefer):
                solve = partial(resolve_name("tempomatch.solvers.ties:with_ties_broken"), solve)
        solution = solve(problem, search)
        search.report_solution(problem, solution)
        if search.options.k is None or self.decides_k:
            return solution
        unused = f"{self.name} does not use k. The algorithm fpt-size decides it."
        return replace(solution, notes=(*solution.notes, unused))


ALGORITHMS = (
    Algorithm(
        "auto",
        "auto:auto",
        guarantee="never worse than greedy, with a proved bound; often optimal",
        cost="the time limit, or less once it has a proof",
        choose_when="you have no reason to choose another",
        takes_rules=True,
    ),
    Algorithm(
        "milp",
        "milp:milp",
        guarantee="optimal if HiGHS finishes; otherwise its best, with a proved bound",
        cost="exponential at worst; stops at the time limit",
        choose_when="you want a general solver's opinion on a small problem",
        takes_rules=True,
    ),
    Algorithm(
        "greedy",
        "greedy:greedy",
        guarantee="at least half the optimum, without weights or rules",
        cost="linear",
        choose_when="you need an answer at once",
        takes_rules=True,
    ),
    Algorithm(
        "templates",
        "papers.templates:templates",
        guarantee="at least delta / (2 delta - 1) of the optimum",
        cost="polynomial: a static matching for each of up to 2 delta - 1 shifts",
        choose_when="you want a better guarantee than the greedy's, with a small delta",
    ),
    Algorithm(
        "fpt-size",
        "papers.fpt_size:fpt_size",
        guarantee="optimal; with k, decides whether there are k pairings",
        cost="exponential in the size of the matching, linear in the stream",
        choose_when="the question is whether a few pairings exist, however long delta is",
        decides_k=True,
    ),
    Algorithm(
        "fpt-matching",
        "papers.fpt_matching:fpt_matching",
        guarantee="optimal",
        cost="exponential in delta and the underlying matching number, linear in the stream",
        choose_when="a few hubs are in every edge",
    ),
    Algorithm(
        "dp-vertices",
        "papers.dp_vertices:dp_vertices",
        guarantee="optimal",
        cost="up to (delta + 1)^n states for n vertices, linear in the stream",
        choose_when="there are a dozen or so vertices, over any number of slots",
    ),
    Algorithm(
        "dp-thickness",
        "papers.dp_thickness:dp_thickness",
        guarantee="optimal",
        cost="exponential in delta times the most candidates that start in one slot",
        choose_when="few candidates start in any one slot, however many vertices there are",
    ),
    Algorithm(
        "ptas",
        "papers.ptas:ptas",
        guarantee="at least 1 - epsilon of the optimum; states the ratio that holds for the run",
        cost="exponential in density, dimension and 1/epsilon",
        choose_when="the input is positions with a radius, thinly spread",
    ),
)


def algorithm_named(name: str) -> Algorithm:
    """Look an algorithm up, or say which names there are."""
    known = {algorithm.name: algorithm for algorithm in ALGORITHMS}
    if name not in known:
        raise InputError(f"Unknown algorithm {name!r}. {did_you_mean(name, known)}")
    return known[name]
