"""The files of docker/, as far as they can be tried without a Docker engine."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from neo4j.exceptions import Neo4jError

from tempomatch.server import plugin
from tempomatch.server.managed import ManagedServer
from tempomatch.server.releases import LTS
from tests.support.neo4j import ROOT, connect
from tests.support.relay import Cypher

DOCKER = ROOT / "docker"
DOCKERFILE = (DOCKER / "Dockerfile").read_text()
COMPOSE = (DOCKER / "compose.yaml").read_text()


def run(*command, **options):
    outcome = subprocess.run(command, capture_output=True, text=True, **options)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr


def test_the_files_pass_their_linters():
    scripts = Path(sysconfig.get_path("scripts"))
    run(scripts / "hadolint", DOCKER / "Dockerfile")
    schema = ("--builtin-schema", "vendor.compose-spec")
    run(scripts / "check-jsonschema", *schema, DOCKER / "compose.yaml")


def test_the_image_is_of_the_release_that_is_tested():
    assert f"FROM neo4j:{LTS.version}-" in DOCKERFILE


def test_no_secret_has_a_default_and_no_port_is_open_to_the_network():
    assert set(re.findall(r"\$\{\w+_(?:PASSWORD|TOKEN)(..)", COMPOSE)) == {":?"}
    assert set(re.findall(r"- (\S*?):?\d+:\d+$", COMPOSE, re.MULTILINE)) == {"127.0.0.1"}


def test_the_build_context_has_what_is_copied_and_every_package_of_the_wheel():
    let_in = set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    lines = re.findall(r"^COPY (.*) \S+$", DOCKERFILE, re.MULTILINE)
    assert let_in == {source for line in lines for source in line.split()}
    assert let_in >= {marker.parts[-3] for marker in ROOT.glob("*/tempomatch*/py.typed")}


def copy_as_the_dockerfile_does(folder):
    for line in re.findall(r"^COPY (.*)", DOCKERFILE, re.MULTILINE):
        *sources, target = line.split()
        target = folder / Path(target).relative_to("/usr/src/tempomatch")
        target.mkdir(exist_ok=True)
        for source in (ROOT / name for name in sources):
            if source.is_dir():
                ignored = shutil.ignore_patterns("__pycache__")
                shutil.copytree(source, target, ignore=ignored, dirs_exist_ok=True)
            else:
                shutil.copy(source, target)


def test_the_images_steps_give_a_plain_neo4j_the_procedures_from_a_wheel(tmp_path, monkeypatch):
    """With no JDK or Maven on the path. The dependencies are this environment's, to save time."""
    source, environment, tools = tmp_path / "source", tmp_path / "environment", tmp_path / "tools"
    server = ManagedServer(tmp_path)
    (server.home / "plugins").mkdir(parents=True)
    copy_as_the_dockerfile_does(source)
    tools.mkdir()
    (tools / "python3").symlink_to(Path(sys.executable).resolve())
    (tools / "dirname").symlink_to(shutil.which("dirname"))
    run(tools / "python3", "-m", "venv", "--without-pip", environment)
    site = next(environment.glob("lib/*/site-packages"))
    (site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    bare = os.environ | {"PATH": str(tools), "JAVA_HOME": ""}
    run("/bin/sh", source / "install.sh", environment, server.home, env=bare)
    shutil.rmtree(source)
    assert list(site.glob("tempomatch/server/relay-source/*/*.java"))

    monkeypatch.setattr(plugin, "install", lambda home: None)
    try:
        with connect(server.start()) as driver:
            cypher = Cypher(driver)
            cypher.create()
            environment.rename(tmp_path / "moved")
            with pytest.raises(Neo4jError, match=r"Cannot start .*tempomatch plugin install"):
                cypher("CALL tempomatch.version()")
            (tmp_path / "moved").rename(environment)
            assert len(cypher.call("gammaEdges.stream", gamma=2)) == 4
            (worker,) = server.process().children()
            assert Path(worker.cmdline()[0]).is_relative_to(environment)
    finally:
        server.stop()
