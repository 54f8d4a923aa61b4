"""One timed search, named by JSON on the command line. It uses only what every release offers.

`beside_release.py` runs it once for each case, with either version of the package on the path.
"""

import json
import resource
import sys
import time
from dataclasses import replace
from pathlib import Path

import sizewright as sw

sys.path.append(str(Path(__file__).parent.parent / "tests"))


def line_shaft(count, pitch=100, turn=75, **method):
    """Hubs a `pitch` apart, each pulled `turn` degrees further round. Each pair's torques balance."""
    loads = [
        {
            "position": f"{pitch * (k + 1)} mm",
            "width": "50 mm",
            "force": "1 kN",
            "angle": f"{turn * k % 360} deg",
            "radius": f"{(-1) ** k * 60 * (k < count - count % 2)} mm",
        }
        for k in range(count)
    ]
    duty = {
        "speed": "300 rpm",
        "life": "10000 h",
        "support_a": "0 mm",
        "support_b": f"{pitch * (count + 1)} mm",
    }
    return replace(sw.load("shaft"), duty={**duty, "loads": loads}, method=method, design={}, printed={})


def problem(name, settings):
    if name.startswith("tubes"):
        from nested_tubes import boom

        return boom(by_kind=name == "tubes by kind")
    if name == "twelve loads":
        return line_shaft(12).model
    if name == "slender shaft":
        return line_shaft(6, pitch=200, turn=15).model
    if name == "supercritical":
        return line_shaft(5, supercritical=True).model
    return sw.load(name).updated(settings).model


def measured(name, settings, objectives, limit, options):
    first = []

    def progress(_, words):
        if not first and words[0] in "123456789":
            first.append(time.perf_counter() - started)

    model = problem(name, settings)
    started = time.perf_counter()
    result = sw.pareto(model, objectives, time_limit=limit, progress=progress, **options)
    seconds = time.perf_counter() - started
    return {
        "seconds": seconds,
        "first": min([*first, seconds]),
        "finished": seconds < limit,
        "gap": result.gap,
        "points": len(result.designs),
        "least": min((design.objective(objectives[0]) for design in result.designs), default=None),
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


if __name__ == "__main__":
    try:
        print(json.dumps(measured(*json.loads(sys.argv[1]))))
    except sw.InputError:
        print("null")
