"""The package as a user gets it."""

import json
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from zipfile import ZipFile

import tempomatch
from tempomatch.server.managed import ManagedServer

ROOT = Path(__file__).parents[1]


def test_every_public_name_can_be_imported():
    assert all(getattr(tempomatch, name).__name__ == name for name in tempomatch.__all__)


def test_the_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "tempomatch", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"pandas", "numba", "numpy", "neo4j"}


def test_the_wheel_runs_the_demo_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    names = ZipFile(wheel).namelist()
    assert not [name for name in names if name.endswith((".jar", ".class"))]
    for package in ("tempomatch", "tempomatch_loaders", "tempomatch_cypher", "tempomatch_core"):
        assert f"{package}/py.typed" in names
    # The new environment borrows our libraries. It does not see our editable install,
    # because Python reads no .pth file in a folder that a .pth file names.
    venv.create(tmp_path / "env")
    python = tmp_path / "env/bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python]
    subprocess.run([*pip, "install", "--quiet", "--no-deps", wheel], check=True)
    (packages,) = tmp_path.glob("env/lib/python*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    home = tmp_path / "home"
    # With nothing on the PATH there is no Java, no JDK and no Maven.
    environment = os.environ | {"TEMPOMATCH_HOME": str(home), "PATH": str(python.parent)}

    def run(*command):
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    try:
        assert str(packages) in run(python, "-c", "import tempomatch; print(tempomatch.__file__)")
        assert json.loads(run("tempomatch", "demo", "--json"))["size"] > 0
    finally:
        ManagedServer(home).stop()
