import os
import re
import signal
import socket
import subprocess
import sys

import httpx
import pytest

from tests.support.cli import run
from tests.support.web import TOKEN, searching_job


def test_it_serves_on_loopback_until_ctrl_c_even_during_a_search(tmp_path):
    command = [sys.executable, "-m", "tempomatch", "serve", "--port", "0"]
    environment = os.environ | {"TEMPOMATCH_TOKEN": TOKEN, "TMPDIR": str(tmp_path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=environment, **pipes) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                assert client.get("/api/server").status_code == 401
                client.headers["Authorization"] = f"Bearer {TOKEN}"
                searching_job(client)
            server.send_signal(signal.SIGINT)
            _, errors = server.communicate(timeout=50)
        finally:
            server.kill()
    assert (server.returncode, errors) == (0, "")
    assert not list(tmp_path.glob("tempomatch-uploads-*"))


@pytest.mark.parametrize("token", ["", "short"])
def test_any_address_but_loopback_needs_a_good_token(monkeypatch, token):
    monkeypatch.setenv("TEMPOMATCH_TOKEN", token)
    outcome = run("serve", "--host", "0.0.0.0")
    assert outcome.code == 2
    assert "Set TEMPOMATCH_TOKEN" in outcome.err


def test_a_busy_port_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = run("serve", "--port", taken.getsockname()[1])
    assert outcome.code == 2
    assert "Choose another --host or --port" in outcome.err


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "fastapi", None)
    outcome = run("serve")
    assert outcome.code == 2
    assert "pip install '.[web]'" in outcome.err
