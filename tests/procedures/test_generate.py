from io import StringIO

import pandas as pd
import pytest

from tempomatch import generate, match
from tempomatch.errors import InputError
from tests.support.cli import run


@pytest.mark.parametrize("kind", ["particles", "unit-balls", "sat", "cubic", "path"])
def test_the_command_and_python_give_the_same_seeded_stream(kind, tmp_path):
    stream = generate(kind, seed=3)
    assert not stream.equals(generate(kind, seed=4))
    assert pd.read_csv(StringIO(run("generate", kind, "--seed", 3).out)).equals(stream)
    saved = run("generate", kind, "--seed", 3, "-o", tmp_path / "s.parquet", "--json").json
    assert saved["timed_edges"] == len(pd.read_parquet(tmp_path / "s.parquet")) == len(stream)


@pytest.mark.parametrize(
    ("kind", "text", "model", "optimum"),
    [
        ("sat", "c easy\np cnf 2 2\n1 2 0\n-1 0\n", {"gamma": 2}, 12),
        ("sat", "p cnf 1 2\n1 0\n-1 0\n", {"gamma": 2}, 6),
        ("cubic", "source,target\na,b\na c\na d\n\n# K4\nb c\nb d\nc d\n", {"delta": 2}, 7),
        ("path", "#.#\r\n.#.\r\n#.#\r\n", {"delta": 2}, 4),
    ],
)
def test_a_construction_from_a_file_has_its_optimum(kind, text, model, optimum, tmp_path):
    (tmp_path / "input").write_text(text)
    assert run("generate", kind, tmp_path / "input", "-o", tmp_path / "s.csv").code == 0
    assert match(tmp_path / "s.csv", algorithm="dp-thickness", **model).size == optimum


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        (["sat", "missing.cnf"], "", "Cannot read missing.cnf"),
        (["sat", "input", "--clauses", 3], "", "not both"),
        (["cubic", "input"], "a b\na b c\n", "line 2: expected the two ends"),
        (["path", "input"], "##\n#\n", "line 2: expected rows"),
        (["path", "input"], "", "is empty"),
        (["particles", "--positions", "--type", "T"], "", "links, not positions"),
        (["particles", "--label", "L"], "", "--type"),
    ],
)
def test_bad_input_is_explained(arguments, text, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "input").write_text(text)
    outcome = run("generate", *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_misspelt_kind_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'unit-balls'"):
        generate("unitball")


def test_positions_say_which_group_a_particle_is_in():
    frame = generate("particles", particles=4, groups=2, slots=1, positions=True)
    assert frame[["id", "group"]].to_numpy().tolist() == [[0, 0], [1, 1], [2, 0], [3, 1]]


def test_a_stream_goes_straight_into_neo4j(empty_database):
    created = run("generate", "cubic", "--type", "HARD", "--json").json["created"]
    query = "MATCH (a)-[r:HARD]->(b) RETURN a.id, b.id, r.time"
    stored = sorted(map(tuple, empty_database.execute_query(query).records))
    assert stored == sorted(generate("cubic").itertuples(index=False, name=None))
    assert created == len(stored)
