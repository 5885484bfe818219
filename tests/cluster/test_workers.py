import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import psutil
import pytest
from distributed import Client

import tempomatch as tm
from tempomatch import extras
from tempomatch.cluster import workers
from tempomatch.procedures.match import match
from tempomatch.procedures.source import DataSource
from tempomatch.solvers.anytime import STOPPED
from tempomatch.solvers.search import Monitor
from tempomatch_core.options import Options
from tests.support.cli import run
from tests.support.cluster import parquet
from tests.support.graphs import contacts


@pytest.fixture
def path(tmp_path):
    return parquet(contacts(20_000, 100, 200), tmp_path / "contacts.parquet", rows=2000)


def busy_worker(client):
    """Wait for a worker that is in the middle of a slab, and return its process id."""

    def pid_if_busy(dask_worker):
        busy = any("-slab-" in task.key for task in list(dask_worker.state.executing))
        return busy and os.getpid()

    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        if pid := max(client.run(pid_if_busy).values()):
            return pid
        time.sleep(0.01)
    pytest.fail("No worker took a slab.")


def test_a_worker_killed_in_mid_run_costs_only_time(client, path):
    job = {"delta": 4, "work_limit": 1, "scheduler": client, "slabs": 6}
    undisturbed = tm.match(path, **job)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(tm.match, path, **job)
        os.kill(busy_worker(client), signal.SIGKILL)
        assert not running.done()
        result = running.result()
    client.wait_for_workers(2, timeout=120)
    pd.testing.assert_frame_equal(result.pairings, undisturbed.pairings)
    assert result.summary() | {"seconds": 0} == undisturbed.summary() | {"seconds": 0}


def test_ctrl_c_gives_a_matching_of_the_whole_stream(client, path):
    presser = threading.Thread(
        target=lambda: busy_worker(client) and os.kill(os.getpid(), signal.SIGINT)
    )
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        presser.start()
        result = tm.match(path, delta=4, time_limit=3600, scheduler=client, slabs=6)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        presser.join()
        signal.signal(signal.SIGINT, usual)
    greedy = tm.match(path, delta=4, algorithm="greedy")
    assert STOPPED in result.notes
    assert result.candidates == greedy.candidates
    assert 0.9 * greedy.size < result.size < result.upper_bound
    tm.verify(path, result.pairings, delta=4)


def test_the_monitor_hears_of_tasks_and_of_size_and_bound(client, path, monkeypatch):
    monkeypatch.setattr(workers, "SECONDS_BETWEEN_NOTES", 0)
    notes, moments = [], []
    options = Options.parse({"delta": 4, "time_limit": 0.5, "scheduler": client, "slabs": 3})
    result = match(DataSource(path), options, Monitor(moments.append, notes.append))
    assert {"Survey tasks done: 0 of 1.", "Slab tasks done: 2 of 3."} <= set(notes)
    assert (moments[-1].size, moments[-1].upper_bound) == (result.size, result.upper_bound)


def test_a_workers_error_is_the_callers(client, path):
    with pytest.raises(tm.LimitError, match="dp-vertices is past its budget"):
        tm.match(path, delta=4, algorithm="dp-vertices", max_states=5, scheduler=client, slabs=3)


def test_the_command_takes_an_address_and_saves_the_pairings(client, path, tmp_path):
    output, address = tmp_path / "pairings.csv", client.scheduler.address
    job = ("--delta", 4, "--algorithm", "greedy", "--slabs", 3, "--json", "--output", output)
    summary = run("match", path, *job, "--scheduler", address).json
    assert summary["size"] == len(pd.read_csv(output))
    tm.verify(path, pd.read_csv(output), delta=4)


def test_local_works_from_a_script_without_a_main_guard_and_leaves_no_process(path, tmp_path):
    script = tmp_path / "job.py"
    script.write_text(
        "import json, psutil, tempomatch as tm, tempomatch.cluster.workers\n"
        "tempomatch.cluster.workers.SECONDS_BETWEEN_NOTES = 3600\n"
        f"result = tm.match({str(path)!r}, delta=4, algorithm='greedy', scheduler='local')\n"
        "print(json.dumps([result.size, len(psutil.Process().children(recursive=True))]))\n"
    )
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, script], capture_output=True, env=environment, check=True
    )
    assert json.loads(done.stdout) == [tm.match(path, delta=4, algorithm="greedy").size, 0]
    assert done.stderr == b""


def test_the_local_cluster_listens_only_on_loopback(client):
    workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
    processes = [psutil.Process(), workers[0].parent(), *workers]
    sockets = [one for process in processes for one in process.net_connections()]
    assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}


def test_a_chart_of_timed_edges_is_refused_since_the_caller_has_none(client, path):
    result = tm.match(path, delta=4, algorithm="greedy", scheduler=client, slabs=2, end=-90)
    assert isinstance(tm.plot(result), tm.Chart)
    with pytest.raises(tm.InputError, match="keeps only its pairings"):
        tm.plot(result, "stream")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"slabs": 3}, "Give scheduler too"),
        ({"scheduler": 8786}, "scheduler must be 'local', an address or"),
        ({"scheduler": "carrier://pigeon"}, "an address like tcp://host:8786"),
        ({"scheduler": "local", "slabs": 0}, "slabs must be greater than or equal to 1"),
        ({"scheduler": "local", "k": 3}, "k is about the whole stream"),
        ({"scheduler": "local", "radius": 3}, "Positions cannot be matched on Dask"),
        ({"schedular": "local"}, "Did you mean 'scheduler'"),
    ],
)
def test_options_that_cannot_work_are_refused(options, message):
    with pytest.raises(tm.InputError, match=message):
        tm.match(contacts(), gamma=2, **options)


def test_an_address_where_nothing_answers_is_named(monkeypatch):
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(tm.InputError, match=f"No Dask scheduler answers at {address}"):
            tm.match(contacts(), gamma=2, scheduler=address)


def test_without_the_extra_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda module: None)
    with pytest.raises(tm.InputError, match=r"pip install '\.\[dask\]'"):
        tm.match(contacts(), gamma=2, scheduler="local")


def test_the_other_jobs_take_no_scheduler():
    with pytest.raises(tm.InputError, match="Unknown option 'scheduler'"):
        tm.sweep(contacts(), gamma=[2], scheduler="local")


def test_a_cluster_that_goes_away_in_mid_run_is_an_error_and_no_hang(client, path):
    second = Client(client.scheduler.address, set_as_default=False)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(tm.match, path, delta=4, time_limit=1, scheduler=second, slabs=6)
        busy_worker(client)
        second.close()
        with pytest.raises(tm.InputError, match="went away or cancelled the job"):
            running.result()
