import pandas as pd
import pytest

from tests.support.cli import run


@pytest.fixture
def star(tmp_path):
    rows = {"source": "hub", "target": [f"v{number}" for number in range(100)], "time": 3}
    pd.DataFrame(rows).to_csv(tmp_path / "star.csv", index=False)
    return tmp_path / "star.csv"


@pytest.mark.parametrize("suffix", ["csv", "parquet", "json"])
def test_a_saved_kernel_can_be_matched(star, tmp_path, suffix):
    saved = tmp_path / f"kernel.{suffix}"
    summary = run("kernel", star, "--delta", 2, "--k", 2, "--share", "-o", saved, "--json").json
    assert (summary["answer"], summary["kernel_timed_edges"]) == ("reduced", 3)
    solved = run("match", saved, "--delta", 2, "--algorithm", "fpt-size", "--json").json
    assert (solved["timed_edges"], solved["upper_bound"]) == (3, 1)


def test_a_saved_witness_passes_the_verifier(star, tmp_path):
    witness = tmp_path / "witness.csv"
    assert "yes" in run("kernel", star, "--delta", 2, "--k", 1, "--witness", witness).out
    assert len(pd.read_csv(witness)) == 1
    assert run("verify", star, "--pairings", witness, "--delta", 2).code == 0


def test_no_is_an_answer_and_not_an_error(star):
    outcome = run("kernel", star, "--delta", 2, "--k", 3)
    assert (outcome.code, outcome.out.split()[:2]) == (0, ["answer", "no,"])


def test_the_first_window_kernel_can_be_saved(star, tmp_path):
    saved = tmp_path / "first.csv"
    summary = run("kernel", star, "--delta", 2, "--first-window", "-o", saved, "--json").json
    assert summary["kernel_candidates"] == len(pd.read_csv(saved)) == 5


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "Give --k"),
        (["--k", 0], "k must be"),
        (["--k", 2, "--first-window"], "takes no --k"),
        (["--k", 2, "--witness", "w.doc"], "Cannot write"),
    ],
)
def test_bad_flags_are_exit_2(star, flags, message):
    outcome = run("kernel", star, "--delta", 2, *flags)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_graph_has_the_same_kernel_and_optimum_as_its_file(star, empty_database):
    assert run("load", star, "--type", "MET").code == 0
    graph = ("--type", "MET", "--delta", 2, "--json")
    assert run("kernel", *graph, "--k", 2).json["kernel_timed_edges"] == 3
    for name in ("templates", "fpt-size", "fpt-matching", "dp-vertices"):
        assert run("match", *graph, "--algorithm", name).json["upper_bound"] == 1
