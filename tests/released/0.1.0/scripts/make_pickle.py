"""What a script keeps between runs: a study, a machine's function, and a model."""

import pickle
from pathlib import Path

import sizewright as sw

m = sw.Model("tie rod")
load = m.duty("load", unit="kN", default=20)
d = m.choose("diameter", [8, 10, 12, 16, 20], unit="mm")
m.require("tension", load / (0.785398 * d**2), at_most=120, unit="MPa", strength=True)
sw.made(m, "rod", [sw.Cylinder(d, 500)], "C45")
kept = {"study": sw.load("press"), "build": sw.machine("press"), "model": m}
Path("kept.pickle").write_bytes(pickle.dumps(kept))
