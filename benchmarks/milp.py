"""Compare the mixed-integer engine with the exact search: python benchmarks/milp.py [STUDY ...]"""

import sys
import time

import numpy as np

import sizewright as sw
from sizewright.engine.milp.search import Search

STUDIES = ("turnbuckle", "jack-screw-driven", "jack-nut-driven", "press", "overload-clutch")
OBJECTIVES = ("mass", "cost")


def main() -> int:
    print("| Study | Designs on the front | Variables in a program | CPU, s | Equals the exact search |")
    print("|---|--:|--:|--:|---|")
    agreed = []
    for name in sys.argv[1:] or STUDIES:
        model, started = sw.load(name).model, time.process_time()
        search = Search(model, OBJECTIVES, None, None)
        result, seconds = search.run(), time.process_time() - started
        exact = sw.pareto(model, OBJECTIVES)
        ours, theirs = ([design.point(OBJECTIVES) for design in one.designs] for one in (result, exact))
        same = result.status == exact.status and len(ours) == len(theirs)
        agreed.append(same and np.allclose(ours, theirs, rtol=1e-9, atol=0))
        sizes = f"{min(search.programs, default=0)} to {max(search.programs, default=0)}"
        verdict = "yes" if agreed[-1] else "NO"
        print(f"| `{name}` | {len(ours)} | {sizes} | {seconds:.1f} | {verdict} |", flush=True)
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
