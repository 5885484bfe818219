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
# Ctrl-C goes to all who share a console, so a helper leaves its own for the server's, and ignores
# the event itself. Java runs its shutdown hooks on it.
_PRESS_CTRL_C = """
import ctypes, sys
windows = ctypes.windll.kernel32
windows.FreeConsole()
sent = (
    windows.AttachConsole(int(sys.argv[1]))
    and windows.SetConsoleCtrlHandler(None, True)
    and windows.GenerateConsoleCtrlEvent(0, 0)
)
sys.exit(not sent)
"""
STOP_SECONDS = 120


def home_argument(home: Path) -> str:
    return f"--home-dir={home}"


def spawn(command: Sequence[str], home: Path, log: Path) -> psutil.Process:
    """Start a process that neither Ctrl-C nor the closing of the terminal reaches."""
    flags = 0
    if sys.platform == "win32":
        # A hidden console of its own. A new process group would make it deaf to `_PRESS_CTRL_C`.
        flags = subprocess.CREATE_NO_WINDOW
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


def search(home: Path, argument_file: Path) -> psutil.Process | None:
    """The Neo4j of `home` that was started with this file, for when its pid has been lost."""
    marks = {home_argument(home), f"@{argument_file}"}
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if marks <= set(process.cmdline()):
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
    for step in (_ask_to_end, psutil.Process.kill):
        with suppress(psutil.NoSuchProcess):
            step(process)
        deadline = time.monotonic() + STOP_SECONDS
        while is_alive(process) and time.monotonic() < deadline:
            time.sleep(POLL_SECONDS)


def _ask_to_end(process: psutil.Process) -> None:
    """On Windows `terminate` kills, and Neo4j would have to recover its store at the next start."""
    if sys.platform == "win32" and process.is_running():
        helper = [sys.executable, "-c", _PRESS_CTRL_C, str(process.pid)]
        if subprocess.run(helper, creationflags=subprocess.CREATE_NO_WINDOW).returncode == 0:
            return
    process.terminate()
