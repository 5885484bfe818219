import json
import os
import socket
import stat
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest
import requests

from tempomatch import DatabaseError
from tempomatch.server.folders import write_whole
from tempomatch.server.managed import ManagedServer, managed_login
from tempomatch.server.settings import free_ports
from tests.support.cli import run
from tests.support.neo4j import connect


def ask(server, statement):
    with connect(server.login(start=False)) as driver:
        return [record.value() for record in driver.execute_query(statement).records]


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("TEMPOMATCH_HOME", str(tmp_path / "home"))
    yield tmp_path / "home"
    ManagedServer().stop()


@pytest.fixture(scope="module")
def first_starts(tmp_path_factory):
    """Three `db start` at once, in a new home with an awkward name."""
    folder = tmp_path_factory.mktemp("managed") / 'Zoë\'s #1 "home"'
    command = [sys.executable, "-m", "tempomatch", "db", "start", "--json", "--heap", "300m"]
    environment = os.environ | {"TEMPOMATCH_HOME": str(folder)}
    starts = [subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) for _ in range(3)]
    try:
        yield [json.loads(start.communicate()[0]) for start in starts]
    finally:
        ManagedServer(folder).stop()


@pytest.fixture
def server(first_starts, monkeypatch):
    monkeypatch.setenv("TEMPOMATCH_HOME", str(Path(first_starts[0]["home"]).parent))
    managed_login(start=True)
    return ManagedServer()


def test_starts_at_the_same_time_share_one_server(first_starts):
    assert first_starts[0]["running"]
    assert first_starts == [first_starts[0]] * 3


def test_a_second_start_finds_the_running_server_and_says_that_its_heap_stays(server):
    pid = server.process().pid
    outcome = run("db", "start", "--json", "--heap", "1g")
    assert outcome.json["pid"] == pid
    assert "keeps its heap" in outcome.err


def test_the_heap_is_the_one_asked_for(server):
    bean = "java.lang:type=Memory"
    [memory] = ask(server, f"CALL dbms.queryJmx('{bean}') YIELD attributes RETURN attributes")
    assert 250 < memory["HeapMemoryUsage"]["value"]["properties"]["max"] / 2**20 <= 300


def test_the_status_is_enough_for_any_client_and_shows_no_password(server):
    status = run("db", "status", "--json").json
    password = Path(status["password_file"]).read_text()
    login = managed_login(start=False)
    assert (login.uri, login.user, login.password) == (status["uri"], status["user"], password)
    shown = [run("db", "status").out, str(status), repr(login), *server.process().cmdline()]
    assert password not in "".join(shown)


def test_only_the_user_can_read_the_password_and_it_is_nowhere_else(server):
    assert stat.S_IMODE(server.password_file.stat().st_mode) == 0o600
    password = server.password_file.read_bytes()
    files = [file for file in server.home.rglob("*") if file.is_file()]
    assert [file for file in files if password in file.read_bytes()] == [server.password_file]


def test_neo4j_browser_is_served(server):
    page = requests.get(server.status()["browser"], timeout=60)
    assert "Neo4j Browser" in page.text


def test_it_listens_on_two_loopback_ports_and_reports_nothing(server):
    sockets = server.process().net_connections()
    listening = [each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN]
    assert [address.removeprefix("::ffff:") for address in listening] == ["127.0.0.1"] * 2
    telemetry = "SHOW SETTINGS YIELD name, value WHERE name =~ '.*(telemetry|usage_report).*'"
    assert ask(server, f"{telemetry} RETURN value") == ["false"] * 3


def test_it_has_the_plugin_from_its_first_start(server):
    assert ask(server, "CALL tempomatch.version()") == [run("--version").out.strip()]


def test_a_changed_password_is_explained_and_the_server_is_left_running(server):
    password = server.password_file.read_text()
    server.password_file.write_text("another one")
    outcome = run("db", "start")
    server.password_file.write_text(password)
    assert outcome.code == 3
    assert "write the new one into that file" in outcome.err
    assert server.status()["running"]


