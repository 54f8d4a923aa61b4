"""Resuming, interruptions, dead workers and the command. Sizes come from the tie rod's closed form."""

import csv
import subprocess
import sys
import time

import pytest

import sizewright as sw
from sizewright.studies.sweeps.workers import Lost, on_cores

LOADS = (10, 20, 30, 40)
VARY = {"load": "10..40 kN step 10"}


@pytest.fixture
def sweep(run, rod):
    def command(*more, load=VARY["load"]):
        return run("sweep", "--model", rod, "--vary", f"load={load}", "--jobs", 1, *more)

    return command


def diameters(ran):
    return [row["diameter"] for row in ran.json["rows"]]


def test_ctrl_c_keeps_what_is_done_and_a_rerun_resumes(sweep, tmp_path, least_diameter):
    (tmp_path / "trap").write_text("signal.raise_signal(signal.SIGINT)")
    assert sweep("--out", "rows.csv").code == 1
    with open("rows.csv") as file:
        assert [row["status"] for row in csv.DictReader(file)] == ["optimal", "optimal", "not_run", "not_run"]
    (tmp_path / "trap").unlink()
    with open("rows.sweep.jsonl", "a") as file:
        file.write('{"key": "cut short by a ki')
    again = sweep("--out", "rows.csv", "--json")
    assert (again.code, again.json["resumed"]) == (0, 2)
    assert diameters(again) == list(map(least_diameter, LOADS))
    assert sweep("--out", "rows.csv", "--json", load="5..50 kN step 5").json["resumed"] == 4


def test_rows_of_a_changed_study_are_not_reused(sweep, rod, tmp_path, least_diameter):
    sweep()
    assert sweep("--json").json["resumed"] == 4
    assert sweep("--json", "--set", "length=2 m").json["resumed"] == 0
    (tmp_path / "stress").write_text("60")
    assert diameters(sweep("--json")) == [least_diameter(load, 60) for load in LOADS]
    rod.write_text(rod.read_text() + "\n# changed")
    assert sweep("--json").json["resumed"] == 0


def test_rows_of_a_changed_catalogue_are_not_reused(tmp_path):
    study = sw.load("turnbuckle", catalogs={"bolt_classes": {"stock": str(tmp_path / "stock.csv")}})
    for stocked in ("8.8", "5.8"):
        (tmp_path / "stock.csv").write_text(f"designation\n{stocked}\n")
        table = sw.sweep(study, {"load": "9 kN"}, jobs=1, storage=tmp_path / "saved")
        assert list(table.bolt_class) == [stocked]


def test_an_unproved_row_is_solved_again_with_more_time(sweep):
    assert sweep("--json", "--time-limit", 1e-9).json["rows"][0]["status"] == "none_found"
    assert {row["status"] for row in sweep("--json").json["rows"]} == {"optimal"}


@pytest.mark.parametrize("option", ["--storage x.txt", "--out x.csv", "--out x.html", "--out x.json"])
def test_an_unrelated_file_is_left_alone(sweep, tmp_path, option):
    file = tmp_path / option.split()[1]
    file.write_text("name,status\nAda,passed\n")
    assert sweep(*option.split()).code == 2
    assert file.read_text() == "name,status\nAda,passed\n"
    file.unlink()
    assert [sweep(*option.split()).code for _ in range(2)] == [0, 0]


def test_a_script_needs_no_main_guard_and_outlives_a_row_that_kills_its_process(tmp_path):
    (tmp_path / "script.py").write_text(
        "import os, sizewright as sw\n"
        "def build(m):\n"
        "    count = m.duty('count')\n"
        "    if count.data.value == 2: os._exit(9)\n"
        "    m.require('enough', m.objective('size', m.choose('n', range(9))), at_least=count)\n"
        "table = sw.sweep(sw.load(model=build), {'count': [1, 2, 2.5]}, jobs=2)\n"
        "print(*table.status, *table.n.dropna())\n"
    )
    ran = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert ran.stdout == "optimal error optimal 1.0 3.0\n"


def test_a_task_that_hangs_is_ended():
    ((_, found),) = on_cores(time.sleep, [3600], jobs=1, patience=0.1)
    assert isinstance(found, Lost)


def test_a_dask_worker_killed_midway_loses_no_row(rod, tmp_path, least_diameter):
    distributed = pytest.importorskip("distributed")
    # The first worker to reach this load dies in the middle of its row.
    (tmp_path / "trap").write_text("(HERE / 'trap').unlink(); os.kill(os.getpid(), signal.SIGKILL)")
    local = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **local) as cluster:
        table = sw.sweep(sw.load(model=rod), {"load": "5..60 kN step 5"}, scheduler=cluster.scheduler_address)
    assert not (tmp_path / "trap").exists()
    assert list(table.diameter) == [least_diameter(load) for load in range(5, 65, 5)]


def test_the_page_shows_what_wins_where(sweep, page, tmp_path):
    """At 120 MPa the rod needs 12, 16, 20 and 25 mm for 10 to 40 kN, and 30 mm ends at 85 kN."""
    sweep("--out", "line.html", load="10, 20, 30, 40, 99 kN")
    page.goto((tmp_path / "line.html").as_uri())
    assert page.locator("#selection .bartext").all_text_contents() == ["12", "16", "20", "25", "infeasible"]
    sweep("--vary", "length=1, 2 m", "--out", "map.html")
    page.goto((tmp_path / "map.html").as_uri())
    assert page.locator("#selection .heatmap-label").all_text_contents() == ["12", "16", "20", "25"] * 2


def test_notes_stay_text(run, rod, tmp_path):
    (tmp_path / "class.csv").write_text("name,mass,load [kN]\n=1+1,<img src=x>,10\nb,c,20\n")
    run("sweep", "--model", rod, "--duties", "class.csv", "--jobs", 1, "--out", "r.csv", "--out", "r.html")
    assert (tmp_path / "r.csv").read_text().startswith("name,stated mass,load [kN],status,mass,")
    assert "\n'=1+1," in (tmp_path / "r.csv").read_text()
    assert "<img src=x>" not in (tmp_path / "r.html").read_text()


def test_a_sweep_without_any_design_keeps_its_columns_and_its_page(sweep, tmp_path):
    ran = sweep("--json", "--out", "none.html", load="200, 300 kN")
    assert (ran.code, diameters(ran)) == (1, [None, None])
    assert "2 proved infeasible" in (tmp_path / "none.html").read_text()
