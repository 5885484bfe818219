"""Keywords, as editors, type checkers and help() see them."""

import inspect
import pydoc
import subprocess
import sys

import pytest

import tempomatch as tm
from scripts import keywords
from tempomatch_core.options import Options
from tests.interface.probes import complaint

FUNCTIONS = [getattr(tm, name) for name in tm.__all__ if name.islower()]
METHODS = [method for name, method in vars(tm.Database).items() if not name.startswith("_")]


def test_the_typed_keywords_are_those_of_the_declarations():
    assert keywords.MODULE.read_text("utf-8") == keywords.module(), "Run `make generated`."


@pytest.mark.parametrize("function", [*FUNCTIONS, *filter(callable, METHODS)])
def test_every_parameter_has_a_name_and_a_type(function):
    for parameter in inspect.signature(function).parameters.values():
        assert parameter.kind is not parameter.VAR_KEYWORD
        assert parameter.annotation is not parameter.empty or parameter.name == "self"


@pytest.mark.parametrize(
    "name", ["read", "match", "gamma_edges", "line_graph", "geometry", "kernel", "sweep"]
)
def test_a_function_takes_exactly_the_keywords_that_it_shows(name):
    function = getattr(tm, name)

    def is_taken(option):
        return "Unknown option" not in complaint(lambda **kw: function("none.csv", **kw), [option])

    shown = set(inspect.signature(function).parameters) - {"data"}
    assert set(filter(is_taken, Options.model_fields)) == shown


def test_help_lists_each_keyword_with_its_type_and_meaning():
    text = pydoc.plain(pydoc.render_doc(tm.match))
    assert "gamma: int | Duration | None = None" in text
    assert "algorithm: str | None = 'auto'" in text
    assert "How long a pair works together" in text


def test_a_type_checker_refuses_a_typo_and_a_wrong_type(tmp_path):
    program = tmp_path / "program.py"
    program.write_text(
        "import tempomatch as tm\n"
        "tm.match('a.csv', gamma='2d', columns=['time', 'source', 'target'], time_limit=1)\n"
        "tm.match('a.csv', gama=2)\n"
        "tm.connect().match(gamma=2, time_limit='soon')\n"
    )
    command = [sys.executable, "-m", "mypy", str(program)]
    found = subprocess.run(command, capture_output=True, text=True, cwd=keywords.MODULE.parents[3])
    errors = [line.split(":")[1] for line in found.stdout.splitlines() if ": error:" in line]
    assert errors == ["3", "4"], found.stdout
