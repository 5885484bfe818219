import json
import re
import sys
from pathlib import Path
from xml.etree.ElementTree import parse

import pytest

from tests.support.cli import run
from tests.support.web import SMALL

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(autouse=True)
def _beside_a_small_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.csv").write_text(SMALL)


def plotted(*arguments):
    outcome = run("plot", *arguments, "-o", "chart.json")
    assert outcome.code == 0, outcome.err
    return json.loads(Path("chart.json").read_text())


def test_from_and_to_change_the_picture_and_not_the_matching():
    spec = plotted("edges.csv", "--gamma", 1, "--chart", "schedule", "--from", 13, "--to", 14)
    assert spec["usermeta"]["notes"][0].startswith("5 pairings")
    assert {bar["start"] for bar in spec["datasets"]["bars"]} == {"13"}


def test_the_documented_commands_make_the_picture_in_the_docs():
    page = (DOCS / "charts.md").read_text(encoding="utf-8")
    for command in re.findall(r"^tempomatch (.*)", page, re.MULTILINE)[:2]:
        assert run(*command.split()).code == 0
    made, committed = (
        list(parse(folder / "picture.svg").getroot().itertext()) for folder in (Path(), DOCS)
    )
    assert made == committed
    assert "15 pairings, optimal · gamma 3, delta 3, resolution 1" in made


def test_a_sweep_takes_lists():
    spec = plotted("edges.csv", "--gamma", "1..3", "--chart", "sweep")
    assert [cell["size"] for cell in spec["datasets"]["cells"]] == [5, 2, 1]


def test_a_graph_and_its_stored_run_give_the_same_schedule(empty_database):
    assert run("load", "edges.csv", "--type", "MET").code == 0
    problem = ["--type", "MET", "--gamma", 2, "--end", 14]
    assert run("match", *problem, "--write", "first").code == 0
    bars = plotted("--run", "first")["datasets"]["bars"]
    assert len(bars) == 4
    assert plotted(*problem, "--chart", "schedule")["datasets"]["bars"] == bars


def test_a_calendar_with_a_rule_is_drawn_for_an_id_with_a_comma():
    Path("free.csv").write_text('id,start,end\n"Lee, Ann",0,9\nBo,0,9\nCy,0,9\n')
    problem = ["--availability", "free.csv", "--gamma", 1, "--max-per-pair", 1]
    view = ["--chart", "schedule", "--vertex", "Lee, Ann", "--rows", 5]
    bars = plotted(*problem, *view)["datasets"]["bars"]
    assert sorted(bar["with"] for bar in bars) == ["Bo", "Cy"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("edges.csv -o a.svg", "Give --gamma"),
        ("edges.csv -o a.gif --gamma 2", "must end in one of .png"),
        ("edges.csv -o a.svg --gamma 2,3", "--chart sweep"),
        ("edges.csv -o a.svg --gamma 2 --chart bussy", "Did you mean 'busy'?"),
        ("--run first -o a.svg --start 5", "use --from"),
    ],
)
def test_a_bad_request_is_explained(arguments, message):
    outcome = run("plot", *arguments.split())
    assert outcome.code == 2
    assert message in outcome.err


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    outcome = run("plot", "edges.csv", "--gamma", 2, "-o", "a.svg")
    assert outcome.code == 2
    assert "pip install '.[charts]'" in outcome.err
