import pandas as pd
import pytest

from tempomatch import gamma_edges, generate, geometry, match, read, verify
from tempomatch.errors import InputError
from tests.support.cli import run
from tests.support.data import data_file

# b passes a at the time 1, and has gone again by the time 2. The rows are not in time order.
PASSING = pd.DataFrame(
    [("b", 2, 9.0), ("a", 0, 0.0), ("a", 1, 0.0), ("b", 1, 1.0)], columns=["id", "time", "x"]
)
PUBLIC = {
    "biwi_eth_10fps.txt": (
        "--columns time,id,x,y --radius 1.995 --resolution 10 --gamma 5",
        (4307, 2126, 267),
    ),
    "route14_outbound.csv": ("--radius 1000 --resolution 60s --gamma 3", (190, 156, 39)),
}


@pytest.mark.parametrize("algorithm", ["dp-thickness", "ptas"])
@pytest.mark.parametrize("name", PUBLIC)
def test_the_pedestrians_and_the_buses_come_out_exactly(name, algorithm):
    flags, expected = PUBLIC[name]
    solver = ("--algorithm", algorithm, "--time-limit", 100)
    found = run("match", data_file(name), *flags.split(), *solver, "--json").json
    assert (found["timed_edges"], found["candidates"], found["size"]) == expected
    assert found["status"] == "optimal"


def test_one_stream_has_other_links_at_another_resolution_window_or_radius():
    stream = read(PASSING, radius=1)
    assert gamma_edges(stream, gamma=1).to_numpy().tolist() == [["a", "b", 1, 2, 1]]
    assert len(gamma_edges(stream, gamma=1, resolution=3)) == 0
    assert len(gamma_edges(stream, gamma=1, resolution=3, end=2)) == 1
    assert len(gamma_edges(stream, gamma=1, resolution=3, radius=9)) == 1


def test_no_link_is_an_empty_answer_with_a_hint():
    for options in ({"radius": 0.5}, {"radius": 1, "start": 7}):
        assert match(PASSING, gamma=1, algorithm="ptas", **options).size == 0
        assert geometry(PASSING, gamma=1, **options).density == 0
    assert "larger radius" in " ".join(match(PASSING, gamma=1, radius=0.5, algorithm="ptas").notes)


def test_generated_positions_give_the_generated_stream_and_its_geometry():
    options = {"dimension": 4, "velocity": 0.3, "density": 5, "slots": 20, "vertices": 40}
    positions, links = (
        generate("unit-balls", positions=wanted, **options) for wanted in (True, False)
    )
    measured = geometry(positions, radius=1, gamma=2)
    assert (measured.dimension, measured.density) == (4, 5)
    assert 0.28 < measured.velocity <= 0.3
    assert measured.centres.iloc[:, :5].equals(gamma_edges(links, gamma=2))
    assert list(measured.centres.columns[5:]) == [f"centre_{axis}" for axis in (1, 2, 3, 4)]
    result = match(positions, radius=1, gamma=2, algorithm="ptas", epsilon=0.9)
    assert result.size > 0
    verify(links, result.pairings, gamma=2)


def test_edges_have_no_geometry_and_take_no_radius():
    edges = read(generate("path"))
    for options in ({}, {"radius": 1}):
        with pytest.raises(InputError, match="read as edges"):
            geometry(edges, gamma=1, **options)


@pytest.mark.parametrize(
    "times",
    [[0, 60], ["2024-03-01", "2024-03-02"], ["2024-03-01T09:00Z", "2024-03-01T09:01Z"]],
)
def test_loading_positions_stores_their_links(empty_database, tmp_path, times):
    rows = [(who, time, x) for time in times for who, x in (("a", 0), ("b", 1), ("c", 5))]
    pd.DataFrame(rows, columns=["id", "time", "x"]).to_csv(path := tmp_path / "p.csv", index=False)
    grid = ("--resolution", "1d" if len(str(times[0])) == 10 else "1m")
    assert run("load", path, "--radius", 1, *grid, "--type", "NEAR").code == 0
    run("gamma-edges", "--type", "NEAR", *grid, "--gamma", 2, "-o", tmp_path / "graph.csv")
    run("gamma-edges", path, "--radius", 1, *grid, "--gamma", 2, "-o", tmp_path / "file.csv")
    stored, direct = (pd.read_csv(tmp_path / f"{name}.csv") for name in ("graph", "file"))
    assert len(stored) == 1
    assert stored.equals(direct.drop(columns="centre_1"))
