"""The manual: its examples run, its links lead somewhere, and its references are complete."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

import tempomatch
from scripts import options_page
from tempomatch.cli.app import build_app
from tempomatch.server.managed import ManagedServer

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A block, and the table that may follow it to show a query's rows.
EXAMPLE = re.compile(
    r"(?<!<!-- not run -->\n)^```(sh|python|cypher)\n(.*?)^```\n(?:\n((?:\|[^\n]*\n)+))?",
    re.M | re.S,
)


def text_of(page):
    return page.read_text(encoding="utf-8")


def run_shell(code):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", code],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, f"{code}\n{done.stderr}"


def run_cypher(driver, code, table):
    records, _, keys = driver.execute_query(code)
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
    if rows and rows[0] == keys:
        assert [[str(value) for value in record] for record in records] == rows[2:]


@pytest.fixture
def new_user(tmp_path, monkeypatch):
    """An empty folder, and a home of its own for the examples that start the managed Neo4j."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TEMPOMATCH_HOME", str(tmp_path / "home"))
    yield
    ManagedServer(tmp_path / "home").stop()


@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(text_of(page))], ids=lambda page: page.name
)
def test_the_examples_of_a_page_run_in_order(page, empty_database, new_user):
    namespace = {"__name__": "example"}
    for language, code, table in EXAMPLE.findall(text_of(page)):
        if language == "sh":
            run_shell(code)
        elif language == "cypher":
            run_cypher(empty_database, code, table)
        else:
            exec(compile(code, page.name, "exec"), namespace)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_pages_and_headings_that_exist(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_links_to_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in text_of(PAGES[0])] == []


def test_the_references_name_every_export_and_command():
    python, cli = text_of(ROOT / "docs/python.md"), text_of(ROOT / "docs/cli.md")
    assert [name for name in tempomatch.__all__ if f"`{name}" not in python] == []
    assert [name for name in get_command(build_app()).commands if f"`{name}`" not in cli] == []


def test_the_options_page_is_current():
    assert text_of(options_page.PAGE) == options_page.page(), "Run `make generated`."
