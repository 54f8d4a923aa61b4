"""Searches in their own processes: the caps, stopping, and failure."""

import time

import pytest

import sizewright as sw
from sizewright.dashboards.explorer import jobs as jobs_module
from sizewright.dashboards.explorer.jobs import Jobs


def finished(job):
    deadline = time.monotonic() + 120
    while job.running and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not job.running
    return job


def test_the_servers_time_limit_caps_the_one_asked_for():
    jobs = Jobs(most_seconds=0.001)
    job = finished(jobs.get(jobs.start(sw.load("helical-reducer"), ["mass", "cost"], 1e9)))
    assert job.result.status in ("none_found", "best_found") and not job.result.interrupted


def test_a_search_beyond_the_cap_is_refused_until_one_ends_and_a_crash_is_reported(tie_rod):
    jobs, study = Jobs(60, most_at_once=1), tie_rod.updated({"load": "20 kN"})
    first = jobs.get(jobs.start(study.updated({"method.pause": 100}), ["area"], 60))
    with pytest.raises(sw.InputError, match="busy"):
        jobs.start(study, ["area"], 60)
    jobs.close()
    assert finished(first).result is None and "failed" in first.error
    assert finished(jobs.get(jobs.start(study, ["area"], 60))).result.best.choices["diameter"] == 10


def test_a_search_that_does_not_heed_the_clock_is_killed(tie_rod, monkeypatch):
    monkeypatch.setattr(jobs_module, "_GRACE_SECONDS", 0.0)
    jobs, study = Jobs(0.5), tie_rod.updated({"load": "20 kN", "method.pause": 100})
    assert "did not stop in time" in finished(jobs.get(jobs.start(study, ["area"], 60))).error
