import subprocess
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


@pytest.fixture
def package(tmp_path):
    """The root of a system with the folders of the Debian and RPM packages."""
    for folder in ("var/lib/neo4j/plugins", "usr/share/neo4j/lib", "etc/neo4j"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "etc/neo4j/neo4j.conf").write_text("dbms.security.procedures.allowlist=apoc.*")
    return tmp_path


@pytest.mark.parametrize("folder", ["var/lib/neo4j", "usr/share/neo4j"])
def test_a_linux_package_has_its_version_and_its_allowlist_checked(package, folder):
    jar = package / "usr/share/neo4j/lib/neo4j-kernel-5.20.0.jar"
    jar.touch()
    assert "has 5.20.0" in run("plugin", "install", package / folder).err
    jar.rename(jar.with_name("neo4j-kernel-5.26.1.jar"))
    outcome = run("plugin", "install", package / folder)
    assert f"allowlist in {package}/etc/neo4j/neo4j.conf" in outcome.out
    assert (package / "var/lib/neo4j/plugins/tempomatch.jar").exists()


def test_neo4j_conf_in_the_environment_comes_first(home, tmp_path_factory, monkeypatch):
    conf = tmp_path_factory.mktemp("conf")
    monkeypatch.setenv("NEO4J_CONF", str(conf))
    assert "NEO4J_CONF names" in run("plugin", "install", home).err
    (conf / "neo4j.conf").write_text(f"server.directories.plugins={conf / 'extras'}")
    assert run("plugin", "install", home).code == 0
    assert (conf / "extras" / "tempomatch.jar").exists()


def test_a_check_that_could_not_be_made_is_mentioned(home):
    outcome = run("plugin", "install", home)
    assert "check that it is 5.26 or later" in outcome.out
    assert "set NEO4J_CONF" in outcome.out


def test_the_jar_of_an_earlier_release_gets_a_last_word_and_no_greeting():
    """That jar names no protocol, and shows the caller the last line of a worker that ends."""
    command = [sys.executable, "-P", "-m", "tempomatch.relay"]
    worker = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert (worker.returncode, worker.stdout) == (1, "")
    assert "another release of tempomatch" in worker.stderr.splitlines()[-1]
