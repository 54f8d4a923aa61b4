"""The exact search beside that of a released commit, in one run, and over every pair of objectives.

    python benchmarks/beside_release.py [duties] [hard] [objectives] [--commit 8263ad9] [--duties 6]

Each search has a process of its own, and the two versions take turns. Needs git, and Linux for the memory.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from itertools import combinations
from pathlib import Path
from statistics import median

from soundness import RUNGS, ladders

import sizewright as sw
from sizewright.dashboards.common.page import markdown_table
from sizewright.models.registry import MACHINES

HERE = Path(__file__).parent
FRONT = ["mass", "cost"]
LIMIT, HARD_LIMIT, PAIR_LIMIT, TRIPLE_LIMIT = 60, 30, 10, 30  # s
HARD = [
    ("tubes in turn", FRONT),
    ("tubes by kind", FRONT),
    ("twelve loads", FRONT),
    ("supercritical", FRONT),
    ("jack-screw-driven", ["mass", "utilisation"]),
    ("helical-reducer", ["mass", "utilisation"]),
    ("helical-reducer", ["cost", "loss"]),
    ("helical-reducer", ["mass", "envelope"]),
]


def install(commit, folder):
    """The package as it was at a commit, without its dependencies."""
    source = f"git+file://{HERE.parent.resolve()}@{commit}"
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", folder, source]
    subprocess.run(pip, check=True, capture_output=True)


def search(name, objectives, limit, settings=None, package="", **options):
    """What `searches.py` measures; None for a duty that this version refuses."""
    case = json.dumps([name, settings or {}, objectives, limit, options])
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": package}
    command = [sys.executable, HERE / "searches.py", case]
    return json.loads(subprocess.run(command, env=env, check=True, stdout=subprocess.PIPE).stdout)


def cell(run):
    if run["finished"] or run["gap"] == 0:
        return f"{run['seconds']:.1f} s"
    if not run["points"]:
        return "no design"
    return "gap unknown" if run["gap"] is None else f"gap {100 * run['gap']:.2g} %"


def duties_row(machine, count, release):
    drawn = [
        ladder[at % RUNGS].settings for at, ladder in enumerate(ladders(machine, RUNGS * count, 2, None))
    ]
    runs = [[search(machine, FRONT, LIMIT, duty, p) for p in (release, "")] for duty in [{}, *drawn]]
    old, new = zip(*(pair for pair in runs if all(pair)), strict=True)
    times = [[run["seconds"] for run in version] for version in (old, new)]
    gains = [b["least"] / a["least"] - 1 for a, b in zip(old, new, strict=True) if a["least"] and b["least"]]
    unproved = sum(not run["finished"] for run in new)
    return [
        machine,
        *(f"{pick(times[0]):.1f} → {pick(times[1]):.1f}" for pick in (lambda t: t[0], median, max)),
        f"{median(run['first'] for run in new):.1f}",
        f"{max(run['megabytes'] for run in new):.0f}",
        f"{100 * min(gains):+.1f} to {100 * max(gains):+.1f} %" + f"; {unproved} unproved" * bool(unproved),
    ]


def hard_row(name, objectives, release):
    runs = [search(name, objectives, HARD_LIMIT, package=package) for package in (release, "")]
    return [name, ", ".join(objectives), *map(cell, runs), str(runs[1]["points"])]


def objectives_row(machine):
    names = list(sw.load(machine).model.objective_names)
    pairs = {pair: search(machine, pair, PAIR_LIMIT) for pair in combinations(names, 2)}
    triples = {n: search(machine, [*FRONT, n], TRIPLE_LIMIT, gap=0.01) for n in names if n not in FRONT}
    proved = [run["seconds"] for run in pairs.values() if run["finished"]]
    return [
        machine,
        f"{len(proved)} of {len(pairs)}, median {median(proved):.1f} s",
        "; ".join(f"{'–'.join(pair)} {cell(run)}" for pair, run in pairs.items() if not run["finished"]),
        "; ".join(f"{name} {cell(run)}" for name, run in triples.items()),
        f"{max(run['megabytes'] for run in [*pairs.values(), *triples.values()]):.0f}",
    ]


def show(headers, rows):
    print(markdown_table(headers, list(rows)), end="\n\n", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tables", nargs="*", default=["duties", "hard", "objectives"])
    parser.add_argument("--commit", default="8263ad9")
    parser.add_argument("--duties", type=int, default=6, help="random duties besides the bundled one")
    parser.add_argument("--machines", nargs="+", default=list(MACHINES))
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as release:
        install(given.commit, release)
        if "duties" in given.tables:
            headers = [
                "Machine",
                ">Bundled, s",
                ">Median, s",
                ">Slowest, s",
                ">First, s",
                ">MB",
                "Least mass",
            ]
            show(headers, (duties_row(machine, given.duties, release) for machine in given.machines))
        if "hard" in given.tables:
            headers = ["Case", "Objectives", ">Release", ">Now", ">Points"]
            show(headers, (hard_row(*case, release) for case in HARD))
    if "objectives" in given.tables:
        headers = ["Machine", "Pairs proved", "The others", "Mass, cost and …, to 1 %", ">MB"]
        show(headers, (objectives_row(m) for m in given.machines if not m.endswith("-drive")))


if __name__ == "__main__":
    main()
