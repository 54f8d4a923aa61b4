"""The exact search beside its peers, on the mass–cost front of each bundled study, in one run.

    python benchmarks/compare.py [MACHINE ...] [--seeds 3] [--times 20] [--most SECONDS] [--jobs 1]

Prints three Markdown tables: whole commands, peers, and growth with the catalogues. Every
measurement has a process of its own, so that its peak memory is its own. Needs the `benchmark`
extra, and Linux for the memory figures.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import moocore
import numpy as np
from growth import GROWN, grown
from peers import HEURISTICS

import sizewright as sw
from sizewright.dashboards.common.page import markdown_table
from sizewright.models.registry import MACHINES

OBJECTIVES = ["mass", "cost"]
PYOMO = "Pyomo, HiGHS"
# Each is far beyond what the catalogues can carry.
IMPOSSIBLE = {"load": "5000 kN", "power": "20000 kW", "output_torque": "2000 kN*m", "life": "1e15 h"}
# A child's peak memory starts at its parent's, so a small process stands between the two.
LAUNCHER = """
import os, sys, time
started = time.perf_counter()
usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)[2]
print("", time.perf_counter() - started, usage.ru_maxrss, file=sys.stderr)
"""


def measure(machine, method, seconds, seed):
    """Runs in the child: the feasible points that one method finds, each with the second at which it did."""
    warnings.simplefilter("ignore")
    model = grown(machine, method) if method in GROWN else sw.load(machine).model
    if method in HEURISTICS:
        return {"status": "heuristic", "log": HEURISTICS[method](model, OBJECTIVES, seconds, seed).log}
    try:
        result = sw.pareto(
            model, OBJECTIVES, engine="milp" if method == PYOMO else "exact", time_limit=seconds
        )
    except sw.InputError:
        return {"status": "too large", "log": []}
    log = [(result.seconds, *design.point(OBJECTIVES)) for design in result.designs]
    return {"status": result.status, "seconds": result.seconds, "gap": result.gap, "log": log}


def timed(*command):
    """A command's output, wall seconds and peak megabytes."""
    single = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    launch = [sys.executable, "-S", "-c", LAUNCHER, *command]
    done = subprocess.run(launch, capture_output=True, text=True, env=single, check=True)
    seconds, kilobytes = map(float, done.stderr.split()[-2:])
    return done.stdout, seconds, kilobytes / 1024


def apart(*task):
    output, _, megabytes = timed(sys.executable, __file__, "--measure", json.dumps(task))
    return json.loads(output.splitlines()[-1]) | {"megabytes": megabytes}


def command_row(machine, limit):
    command = [sys.executable, "-m", "sizewright", "pareto", machine, "--json", "--time-limit", str(limit)]
    with tempfile.TemporaryDirectory() as folder:
        output, seconds, megabytes = timed(*command, "--out", Path(folder) / "front.html")
    found = json.loads(output)
    key = next(key for key in IMPOSSIBLE if key in sw.load(machine).duty)
    output, refusal, _ = timed(*command, "--set", f"{key}={IMPOSSIBLE[key]}")
    proof = "proved" if found["status"] == "optimal" else f"not proved, gap {found['gap']}"
    impossible = f"{refusal:.1f}" + ("" if json.loads(output)["status"] == "infeasible" else " (not proved)")
    sizes = f"{found['combinations']:.0e}", f"{len(found['designs'])}, {proof}"
    row = [machine, *sizes, f"{found['seconds']:.1f}", f"{seconds:.1f}", f"{megabytes:.0f}", impossible]
    return row, found


def peer_cell(runs, front):
    """The median share of the exact front's hypervolume; the least mass's time, or its miss; peak memory."""
    if runs[0]["status"] == "too large":
        return "too large"
    memory = f"{max(run['megabytes'] for run in runs):.0f} MB"
    if not any(run["log"] for run in runs):
        return f"no design, {memory}"
    corner, least = 1.1 * front.max(axis=0), front[:, 0].min()
    shares, times, misses = [], [], []
    for run in runs:
        log = np.array(run["log"]).reshape(-1, 3)
        inside = log[(log[:, 1:] < corner).all(axis=1), 1:]
        volume = moocore.hypervolume(inside, ref=corner) if len(inside) else 0
        shares.append(volume / moocore.hypervolume(front, ref=corner))
        times += log[log[:, 1] <= least * (1 + 1e-9), 0][:1].tolist()
        misses.append(log[:, 1].min(initial=np.inf) / least - 1)
    optimum = f"+{100 * min(misses):.1f} %"
    if times:
        optimum = f"{median(times):.1f} s" + (f" ({len(times)} of {len(runs)})" if len(runs) > 1 else "")
    return f"{100 * median(shares):.0f} %, {optimum}, {memory}"


def peer_row(machine, found, given, pool):
    seconds = min(given.times * found["seconds"], given.most)
    front = np.array([[design["objectives"][name] for name in OBJECTIVES] for design in found["designs"]])
    seeds = {method: range(given.seeds) for method in HEURISTICS} | {PYOMO: [0]}
    runs = {m: [pool.submit(apart, machine, m, seconds, seed) for seed in seeds[m]] for m in seeds}
    return lambda: [
        machine,
        f"{seconds:.0f}",
        *(peer_cell([r.result() for r in runs[m]], front) for m in runs),
    ]


def growth_row(machine, method, limit):
    run = apart(machine, method, limit, 0)
    proof = "proved" if run["status"] == "optimal" else f"not proved, gap {run['gap']}"
    return [
        machine,
        method,
        f"{len(run['log'])}, {proof}",
        f"{run['seconds']:.1f}",
        f"{run['megabytes']:.0f}",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("machines", nargs="*", default=list(MACHINES))
    parser.add_argument("--seeds", type=int, default=3, help="runs of each heuristic; 0 leaves the peers out")
    parser.add_argument("--times", type=float, default=20, help="a peer's time, as a multiple of ours")
    parser.add_argument("--most", type=float, default=np.inf, help="a cap on a peer's seconds")
    parser.add_argument("--limit", type=float, default=60, help="the exact search's own time limit")
    parser.add_argument("--jobs", type=int, default=1, help="peers to run at once, at most one to a core")
    parser.add_argument("--no-growth", action="store_true")
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.measure:
        print(json.dumps(measure(*json.loads(given.measure))))
        return
    helps = [timed(sys.executable, "-m", "sizewright", "--help")[1] for _ in range(5)]
    print(f"`sizewright --help`: {median(helps):.2f} s", end="\n\n")
    rows, results = zip(*(command_row(machine, given.limit) for machine in given.machines), strict=True)
    headers = ["Machine", ">Combinations", "Front", ">Search, s", ">Command, s", ">MB", ">Impossible duty, s"]
    print(markdown_table(headers, rows), end="\n\n", flush=True)
    with ThreadPoolExecutor(given.jobs) as pool:
        if given.seeds:
            waiting = [
                peer_row(m, found, given, pool) for m, found in zip(given.machines, results, strict=True)
            ]
            headers = ["Machine", ">Time given, s", *HEURISTICS, PYOMO]
            print(markdown_table(headers, [row() for row in waiting]), end="\n\n", flush=True)
        cases = [(m, how) for how, machines in GROWN.items() for m in machines if m in given.machines]
        if cases and not given.no_growth:
            rows = pool.map(lambda case: growth_row(*case, given.limit), cases)
            print(markdown_table(["Machine", "Grown", "Front", ">Search, s", ">MB"], rows))


if __name__ == "__main__":
    main()
