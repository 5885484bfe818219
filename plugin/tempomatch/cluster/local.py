"""A Dask cluster of worker processes on this machine, which listens only on loopback."""

import logging
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryDirectory, TemporaryFile

import psutil
from dask.system import CPU_COUNT
from distributed import Client, LocalCluster

from tempomatch_core.errors import InputError

_LOOPBACK = "127.0.0.1"
_START_SECONDS, _END_SECONDS = 120, 10


@contextmanager
def local_cluster(workers: int = CPU_COUNT, memory_limit: str = "auto") -> Iterator[Client]:
    """A client of so many workers with one thread each, which are started again if they die.

    Dask's own way to start them would run the user's script again in each, and would let Ctrl-C
    reach them. So they come from its command line, in a session of their own.
    """
    with (
        TemporaryDirectory(prefix="tempomatch-", ignore_cleanup_errors=True) as folder,
        TemporaryFile() as log,
        LocalCluster(
            n_workers=0,
            host=_LOOPBACK,
            scheduler_port=0,
            dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        command = [
            *(sys.executable, "-P", "-m", "distributed.cli.dask_worker", cluster.scheduler_address),
            *("--nworkers", str(workers), "--nthreads", "1", "--memory-limit", memory_limit),
            *("--host", _LOOPBACK, "--no-dashboard", "--dashboard-address", f"{_LOOPBACK}:0"),
            *("--local-directory", folder, "--death-timeout", str(_START_SECONDS)),
        ]
        process = psutil.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
        )
        try:
            while len(client.nthreads()) < workers:
                if process.poll() is not None:
                    log.seek(0)
                    last = log.read().decode(errors="replace").strip().rpartition("\n")[2]
                    raise InputError(f"Dask's workers did not start on this machine: {last}")
                time.sleep(0.05)
            yield client
        finally:
            _end(process)


def _end(process: psutil.Popen) -> None:
    """Let the workers end in order, which frees their semaphores, and kill any that do not."""
    with suppress(psutil.NoSuchProcess):
        members = [process, *process.children(recursive=True)]
        process.terminate()
        with suppress(psutil.TimeoutExpired):
            process.wait(_END_SECONDS)
        for member in members:
            with suppress(psutil.NoSuchProcess):
                member.kill()
    process.wait()
