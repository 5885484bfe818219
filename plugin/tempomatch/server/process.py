"""The server's process: started so that it outlives us, and known again by its command line."""

import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from threading import Thread

import psutil

POLL_SECONDS = 0.1
STOP_SECONDS = 120


def home_argument(home: Path) -> str:
    return f"--home-dir={home}"


def spawn(command: Sequence[str], home: Path, log: Path) -> psutil.Process:
    """Start a process that neither Ctrl-C nor the closing of the terminal reaches."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    log.parent.mkdir(exist_ok=True)
    with log.open("wb") as output:
        child = subprocess.Popen(
            command,
            cwd=home,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
            creationflags=flags,
        )
    process = psutil.Process(child.pid)
    Thread(target=child.wait, daemon=True).start()  # Leaves no zombie if it ends before we do.
    return process


def find(pid: int, home: Path) -> psutil.Process | None:
    """The process `pid` if it is the Neo4j of `home`, and not a stranger that got its number."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        if home_argument(home) in process.cmdline():
            return process
    return None


def is_alive(process: psutil.Process) -> bool:
    try:
        # Java's first thread is a zombie a moment before the others let go of ports and locks.
        ended = process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1
        return process.is_running() and not ended
    except psutil.NoSuchProcess:
        return False


def end(process: psutil.Process) -> None:
    """Ask the process to end, and kill it if it will not. psutil never signals a reused pid."""
    for signal in (process.terminate, process.kill):
        with suppress(psutil.NoSuchProcess):
            signal()
        deadline = time.monotonic() + STOP_SECONDS
        while is_alive(process) and time.monotonic() < deadline:
            time.sleep(POLL_SECONDS)
