"""A real server on a loopback port, a real browser, and data to feed them."""

import shutil
import threading
from contextlib import contextmanager

import httpx
import numpy as np
import pandas as pd

from tempomatch.web.app import create_app
from tempomatch.web.server import address_of, listen, server_of
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.serve import ServeOptions

TOKEN = "a-token-for-the-tests"
SMALL = "source,target,time\nAda,Bo,10\nAda,Bo,11\nBo,Cy,11\nAda,Cy,12\nAda,Cy,13\nAda,Cy,14\n"
WISHES = 'mentor,student,priority\nAda,"Bo, Jr.",3\nAda,Cy,2\nDee,Cy,1\nDee,Eli,5\n'
# Eli is never free when Dee is, and the others' wishes all fit in one way only.
CALENDAR = """name,start,end
Ada,2024-03-11 09:00,2024-03-11 11:00
"Bo, Jr.",2024-03-11 09:00,2024-03-11 10:00
Cy,2024-03-11 10:00,2024-03-11 11:00
Cy,2024-03-12 09:00,2024-03-12 10:00
Dee,2024-03-12 09:00,2024-03-12 10:00
Eli,2024-03-12 14:00,2024-03-12 15:00
"""
_OFF_THE_NETWORK = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@contextmanager
def serving(token=None, allowed_hosts=(), **options):
    """A client of a new server. It listens on loopback, whatever `host` it is told that it has."""
    app = create_app(ServeOptions.parse(options), ConnectionOptions(), token, allowed_hosts)
    server = server_of(app)
    with listen("127.0.0.1", 0) as listener:
        address = address_of(listener)
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()


def answer(response, status=200):
    assert response.status_code == status, response.text
    return response.json()


def upload(client, content=SMALL, name="edges.csv"):
    return answer(client.post("/api/uploads", params={"name": name}, content=content), 201)["id"]


def call(client, procedure, status=200, **body):
    return answer(client.post(f"/api/{procedure}", params={"wait": 120}, json=body), status)


def wishes(client, **more):
    """The fields of a job on WISHES and CALENDAR. Its answer has three pairings that weigh 6."""
    files = {"upload": upload(client, WISHES), "availability": upload(client, CALENDAR, "free.csv")}
    return files | {"weight": "priority", "gamma": "1h"} | more


def rows_of(client, job, table="rows", **query):
    return answer(client.get(f"/api/jobs/{job['id']}/{table}", params=query))["rows"]


def hard_csv():
    """With delta 5 this is far from any proof, so a search lasts until it is stopped."""
    edges = np.random.default_rng(0).integers(0, [120, 120, 400], (12_000, 3))
    return pd.DataFrame(edges, columns=["source", "target", "time"]).to_csv(index=False)


def searching_job(client):
    """A job that has found a first matching, and goes on."""
    body = {"upload": upload(client, hard_csv()), "delta": 5, "timeLimit": 60}
    job = answer(client.post("/api/match?wait=0", json=body), 202)
    while job["size"] is None:
        assert job["state"] == "running", job
        job = answer(client.get(f"/api/jobs/{job['id']}?wait=0.05"))
    return job


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium") or shutil.which("chromium-browser")
    assert path, "The browser tests need chromium on PATH. `make test` installs it."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_OFF_THE_NETWORK)
        yield browser
        browser.close()
