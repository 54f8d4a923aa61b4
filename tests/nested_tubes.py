"""A model of 24 choices that can be declared in a helpful order, or in a hostile one."""

import numpy as np

import sizewright as sw

TUBES = 8
STEELS = {
    "mild": {"strength": 160, "price": 1},
    "fine": {"strength": 260, "price": 1.3},
    "hard": {"strength": 440, "price": 2.6},
}
OPTIONS = {"steel": STEELS, "diameter": range(40, 321, 5), "wall": [2, 2.5, 3, 4, 5, 6, 8, 10, 12]}


def boom(by_kind):
    """Nested tubes under a load at the tip, written tube by tube, or else choices and checks kind by kind."""
    m, tubes = sw.Model("boom"), range(TUBES)

    def each(kinds):
        pairs = [(kind, k) for k in tubes for kind in kinds]
        return sorted(pairs, key=lambda pair: list(kinds).index(pair[0])) if by_kind else pairs

    chosen = {(kind, k): m.choose(f"{kind} {k}", OPTIONS[kind]) for kind, k in each(OPTIONS)}
    steel, d, t = ([chosen[kind, k] for k in tubes] for kind in OPTIONS)
    inertia = [np.pi / 64 * (d[k] ** 4 - (d[k] - 2 * t[k]) ** 4) for k in tubes]
    for kind, k in each(["buckling", "fit", "stress"]):
        if kind == "buckling":
            m.require(f"buckling {k}", d[k] / t[k], at_most=60)
        elif kind == "stress":
            m.require(f"stress {k}", 2e6 * (TUBES - k) * d[k] / 2 / inertia[k], at_most=steel[k].strength)
        elif k:
            m.require(f"fit {k}", d[k] + 2, at_most=d[k - 1] - 2 * t[k - 1])
    masses = [7.85e-3 * np.pi * t[k] * (d[k] - t[k]) for k in tubes]
    m.objective("mass", sum(masses))
    m.objective("cost", sum(mass * row.price for mass, row in zip(masses, steel, strict=True)))
    return m