def test_a_copy_of_the_home_does_not_stop_the_original(server, tmp_path):
    copy = ManagedServer(tmp_path)
    copy.home.mkdir()
    (copy.home / "server.json").write_text((server.home / "server.json").read_text())
    assert not copy.stop()
    assert ask(server, "RETURN 1") == [1]


def test_a_server_whose_state_file_is_gone_is_still_found(server):
    before = server.status()
    (server.home / "server.json").unlink()
    assert server.status() == before
    assert ask(server, "RETURN 1") == [1]


def test_a_restart_needs_no_state_file_renews_the_plugin_and_keeps_data_and_free_ports(server):
    assert "another release" not in run("db", "start").err
    write_whole(server.home / "plugins" / "tempomatch.jar", b"the jar of another release")
    assert "another release" in run("db", "start").err
    ask(server, "CREATE (:Kept {id: 7})")
    before, process = server.status(), server.process()
    (server.home / "server.json").unlink()
    assert run("db", "stop").out == "Stopped.\n"
    assert "Stopped." in server.log.read_text()
    assert not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    assert run("db", "status", "--json").json["running"] is False
    with socket.create_server(("127.0.0.1", int(before["uri"].rpartition(":")[2]))):
        after = run("db", "start", "--json").json
    assert after["uri"] != before["uri"]
    assert after["browser"] == before["browser"]
    assert ask(server, "MATCH (kept:Kept) RETURN kept.id") == [7]
    assert not server.has_stale_plugin()


def test_asking_and_stopping_create_nothing(home):
    assert run("db", "status", "--json").json["running"] is False
    assert "tempomatch db start" in run("db", "status").out
    assert run("db", "stop").out == "The managed Neo4j is not running.\n"
    with pytest.raises(DatabaseError, match="tempomatch db start"):
        managed_login(start=False)
    assert not home.exists()


@contextmanager
def stranger():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as process:
        yield process
        process.kill()


def leave_state(home, pid):
    state = {"pid": pid, "bolt_port": 0, "http_port": 0, "heap": "2g", "version": "", "ready": True}
    (home / "neo4j").mkdir(parents=True)
    (home / "neo4j" / "server.json").write_text(json.dumps(state))


def test_a_process_that_got_the_servers_pid_is_never_signalled(home):
    with stranger() as process:
        leave_state(home, process.pid)
        assert run("db", "status", "--json").json["running"] is False
        assert "not running" in run("db", "stop").out
        assert process.poll() is None


def test_a_stale_pid_does_not_keep_a_start_from_trying_and_a_failure_gives_neo4js_reason(home):
    with stranger() as process:
        leave_state(home, process.pid)
    (home / "neo4j" / "password").write_text("set at an earlier start")
    (home / "neo4j" / "conf").mkdir()
    (home / "neo4j" / "conf" / "extra.conf").write_text("no.such.setting=1")
    outcome = run("db", "start")
    assert outcome.code == 3
    assert "no.such.setting" in outcome.err
    assert run("db", "status", "--json").json["running"] is False


@pytest.mark.parametrize("content", ["", "[]", '{"pid": "x"}'])
def test_a_damaged_state_file_means_not_running(home, content):
    leave_state(home, 1)
    (home / "neo4j" / "server.json").write_text(content)
    assert run("db", "status", "--json").json["running"] is False


@pytest.mark.parametrize("heap", ["lots", "4", "0g", "1m", "-1g"])
def test_a_bad_heap_is_refused_before_anything_is_made(home, heap):
    outcome = run("db", "start", f"--heap={heap}")
    assert (outcome.code, home.exists()) == (2, False)
    assert "such as '512m'" in outcome.err


def test_a_home_that_cannot_be_made_is_explained(home):
    home.write_text("a file")
    outcome = run("db", "start")
    assert outcome.code == 3
    assert "TEMPOMATCH_HOME" in outcome.err


def test_the_two_ports_differ_even_if_the_same_is_wished_twice():
    [port] = free_ports(0)
    assert len(set(free_ports(port, port))) == 2
