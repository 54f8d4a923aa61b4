"""Show where the exact search spends its work, level by level, as a guide to ordering a model's choices.

python benchmarks/levels.py STUDY [--objectives mass,cost] [--time-limit 20] [KEY=VALUE ...]
"""

import argparse
import time

import sizewright as sw
from sizewright.engine.exact.search import Search


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study")
    parser.add_argument("settings", nargs="*")
    parser.add_argument("--objectives", default="mass,cost")
    parser.add_argument("--time-limit", type=float, default=20)
    given = parser.parse_intermixed_args()
    model = sw.load(given.study, **dict(setting.split("=", 1) for setting in given.settings)).model
    search = Search(model, given.objectives.split(","), given.time_limit, None)
    started = time.process_time()
    result = search.run()
    print(f"{'options':>8} {'checks':>6} {'steps':>6} {'carried':>7} {'cells':>10}  choices")
    for stage in search.stages:
        names = ", ".join(list(model.choices)[index] for index in stage.choices)
        work = f"{len(stage.checks):6} {len(stage.steps):6} {len(stage.outgoing):7} {stage.cells:10}"
        print(f"{stage.size:8} {work}  {names}")
    print(*search.rounds, sep="\n")
    print(
        f"{result.status}: {len(result.designs)} designs, gap {result.gap}, {time.process_time() - started:.2f} s CPU"
    )
    for design in result.designs[:1] + result.designs[1:][-1:]:
        print({name: round(design.objective(name), 4) for name in result.objectives}, design.choices)


if __name__ == "__main__":
    main()
