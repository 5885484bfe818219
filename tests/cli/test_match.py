import json
import os
import pty
import re
import signal
import subprocess
import sys

import pandas as pd
import pytest

from tempomatch.cli.app import main
from tests.support.cli import run
from tests.support.problems import hard_triples


@pytest.fixture
def calls(tmp_path):
    path = tmp_path / "calls.csv"
    path.write_text("source,target,time\nann,bo,1\nann,bo,2\nbo,cy,2\nbo,cy,3\nbo,cy,4\n")
    return path


def test_json_is_one_object_with_the_documented_keys(calls):
    summary = run("match", calls, "--gamma", 2, "--json").json
    assert list(summary.pop("seconds")) == ["read", "build", "solve", "write"]
    assert summary == {
        "size": 2,
        "upper_bound": 2,
        "total_weight": 2,
        "weight_bound": 2,
        "gap": 0.0,
        "status": "optimal",
        "algorithm": "auto",
        "vertices": 3,
        "timed_edges": 5,
        "candidates": 3,
    }


def test_saved_pairings_verify_until_they_are_tampered_with(calls, tmp_path):
    saved = tmp_path / "pairings.csv"
    assert run("match", calls, "--gamma", 2, "--output", saved).code == 0
    assert saved.read_text() == "source,target,start,end,slot\nann,bo,1,3,1\nbo,cy,3,5,3\n"
    assert run("verify", calls, "--gamma", 2, "--pairings", saved).code == 0
    saved.write_text(saved.read_text().replace("3,5,3", "2,4,2"))
    outcome = run("verify", calls, "--gamma", 2, "--pairings", saved)
    assert outcome.code == 1
    assert "bo starts in slots 1 and 2" in outcome.err


def test_no_candidate_is_an_optimal_answer_with_a_hint(calls):
    outcome = run("match", calls, "--gamma", 9, "--json")
    assert (outcome.json["size"], outcome.json["status"]) == (0, "optimal")
    assert "longest run of slots that any pair has is 3. The data's own step is 1" in outcome.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "Give --gamma"),
        (["--gamma", 0], "gamma must be greater than 0"),
        (["--gamma", 2, "--start", 4, "--end", 1], "start (4) is after end (1)"),
        (["--gamma", 2, "--time", "when"], "'when'"),
        (["--gamma", 2, "--algorithm", "gredy"], "Did you mean 'greedy'?"),
    ],
)
def test_bad_input_gets_one_message_and_nothing_is_written(calls, tmp_path, flags, message):
    outcome = run("match", calls, *flags, "--output", tmp_path / "out.csv")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err
    assert list(tmp_path.iterdir()) == [calls]


def test_a_terminal_shows_the_search_and_ctrl_c_keeps_its_best(tmp_path):
    path = tmp_path / "hard.csv"
    pd.DataFrame(hard_triples(), columns=["source", "target", "time"]).to_csv(path, index=False)
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [
            sys.executable,
            "-m",
            "tempomatch",
            "match",
            path,
            "--delta=4",
            "--time-limit=120",
            "--json",
        ],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "PATH": ""},
        # A shell that runs the tests in the background has told its children to ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while len(sizes := set(re.findall(rb"size (\d+)  bound \d+  gap", shown))) < 2:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        summary = json.loads(process.stdout.read())
    os.close(screen)
    assert process.returncode == 0
    assert summary["size"] >= max(map(int, sizes))
    assert summary["seconds"]["solve"] < 120


def test_a_terminal_gets_a_small_answers_pairings_and_a_pipe_does_not(calls, capsys, monkeypatch):
    assert "source" not in run("match", calls, "--gamma", 2).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    with pytest.raises(SystemExit):
        main(["match", str(calls), "--gamma", "2"])
    table = capsys.readouterr().out.partition("\n\n")[2]
    assert (
        table == "source  target  start  end\nann     bo      1      3\nbo      cy      3      5\n"
    )


def test_a_vertex_keeps_its_own_pairings_on_the_screen_and_in_the_file(calls, tmp_path):
    outcome = run("match", calls, "--gamma", 2, "--vertex", "cy", "-o", tmp_path / "cy.csv")
    assert outcome.out.endswith("bo      cy      3      5\n")
    assert "ann" not in outcome.out
    assert (tmp_path / "cy.csv").read_text() == "source,target,start,end,slot\nbo,cy,3,5,3\n"


def test_why_not_gives_the_reasons_and_users_text_does_not_steer_the_terminal(tmp_path):
    rows = pd.DataFrame({"source": "ann", "target": ["bo", "cy\x1b[2J"], "time": 1})
    rows.to_parquet(path := tmp_path / "rows.parquet")
    command = ("match", path, "--gamma", 1, "--algorithm", "greedy", "--why-not")
    assert "cy\\x1b[2J  1           For the one candidate, ann is" in run(*command).out
    why = run(*command, "--json").json["why_not"]
    assert ([row["candidates"] for row in why["unpaired"]], why["unmet"]) == ([1], [])
