"""What each hint is worth: the mass–cost front of a study, with one hint lifted at a time.

    python benchmarks/hints.py [MACHINE ...] [--time-limit 60]

Work is counted, so it repeats exactly. A hint that saves little of it should go.
"""

import argparse
from dataclasses import replace

from searches import problem

from sizewright.dashboards.common.page import markdown_table
from sizewright.engine.exact.search import Search

CASES = ["slender shaft", "bevel-helical-drive", "worm-helical-drive"]
# These are narrowed to options that replace a retired one, and not for speed.
RETIRED = {"width_allowance", "bevel_frame"}


def widened(model, names):
    twin = model.copy()
    for name in names:
        twin.choices[name] = replace(model.choices[name], table=model.choices[name].offered)
    return twin


def variants(model):
    yield "none", model
    names = [name for name in model.narrowings if name not in RETIRED]
    yield from ((name, widened(model, [name])) for name in names)
    if names:
        yield "all", widened(model, names)
    if summed := [name for name, check in model.checks.items() if check.implies]:
        yield "the sums for stiffness", model.with_checks({name: {"implies": None} for name in summed})


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("machines", nargs="*", default=CASES)
    parser.add_argument("--time-limit", type=float, default=60)
    given = parser.parse_args()
    for machine in given.machines:
        rows = []
        for lifted, model in variants(problem(machine, {})):
            search = Search(model, ["mass", "cost"], given.time_limit, None)
            result = search.run()
            work = f"{search.tally.work:.0f}" + ("" if result.status == "optimal" else ", not proved")
            least = [min(design.objective(name) for design in result.designs) for name in ("mass", "cost")]
            rows.append([lifted, work, *(f"{value:.2f}" for value in least)])
        print(markdown_table([f"{machine}: lifted", ">Work", ">Least kg", ">Least EUR"], rows), end="\n\n")


if __name__ == "__main__":
    main()
