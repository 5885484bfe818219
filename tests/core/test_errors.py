"""Messages name an option once, and each front end spells it."""

import ast
import re
from pathlib import Path

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch_core.errors import FrontEnd, flag_of, named, setting, speaking
from tempomatch_core.options import Options
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.declaration import did_you_mean
from tests.support.cli import run

ROOT = Path(__file__).parents[2]
OPTIONS = {*Options.model_fields, *ConnectionOptions.model_fields}
# Only the command line reaches these folders.
SOURCES = [
    path
    for folder in ("core", "cypher", "loaders", "plugin")
    for path in (ROOT / folder).rglob("*.py")
    if not {"cli", "server"} & set(path.relative_to(ROOT).parts) and path.name != "errors.py"
]


@pytest.mark.parametrize(
    ("to", "name", "pasted"),
    [
        (FrontEnd.PYTHON, "skip_bad_rows", "end_time='End Time', write='a'"),
        (FrontEnd.COMMAND_LINE, "--skip-bad-rows", "--end-time 'End Time' --write a"),
        (FrontEnd.CYPHER, "skipBadRows", 'endTime: "End Time", run: "a"'),
        (FrontEnd.HTTP, "skipBadRows", 'endTime: "End Time", run: "a"'),
    ],
)
def test_each_front_end_has_its_spelling(to, name, pasted):
    with speaking(to):
        assert named("skip_bad_rows") == name
        assert setting(end_time="End Time", write="a") == pasted


def test_the_same_fault_is_worded_for_python_and_for_the_command_line(tmp_path):
    rows = pd.DataFrame({"source": ["a", None], "target": "b", "time": 1})
    rows.to_csv(tmp_path / "rows.csv", index=False)
    with pytest.raises(tm.InputError, match=r"give skip_bad_rows\.$"):
        tm.match(rows, gamma=1)
    assert "give --skip-bad-rows." in run("match", tmp_path / "rows.csv", "--gamma", 1).err


def test_no_message_spells_a_flag_itself_or_names_an_option_that_is_none():
    flags, faults = set(map(flag_of, OPTIONS)), []
    for path in SOURCES:
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and node not in docstrings:
                found = flags & set(re.findall(r"--[a-z-]+", str(node.value)))
            elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in (
                "named",
                "setting",
            ):
                names = [getattr(one, "value", None) for one in node.args]
                names += [keyword.arg for keyword in node.keywords]
                found = {name for name in names if isinstance(name, str)} - OPTIONS
            else:
                continue
            faults += [f"{path.name}:{node.lineno} {word}" for word in found]
    assert faults == []


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        ("gama", "gamma"),
        ("timelimit", "time_limit"),
        ("skip_bad", "skip_bad_rows"),
        ("sed", "seed"),
    ],
)
def test_a_typo_gets_a_suggestion(word, meant):
    assert did_you_mean(word, Options.model_fields) == f"Did you mean {meant!r}?"


@pytest.mark.parametrize("word", ["tables", "colour", "rounds", "people"])
def test_another_word_gets_the_list(word):
    assert did_you_mean(word, Options.model_fields).startswith("Choose from: ")
