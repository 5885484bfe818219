from itertools import product

import pytest

import tempomatch as tm
from tempomatch.generators.sat import Formula, parse_dimacs, random_formula, sat_stream

EVERY_CLAUSE = Formula(3, tuple(product((1, -1), (2, -2), (3, -3))))


def is_satisfiable(formula):
    assignments = product(*((v, -v) for v in range(1, formula.variables + 1)))
    return any(all(set(true) & set(clause) for clause in formula.clauses) for true in assignments)


def optimum(formula, gamma):
    result = tm.match(sat_stream(formula, gamma), gamma=gamma, algorithm="dp-vertices")
    return result.size


@pytest.mark.parametrize("gamma", [2, 3])
def test_the_optimum_is_the_target_exactly_for_satisfiable_formulas(gamma):
    formulas = [random_formula(2 + seed % 2, 3 + seed, seed) for seed in range(12)]
    formulas += [
        EVERY_CLAUSE,
        Formula(1, ((1,), (-1,))),
        Formula(1, ((1, -1, 1),)),
        Formula(1, ((),)),
    ]
    assert 4 <= sum(map(is_satisfiable, formulas)) <= len(formulas) - 4
    for formula in formulas:
        found = optimum(formula, gamma)
        assert found == formula.target if is_satisfiable(formula) else found < formula.target


def test_the_formula_of_the_papers_figure_has_nine_slots_and_optimum_22():
    formula = parse_dimacs("p cnf 4 2\n1 -2 3 0\n1 2 -4 0\n")
    assert sorted(set(sat_stream(formula, gamma=3)["time"])) == list(range(9))
    assert optimum(formula, gamma=3) == formula.target == 22


def test_a_seed_gives_one_formula():
    assert random_formula(9, 20, seed=1) == random_formula(9, 20, seed=1) != random_formula(9, 20)


@pytest.mark.parametrize(
    "text",
    [
        "c a comment\np cnf 3 2\n1 -2 0\n3 0\n",
        "\ufeffp  cnf 3 2\r\n\r\n 1\r\n-2 0 3",
        "p cnf 3 2\n1 -2 0\nc between\n3 0\n%\n0\n",
    ],
)
def test_dimacs_is_read_as_it_is_found_in_the_wild(text):
    assert parse_dimacs(text) == Formula(3, ((1, -2), (3,)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: expected the header"),
        ("c\n1 2 0", "line 2: expected the header"),
        ("p cnf two 1", "line 1: expected the header"),
        ("p cnf 2 1\n1 3 0", "line 2: '3' is no literal"),
        ("p cnf 2 1\n1 x 0", "line 2: 'x' is no literal"),
        ("p cnf 2 2\n1 2\n-1 0", "has 1 clauses, but its header says 2"),
    ],
)
def test_bad_dimacs_is_refused_with_its_place(text, message):
    with pytest.raises(tm.InputError, match=f"f.cnf.*{message}"):
        parse_dimacs(text, "f.cnf")


def test_gamma_1_and_huge_formulas_are_refused():
    with pytest.raises(tm.InputError, match="at least 2"):
        sat_stream(EVERY_CLAUSE, gamma=1)
    with pytest.raises(tm.LimitError, match="smaller formula"):
        sat_stream(Formula(10**9, ()))
