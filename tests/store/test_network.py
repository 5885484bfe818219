"""What happens when the way to the server gives out."""

import ssl
import subprocess
import sys
from dataclasses import replace

import pandas as pd
import pytest
import trustme

import tempomatch as tm
from tempomatch.api.connection import open_bolt
from tempomatch.procedures import match
from tempomatch.store.bolt import Bolt
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_cypher import transaction
from tempomatch_cypher.transaction import LostConnectionError, commit, fetch
from tests.support import neo4j
from tests.support.cli import run
from tests.support.graphs import value
from tests.support.proxy import COMMIT, proxy_to

ROWS = pd.DataFrame({"source": "a", "target": "b", "time": range(6)})
JOB = {"relationship_type": "LINK", "gamma": 2, "algorithm": "greedy"}
PAIRINGS = "RETURN COUNT { ()-[:MATCHED]->() }"


@pytest.fixture
def proxy(empty_database, neo4j_server, monkeypatch):
    monkeypatch.setattr(transaction, "_FIRST_PAUSE_SECONDS", (0, 0))
    with proxy_to(neo4j_server.uri) as proxy:
        monkeypatch.setenv("NEO4J_URI", f"bolt://{proxy.address}")
        yield proxy


@pytest.fixture(params=["our driver", "the user's driver"])
def far_db(request, proxy, neo4j_server):
    if request.param == "our driver":
        with tm.connect() as db:
            yield db
    else:
        with neo4j.connect(replace(neo4j_server, uri=f"bolt://{proxy.address}")) as driver:
            yield tm.connect(driver)


def during_the_search(monkeypatch, event):
    solve = match.solve
    monkeypatch.setattr(match, "solve", lambda *given: (solve(*given), event())[0])


def test_a_reset_during_the_search_does_not_lose_the_run(far_db, proxy, driver, monkeypatch):
    far_db.load(ROWS)
    during_the_search(monkeypatch, proxy.reset_all)
    assert far_db.match(**JOB, write="plan").size == value(driver, PAIRINGS) == 3


def test_every_job_outlives_a_reset_of_its_idle_connection(far_db, proxy):
    jobs = [
        lambda: far_db.load(ROWS).created == 6,
        lambda: far_db.match(**JOB).size == 3,
        lambda: far_db.match(**JOB, write="plan").size == 3,
        lambda: len(far_db.inspect()) == 1,
        lambda: len(far_db.runs()) == 1,
        lambda: len(far_db.pairings("plan")) == 3,
        lambda: far_db.verify(run="plan") is None,
        lambda: far_db.drop_run("plan") is None,
    ]
    for job in jobs:
        proxy.reset_all()
        assert job()


@pytest.mark.parametrize("first", range(2))
def test_lost_answers_to_every_other_commit_double_nothing(proxy, driver, first):
    for after in (first, *[1] * 50):
        proxy.lose_answer_to(COMMIT, after=after)
    with tm.connect() as db:
        db.load(ROWS)
        db.match(**JOB, write="plan")
    assert 0 < len(proxy.doomed) < 96
    assert value(driver, "RETURN COUNT { ()-[:LINK]->() }") == 6
    assert value(driver, PAIRINGS) == 3
    assert value(driver, "RETURN COUNT { (:TempomatchRun) }") == 1


def test_a_write_that_fails_for_good_still_saves_the_answer(db, proxy, monkeypatch, tmp_path):
    db.load(ROWS)
    during_the_search(monkeypatch, lambda: proxy.lose_answer_to(b"Tempomatch", times=99))
    flags = ("--type", "LINK", "--gamma", 2, "--algorithm", "greedy", "--write", "plan")
    outcome = run("match", *flags, "--output", tmp_path / "answer.csv")
    assert (outcome.code, len(pd.read_csv(tmp_path / "answer.csv"))) == (3, 3)
    assert "does not answer" in outcome.err


def test_a_reset_that_is_overcome_leaves_no_word_on_standard_error(db, proxy):
    proxy.lose_answer_to(b"TempomatchRun")
    command = [sys.executable, "-m", "tempomatch", "runs", "list", "--json"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr, proxy.doomed) == (0, "", [])


def test_work_is_repeated_until_the_attempts_are_spent_and_a_refusal_is_not(proxy):
    bolt, attempts = open_bolt(ConnectionOptions()), []

    def work(statement):
        return lambda transaction: attempts.append(statement) or transaction.run(statement)

    with bolt.driver:
        proxy.lose_answer_to(b"RETURN 1", times=2)
        assert fetch(bolt, work("RETURN 1 AS one")) == [{"one": 1}]
        with pytest.raises(tm.DatabaseError, match="by zero"):
            fetch(bolt, work("RETURN 1 / 0"))
        assert len(attempts) == 3 + 1
        proxy.lose_answer_to(COMMIT, times=99)
        with pytest.raises(LostConnectionError, match="may or may not have taken effect"):
            commit(bolt, work("MERGE (:Once)"))


def test_a_connection_for_another_process_waits_for_what_this_one_wrote(empty_database):
    bolt = open_bolt(ConnectionOptions())
    with bolt.driver:
        before = bolt.reopen()
        commit(bolt, lambda transaction: transaction.run("CREATE ()"))
        after = bolt.reopen()
    with before.driver, after.driver:
        assert after.bookmarks not in ((), before.bookmarks)
        after.check()
        with pytest.raises(tm.DatabaseError, match=r"(?i)bookmark"):
            replace(after, bookmarks=("not one",)).check()
    assert Bolt(empty_database).reopen is None


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_certificate_that_is_not_trusted_is_named_as_the_cause(
    empty_database, neo4j_server, scheme, tmp_path, monkeypatch
):
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    with proxy_to(neo4j_server.uri, tls) as proxy:
        outcome = run("runs", "list", "--uri", f"{scheme}+s://{proxy.address}")
        assert outcome.code == 3
        assert "is not trusted (unable to get local issuer certificate)" in outcome.err
        assert "running" not in outcome.err
        assert run("runs", "list", "--uri", f"bolt+ssc://{proxy.address}").code == 0
        authority.cert_pem.write_to_path(tmp_path / "authority.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        assert run("runs", "list", "--uri", f"bolt+s://{proxy.address}").code == 0
