import sys
from zipfile import ZipFile

import pytest

from tempomatch.server.settings import read_settings
from tests.support.cli import run


@pytest.fixture
def home(tmp_path):
    for folder in ("conf", "lib", "plugins"):
        (tmp_path / folder).mkdir()
    return tmp_path


def test_it_installs_a_jar_for_java_17_names_this_python_and_says_what_to_restart(home):
    (home / "lib" / "neo4j-kernel-2025.01.0.jar").touch()
    outcome = run("plugin", "install", home)
    assert outcome.code == 0
    assert "Restart Neo4j" in outcome.out
    assert "allowlist" not in outcome.out
    with ZipFile(home / "plugins" / "tempomatch.jar") as jar:
        assert jar.read("tempomatch/Procedures.class")[7] == 61
    assert read_settings(home / "plugins" / "tempomatch.properties") == {"python": sys.executable}


def test_installing_again_keeps_the_administrators_settings(home):
    settings = home / "plugins" / "tempomatch.properties"
    settings.write_text("python = /gone/python\nworkers=9")
    run("plugin", "install", home)
    assert settings.read_text() == f"workers=9\npython={sys.executable}\n"


def test_it_follows_neo4j_conf_without_changing_it(home):
    text = "server.directories.plugins=extras\ndbms.security.procedures.allowlist=apoc.*\n"
    (home / "conf" / "neo4j.conf").write_text(text)
    outcome = run("plugin", "install", home)
    assert (home / "extras" / "tempomatch.jar").exists()
    assert "Add tempomatch.* to dbms.security.procedures.allowlist" in outcome.out
    assert (home / "conf" / "neo4j.conf").read_text() == text


def test_a_folder_that_is_no_neo4j_home_is_refused(tmp_path):
    outcome = run("plugin", "install", tmp_path)
    assert (outcome.code, list(tmp_path.iterdir())) == (2, [])
    assert "is no Neo4j home" in outcome.err


@pytest.mark.parametrize("version", ["4.4.40", "5.9.0"])
def test_an_older_neo4j_is_refused(home, version):
    (home / "lib" / f"neo4j-kernel-{version}.jar").touch()
    outcome = run("plugin", "install", home)
    assert (outcome.code, list((home / "plugins").iterdir())) == (2, [])
    assert "5.26 or later" in outcome.err
