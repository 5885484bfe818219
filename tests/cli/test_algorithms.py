import pandas as pd
import pytest

from tempomatch.solvers.table import ALGORITHMS
from tests.support.cli import run


def test_every_algorithm_is_listed_with_its_guarantee_cost_and_use():
    text = run("algorithms").out
    for algorithm in ALGORITHMS:
        facts = (algorithm.name, algorithm.guarantee, algorithm.cost, algorithm.choose_when)
        assert all(fact in text for fact in facts)


def test_the_json_list_has_the_papers_solvers():
    rows = run("algorithms", "--json").json["algorithms"]
    names = {"templates", "fpt-size", "fpt-matching", "dp-vertices", "dp-thickness", "ptas"}
    assert names < {row["name"] for row in rows}
    assert set(rows[0]) == {"name", "guarantee", "cost", "choose_when"}


@pytest.fixture
def path_file(tmp_path):
    rows = {"source": ["b", "a", "c"], "target": ["c", "b", "d"], "time": [0, 1, 1]}
    pd.DataFrame(rows).to_csv(tmp_path / "path.csv", index=False)
    return tmp_path / "path.csv"


def test_fpt_size_prints_its_answer_for_k(path_file):
    outcome = run("match", path_file, "--delta", 2, "--algorithm", "fpt-size", "--k", 3, "--json")
    assert outcome.json["upper_bound"] == 2
    assert "No: there is no matching of size k = 3." in outcome.err


def test_a_spent_budget_is_exit_2_and_names_auto(path_file):
    outcome = run("match", path_file, "--delta", 2, "--algorithm", "dp-vertices", "--max-states", 1)
    assert outcome.code == 2
    assert "auto" in outcome.err
