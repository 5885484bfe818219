import gc
import weakref
from contextlib import suppress

import pytest
from starlette.exceptions import HTTPException

from tempomatch.solvers.search import Progress
from tempomatch.web.jobs import KEPT_JOBS, Job, Outcome
from tempomatch.web.uploads import KEPT_UPLOADS
from tempomatch_core.errors import InputError
from tests.support.web import answer, call, hard_csv, searching_job, serving, upload


def test_the_server_answers_during_a_search_and_cancelling_keeps_the_best_so_far():
    with serving(max_jobs=1) as client:
        job = searching_job(client)
        path = f"/api/jobs/{job['id']}"
        assert answer(client.get(f"{path}/charts/search"))["datasets"]["steps"]
        assert "still running" in answer(client.get(f"{path}/rows"), 409)["error"]
        assert "as many jobs" in call(client, "match", 429, upload=upload(client), gamma=2)["error"]
        assert answer(client.get(path))["state"] == "running"

        ended = answer(client.post(f"{path}/cancel?wait=120"))
        assert (ended["state"], ended["cancelled"]) == ("done", True)
        assert ended["summary"]["seconds"]["solve"] < 60
        assert answer(client.get(f"{path}/rows"))["total"] == ended["size"] >= job["size"]
        assert call(client, "match", upload=upload(client), gamma=2)["size"] == 2


def test_a_work_limit_does_not_lift_the_servers_time_limit():
    with serving(max_time_limit=0.2) as client:
        job = call(client, "match", upload=upload(client, hard_csv()), delta=5, workLimit=1e9)
        assert job["summary"]["status"] == "feasible"


def test_a_job_that_was_not_waited_for_reports_its_failure(client):
    body = {"upload": upload(client), "gamma": 3, "delta": 2}
    job = answer(client.post("/api/match?wait=0", json=body), 202)
    job = answer(client.get(f"/api/jobs/{job['id']}?wait=120"))
    assert job["state"] == "failed"
    assert "must be at least gamma" in job["error"]


def test_jobs_are_listed_newest_first_with_what_they_were_asked(client):
    id = upload(client, name="mine.csv")
    made = [call(client, "estimate", upload=id, gamma=gamma)["id"] for gamma in (1, 2)]
    jobs = answer(client.get("/api/jobs?procedure=estimate"))["jobs"]
    assert [job["id"] for job in jobs] == made[::-1]
    assert jobs[0]["request"] == {"upload": id, "gamma": 2}
    assert jobs[0]["files"] == {"upload": "mine.csv"}


@pytest.mark.parametrize("fails", [False, True])
def test_a_job_that_is_dropped_is_freed_without_the_collector(fails):
    def work(monitor):
        monitor.on_progress(Progress(0, 1, 1))
        if fails:
            raise InputError("No.")
        return Outcome({})

    gc.disable()
    try:
        job = Job("match", {}, {})
        job.run(work)
        with suppress(HTTPException):
            job.finished()
        left = weakref.ref(job)
        del job
        assert left() is None
    finally:
        gc.enable()


def test_an_upload_that_is_in_use_outlasts_newer_ones(client):
    used = upload(client)
    for _ in range(2):
        for _ in range(KEPT_UPLOADS - 1):
            upload(client)
        assert call(client, "gamma-edges", upload=used, gamma=2)["state"] == "done"


def test_only_the_latest_jobs_and_uploads_are_kept(client):
    uploads = [upload(client) for _ in range(KEPT_UPLOADS + 1)]
    call(client, "gamma-edges", 404, upload=uploads[0], gamma=2)
    jobs = [call(client, "gamma-edges", upload=uploads[1], gamma=2) for _ in range(KEPT_JOBS + 1)]
    statuses = [client.get(f"/api/jobs/{job['id']}").status_code for job in jobs]
    assert statuses == [404] + [200] * KEPT_JOBS
